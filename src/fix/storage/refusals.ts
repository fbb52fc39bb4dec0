import { code, listOf } from '../../base/wording.js';
import { placeOfOffset, placeOfType } from '../code/source.js';
import type { ManualStep } from '../result.js';
import { describeChain } from '../versions/reasons.js';
import type { Selection } from '../versions/selection.js';
import { unmappedNavigations } from './relationships.js';

const NOT_WRITTEN = 'No next version was written.';

/** Why a plan must not be written: it would harm stored rows, whatever its author did next. */
export function storageRefusals(selection: Selection): ManualStep[] {
  const identities = identityModels(selection);
  return [...identities, ...(identities.length > 0 ? [] : copiedContexts(selection)), ...addedInverses(selection)];
}

function identityModels({ copied, stored, kinds }: Selection): ManualStep[] {
  return [...copied].flatMap((model): ManualStep[] => {
    const reference = kinds.of(model) === 'model' ? stored.inBaseOfContext(model) : undefined;
    if (!reference?.user) return [];
    const message = `${NOT_WRITTEN} The base class of ${code(reference.user.name)} takes ${code(model.name)}, so a next version would need a second context on the same tables. Keep ${code(model.name)} as released, and put what is new in a model of its own that refers to it.`;
    return [{ kind: 'storage', ...placeOfOffset(reference.file, reference.use.start), message }];
  });
}

function copiedContexts({ copied, stored, kinds, graph, binder }: Selection): ManualStep[] {
  return [...copied]
    .filter((type) => kinds.isShipped(type) && stored.isContext(type))
    .map((type) => ({
      kind: 'storage',
      ...placeOfType(binder, type),
      message: `${NOT_WRITTEN} ${describeChain(graph.chainOf(type))[0]}, and a copy of that context would map the same tables. Write the next version by hand, and let the one context use both.`,
    }));
}

/** In the next version it would be all that the change brings for those rows, and could never hold one. */
function addedInverses(selection: Selection): ManualStep[] {
  const { base, binder, reverted } = selection;
  return [...selection.restored].flatMap((model): ManualStep[] => {
    const added = unmappedNavigations(selection, model).filter(
      ({ member }) => reverted.has(member) && base.changeOf(member) === 'added',
    );
    const [first] = added;
    if (!first) return [];
    const names = listOf(added.map(({ member }) => code(`${model.name}.${member.name}`)));
    const message = `${NOT_WRITTEN} In a next version of ${code(model.name)}, ${names} would point the key of ${code(first.target.name)} at a new, empty table. Entity Framework needs no inverse navigation: remove ${added.length > 1 ? 'them' : 'it'}, and leave ${code('WithMany()')} or ${code('WithOne()')} empty in the mapping.`;
    return [
      { kind: 'storage', ...placeOfOffset(binder.file(first.member.path), first.member.nameSpan.start), message },
    ];
  });
}
