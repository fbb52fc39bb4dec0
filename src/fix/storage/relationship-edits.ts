import type { Range } from '../../base/span.js';
import { findAttribute } from '../../csharp/facts.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile } from '../../symbols/binding.js';
import { usingsFor } from '../code/rewrite.js';
import { attributeRemoval, lineAbove, removal, type TextEdit } from '../code/text.js';
import type { Selection } from '../versions/selection.js';
import { statementAt } from '../wiring/sites.js';
import { mappingCallsIn, propertyNamedBy } from './mapping-calls.js';
import { movesAlong, unmappedNavigations } from './relationships.js';

/** In a model's next version, the navigations that would tie a released table to the new one are not mapped. */
export function navigationEdits(selection: Selection, file: BoundFile, model: TypeSymbol): TextEdit[] {
  if (selection.kinds.of(model) !== 'model') return [];
  const declared = file.types.flatMap(({ container, members }) => (container ? [] : members));
  const unmapped = unmappedNavigations(selection, model).map(({ member }) => member.name);
  const staying = selection.stored.navigationsOf(model).filter(({ target }) => !movesAlong(selection, target));
  const marks = declared
    .filter(({ name }) => unmapped.includes(name))
    .map(({ span, positional }) =>
      lineAbove(file.text, span.start, positional ? '[property: NotMapped]' : '[NotMapped]'),
    );
  const inverses = declared
    .filter(({ name }) => staying.some(({ member }) => member.name === name))
    .flatMap((member) => findAttribute(member, 'InverseProperty') ?? []);
  return [
    ...marks,
    ...inverses.map(({ span }) => attributeRemoval(file.text, span)),
    ...usingsFor(file, marks.length > 0 ? ['System.ComponentModel.DataAnnotations.Schema'] : []),
  ];
}

/**
 * In a copy of a mapping, a relationship with a model that stays is kept if its key is in the new table, without the
 * other side's navigation. Otherwise it is left out.
 */
export function relationshipEdits(
  selection: Selection,
  file: BoundFile,
  range: Range,
  uses: readonly NameUse[],
): TextEdit[] {
  return mappingCallsIn(file, uses, /^(?:HasOne|HasMany|Navigation)$/).flatMap(
    ({ use, model, call, chained }): TextEdit[] => {
      if (!selection.copied.has(model)) return [];
      const name = propertyNamedBy(file, call);
      const navigation = selection.stored.navigationsOf(model).find(({ member }) => member.name === name);
      const target = navigation?.target ?? file.expressions.of(call.typeArguments[0]).types[0];
      if (!target || movesAlong(selection, target)) return [];
      const keyHolder = chained.find((each) => each.name === 'HasForeignKey')?.typeArguments[0];
      const isInverse = keyHolder
        ? file.expressions.of(keyHolder).types.includes(target)
        : call.name === 'HasMany' || navigation?.isInverse;
      if (!isInverse) {
        const [back] = chained.find((each) => /^With(?:One|Many)$/.test(each.name))?.arguments ?? [];
        return back ? [{ start: back.start, end: back.end, text: '' }] : [];
      }
      const [given] = call.arguments;
      if (!given) return withoutStatement(file, use, range);
      return [
        { start: use.start, end: given.start, text: 'Ignore(' },
        { start: given.end, end: (chained.at(-1) ?? call).end, text: ')' },
      ];
    },
  );
}

function withoutStatement(file: BoundFile, use: NameUse, copied: Range): TextEdit[] {
  const statement = statementAt(file, use.start);
  if (!statement) return [];
  const { start, end, place, arrow = start } = statement;
  if (start <= copied.start) return [{ start, end, text: '' }];
  if (place === 'block') return [removal(file.text, statement)];
  return [{ start: arrow, end: place === 'member' ? file.text.indexOf(';', end) + 1 : end, text: '{ }' }];
}
