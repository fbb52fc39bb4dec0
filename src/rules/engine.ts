import { compareText, groupBy, unique } from '../base/collections.js';
import { fileNameOf } from '../base/paths.js';
import { code, countOf, listOf } from '../base/wording.js';
import { coveredEdits } from './covered-edits.js';
import { SEVERITIES, type Finding, type SuppressedFinding, type Violation } from './finding.js';
import { runsStandardRule, severityUnder } from './presets.js';
import type { OtherRules, Rule, RuleContext } from './rule.js';
import { visibleText } from './suppression-lines.js';
import { findSuppression } from './suppressions.js';

export interface RuleResults {
  readonly findings: readonly Finding[];
  readonly suppressed: readonly SuppressedFinding[];
}

// Up to this many findings about one entity read better apart, each on its own line of code.
const MOST_UNGROUPED = 2;

export async function runRules(
  rules: readonly Rule[],
  context: RuleContext,
  about: { readonly package: string; readonly descriptions: readonly string[] },
): Promise<RuleResults> {
  const running = rules.filter((rule) => !rule.standardOnly || runsStandardRule(rule.id, context.config));
  const description = about.descriptions.map(visibleText).join('\n');
  const findings: Finding[] = [];
  const suppressed: SuppressedFinding[] = [];
  const run = async (some: readonly Rule[], others?: OtherRules): Promise<void> => {
    const perRule = some.map(async (rule) =>
      findingsOf(rule, await rule.check(context, others), context, about.package),
    );
    const found = groupBy(withoutYielding((await Promise.all(perRule)).flat(), some), ({ rule }) => rule);
    for (const rule of some) {
      for (const { edits = [], ...finding } of found.get(rule.id) ?? []) {
        const { suppression, hint } = await findSuppression(rule, finding, context, description);
        context.edits.reported(edits, finding, suppression?.suppressedBy);
        if (suppression) suppressed.push({ ...finding, ...suppression });
        else findings.push(hint ? { ...finding, remedy: `${finding.remedy} ${hint}` } : finding);
      }
    }
  };
  await run(running.filter(({ runsLast }) => !runsLast));
  for (const rule of running.filter(({ runsLast }) => runsLast)) await run([rule], { ran: running, suppressed });
  return { findings: grouped(findings), suppressed };
}

function findingsOf(rule: Rule, found: readonly Violation[], context: RuleContext, packageName: string): Finding[] {
  const { config } = context;
  const configured = config.rules[rule.id];
  return [...groupBy(found, ({ key }) => key).values()].map((violations): Finding => {
    const [violation] = violations;
    const standardOnly = rule.standardOnly ?? false;
    const finding: Finding = {
      ...violation,
      edits: violations.flatMap((each) => coveredEdits(context, each)),
      rule: rule.id,
      package: packageName,
      severity: violation.severity ?? rule.severity,
      standardOnly,
      breaksConsumers: violation.breaksConsumers ?? rule.breaksConsumers ?? !standardOnly,
    };
    const severity = configured && configured !== 'off' ? configured : severityUnder(config.preset, finding);
    return { ...finding, severity: severity ?? finding.severity };
  });
}

/** A finding that yields passes its edits to the one that says more. */
function withoutYielding(findings: readonly Finding[], rules: readonly Rule[]): Finding[] {
  const placesOf = ({ path, otherPaths = [] }: Finding, rule: string | undefined): string[] =>
    [path, ...otherPaths].map((each) => `${rule} ${each}`);
  const yieldsTo = new Map(rules.map(({ id, yieldsTo: other }) => [id, other]));
  const reported = new Map(
    findings.flatMap((finding) => placesOf(finding, finding.rule).map((place) => [place, finding])),
  );
  const fullerThan = (finding: Finding): Finding | undefined =>
    placesOf(finding, yieldsTo.get(finding.rule))
      .map((place) => reported.get(place))
      .find(Boolean);
  const yielding = groupBy(findings, fullerThan);
  return (yielding.get(undefined) ?? []).map((finding) => ({
    ...finding,
    edits: [finding, ...(yielding.get(finding) ?? [])].flatMap(({ edits = [] }) => edits),
  }));
}

function grouped(findings: readonly Finding[]): Finding[] {
  const groups = groupBy(findings, (finding) =>
    finding.group ? `${finding.rule} ${finding.severity} ${finding.group}` : finding,
  );
  return [...groups.values()].flatMap(([first, ...more]) => {
    if (more.length < MOST_UNGROUPED) return [first, ...more];
    const names = unique(more.map(({ path }) => code(fileNameOf(path))));
    return {
      ...first,
      more,
      alternatives: first.alternatives?.filter((choice) => more.every((each) => each.alternatives?.includes(choice))),
      breaksConsumers: [first, ...more].some((each) => each.breaksConsumers),
      problem: `${first.problem} The same goes for ${countOf(more.length, 'more type')} (${listOf(names, 2)}).`,
      otherPaths: unique([
        ...(first.otherPaths ?? []),
        ...more.flatMap(({ path, otherPaths = [] }) => [path, ...otherPaths]),
      ]),
    };
  });
}

/** Errors first, then by place. */
export function compareFindings(left: Finding, right: Finding): number {
  return (
    SEVERITIES.indexOf(left.severity) - SEVERITIES.indexOf(right.severity) ||
    compareText(left.path, right.path) ||
    left.line - right.line ||
    compareText(left.rule, right.rule)
  );
}
