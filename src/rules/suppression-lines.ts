import { cachedPerKey } from '../base/cache.js';
import { folderOf, isCSharp } from '../base/paths.js';
import { commentsIn } from '../csharp/code.js';
import { differingPaths } from '../git/file-map.js';
import type { Snapshot } from '../snapshot/snapshot.js';

/** Covers only the change that adds it. */
export const ACCEPT = 'standard-versioning-accept';
/** Covers its file for as long as it is there. */
export const IGNORE = 'standard-versioning-ignore';
export const MARKER = new RegExp(`${ACCEPT}|${IGNORE}`);

// The rule ids, then anything but a colon (paths may be there), then the reason.
const LINE = new RegExp(`(${MARKER.source})[ \\t]+([a-z-]+(?:[ \\t]*,[ \\t]*[a-z-]+){0,50})[^:]{0,1000}(?::(.*))?`);
// GitHub shows `<!--` in a code block or a code span. A comment without an end hides the rest only if it starts a line.
const CODE_OR_HTML_COMMENT = /(^ {0,3}(```|~~~)[^]*?(?:^ {0,3}\2|(?![^]))|`[^`\n]*`)|<!--[^]*?-->|^ {0,3}<!--[^]*/gm;

/** What an accept or ignore line says about one of the rules that it names. */
export interface SuppressionLine {
  readonly marker: string;
  readonly rule: string;
  /** '' when it gives none. */
  readonly reason: string;
  readonly text: string;
}

export interface SuppressionComment extends SuppressionLine {
  readonly path: string;
  readonly line: number;
}

function linesIn(text: string): SuppressionLine[] {
  return text.split(/\r?\n/).flatMap((line) => {
    const [, marker = '', rules, reason = ''] = LINE.exec(line) ?? [];
    const said = { marker, reason: reason.replace(/\*\/|-->/, '').trim(), text: line };
    return rules?.split(',').map((rule) => ({ ...said, rule: rule.trim() })) ?? [];
  });
}

/** A file that is deleted, or of a format without comments, is named in the pull request's description instead. */
export function holdsComments(snapshot: Snapshot, path: string): boolean {
  return snapshot.whole.files.has(path) && /\.(?:cs|\w*proj|props|targets|xml|txt)$/i.test(path);
}

export const commentsOf = cachedPerKey(async (snapshot: Snapshot, path: string): Promise<SuppressionComment[]> => {
  const text = await snapshot.text(path);
  if (!MARKER.test(text)) return [];
  const comments = isCSharp(path) ? commentsIn(text) : (text.match(/<!--[^]*?(?:-->|$)|^[ \t]*(?:#|\/\/).*/gm) ?? []);
  let searchedTo = 0;
  return comments.flatMap((comment) => {
    if (!MARKER.test(comment)) return [];
    const start = text.indexOf(comment, searchedTo);
    searchedTo = start + comment.length;
    return linesIn(comment).map((said) => {
      const line = text.slice(0, text.indexOf(said.text, start)).split('\n').length;
      return { ...said, path, line };
    });
  });
});

/** Whether an earlier state has the comment already. It may have moved since, within its file or with it. */
export async function wasAlreadyIn(earlier: Snapshot, head: Snapshot, comment: SuppressionComment): Promise<boolean> {
  const [before, after] = [earlier.whole, head.whole];
  const origins = before.files.has(comment.path)
    ? [comment.path]
    : differingPaths(before.files, after.files).filter((path) => !after.files.has(path) && holdsComments(before, path));
  const isAlike = ({ marker, rule, reason }: SuppressionLine): boolean =>
    marker === comment.marker && rule === comment.rule && reason === comment.reason;
  const old = (await Promise.all(origins.map((path) => commentsOf(before, path)))).flat().filter(isAlike);
  // A second line with the same words is a new one.
  const current = (await commentsOf(after, comment.path)).filter(isAlike);
  return current.findIndex(({ line }) => line === comment.line) < old.length;
}

/** A description as reviewers see it. A template's instructions, for one, are in HTML comments. */
export function visibleText(description: string): string {
  return MARKER.test(description) ? description.replace(CODE_OR_HTML_COMMENT, '$1') : description;
}

/** The lines of a description that name the file, or one of its folders with a final slash. */
export function linesAbout(description: string, path: string): SuppressionLine[] {
  return MARKER.test(description) ? linesIn(description).filter(({ text }) => namesPath(text, path)) : [];
}

function namesPath(line: string, path: string): boolean {
  const names = (wanted: string, continues: RegExp): boolean => {
    for (let at = line.indexOf(wanted); at >= 0; at = line.indexOf(wanted, at + 1))
      if (!/[\w/.-]/.test(line.charAt(at - 1)) && !continues.test(line.charAt(at + wanted.length))) return true;
    return false;
  };
  for (let folder = folderOf(path); folder; folder = folderOf(folder)) if (names(`${folder}/`, /[^\s:,`]/)) return true;
  return path === '' || names(path, /\w/);
}
