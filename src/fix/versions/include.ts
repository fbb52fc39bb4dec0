import type { TypeSymbol } from '../../symbols/assembly.js';
import { ownServices } from './entities.js';
import type { Reason } from './graph.js';
import type { Selection } from './selection.js';
import { joinsModelVersion } from './unreleased-version.js';

/** Gives a caller the next version: as a copy, or in place while it is not released. */
export function include(selection: Selection, type: TypeSymbol, reason: Reason): void {
  if (canChangeInPlace(selection, type)) selection.switchOver(type, reason);
  else selection.copyWithCallers(type, reason);
}

function canChangeInPlace(selection: Selection, type: TypeSymbol): boolean {
  const { base, kinds, binder, copied } = selection;
  if (base.isReleased(type) || joinsModelVersion(selection, type)) return false;
  if (kinds.of(type) === 'test') return !base.of(type) && ![...copied].some(({ name }) => type.name.startsWith(name));
  if ([...copied].some((model) => kinds.of(model) === 'model' && ownServices(selection, model).includes(type)))
    return false;
  const takesModel = binder
    .membersOf(type)
    .some((member) => selection.copiedInSignature(member).some((each) => kinds.isData(each)));
  return !base.of(type) || !takesModel || kinds.family(type)[0] !== type;
}
