import { compareText } from '../../base/collections.js';
import type { Using } from '../../csharp/file-outline.js';
import type { Source } from '../../symbols/binding.js';
import { topLevelTypes } from './source.js';
import { indentAt, lineEndOf, lineStart, withComments, type TextEdit } from './text.js';

export function importsNamespace({ alias, isStatic }: Pick<Using, 'alias' | 'isStatic'>): boolean {
  return !alias && !isStatic;
}

/** `System` first, then by name. */
function compareNamespaces(left: string, right: string): number {
  const key = (name: string): string => (/^System\b/.test(name) ? ' ' : '') + name.toLowerCase();
  return compareText(key(left), key(right));
}

/** Adds `using` directives among the file's own, where they sort. Each is what follows the keyword. */
export function usingInsertions(source: Source, targets: Iterable<string>): TextEdit[] {
  const { text } = source;
  const lineEnd = lineEndOf(text);
  const sorted = [...new Set(targets)].sort(compareNamespaces);
  const isConditional = (offset: number): boolean => {
    const count = (pattern: RegExp): number => text.slice(0, offset).match(pattern)?.length ?? 0;
    return count(/^[ \t]*#[ \t]*if\b/gm) > count(/^[ \t]*#[ \t]*endif\b/gm);
  };
  const usings = source.usings.filter(({ start }) => !isConditional(start));
  const last = usings.findLast(importsNamespace) ?? usings.at(-1);
  if (sorted.length === 0) return [];
  if (!last) {
    const [type] = topLevelTypes(source);
    const start = source.namespaces[0]?.start ?? (type ? withComments(text, type.span).start : 0);
    const first = Math.min(start || text.length, source.statements[0]?.start ?? text.length);
    const at = isConditional(first) || source.uses.some((use) => use.start < first) ? 0 : lineStart(text, first);
    return [{ start: at, end: at, text: sorted.map((target) => `using ${target};${lineEnd}`).join('') + lineEnd }];
  }
  return sorted.map((target) => {
    const next = usings.find(
      (each) => importsNamespace(each) && !each.isGlobal && compareNamespaces(each.target, target) > 0,
    );
    const { start, end } = next ?? last;
    const indent = indentAt(text, start);
    const rest = /^[ \t]*(?:\/\/.*)?\r?\n/.exec(text.slice(end, end + 500));
    if (indent === undefined || !rest) return { start: end, end, text: ` using ${target};` };
    const at = next ? lineStart(text, start) : end + rest[0].length;
    return { start: at, end: at, text: `${indent}using ${target};${lineEnd}` };
  });
}

/** What follows the keyword in the directives that one file has and the other lacks. */
export function missingUsings(from: Source, to: Source): string[] {
  const written = ({ usings, text }: Source): string[] =>
    usings
      .filter(({ isGlobal }) => !isGlobal)
      .map(({ start, end }) => text.slice(start + 'using'.length, end - 1).trim());
  const present = new Set(written(to));
  return written(from).filter((target) => !present.has(target));
}
