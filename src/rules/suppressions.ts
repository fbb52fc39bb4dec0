import { cachedPerKey } from '../base/cache.js';
import { unique } from '../base/collections.js';
import { fileNameOf, folderOf, isCSharp, isInside } from '../base/paths.js';
import { code, listOf } from '../base/wording.js';
import { NO_CHANGE } from '../classify/change-set.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { EditLog } from './edit-log.js';
import type { Finding, SuppressedFinding, Violation } from './finding.js';
import type { Rule, RuleContext } from './rule.js';
import {
  ACCEPT,
  commentsOf,
  holdsComments,
  IGNORE,
  linesAbout,
  wasAlreadyIn,
  type SuppressionComment,
} from './suppression-lines.js';

type Subject = Pick<Violation, 'key' | 'path' | 'otherPaths'>;

export interface Suppressions {
  /** Why the finding does not count, if it does not. */
  readonly suppression?: Pick<SuppressedFinding, 'suppressedBy' | 'reason' | 'comments' | 'isOnlyIgnored'>;
  /** A sentence on why a line that names its rule does not count. */
  readonly hint?: string;
}

const NO_REASON = 'The line that suppresses it needs a reason after the colon to count.';
const ACCEPTED_EARLIER = 'Its accept line covers only the earlier change that added it.';

/** `description` is what reviewers see of the pull request's description. */
export async function findSuppression(
  rule: Rule,
  finding: Subject,
  context: RuleContext,
  description: string,
): Promise<Suppressions> {
  const { head } = context;
  if (head.config.rules[rule.id] === 'off')
    return { suppression: { suppressedBy: 'rules', reason: 'The configuration turns this rule off.' } };
  if (head.config.ignore(finding.path))
    return { suppression: { suppressedBy: 'ignore', reason: 'The configuration ignores this path.' } };

  const paths = unique([finding.path, ...(finding.otherPaths ?? [])]);
  const inFiles = paths.filter((path) => holdsComments(head, path)).map((path) => commentsOf(head.whole, path));
  const written = (await Promise.all(inFiles)).flat().filter((each) => each.rule === rule.id);
  const described = paths
    .flatMap((path) => (holdsComments(head, path) ? [] : linesAbout(description, path)))
    .filter((each) => each.rule === rule.id);

  const comments: SuppressionComment[] = [];
  for (const comment of written)
    if (comment.reason && (await covers(comment, rule, finding, context))) comments.push(comment);
  const accepted = comments.find(({ marker }) => marker === ACCEPT);
  const inDescription = described.find(({ reason }) => reason);
  const line = accepted ?? inDescription ?? comments[0];
  if (line) {
    const suppressedBy = line === inDescription ? 'description' : 'comment';
    return { suppression: { suppressedBy, reason: line.reason, comments, isOnlyIgnored: !accepted && !inDescription } };
  }
  if ([...written, ...described].some(({ reason }) => !reason)) return { hint: NO_REASON };
  return { hint: written.length > 0 ? ACCEPTED_EARLIER : undefined };
}

async function covers(
  comment: SuppressionComment,
  rule: Rule,
  { key }: Subject,
  context: RuleContext,
): Promise<boolean> {
  if (comment.marker === IGNORE) return true;
  const { audit, base, lastRelease, head } = context;
  const since = rule.isAboutPendingRelease?.(context) ? lastRelease : base;
  if (!(await wasAlreadyIn(since, head, comment))) return true;
  // An audit also reports what was accepted and released long ago, such as a misplaced file.
  return audit && (await keysInRelease(context, rule)).has(key);
}

/** What a rule finds in an audit of the released code itself. */
export const keysInRelease = cachedPerKey(async (context: RuleContext, rule: Rule): Promise<Set<string>> => {
  const found = await rule.check({
    ...context,
    cache: new Map(),
    head: context.released,
    change: NO_CHANGE,
    edits: new EditLog(),
    notChecked: () => {},
  });
  return new Set(found.map(({ key }) => key));
});

/** The choice that suppresses a finding and the rest of its group, with the exact line to write. */
export function suppressionChoice({ rule, path, more = [] }: Finding, head: Snapshot): string {
  const paths = unique([path, ...more.map((other) => other.path)]);
  const files = paths.filter((each) => holdsComments(head, each));
  const others = paths.filter((each) => !holdsComments(head, each));
  const line = (place: string): string => `${[ACCEPT, rule, place].filter(Boolean).join(' ')}: your reason`;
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
