import { joinPath } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { versionFolder } from '../../layout/folders.js';
import { layoutOf, type Versioned } from '../../layout/layout.js';
import { formatName } from '../../layout/names.js';
import type { Violation } from '../finding.js';
import type { Rule, RuleContext } from '../rule.js';
import { newVersions } from './subjects.js';

export const versionSkipped: Rule = {
  id: 'version-skipped',
  severity: 'warning',
  summary: 'A new model or behaviour version leaves out a number.',
  standardOnly: true,
  async check(context) {
    return (await Promise.all((await newVersions(context)).map((version) => skippedBefore(context, version)))).flat();
  },
};

async function skippedBefore({ head, base, released }: RuleContext, version: Versioned): Promise<Violation[]> {
  const { type, name, location } = version;
  const counter = type.role === 'model' ? 'model' : 'behavior';
  // A version that was released and has since been removed used its number up.
  const known = (
    await Promise.all([head, base, released].map((snapshot) => layoutOf(snapshot).family(version)))
  ).flat();
  const [previous] = known
    .filter((other) => other.name[counter] < name[counter] && (counter === 'model' || other.name.model === name.model))
    .sort((left, right) => right.name[counter] - left.name[counter]);
  if (!previous || previous.name[counter] === name[counter] - 1) return [];
  if (await layoutOf(head).declares({ ...name, [counter]: name[counter] - 1 }, location.home)) return [];
  const right = { ...name, [counter]: previous.name[counter] + 1 };
  const { home } = previous.type.parts[0].project === type.parts[0].project ? previous.location : location;
  const path = joinPath(versionFolder(home, right.model), `${formatName(right)}.cs`);
  const frozen = (await layoutOf(released).family(version)).some((other) => other.type.name === type.name);
  return [
    {
      key: type.name,
      path: type.path,
      line: type.line,
      problem: `${code(type.name)} follows ${code(previous.type.name)}, with no ${code(formatName(right))} between them.`,
      remedy: frozen
        ? 'It is released, so keep it, and count on from it.'
        : `Make it ${code(formatName(right))}, in ${code(path)}.`,
    },
  ];
}
