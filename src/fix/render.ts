import { isUtf8 } from 'node:buffer';
import { groupBy } from '../base/collections.js';
import { code, listOf, printable } from '../base/wording.js';
import { jsonDocument } from '../report/json.js';
import { headline, messageOfFinding, placeOf } from '../report/summary.js';
import type { Paint } from '../report/text.js';
import type { Finding } from '../rules/finding.js';
import { countFiles, overviewOf, statusOf } from './overview.js';
import type { Decision, FixResult, ManualStep } from './result.js';

/** How many entries of one list the short summary shows. */
const MOST_ENTRIES = 3;

/** The gravest comes first. */
const UNTIL: Readonly<Record<NonNullable<ManualStep['blocks']>, string>> = {
  compiling: 'This does not compile',
  running: 'The next version does not run',
  announcing: 'Not all clients get the notice',
  retiring: 'It cannot be retired',
};

export interface SummaryOptions {
  /** Lists every step, every file, and why each type is copied. */
  readonly verbose?: boolean;
  /** The file that holds the verbose summary. */
  readonly savedIn?: string;
  /** The last line's words for a run that changes nothing. */
  readonly nothingToDo?: string;
  /** The command that ran. Only `fix` sets out to repair findings. */
  readonly command?: string;
}

/** The lines of one item in a list. */
type Entry = readonly string[];

export function renderFixText(result: FixResult, paint: Paint, options: SummaryOptions = {}): string {
  const { verbose = false, savedIn, command = 'fix', nothingToDo = 'Nothing to repair.' } = options;
  const { done, copies, decisions, changes, left, alternatives, report, patch } = result;
  const shown = (entries: readonly Entry[]): string[] =>
    verbose || entries.length <= MOST_ENTRIES + 1
      ? entries.flat()
      : [...entries.slice(0, MOST_ENTRIES).flat(), `… and ${entries.length - MOST_ENTRIES} more.`];
  const list = (title: string, entries: readonly Entry[]): string[] =>
    entries.length > 0
      ? [[paint('bold', title), ...shown(entries).map((line) => `  ${printable(line)}`)].join('\n')]
      : [];
  const sentences = (some: readonly string[]): Entry[] => some.map((sentence) => [sentence]);
  const steps = (some: readonly ManualStep[]): Entry[] =>
    withPlaces(
      // Without its migration the next version cannot run at all.
      some.toSorted((one, other) => Number(other.kind === 'storage') - Number(one.kind === 'storage')),
      verbose,
    );

  const rows = decisions.filter(({ kind }) => kind === 'rows');
  const others = decisions.filter(({ kind }) => kind !== 'rows');
  const details = (): string[] => [
    ...list(
      'Why each type is copied',
      copies.map(({ type, name, because }) => [`${code(type)} → ${code(name)}`, ...because.map((why) => `  ${why}`)]),
    ),
    ...list('Files', sentences(changes.map((change) => `${statusOf(change).padEnd(8)} ${change.path}`))),
  ];
  const unchanged = result.finished ? nothingToDo : 'Nothing was changed.';
  const tally = changes.length === 0 ? unchanged : `${patch ? 'Would change' : 'Changed'} ${countFiles(changes)}.`;
  const rest = savedIn ? `The full summary is in ${printable(savedIn)}` : '--verbose gives the full summary.';
  const blocks = [
    ...list(`The rows ${patch ? 'would be' : 'are now'} in two tables`, withPlaces(rows, verbose)),
    ...list(insteadOf(result), sentences(alternatives)),
    ...list('For you to decide', withPlaces(others, verbose)),
    ...list(patch ? 'In the patch' : 'Done', sentences(verbose ? done : overviewOf(result))),
    ...(verbose ? details() : []),
    ...list('Not finished', steps(left.filter(({ blocks }) => blocks))),
    ...list('Left for you', steps(left.filter(({ blocks }) => !blocks))),
    ...list(
      command === 'fix' ? 'Not repaired' : 'What check reports',
      remaining(result)
        .toSorted((one, other) => Number(other.severity === 'error') - Number(one.severity === 'error'))
        .map((each) => [
          `${each.severity} ${each.rule} ${placeOf(each)}`,
          `  ${verbose ? messageOfFinding(each) : `${each.problem} ${each.remedy}`}`,
        ]),
    ),
    ...list('Notes', sentences(report.warnings)),
    [
      ...(verbose || changes.length === 0 ? [] : [paint('dim', rest)]),
      `${tally} ${paint(result.finished ? 'green' : 'red', endingOf(result))}`,
    ].join('\n'),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function insteadOf({ changes, left }: FixResult): string {
  if (left.some(({ blocks }) => blocks === 'retiring')) return 'Instead';
  return changes.length > 0 ? 'Instead of this repair' : 'Instead of a next version';
}

/** The same step in several places is one entry. */
function withPlaces(steps: readonly (ManualStep | Decision)[], verbose: boolean): Entry[] {
  return [...groupBy(steps, ({ kind, message, snippet }) => JSON.stringify([kind, message, snippet])).values()].map(
    (same) => {
      const [{ message, snippet }] = same;
      const places = same.flatMap(({ path, line }) => (path ? [placeOf({ path, line })] : []));
      return [
        message,
        ...(snippet?.split('\n') ?? []).map((text) => `    ${text}`),
        ...(verbose || places.length === 0 ? places : [listOf(places, 1)]).map((place) => `  ${place}`),
      ];
    },
  );
}

/** It says that versioning passes only when nothing is left that keeps the change from working. */
function endingOf({ left, report }: FixResult): string {
  const blocking = left.filter(({ blocks }) => blocks);
  const [, until] = Object.entries(UNTIL).find(([kind]) => blocking.some(({ blocks }) => blocks === kind)) ?? [];
  if (!until) return headline(report);
  const [steps, are] = blocking.length > 1 ? [`${blocking.length} steps`, 'are'] : ['step', 'is'];
  return `${until} until the ${steps} under "Not finished" ${are} done.`;
}

function remaining({ report }: FixResult): Finding[] {
  return report.findings.filter(({ severity }) => severity !== 'notice');
}

export function renderFixJson(result: FixResult, recovered?: string): string {
  const { done, copies, decisions, changes, left, alternatives, finished, patch } = result;
  const patchEncoding = patch && (isUtf8(patch) ? 'utf8' : 'base64');
  return jsonDocument({
    conclusion: finished ? 'success' : 'failure',
    dryRun: patch !== undefined,
    recovered,
    decisions,
    done,
    copies,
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
