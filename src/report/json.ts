import type { Finding, Violation } from '../rules/finding.js';
import { coverageSentence, describeChange } from './client-changes.js';
import { ruleUrl } from './links.js';
import type { Report } from './report.js';
import { choicesOf, messageOfFinding } from './summary.js';

/** A versioned JSON document, as every command prints it. */
export function jsonDocument(content: object): string {
  return `${JSON.stringify({ schemaVersion: 1, ...content }, undefined, 2)}\n`;
}

function violationJson(violation: Violation): object {
  const { path, line, remedy, suggestion, snippet, command } = violation;
  return { path, line, message: messageOfFinding(violation), remedy, suggestion, snippet, command };
}

function findingJson(finding: Finding): object {
  const { rule, severity, breaksConsumers, more } = finding;
  return {
    rule,
    severity,
    ...violationJson(finding),
    choices: choicesOf(finding),
    breaksConsumers,
    package: finding.package,
    url: ruleUrl(rule),
    more: more?.map(violationJson),
  };
}

export function renderJson(report: Report): string {
  const { conclusion, overridden, notChecked, questions, notes, warnings } = report;
  return jsonDocument({
    conclusion,
    overridden,
    packages: report.packages.map(
      ({
        name,
        change,
        reason,
        release: { kind, current, next, source, ...details },
        files,
        edits,
        versionDifferences,
        apiChanges,
        clientChanges,
        apiCoverage,
      }) => ({
        name,
        change,
        reason,
        release: { kind, current, next, source },
        releaseDetails: details,
        files,
        edits,
        versionDifferences,
        apiChanges,
        clientChanges: clientChanges.map((row) => ({ ...row, message: describeChange(row) })),
        apiCoverage: apiCoverage && { ...apiCoverage, message: coverageSentence(apiCoverage) },
      }),
    ),
    findings: report.findings.map(findingJson),
    suppressed: report.suppressed.map((finding) => ({
      ...findingJson(finding),
      suppressedBy: finding.suppressedBy,
      reason: finding.reason,
    })),
    notChecked,
    questions,
    notes,
    warnings,
  });
}
