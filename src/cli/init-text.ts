import { groupBy } from '../base/collections.js';
import { listOf, printable } from '../base/wording.js';
import { describeReplayed, settingsOf, type Blocked } from '../commands/init/choices.js';
import type { Proposal } from '../commands/init.js';
import type { Survey } from '../commands/init/config-file.js';
import type { PlannedFile } from '../commands/init/files.js';
import { pageUrl } from '../report/links.js';
import type { Paint } from '../report/text.js';

const MOST_LISTED = 5;

export function renderComparison({ survey, comparison, recommended }: Proposal, paint: Paint): string {
  const { choices, replayed, skipped } = comparison;
  const unreplayed = [...groupBy(skipped, ({ reason }) => reason)].map(
    ([reason, changes]) => `${changes.length} more could not be replayed: ${printable(reason)}`,
  );
  if (replayed.length === 0)
    return lines(['No past change was replayed, so there are no counts to choose by.', ...unreplayed]);
  const { packages, declared, highestTag } = survey.numbering;
  const released = packages.length > 0 || (declared?.version ?? highestTag) !== undefined;
  const width = Math.max(...choices.map((choice) => settingsOf(choice).length));
  const rows = choices.flatMap((choice, index) => {
    const share = `${Math.round((100 * choice.blocked.length) / replayed.length)}%`;
    const row = `  ${index + 1}. ${settingsOf(choice).padEnd(width)}  blocks ${choice.blocked.length} (${share})`;
    const rules = [
      ...groupBy(
        choice.blocked.flatMap(({ rules }) => rules),
        (rule) => rule,
      ),
    ]
      .sort(([, left], [, right]) => right.length - left.length)
      .map(([rule, { length }]) => `${rule} ${length}`);
    return [
      choice === recommended ? paint('bold', `${row}  recommended`) : row,
      ...(rules.length > 0 ? [paint('dim', `     ${rules.join(', ')}`)] : []),
    ];
  });
  const examples = (heading: string, blocked: readonly Blocked[]): string[] =>
    blocked.length === 0
      ? []
      : [
          '',
          heading,
          ...blocked
            .slice(0, MOST_LISTED)
            .flatMap(({ number, commit, title, problem }) => [
              printable(`  ${number ? `#${number}` : commit.slice(0, 7)} ${title}`),
              paint('dim', printable(`     ${problem}`)),
            ]),
          ...(blocked.length > MOST_LISTED
            ? [`  and ${blocked.length - MOST_LISTED} more; --format json lists them all`]
            : []),
        ];
  const stricter = choices[0].blocked.filter(
    ({ commit }) => !recommended.blocked.some((each) => each.commit === commit),
  );
  return lines([
    `Replayed the last ${describeReplayed(comparison)}. Git keeps no labels, so a fix counts only if its title says so.`,
    ...unreplayed,
    ...(released ? [] : ['No release was found. Only released code is protected, so expect more once there is one.']),
    '',
    ...rows,
    ...examples('Blocked by the recommended choice:', recommended.blocked),
    ...examples('Also blocked by "preset: standard":', stricter),
  ]);
}

export function renderFiles(
  files: readonly PlannedFile[],
  { taggingWorkflows }: Survey,
  dryRun: boolean,
  paint: Paint,
): string {
  const blocks = files.flatMap(({ path, text, exists }, index) => {
    const name = paint('bold', printable(path));
    const content = text
      .trimEnd()
      .split('\n')
      .map((line) => `    ${line}`.trimEnd());
    if (!exists)
      return dryRun ? ['', `Would write ${name}:`, '', ...content] : [...(index === 0 ? [''] : []), `Wrote ${name}.`];
    return index === 0
      ? ['', `Kept ${name} as it is. To compare, this was proposed:`, '', ...content]
      : ['', `Kept ${name}, which runs the action already.`];
  });
  const next = dryRun
    ? 'Nothing was written. Run it without --dry-run to write the files.'
    : files.every(({ exists }) => exists)
      ? 'Nothing was written.'
      : `Next: read what was written, commit it, and open a pull request. See ${pageUrl('getting-started')}`;
  const tagging =
    taggingWorkflows.length === 0
      ? []
      : [
          '',
          `Your releases are tagged by ${printable(listOf(taggingWorkflows))}, so no release job is set up. Leave the action's`,
          `input "release" off. To have it prepare the release pull request for your job, see ${pageUrl('adotnet')}`,
        ];
  return lines([...blocks, ...tagging, '', next]);
}

function lines(all: readonly string[]): string {
  return `${all.join('\n')}\n`;
}
