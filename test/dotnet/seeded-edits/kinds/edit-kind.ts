// An edit is made on text, with no knowledge of C#. The compiler then says whether it compiles and what it changes.
import type { Sources } from '../../support/roslyn.js';

/** Gives every edit of one kind that can be made to a fixture, each as all the files after it. */
export type Editor = (files: Sources) => Sources[];

/** Editors by the name of their kind of edit. */
export type EditKinds = Record<string, Editor[]>;

/** A text, in which `$&` and `$1` stand for the match and its groups, or a function of them; several give one edit each. */
type Replacement = string | string[] | ((...match: string[]) => string | string[]);

export function csharpFiles(files: Sources) {
  return Object.entries(files).filter(([path]) => path.endsWith('.cs'));
}

/** Makes an editor from a function that gives the edited texts of one file. */
export function inEachFile(edit: (text: string) => string[]): Editor {
  return (files) =>
    csharpFiles(files).flatMap(([path, text]) => edit(text).map((edited) => ({ ...files, [path]: edited })));
}

/** One edit for each match of the pattern and each replacement. `^` and `$` match at every line. */
export function replace(pattern: RegExp, replacement: Replacement): Editor {
  return inEachFile((text) =>
    [...text.matchAll(new RegExp(pattern, 'gm'))].flatMap((match) =>
      replacementsOf(match, replacement).map(
        (each) => text.slice(0, match.index) + each + text.slice(match.index + match[0].length),
      ),
    ),
  );
}

function replacementsOf(match: string[], replacement: Replacement) {
  if (typeof replacement === 'function') return [replacement(...match)].flat();
  const expand = (template: string) =>
    template.replace(/\$([&\d])/g, (_, group) => match[group === '&' ? 0 : Number(group)] ?? '');
  return [replacement].flat().map(expand);
}

/** Replaces any one of the words or operators with each of the others. */
export function interchange(...alternatives: string[]): Editor {
  const patterns = alternatives.map((each) =>
    /^\w/.test(each) ? `\\b${each}\\b` : `(?<= )${each.replace(/./g, '\\$&')}(?= )`,
  );
  return replace(new RegExp(patterns.join('|')), (found) => alternatives.filter((each) => each !== found));
}

/** Swaps each two lines in a row that both match the pattern. */
export function swapLines(pattern: RegExp, allowed: (first: string, second: string) => boolean = () => true): Editor {
  return inEachFile((text) => {
    const lines = text.split('\n');
    return lines.slice(1).flatMap((second, index) => {
      const first = lines[index];
      const applies = pattern.test(first) && pattern.test(second) && allowed(first, second);
      return applies ? [lines.toSpliced(index, 2, second, first).join('\n')] : [];
    });
  });
}
