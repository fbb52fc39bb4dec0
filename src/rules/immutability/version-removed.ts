import { code } from '../../base/wording.js';
import { isObsolete } from '../../csharp/facts.js';
import { locate, versionFolder } from '../../layout/folders.js';
import { layoutOf } from '../../layout/layout.js';
import { parseExceptionName, parseModelName } from '../../layout/names.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { counterpart, mergeParts, partsIn, type Type } from '../../symbols/types.js';
import type { Violation } from '../finding.js';
import { compareTypes, entityGroup, groupUnits, unitName } from '../layout/subjects.js';
import type { Rule, RuleContext } from '../rule.js';
import { outermostType } from './model-overwritten.js';
import { asReleased } from './released.js';

export const versionRemoved: Rule = {
  id: 'version-removed',
  severity: 'error',
  summary: 'A released model, service or exception is deleted or renamed without having been deprecated.',
  standardOnly: true,
  async check(context) {
    const gone = context.change.types.flatMap(({ before, after }) =>
      before && !after && before.role !== 'other' ? [before] : [],
    );
    const goneNames = new Set(gone.map(({ fullName }) => fullName));
    const lost = await Promise.all(
      gone
        .filter(({ parts }) => !goneNames.has(parts[0].facts.container ?? ''))
        .map(async (type) => {
          const released = await asReleased(context, type);
          const kept =
            !released ||
            released.role === 'other' ||
            (await counterpart(context.head, type, { isElsewhere: () => true }));
          return kept || (await wasDeprecated(context.released, released)) ? [] : [type];
        }),
    );
    const units = groupUnits(lost.flat().sort(compareTypes), (type) => type);
    return [...units].map(([key, types]) => violationOf(context, key, types));
  },
};

/** The mark may stand on the type, on the type around it, on the other half of its service, or on its model. */
async function wasDeprecated(released: Snapshot, type: Type): Promise<boolean> {
  if (isObsolete(type) || isObsolete(await outermostType({ head: released }, type))) return true;
  const layout = layoutOf(released);
  const name = layout.describe(type)?.name;
  const version = name?.model ?? parseExceptionName(type.name)?.model ?? locate(released, type.path).version ?? 0;
  if (type.role === 'service' && name) {
    const halves = (await layout.services(name.entity)).filter((other) => unitName(other.type) === unitName(type));
    if (halves.some((other) => isObsolete(other.type))) return true;
  }
  // An enum such as `StudentStatus` belongs to `Student`; a class of that name is a model in its own right.
  if (type.role === 'model' && type.kind !== 'enum') return false;
  const own = type.role === 'model' ? parseModelName(type.name).entity : undefined;
  const models = await layout.modelsNamedIn(
    unitName(type),
    (entity) => entity !== own && !/^(?:Service|Exception)$/.test(entity),
  );
  if (models.length > 0 || type.role !== 'exception')
    return models.some((model) => model.name.model === version && isObsolete(model.type));
  // An exception that names no model belongs to those beside its folder.
  const beside = mergeParts(
    await partsIn(released, released.sourcesIn(versionFolder(locate(released, type.path).home, version))),
  );
  const owners = beside.filter(({ role, kind }) => role === 'model' && kind !== 'enum');
  return owners.length > 0 && owners.every(isObsolete);
}

function violationOf({ change, base, head }: RuleContext, key: string, types: readonly [Type, ...Type[]]): Violation {
  const [type] = types;
  const added = change.types.flatMap(({ before, after }) =>
    after && !before && after.role === type.role ? [after] : [],
  );
  const moved = added.find(({ name }) => name === type.name);
  const renamed = moved ?? added.find(({ path }) => path === type.path);
  const what = moved
    ? `moves it to the namespace ${code(moved.parts[0].facts.namespace)}`
    : renamed
      ? `renames it to ${code(renamed.name)}`
      : 'removes it';
  return {
    key,
    path: type.path,
    line: head.files.has(type.path) && renamed?.path === type.path ? renamed.line : 1,
    otherPaths: [...types.flatMap(({ parts }) => parts.map(({ path }) => path)), ...(renamed ? [renamed.path] : [])],
    group: entityGroup(base, type),
    problem: `The ${type.role} ${code(type.name)} is released, and this ${what}.`,
    remedy: `Keep it in ${code(type.path)}${renamed ? ' beside the new one' : ''} and mark it \`[Obsolete("…")]\`; it may go once a release has carried that mark.`,
  };
}
