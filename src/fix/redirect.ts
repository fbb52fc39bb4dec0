import { isCSharp } from '../base/paths.js';
import { lineAt } from '../base/span.js';
import { code } from '../base/wording.js';
import { enclosing } from './code/namespaces.js';
import { rewrite, type Renames } from './code/rewrite.js';
import { mentionOf, parseSource } from './code/source.js';
import type { TypeIndex } from './code/type-index.js';
import type { FixContext } from './context.js';

export const MARKUP = /\.(?:razor|cshtml|xaml|vb|fs)$/i;

/** Renames types where they are, and everything in the repository that refers to them. */
export async function redirect(fix: FixContext, renames: Renames): Promise<void> {
  if (renames.size === 0) return;
  const { draft, log, inputs } = fix;
  const binder = await fix.binder();
  const emptied = emptiedNamespaces(binder.index, renames);
  const mention = mentionOf([...[...renames.keys()].map(({ name }) => name), ...emptied]);
  const markup = [...inputs.head.files.keys()].filter((path) => MARKUP.test(path));
  for (const path of await inputs.head.containing([...binder.index.files, ...markup], mention)) {
    if (!draft.has(path)) continue;
    const text = draft.text(path);
    const match = mention.exec(text);
    if (isCSharp(path)) {
      draft.write(path, rewrite(await binder.bind(await parseSource(path, text)), binder.index, { renames, emptied }));
    } else if (match) {
      const message = `This names ${code(match[0])}, which has moved or has a new name. Only C# files are rewritten.`;
      log.left.push({ kind: 'caller', path, line: lineAt(text, match.index), message });
    }
  }
}

function emptiedNamespaces({ types }: TypeIndex, renames: Renames): Set<string> {
  const remaining = new Set(types.flatMap((type) => enclosing((renames.get(type) ?? type).namespace)));
  return new Set(
    [...renames.keys()].flatMap(({ namespace }) => enclosing(namespace)).filter((each) => !remaining.has(each)),
  );
}
