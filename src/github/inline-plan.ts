import { createHash } from 'node:crypto';
import { renderInlineComment } from '../report/inline-comment.js';
import type { Report } from '../report/report.js';
import type { Finding } from '../rules/finding.js';
import type { LineRange } from './diff-lines.js';

export const INLINE_MARKER = '<!-- standard-versioning:finding ';
/** More than this buries the review; the sticky comment lists every finding. */
export const MAX_INLINE_COMMENTS = 20;
/** GitHub allows 80 writes a minute. The next run makes the remaining edits. */
const MAX_EDITS = 40;
/** GitHub's 65,536 characters, less room for the marker and for closing the comment later. */
const MAX_BODY_LENGTH = 65_000;
const MARKER = /^<!-- standard-versioning:finding (\w+)( closed)? -->\r?\n/;

/** One of our earlier comments. GitHub moves its lines with the code, and drops them when that code changes. */
export interface PostedComment {
  readonly id: number;
  readonly body: string;
  readonly path: string;
  readonly line?: number | null;
  readonly start_line?: number | null;
  readonly pull_request_review_id?: number | null;
  readonly hasReplies?: boolean;
  /** It may be another app's: it is not repeated, and not edited either. */
  readonly readOnly?: boolean;
}

export interface NewComment extends LineRange {
  readonly finding: Finding;
  readonly path: string;
  readonly body: string;
  readonly suggests: boolean;
}

export interface InlinePlan {
  readonly create: readonly NewComment[];
  readonly edit: readonly { readonly id: number; readonly body: string }[];
  /** Findings whose earlier comment has their suggestion. */
  readonly suggested: readonly Finding[];
  /** How many findings would have a comment but for the cap. */
  readonly overCap: number;
}

export function planInlineComments(
  report: Report,
  posted: readonly PostedComment[],
  diff: ReadonlyMap<string, readonly LineRange[]>,
  { head, fixLabel }: { readonly head: string; readonly fixLabel?: string },
): InlinePlan {
  const earlier = new Map(posted.toReversed().map((comment) => [fingerprintIn(comment), comment]));
  const findings = new Map(report.findings.toReversed().map((finding) => [fingerprintOf(finding), finding]));
  const fresh: NewComment[] = [];
  const edit: { id: number; body: string }[] = [];
  const suggested: Finding[] = [];
  let open = 0;

  for (const finding of report.findings) {
    const fingerprint = fingerprintOf(finding);
    if (findings.get(fingerprint) !== finding) continue;
    const comment = earlier.get(fingerprint);
    if (!comment) {
      const placed = place(finding, diff, fixLabel);
      if (placed) fresh.push(placed);
      continue;
    }
    open++;
    const suggests = sitsOnSuggestion(comment, finding);
    const body = bodyOf(finding, suggests, fixLabel);
    if (body === undefined) continue;
    if (suggests) suggested.push(finding);
    if (!comment.readOnly && body.trim() !== comment.body.trim()) edit.push({ id: comment.id, body });
  }

  const suppressed = new Set(report.suppressed.map(fingerprintOf));
  for (const comment of posted) {
    const [marker = '', fingerprint, closed] = MARKER.exec(comment.body) ?? [];
    if (!fingerprint || closed || comment.readOnly || findings.has(fingerprint)) continue;
    // A finding also goes away when its file stops parsing.
    const gone = report.notChecked.some(({ path }) => path === comment.path)
      ? '**No longer reported**'
      : '✅ **Fixed**';
    const outcome = `${suppressed.has(fingerprint) ? '**Suppressed**' : gone} as of ${head}.`;
    edit.push({ id: comment.id, body: closedBody(fingerprint, outcome, comment.body.slice(marker.length)) });
  }

  const create = fresh.slice(0, Math.max(0, MAX_INLINE_COMMENTS - open));
  return { create, edit: edit.slice(0, MAX_EDITS), suggested, overCap: fresh.length - create.length };
}

export function fingerprintIn(comment: Pick<PostedComment, 'body'>): string | undefined {
  return MARKER.exec(comment.body)?.[1];
}

/** Holds no line number, so that a finding keeps its thread when lines move. */
function fingerprintOf({ package: name, rule, key }: Finding): string {
  return createHash('sha256')
    .update(JSON.stringify([name, rule, key]))
    .digest('hex')
    .slice(0, 20);
}

function place(
  finding: Finding,
  diff: ReadonlyMap<string, readonly LineRange[]>,
  fixLabel?: string,
): NewComment | undefined {
  const ownLine = { path: finding.path, line: finding.line, endLine: finding.line };
  for (const anchor of finding.suggestion ? [finding.suggestion, ownLine] : [ownLine]) {
    const { path, line, endLine } = anchor;
    if (!diff.get(path)?.some((range) => range.line <= line && endLine <= range.endLine)) continue;
    const suggests = anchor !== ownLine;
    const body = bodyOf(finding, suggests, fixLabel);
    if (body !== undefined) return { finding, path, line, endLine, body, suggests };
  }
  return undefined;
}

/** A suggestion replaces the lines under its comment, and a comment cannot be moved. */
function sitsOnSuggestion({ path, line, start_line }: PostedComment, { suggestion }: Finding): boolean {
  return suggestion?.path === path && suggestion.endLine === line && suggestion.line === (start_line ?? line);
}

function bodyOf(finding: Finding, suggest: boolean, fixLabel?: string): string | undefined {
  const text = renderInlineComment(finding, { suggest, fixLabel });
  return text.length > MAX_BODY_LENGTH ? undefined : `${INLINE_MARKER}${fingerprintOf(finding)} -->\n${text}`;
}

/** Keeps the text, which replies may refer to, but its suggestion can no longer be applied. */
function closedBody(fingerprint: string, outcome: string, text: string): string {
  const inert = text.replace(/^(`{3,})suggestion\b/gm, '$1');
  const folded = `<details><summary>The finding</summary>\n\n${inert}\n\n</details>`;
  return `${INLINE_MARKER}${fingerprint} closed -->\n${outcome}\n\n${folded}`;
}
