import type { Snapshot } from '../snapshot/snapshot.js';
import { mentionTest } from '../symbols/mentions.js';

/** Files that can name a C# type, and that `fix` does not rewrite. */
export const MARKUP = /\.(?:razor|cshtml|xaml|vb|fs)$/i;

export interface MarkupMention {
  readonly path: string;
  readonly text: string;
  readonly name: string;
  readonly offset: number;
}

/** The first of the names that each such file holds. */
export async function markupNaming(snapshot: Snapshot, names: readonly string[]): Promise<MarkupMention[]> {
  const tests = names.map((name) => ({ name, isIn: mentionTest([name]) }));
  const files = snapshot
    .paths()
    .filter((path) => MARKUP.test(path))
    .map(async (path) => {
      const text = await snapshot.text(path);
      const name = tests.find(({ isIn }) => isIn(text))?.name;
      return name === undefined ? [] : [{ path, text, name, offset: text.indexOf(name) }];
    });
  return (await Promise.all(files)).flat();
}
