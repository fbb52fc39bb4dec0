import { compareText, groupBy, unique } from '../base/collections.js';
import { fileNameOf } from '../base/paths.js';
import { code, countOf, listOf } from '../base/wording.js';
import type { Severity } from '../config/config.js';
import { coveredEdits } from './covered-edits.js';
import type { Finding, SuppressedFinding } from './finding.js';
import { runsStandardRule, severityUnder } from './presets.js';
import type { Rule, RuleContext } from './rule.js';
import { findSuppression } from './suppressions.js';

export interface RuleResults {
  readonly findings: readonly Finding[];
  readonly suppressed: readonly SuppressedFinding[];
}

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'notice'];
// Up to this many findings about one entity read better apart, each on its own line of code.
const MOST_UNGROUPED = 2;

export async function runRules(
  rules: readonly Rule[],
  context: RuleContext,
  about: { readonly package: string; readonly description: string },
): Promise<RuleResults> {
  const { config, head } = context;
  const perRule = rules
    .filter((rule) => !rule.standardOnly || runsStandardRule(rule.id, config))
    .map(async (rule) => {
      const configured = config.rules[rule.id];
      const alike = [...groupBy(await rule.check(context), ({ key }) => key).values()];
      return alike.map((violations): Finding => {
        const [violation] = violations;
        const standardOnly = rule.standardOnly ?? false;
        const finding: Finding = {
          ...violation,
          edits: violations.flatMap((each) => coveredEdits(context, each)),
          rule: rule.id,
          package: about.package,
          severity: violation.severity ?? rule.severity,
          standardOnly,
          breaksConsumers: violation.breaksConsumers ?? rule.breaksConsumers ?? !standardOnly,
        };
        const severity = configured && configured !== 'off' ? configured : severityUnder(config.preset, finding);
        return { ...finding, severity: severity ?? finding.severity };
      });
    });

  const findings: Finding[] = [];
  const suppressed: SuppressedFinding[] = [];
  const found = withoutYielding((await Promise.all(perRule)).flat(), rules);
  for (const { edits = [], ...finding } of found) {
    const suppression = await findSuppression(finding, head, about.description);
    context.edits.reported(edits, finding, suppression?.reason ? suppression.suppressedBy : undefined);
    if (suppression?.reason) suppressed.push({ ...finding, ...suppression });
    else if (suppression)
      findings.push({
        ...finding,
        remedy: `${finding.remedy} Its ignore line needs a reason after the colon to count.`,
      });
    else findings.push(finding);
  }
  return { findings: grouped(findings), suppressed };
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
