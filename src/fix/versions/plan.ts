import type { Range } from '../../base/span.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile } from '../../symbols/binding.js';
import type { FixContext } from '../context.js';
import type { TextEdit } from '../code/text.js';
import { databaseNameEdits } from '../storage/mappings.js';
import { relationshipEdits } from '../storage/relationship-edits.js';
import type { NextVersions } from './next-versions.js';
import type { Removed } from './released-dependencies.js';
import type { Selection } from './selection.js';
import type { Translator } from './translator.js';

/** All that is decided before anything is written. */
export interface VersionPlan {
  readonly fix: FixContext;
  readonly selection: Selection;
  readonly versions: NextVersions;
  readonly translator: Translator;
  readonly removed: Removed;
}

/** Gives the tables that a copy maps for a model's next version names of their own, and no key from a released one. */
export function tableEdits({ selection, versions }: VersionPlan, file: BoundFile, range: Range): TextEdit[] {
  const uses = file.usesIn(range);
  // In `entity.ToTable(…)`, only the local's type says which model is mapped.
  const receivers = uses.flatMap((use) => (file.localOf(use) ? file.expressions.of(use.node).types : []));
  const named = new Set<TypeSymbol>([...selection.copiedIn({ file, uses }), ...receivers]);
  const model = versions.models().find(({ type }) => named.has(type));
  if (!model) return [];
  return [
    ...databaseNameEdits(file, uses, versions.spellModels, `V${model.version.model}`),
    ...relationshipEdits(selection, file, range, uses),
  ];
}
