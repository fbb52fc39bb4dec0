import { escapeRegExp } from '../base/wording.js';

/** Whether a sequence fits a pattern in which `any` stands for any number of entries. It never backtracks twice. */
function fits(
  pattern: ArrayLike<string>,
  entries: ArrayLike<string>,
  any: string,
  same: (wanted: string, entry: string) => boolean,
): boolean {
  let [at, index, lastAny, resume] = [0, 0, -1, 0];
  while (index < entries.length) {
    const wanted = pattern[at];
    if (wanted === any) [lastAny, resume] = [at++, index];
    else if (wanted !== undefined && same(wanted, entries[index] ?? '')) [at, index] = [at + 1, index + 1];
    else if (lastAny < 0) return false;
    else [at, index] = [lastAny + 1, ++resume];
  }
  while (pattern[at] === any) at++;
  return at === pattern.length;
}

export function hasWildcard(pattern: string): boolean {
  return /[*?]/.test(pattern);
}

/** MSBuild's wildcards, in any letter case: `*` and `?` within a name, and `**` for any folders. */
export function wildcardMatcher(pattern: string): (path: string) => boolean {
  const lower = pattern.toLowerCase();
  // One path is tried against the patterns of every project, and most fail at their start.
  const prefix = new RegExp(`^${escapeRegExp(lower.replace(/[*?][^]*/, ''))}`, 'i');
  const names = lower.split('/').map((name) => (name === '*.*' ? '*' : name));
  const sameName = (wanted: string, name: string): boolean =>
    fits(wanted, name, '*', (left, right) => left === '?' || left === right);
  const suffix = names.at(-1)?.replace(/[^]*[*?]/, '') ?? '';
  return (path) => {
    if (!prefix.test(path)) return false;
    const name = path.toLowerCase();
    return name.endsWith(suffix) && fits(names, name.split('/'), '**', sameName);
  };
}

/** The files that a series of `Include`s and `Remove`s names. The last one to match a file decides. */
export class FileSet {
  private readonly named = new Map<string, { readonly included: boolean; readonly order: number }>();
  private readonly patterns: { readonly included: boolean; readonly matches: (path: string) => boolean }[] = [];

  include(pattern: string, except: readonly string[] = []): void {
    this.add(pattern, true, except);
  }

  remove(pattern: string): void {
    this.add(pattern, false, []);
  }

  /** Undefined when nothing names the file. */
  has(path: string): boolean | undefined {
    const named = this.named.size > 0 ? this.named.get(path.toLowerCase()) : undefined;
    const last = this.patterns.findLastIndex(({ matches }) => matches(path));
    return named && named.order > last ? named.included : this.patterns[last]?.included;
  }

  private add(pattern: string, included: boolean, except: readonly string[]): void {
    const exceptions = except.map(wildcardMatcher);
    const excepted = (path: string): boolean => exceptions.some((matches) => matches(path));
    if (hasWildcard(pattern)) {
      const matches = wildcardMatcher(pattern);
      this.patterns.push({ included, matches: (path) => matches(path) && !excepted(path) });
    } else if (!excepted(pattern)) this.named.set(pattern.toLowerCase(), { included, order: this.patterns.length });
  }
}
