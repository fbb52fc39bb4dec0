import { isUtf8 } from 'node:buffer';
import { countOf, listOf, printable } from '../base/wording.js';
import { jsonDocument } from '../report/json.js';
import { headline, messageOfFinding, placeOf } from '../report/summary.js';
import type { Paint } from '../report/text.js';
import type { Finding } from '../rules/finding.js';
import type { FixResult, ManualStep } from './result.js';
import type { FileChange } from './tree/originals.js';

const VERBS = { added: 'adds', modified: 'changes', removed: 'removes' } as const;

/** It says that versioning passes only when nothing is left that keeps the change from working. */
function endingOf({ left, report }: FixResult): string {
  const count = (blocks: ManualStep['blocks']): number => left.filter((step) => step.blocks === blocks).length;
  const until = (steps: number): string =>
    `until the ${steps > 1 ? `${steps} steps` : 'step'} under "Not finished" ${steps > 1 ? 'are' : 'is'} done.`;
  const blocking = count('compiling') + count('running');
  if (blocking === 0) return headline(report);
  return `${count('compiling') > 0 ? 'This does not compile' : 'Your change does not run'} ${until(blocking)}`;
}

function statusOf({ before, after }: FileChange): 'added' | 'modified' | 'removed' {
  return !before ? 'added' : after ? 'modified' : 'removed';
}

function remaining({ report }: FixResult): Finding[] {
  return report.findings.filter(({ severity }) => severity !== 'notice');
}

export function renderFixText(result: FixResult, paint: Paint): string {
  const { done, changes, left, alternatives, report, patch } = result;
  const list = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[paint('bold', title), ...lines.map((line) => `  ${printable(line)}`)].join('\n')] : [];
  const counts = (['added', 'modified', 'removed'] as const).flatMap((status) => {
    const count = changes.filter((change) => statusOf(change) === status).length;
    return count > 0 ? [`${VERBS[status]} ${countOf(count, 'file')}`] : [];
  });
  const opening = [
    `This repair ${listOf(counts)}.`,
    ...alternatives.map((choice) => `  Instead: ${printable(choice)}`),
  ];
  const tally =
    changes.length === 0
      ? 'Nothing to repair.'
      : `${patch ? 'Would change' : 'Changed'} ${countOf(changes.length, 'file')}.`;
  const steps = (some: readonly ManualStep[]): string[] =>
    some.flatMap(({ kind, message, path, line, snippet }) => [
      `${kind}: ${message}`,
      ...(snippet?.split('\n') ?? []).map((text) => `    ${text}`),
      ...(path ? [`  ${placeOf({ path, line })}`] : []),
    ]);
  const blocks = [
    ...(changes.length > 0 ? [opening.join('\n')] : []),
    ...list(patch ? 'In the patch' : 'Done', done),
    ...list(
      'Files',
      changes.map((change) => `${statusOf(change).padEnd(8)} ${change.path}`),
    ),
    ...list('Not finished', steps(left.filter(({ blocks }) => blocks))),
    ...list('Left for you', steps(left.filter(({ blocks }) => !blocks))),
    ...list(
      'Not repaired',
      remaining(result).flatMap((each) => [
        `${each.severity} ${each.rule} ${placeOf(each)}`,
        `  ${messageOfFinding(each)}`,
      ]),
    ),
    ...list('Notes', report.warnings),
    `${tally} ${paint(result.finished ? 'green' : 'red', endingOf(result))}`,
  ];
  return `${blocks.join('\n\n')}\n`;
}

export function renderFixJson(result: FixResult): string {
  const { done, changes, left, alternatives, finished, patch } = result;
  const patchEncoding = patch && (isUtf8(patch) ? 'utf8' : 'base64');
  return jsonDocument({
    conclusion: finished ? 'success' : 'failure',
    dryRun: patch !== undefined,
    done,
    files: changes.map((change) => ({ path: change.path, status: statusOf(change) })),
    left,
    alternatives,
    findings: remaining(result).map((each) => {
      const { rule, severity, path, line } = each;
      return { rule, severity, path, line, message: messageOfFinding(each) };
    }),
    patch: patch?.toString(patchEncoding),
    patchEncoding,
  });
}
