import { withoutVersionSuffix } from '../../csharp/naming.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile } from '../../symbols/binding.js';
import type { Reference } from '../../symbols/references.js';
import { insertionAt, textIn, type TextEdit } from '../code/text.js';
import { addMember } from '../versions/add-member.js';
import { because } from '../versions/graph.js';
import { revert } from '../versions/revert-plan.js';
import type { Selection } from '../versions/selection.js';
import type { Speller } from '../../layout/spelling.js';
import { mapsOnly, takesBuilder } from './mapping-methods.js';
import { TABLE_TYPE } from './stored-models.js';

const NAMES_IN_DATABASE =
  /^(?:ToTable|Table|TableAttribute|ToView|ToContainer|ToCollection|UsingEntity|EntitySet|HasName|Has(?:Database|Constraint)Name|HasCheckConstraint)$/;

/** A stored model's next version gets a `DbSet` and a mapping. Tells whether the name is in one of those. */
export function followStorage(selection: Selection, { file, use }: Reference, model: TypeSymbol): boolean {
  const member = selection.memberAt(file, use.start);
  if (!member || selection.kinds.of(model) !== 'model') return false;
  const reason = because('maps', model);
  if (member.kind === 'property' && TABLE_TYPE.test(member.type)) {
    addMember(selection, member, reason);
    return true;
  }
  if (mapsOnly(selection, member, model)) {
    addMember(selection, member, reason);
    revert(selection, member, reason);
    return true;
  }
  // The released table keeps its mapping.
  if (takesBuilder(member) && selection.members.has(member)) revert(selection, member, reason);
  return false;
}

/** Gives the tables, indexes, constraints and OData entity sets that some new code maps names of their own. */
export function databaseNameEdits(
  file: BoundFile,
  uses: BoundFile['uses'],
  spell: Speller,
  marker: string,
): TextEdit[] {
  return uses.flatMap(({ text, call }) => {
    const name = NAMES_IN_DATABASE.test(text)
      ? (call?.arguments.find((each) => each.name === 'name') ?? call?.arguments[0])?.value
      : undefined;
    const written = name ? textIn(file.text, name) : '';
    const literal = /^@?"([^"]*)"$/.exec(written)?.[1];
    if (!name || (literal === undefined && (text === 'UsingEntity' || written.includes('=>')))) return [];
    if (literal !== undefined)
      return [{ start: name.end - 1 - literal.length, end: name.end - 1, text: databaseName(literal, spell, marker) }];
    const followsRename = /^nameof\b|^typeof\b/.test(written) && spell(written) !== written;
    return followsRename ? [] : [insertionAt(name.end, ` + "${marker}"`)];
  });
}

/** `Kites` as `KiteV1s`, and `tbl_kites` as `tbl_kites_v1`. */
export function databaseName(name: string, spell: Speller, marker: string): string {
  if (name === name.toLowerCase()) return `${name.replace(/_v\d+$/, '')}_${marker.toLowerCase()}`;
  const spelled = spell(name);
  return spelled === name ? withoutVersionSuffix(name) + marker : spelled;
}
