import { createHash } from 'node:crypto';
import type { Severity } from '../config/config.js';
import type { Finding, Suggestion, Violation } from '../rules/finding.js';
import { RULES } from '../rules/registry.js';
import { encodePath, pageUrl, ruleUrl } from './links.js';
import type { Report } from './report.js';
import { messageOfFinding } from './summary.js';

const LEVELS: Readonly<Record<Severity, string>> = { error: 'error', warning: 'warning', notice: 'note' };

/** In SARIF text, brackets make links and braces make placeholders. */
function message(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}

function location(path: string, line = 1): object {
  return { physicalLocation: { artifactLocation: { uri: encodePath(path) || '.' }, region: { startLine: line } } };
}

function fix({ path, line, endLine, replacement }: Suggestion): object {
  const replacements = [{ deletedRegion: { startLine: line, endLine }, insertedContent: { text: replacement } }];
  return { artifactChanges: [{ artifactLocation: { uri: encodePath(path) }, replacements }] };
}

function related(violation: Violation, id: number): object {
  return { id, ...location(violation.path, violation.line), message: message(messageOfFinding(violation)) };
}

function result(finding: Finding): object {
  const { rule, severity, path, line, suggestion, more } = finding;
  return {
    ruleId: rule,
    ruleIndex: RULES.findIndex(({ id }) => id === rule),
    level: LEVELS[severity],
    message: message(messageOfFinding(finding)),
    locations: [location(path, line)],
    relatedLocations: more?.map(related),
    partialFingerprints: {
      'cause/v1': createHash('sha256').update(`${finding.package} ${rule} ${finding.key}`).digest('hex'),
    },
    fixes: suggestion && [fix(suggestion)],
  };
}

/**
 * SARIF 2.1.0. What was not checked becomes a notification. Suppressed findings are left out, because GitHub's code
 * scanning ignores `suppressions` and would open an alert for each.
 */
export function renderSarif(report: Report): string {
  const rules = RULES.map(({ id, summary, severity }) => ({
    id,
    shortDescription: { text: summary },
    helpUri: ruleUrl(id),
    defaultConfiguration: { level: LEVELS[severity] },
  }));
  const notifications = report.notChecked.map(({ path, line, reason }) => ({
    level: 'note',
    message: message(reason),
    locations: [location(path, line)],
  }));
  const run = {
    tool: { driver: { name: 'standard-versioning', informationUri: pageUrl('rules'), rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    results: report.findings.map(result),
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}
