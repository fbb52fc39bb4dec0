import type { BoundFile } from '../../symbols/binding.js';
import {
  indentAt,
  insertionAt,
  lineStart,
  removal,
  separatorAfter,
  textIn,
  withComments,
  withLineEndsOf,
  type TextEdit,
} from '../code/text.js';
import type { Copy } from './host-plan.js';

/** Puts each copy after its original, and undoes the change's edit of that. A copy whose text is '' is there already. */
export function insertCopies(file: BoundFile, texts: ReadonlyMap<Copy, string>): TextEdit[] {
  const { text: source } = file;
  const copies = [...texts.keys()];
  const edits: TextEdit[] = [];
  let run = '';
  for (const [at, copy] of copies.entries()) {
    const text = texts.get(copy) ?? '';
    const { statement, released, isReverted } = copy;
    const original = released ? textIn(released.file.text, released) : isReverted ? undefined : textIn(source, copy);
    const replace = (replacement: string): void =>
      void edits.push({ start: copy.start, end: copy.end, text: replacement });
    if (original === undefined && (text || copy.site?.inChain)) replace(text);
    else if (original === undefined) edits.push(removal(source, copy));
    else if (copy.site?.inChain || !text) replace(original + text);
    else if (statement.place !== 'block') edits.push(asBlock(source, copy, original, text));
    else if (statement.kind === 'return')
      replace(text.replace(/^return\s+/, '') + separatorAfter(source, copy) + original);
    else {
      if (released) replace(original);
      // Statements that follow each other are copied together, apart from registrations, which read best in pairs.
      run += separatorAfter(source, copy) + text;
      const [next, { end }] = [copies[at + 1], withComments(source, copy)];
      const continues =
        next?.statement.place === 'block' &&
        next.statement.kind !== 'return' &&
        !next.site?.inChain &&
        texts.get(next) &&
        !(next.isReverted && !next.released);
      if (
        continues &&
        copy.site?.kind !== 'registration' &&
        !source.slice(end, withComments(source, next).start).trim()
      )
        continue;
      edits.push(insertionAt(end, run));
      run = '';
    }
  }
  return edits.map((edit) => ({ ...edit, text: withLineEndsOf(source, edit.text) }));
}

/** Where only one statement or expression can be, the two go into a block. */
function asBlock(source: string, { statement }: Copy, original: string, copy: string): TextEdit {
  const { place, kind, arrow = statement.start } = statement;
  const [old, next] = [original, copy].map((text) => (place === 'embedded' ? text : `${text};`));
  const statements =
    kind === 'return' ? [next?.replace(/^return\s+/, ''), place === 'embedded' ? old : `return ${old}`] : [old, next];
  if (place === 'lambda') return { ...statement, text: `{ ${statements.join(' ')} }` };
  const start = arrow - (/\s*$/.exec(source.slice(Math.max(0, arrow - 200), arrow))?.[0].length ?? 0);
  const header = source.slice(lineStart(source, start), start);
  const outer = /^\s*/.exec(header)?.[0] ?? '';
  const own = indentAt(source, statement.start);
  const inner = own && own.length > outer.length ? own : outer + (outer.includes('\t') ? '\t' : '    ');
  const end = place === 'member' ? source.indexOf(';', statement.end) + 1 : statement.end;
  return { start, end, text: `\n${outer}{\n${statements.map((each) => `${inner}${each}\n`).join('')}${outer}}` };
}
