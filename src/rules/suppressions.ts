import { isCSharp } from '../base/paths.js';
import { lex } from '../csharp/lexer.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Finding, SuppressedFinding } from './finding.js';

const MARKER = 'standard-versioning-ignore';
// The rule ids, then anything but a colon (a path may stand there), then the reason.
const IGNORE_LINE = new RegExp(`${MARKER}[ \\t]+([a-z-]+(?:[ \\t]*,[ \\t]*[a-z-]+){0,50})[^:]{0,1000}(?::(.*))?`);

type Suppression = Pick<SuppressedFinding, 'suppressedBy' | 'reason'>;

/** The reason that a line gives for ignoring a rule: '' when it gives none, undefined when it is about something else. */
function reasonIn(line: string, rule: string): string | undefined {
  const [, rules, reason = ''] = IGNORE_LINE.exec(line) ?? [];
  const named = rules?.split(',').some((id) => id.trim() === rule);
  return named ? reason.replace(/\*\/|-->/, '').trim() : undefined;
}

async function commentLines(snapshot: Snapshot, path: string): Promise<string[]> {
  const text = await snapshot.text(path);
  if (!text.includes(MARKER)) return [];
  const comments = isCSharp(path)
    ? lex(text).flatMap((token) => (token.kind === 'comment' ? [token.text] : []))
    : (text.match(/<!--[^]*?(?:-->|$)|^[ \t]*(?:#|\/\/).*/gm) ?? []);
  return comments.flatMap((comment) => comment.split(/\r?\n/));
}

function namesPath(line: string, path: string): boolean {
  const at = line.indexOf(path);
  return at >= 0 && !/[\w/.-]/.test(line.charAt(at - 1)) && !/\w/.test(line.charAt(at + path.length));
}

/** Why a finding does not count, if it does not. An ignore line without a reason comes back with an empty one. */
export async function findSuppression(
  finding: Finding,
  head: Snapshot,
  description: string,
): Promise<Suppression | undefined> {
  if (head.config.rules[finding.rule] === 'off')
    return { suppressedBy: 'rules', reason: 'The configuration turns this rule off.' };
  if (head.config.ignore(finding.path))
    return { suppressedBy: 'ignore', reason: 'The configuration ignores this path.' };
  let unexplained: Suppression | undefined;
  for (const path of [finding.path, ...(finding.otherPaths ?? [])]) {
    const present = head.whole.files.has(path);
    if (present && !/\.(?:cs|\w*proj|props|targets|xml|txt)$/i.test(path)) continue;
    const lines = present
      ? await commentLines(head.whole, path)
      : description.split(/\r?\n/).filter((line) => namesPath(line, path));
    for (const line of lines) {
      const reason = reasonIn(line, finding.rule);
      if (reason === undefined) continue;
      const suppression: Suppression = { suppressedBy: present ? 'comment' : 'description', reason };
      if (reason) return suppression;
      unexplained = suppression;
    }
  }
  return unexplained;
}
