import { isCSharp } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { isMsBuildFile } from '../../msbuild/project.js';
import type { SuppressedFinding, Violation } from '../finding.js';
import type { OtherRules, Rule, RuleContext } from '../rule.js';
import { ACCEPT, commentsOf, IGNORE, wasAlreadyIn, type SuppressionComment } from '../suppression-lines.js';
import { keysInRelease } from '../suppressions.js';

/** An audit has no pull request, so it cannot tell whether a line for one of these is still needed. */
const JUDGES_PULL_REQUESTS = /^(?:version-(?:mismatch|format|taken)|change-understated|suppression-stale)$/;

export const suppressionStale: Rule = {
  id: 'suppression-stale',
  severity: 'warning',
  summary: "A released ignore line hides a consumer's break or, in an audit, a line suppresses nothing.",
  breaksConsumers: false,
  runsLast: true,
  async check(context, others = { ran: [], suppressed: [] }) {
    const hiding = await Promise.all(others.suppressed.map((finding) => hidesBreak(context, others, finding)));
    return [...hiding.flat(), ...(context.audit ? await unusedLines(context, others) : [])];
  },
};

async function hidesBreak(context: RuleContext, { ran }: OtherRules, finding: SuppressedFinding): Promise<Violation[]> {
  const { comments = [], isOnlyIgnored, breaksConsumers, severity, standardOnly } = finding;
  const [first] = comments;
  // The warnings of the API's rules are advice, such as a missing deprecation.
  const isBreak = breaksConsumers && (severity === 'error' || (standardOnly && severity === 'warning'));
  if (!first || !isOnlyIgnored || !isBreak) return [];
  for (const comment of comments) if (!(await wasAlreadyIn(context.lastRelease, context.head, comment))) return [];
  const rule = ran.find(({ id }) => id === finding.rule);
  if (context.audit && rule && (await keysInRelease(context, rule)).has(finding.key)) return [];
  return [
    {
      ...placeOf(first),
      key: `${finding.rule} ${finding.key}`,
      problem: `This ignore line is from an earlier release, and hides a new break: ${finding.problem}`,
      remedy: `If the break is intended, replace the line with ${code(`${ACCEPT} ${finding.rule}: your reason`)}, which covers only this change.`,
      alternatives: [`If it is not: ${finding.remedy}`],
    },
  ];
}

async function unusedLines(context: RuleContext, { ran, suppressed }: OtherRules): Promise<Violation[]> {
  const { head, config, lastRelease } = context;
  const paths = head.paths().filter((path) => {
    if (config.ignore(path)) return false;
    return isCSharp(path) ? head.isSource(path) : isMsBuildFile(path) && head.role(path).name !== 'unshipped';
  });
  const used = new Set(suppressed.flatMap(({ comments = [] }) => comments));
  const isUnused = async (comment: SuppressionComment): Promise<boolean> => {
    if (used.has(comment)) return false;
    // A release pull request may yet need an accept line that is not released.
    if (comment.marker === ACCEPT) return wasAlreadyIn(lastRelease, head, comment);
    return !JUDGES_PULL_REQUESTS.test(comment.rule);
  };
  const violations: Violation[] = [];
  for (const comment of (await Promise.all(paths.map((path) => commentsOf(head.whole, path)))).flat()) {
    if (!(await isUnused(comment))) continue;
    const { marker, rule, path, reason } = comment;
    const why = !ran.some(({ id }) => id === rule)
      ? 'no rule of that name runs'
      : !reason
        ? 'it gives no reason'
        : marker === IGNORE
          ? 'it would only hide a later change'
          : 'the change that it covered is released';
    violations.push({
      ...placeOf(comment),
      key: `${path} ${marker} ${rule} ${reason}`,
      problem: `${code(`${marker} ${rule}`)} suppresses nothing here: ${why}.`,
      remedy: `Delete the line, or take ${code(rule)} out of it.`,
    });
  }
  return violations;
}

function placeOf({ path, line }: SuppressionComment): Pick<Violation, 'path' | 'line' | 'edits'> {
  return { path, line, edits: [] };
}
