import { unique } from '../../base/collections.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { because } from './graph.js';
import type { Selection } from './selection.js';
import { familyOf, versionOf } from '../../layout/spelling.js';

/**
 * Where a copied type's unreleased next version uses other unreleased versions, those belong to this repair too. So a
 * later edit of `PotService` goes into `PotV1Service`, and is written there in terms of `PotV1`.
 */
export function followUnreleasedVersions(selection: Selection): void {
  for (const type of selection.copied) {
    const next = unreleasedVersionOf(selection, type);
    if (!next) continue;
    const usedByNext = typesUsedBy(selection, next);
    for (const used of typesUsedBy(selection, type)) {
      const usedNext = unreleasedVersionOf(selection, used);
      if (usedNext && usedByNext.includes(usedNext)) selection.copy(used, because('is-used-by', type));
    }
  }
}

/**
 * An unreleased `PotsControllerV1` goes into the next version of `Pot`, as its service does. Switched in place, it
 * would answer at the same route as the copy of `PotsController`.
 */
export function joinsModelVersion({ kinds, copied }: Selection, type: TypeSymbol): boolean {
  if (kinds.of(type) !== 'controller' || versionOf(type).behavior === 0) return false;
  return [...copied].some(
    (model) => kinds.of(model) === 'model' && familyOf(`${model.name}Controller`) === familyOf(type.name),
  );
}

/** Undefined once any later version is released: an edit of an older one is then a version of its own. */
function unreleasedVersionOf({ kinds, base }: Selection, type: TypeSymbol): TypeSymbol | undefined {
  const newer = kinds.newerThan(type);
  return newer.some((each) => base.isReleased(each)) ? undefined : newer.at(-1);
}

function typesUsedBy(selection: Selection, type: TypeSymbol): TypeSymbol[] {
  const named = selection
    .codeOf(type)
    .flatMap(({ file, uses }) =>
      uses.flatMap((use) => (use.inComment ? [] : (selection.typeNamedBy(file, use) ?? []))),
    );
  return unique(named.map((each) => selection.binder.outermost(each)));
}
