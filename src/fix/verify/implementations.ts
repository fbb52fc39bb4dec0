import { unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, MemberSymbol } from '../../symbols/binding.js';
import { placeOfType } from '../code/source.js';
import type { ManualStep } from '../result.js';
import type { VersionPlan } from '../versions/plan.js';
import type { Repaired } from './repaired.js';

/** The classes that lack a member of one of the repository's interfaces, and did not before the repair. */
export function missingImplementations({ fix, selection, versions }: VersionPlan, repaired: Repaired): ManualStep[] {
  const { binder, references } = repaired;
  const changed = fix.draft.changes().flatMap(({ path, after }) => (after ? binder.index.declaredIn(path) : []));
  const affected = unique(
    changed.flatMap((type) => (type.kind === 'interface' ? references.derivedFrom(type) : [type])),
  );
  return affected.flatMap((type): ManualStep[] => {
    const missing = unimplemented(binder, type);
    if (missing.length === 0) return [];
    const original =
      versions.all().find((next) => repaired.symbolOf(next) === type)?.type ?? selection.binder.index.symbolOf(type);
    // A package's base class, or a source generator, may supply what seems to be missing.
    if (original && unimplemented(selection.binder, original).length > 0) return [];
    const names = listOf(missing.map(({ owner, name }) => code(`${owner.name}.${name}`)));
    const message = `This does not compile until ${code(type.name)} implements ${names}.`;
    return [{ kind: 'caller', blocks: 'compiling', ...placeOfType(binder, type), message }];
  });
}

/** Judged by the name and the number of parameters. */
function unimplemented(binder: Binder, type: TypeSymbol): MemberSymbol[] {
  if (type.kind === 'interface') return [];
  const all = binder.withAncestors(type).flatMap((each) => binder.membersOf(each));
  const isRequired = ({ owner, body, modifiers }: MemberSymbol): boolean =>
    owner.kind === 'interface' && !body && !modifiers.includes('static');
  const given = all.filter((member) => !isRequired(member));
  return all
    .filter(isRequired)
    .filter(
      ({ name, parameters }) =>
        !given.some((each) => each.name === name && each.parameters.length === parameters.length),
    );
}
