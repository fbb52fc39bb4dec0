import { joinPath } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { isObsolete } from '../../csharp/facts.js';
import { versionFolder } from '../../layout/folders.js';
import { layoutOf, type Versioned } from '../../layout/layout.js';
import { formatName } from '../../layout/names.js';
import type { Violation } from '../finding.js';
import type { Rule, RuleContext } from '../rule.js';
import { newVersions, unreleasedVersions } from './subjects.js';

export const serviceMissing: Rule = {
  id: 'service-missing',
  severity: 'warning',
  summary: 'A new model version has no service version, though the earlier one had a service.',
  standardOnly: true,
  isAboutPendingRelease: ({ release }) => release.releasing,
  async check(context) {
    const versions = await (context.release.releasing ? unreleasedVersions(context) : newVersions(context));
    const models = versions.filter(({ type }) => type.role === 'model' && !isObsolete(type));
    return (await Promise.all(models.map((model) => judge(context, model)))).flat();
  },
};

async function judge({ head, release }: RuleContext, { type, name }: Versioned): Promise<Violation[]> {
  const layout = layoutOf(head);
  const previous = (await layout.models(name.entity)).findLast((other) => other.name.model < name.model);
  const services = (await layout.services(name.entity)).filter((service) => !service.name.prefix);
  if (!previous || services.some((service) => service.name.model === name.model)) return [];
  // The foundation service has the shortest layer name, and is the one that a model needs first.
  const [earlier] = services
    .filter((service) => service.name.model === previous.name.model)
    .sort((left, right) => left.name.layer.length - right.name.layer.length);
  if (!earlier) return [];
  const right = { ...earlier.name, model: name.model, behavior: 0 };
  if (await layout.declares(right, release.releasing ? undefined : earlier.location.home)) return [];
  const path = joinPath(versionFolder(earlier.location.home, name.model), `${formatName(right)}.cs`);
  return [
    {
      key: type.name,
      path: type.path,
      line: type.line,
      severity: release.releasing ? 'error' : 'warning',
      problem: `${code(type.name)} has no service, though ${code(previous.type.name)} has ${code(earlier.type.name)}.`,
      remedy: `Add ${code(path)} before ${release.releasing ? 'this' : 'the next'} release.`,
    },
  ];
}
