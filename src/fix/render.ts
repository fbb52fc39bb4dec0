import { isUtf8 } from 'node:buffer';
import { countOf, printable } from '../base/wording.js';
import { jsonDocument } from '../report/json.js';
import { headline, messageOfFinding, placeOf } from '../report/summary.js';
import type { Paint } from '../report/text.js';
import type { Finding } from '../rules/finding.js';
import type { FixResult } from './result.js';
import type { FileChange } from './tree/originals.js';

function statusOf({ before, after }: FileChange): 'added' | 'modified' | 'removed' {
  return !before ? 'added' : after ? 'modified' : 'removed';
}

function remaining({ report }: FixResult): Finding[] {
  return report.findings.filter(({ severity }) => severity !== 'notice');
}

export function renderFixText(result: FixResult, paint: Paint): string {
  const { done, changes, left, report, patch } = result;
  const list = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[paint('bold', title), ...lines.map((line) => `  ${printable(line)}`)].join('\n')] : [];
  const tally =
    changes.length === 0
      ? 'Nothing to repair.'
      : `${patch ? 'Would change' : 'Changed'} ${countOf(changes.length, 'file')}.`;
  const blocks = [
    ...list(patch ? 'In the patch' : 'Done', done),
    ...list(
      'Files',
      changes.map((change) => `${statusOf(change).padEnd(8)} ${change.path}`),
    ),
    ...list(
      'Left for you',
      left.flatMap(({ kind, message, path, line, snippet }) => [
        `${kind}: ${message}`,
        ...(snippet?.split('\n') ?? []).map((text) => `    ${text}`),
        ...(path ? [`  ${placeOf({ path, line })}`] : []),
      ]),
    ),
    ...list(
      'Not repaired',
      remaining(result).flatMap((each) => [
        `${each.severity} ${each.rule} ${placeOf(each)}`,
        `  ${messageOfFinding(each)}`,
      ]),
    ),
    ...list('Notes', report.warnings),
    `${tally} ${paint(report.conclusion === 'failure' ? 'red' : 'green', headline(report))}`,
  ];
  return `${blocks.join('\n\n')}\n`;
}

export function renderFixJson(result: FixResult): string {
  const { done, changes, left, report, patch } = result;
  const patchEncoding = patch && (isUtf8(patch) ? 'utf8' : 'base64');
  return jsonDocument({
    conclusion: report.conclusion,
    dryRun: patch !== undefined,
    done,
    files: changes.map((change) => ({ path: change.path, status: statusOf(change) })),
    left,
    findings: remaining(result).map((each) => {
      const { rule, severity, path, line } = each;
      return { rule, severity, path, line, message: messageOfFinding(each) };
    }),
    patch: patch?.toString(patchEncoding),
    patchEncoding,
  });
}
