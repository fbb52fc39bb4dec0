import { code } from '../../base/wording.js';
import { isObsolete } from '../../csharp/facts.js';
import { layoutOf, type Versioned } from '../../layout/layout.js';
import { nearest } from '../../layout/successor.js';
import type { Violation } from '../finding.js';
import { compareTypes, entityGroup, newVersions, unitName } from '../layout/subjects.js';
import type { Rule, RuleContext } from '../rule.js';
import { FIX_COMMAND, suggestAbove } from '../suggest.js';
import { obsoleteAttribute } from './obsolete-text.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';

export const obsoleteMissing: Rule = {
  id: 'obsolete-missing',
  severity: 'notice',
  summary: 'A superseded model or service is not [Obsolete].',
  async check(context) {
    const versions = [...(await newVersions(context))].sort((left, right) => compareTypes(left.type, right.type));
    return (await Promise.all(versions.map((version) => judge(context, version)))).flat();
  },
};

async function judge({ head }: RuleContext, version: Versioned): Promise<Violation[]> {
  const layout = layoutOf(head);
  const previous = nearest(await layout.family(version), version.type).findLast(
    ({ name }) => compareVersionNumbers(name, version.name) < 0,
  );
  if (!previous) return [];
  const { type } = previous;
  const halves =
    type.role === 'service' ? (await layout.services(previous.name.entity)).map((each) => each.type) : [type];
  if (halves.some((half) => unitName(half) === type.name && isObsolete(half))) return [];
  const attribute = await obsoleteAttribute(head, type.path, version.type.name);
  return [
    {
      key: type.fullName,
      path: type.path,
      line: type.line,
      otherPaths: [version.type.path],
      group: entityGroup(head, type),
      problem: `${code(version.type.name)} supersedes ${code(type.name)}, which is not \`[Obsolete]\`.`,
      remedy: `If you no longer maintain it, mark it ${code(attribute)}.`,
      suggestion: await suggestAbove(head, type.path, type.parts[0].facts.span, attribute),
      command: `${FIX_COMMAND} --deprecate --link URL`,
    },
  ];
}
