import { cachedPerKey } from '../base/cache.js';
import { unique } from '../base/collections.js';
import { fileNameOf, folderOf, isCSharp, isInside } from '../base/paths.js';
import { code, listOf } from '../base/wording.js';
import { commentsIn } from '../csharp/code.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Finding, SuppressedFinding, Violation } from './finding.js';

const MARKER = 'standard-versioning-ignore';
// The rule ids, then anything but a colon (paths may be there), then the reason.
const IGNORE_LINE = new RegExp(`${MARKER}[ \\t]+([a-z-]+(?:[ \\t]*,[ \\t]*[a-z-]+){0,50})[^:]{0,1000}(?::(.*))?`);

type Suppression = Pick<SuppressedFinding, 'suppressedBy' | 'reason'>;

/** The reason that a line gives for ignoring a rule: '' when it gives none, undefined when it is about something else. */
function reasonIn(line: string, rule: string): string | undefined {
  const [, rules, reason = ''] = IGNORE_LINE.exec(line) ?? [];
  const named = rules?.split(',').some((id) => id.trim() === rule);
  return named ? reason.replace(/\*\/|-->/, '').trim() : undefined;
}

/** A file that is deleted, or of a format without comments, is named in the pull request's description instead. */
function holdsComments(head: Snapshot, path: string): boolean {
  return head.whole.files.has(path) && /\.(?:cs|\w*proj|props|targets|xml|txt)$/i.test(path);
}

function ignoreLinesIn(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => line.includes(MARKER));
}

const ignoreComments = cachedPerKey(async (snapshot: Snapshot, path: string): Promise<string[]> => {
  const text = await snapshot.text(path);
  if (!text.includes(MARKER)) return [];
  const comments = isCSharp(path) ? commentsIn(text) : (text.match(/<!--[^]*?(?:-->|$)|^[ \t]*(?:#|\/\/).*/gm) ?? []);
  return comments.flatMap(ignoreLinesIn);
});

/** Whether the line names the file, or one of its folders with a final slash. */
function namesPath(line: string, path: string): boolean {
  const names = (wanted: string, continues: RegExp): boolean => {
    for (let at = line.indexOf(wanted); at >= 0; at = line.indexOf(wanted, at + 1))
      if (!/[\w/.-]/.test(line.charAt(at - 1)) && !continues.test(line.charAt(at + wanted.length))) return true;
    return false;
  };
  for (let folder = folderOf(path); folder; folder = folderOf(folder)) if (names(`${folder}/`, /[^\s:,`]/)) return true;
  return path === '' || names(path, /\w/);
}

/** Why a finding does not count, if it does not. An ignore line without a reason comes back with an empty one. */
export async function findSuppression(
  finding: Pick<Finding, 'rule' | 'path'> & Partial<Violation>,
  head: Snapshot,
  description: string,
): Promise<Suppression | undefined> {
  if (head.config.rules[finding.rule] === 'off')
    return { suppressedBy: 'rules', reason: 'The configuration turns this rule off.' };
  if (head.config.ignore(finding.path))
    return { suppressedBy: 'ignore', reason: 'The configuration ignores this path.' };
  const described = description.includes(MARKER) ? ignoreLinesIn(description) : [];
  let unexplained: Suppression | undefined;
  for (const path of [finding.path, ...(finding.otherPaths ?? [])]) {
    const inFile = holdsComments(head, path);
    const lines = inFile ? await ignoreComments(head.whole, path) : described.filter((line) => namesPath(line, path));
    for (const line of lines) {
      const reason = reasonIn(line, finding.rule);
      if (reason === undefined) continue;
      const suppression: Suppression = { suppressedBy: inFile ? 'comment' : 'description', reason };
      if (reason) return suppression;
      unexplained = suppression;
    }
  }
  return unexplained;
}

/** The choice that suppresses a finding and the rest of its group, with the exact line to write. */
export function suppressionChoice({ rule, path, more = [] }: Finding, head: Snapshot): string {
  const paths = unique([path, ...more.map((other) => other.path)]);
  const files = paths.filter((each) => holdsComments(head, each));
  const others = paths.filter((each) => !holdsComments(head, each));
  const line = (place: string): string => `${[MARKER, rule, place].filter(Boolean).join(' ')}: your reason`;
  const comment = commentIn(files[0] ?? '', line(''));
  const names = files.map((each) => code(fileNameOf(each)));
  const additions = [
    files.length > 0 && `${code(comment)} to ${files.length > 1 ? 'each of ' : ''}${listOf(names)}`,
    others.length > 0 && `${code(line(placesCovering(others)))} to the pull request's description`,
  ];
  return `To accept it as it is, add ${additions.filter(Boolean).join(', and ')}.`;
}

function commentIn(path: string, text: string): string {
  return isCSharp(path) ? `// ${text}` : /\.txt$/i.test(path) ? `# ${text}` : `<!-- ${text} -->`;
}

/** A file, the folder that holds all the files, or else their top folders. */
function placesCovering(paths: readonly string[]): string {
  const [first = ''] = paths;
  if (paths.length === 1) return first;
  let folder = folderOf(first);
  while (!paths.every((path) => isInside(path, folder))) folder = folderOf(folder);
  return folder ? `${folder}/` : unique(paths.map((path) => path.replace(/\/.*/, '/'))).join(' ');
}
