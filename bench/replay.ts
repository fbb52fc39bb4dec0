// Reviews every merged pull request of a clone, and compares our kind with the category in its author's title.
// Usage: npm run bench:replay -- CLONE [--findings] [--passes]
// `--passes` lists the pull requests that pass and edit released C#.
import { groupBy } from '../src/base/collections.js';
import { messageOf, UserError } from '../src/base/errors.js';
import { isCSharp } from '../src/base/paths.js';
import { printable } from '../src/base/wording.js';
import { openRepository } from '../src/git/repository.js';
import type { EditReport, PackageReport } from '../src/report/report.js';
import { messageOfFinding, placeOf } from '../src/report/summary.js';
import { recentChanges } from '../src/commands/init/replay.js';
import { review } from '../src/commands/review.js';
import type { Finding } from '../src/rules/finding.js';
import { severityUnder } from '../src/rules/presets.js';
import type { Kind } from '../src/version/kind.js';

const CATEGORIES: readonly [Kind, RegExp][] = [
  ['model', /^DATA$/],
  [
    'service',
    /^(?:BROKER|FOUNDATION|PROCESSING|ORCHESTRATION|COORDINATION|MANAGEMENT|AGGREGATION|CONTROLLER|CLIENT|EXPOSER|PROVIDER|VIEW|COMPONENT|PAGE)S?$/,
  ],
  ['fix', /^FIX(?:ES)?$/],
  ['build', /^(?:DOCUMENTATION|DESIGN|ACCEPTANCE)S?$/],
];

function categoryOf(title: string): Kind | undefined {
  const word = /^\s*(?:(?:MINOR|MEDIUM|MAJOR)\s+)?([A-Z]+)\s*:/.exec(title.toUpperCase())?.[1] ?? '';
  return CATEGORIES.find(([, pattern]) => pattern.test(word))?.[0];
}

function editsReleasedCode({ release, files, edits }: PackageReport): boolean {
  const existing = files.filter(
    ({ path, status, role }) => status !== 'added' && role !== 'unshipped' && isCSharp(path),
  );
  const counts = (edit: EditReport): boolean =>
    edit.outcome !== 'same-code' &&
    !(edit.outcome === 'excused' && ['not-released', 'new-code', 'configuration'].includes(edit.excuse));
  return (
    release.commit !== undefined &&
    edits.some((edit) => counts(edit) && existing.some(({ path }) => path === edit.path))
  );
}

async function replay(folder: string, listFindings: boolean, listPasses: boolean): Promise<number> {
  const repository = await openRepository(folder);
  const say = (line: string): void => console.log(printable(line));
  const tally = { titled: 0, agreed: 0, undecided: 0, crashed: 0, blocked: 0, blockedUnderGradual: 0 };
  const findings: Finding[] = [];
  const pullRequests = (await recentChanges(repository, await repository.resolve('HEAD'), Infinity)).reverse();
  for (const { commit, number, title, base, head } of pullRequests) {
    const name = `${commit.slice(0, 7)} #${number} ${title}`;
    try {
      const today = new Date().toISOString().slice(0, 10);
      const report = await review(repository, {
        mode: 'proposed',
        base,
        head,
        pullRequest: { title },
        today,
        failOn: 'error',
      });
      const expected = categoryOf(title);
      const agrees = report.packages.some(({ change }) => change === expected);
      if (expected) tally.titled++;
      if (agrees) tally.agreed++;
      if (expected && !agrees)
        say(
          `${name} | title: ${expected} | ours: ${report.packages.map(({ change, reason }) => `${change}, it ${reason}`).join('; ')}`,
        );
      if (listPasses && report.conclusion !== 'failure' && report.packages.some(editsReleasedCode))
        say(`  pass ${name}`);
      findings.push(...report.findings);
      if (report.findings.some(({ severity }) => severity === 'error')) tally.blocked++;
      if (report.findings.some((finding) => severityUnder('gradual', finding) === 'error')) tally.blockedUnderGradual++;
      for (const finding of listFindings ? report.findings : []) {
        say(`  ${finding.severity} ${finding.rule} in ${name} | ${placeOf(finding)} | ${messageOfFinding(finding)}`);
      }
    } catch (error) {
      const outcome = error instanceof UserError ? 'undecided' : 'crashed';
      tally[outcome]++;
      say(`${name} | ${outcome}: ${messageOf(error)}`);
    }
    repository.forgetFiles();
  }
  repository.close();

  const share = tally.titled > 0 ? ` (${Math.round((100 * tally.agreed) / tally.titled)}%)` : '';
  say('');
  for (const [rule, group] of groupBy(findings, ({ severity, rule: id }) => `${severity} ${id}`))
    say(`${String(group.length).padStart(5)} ${rule}`);
  say(`${pullRequests.length} merged pull requests, ${tally.undecided} undecided, ${tally.crashed} crashed.`);
  say(`${tally.blocked} would be blocked, and ${tally.blockedUnderGradual} under the preset gradual.`);
  say(`Agreement with the title: ${tally.agreed} of ${tally.titled}${share}.`);
  return tally.crashed > 0 ? 1 : 0;
}

const [folder] = process.argv.slice(2).filter((arg) => !arg.startsWith('--'));
if (!folder) console.error('Usage: npm run bench:replay -- CLONE [--findings] [--passes]');
process.exitCode = !folder
  ? 2
  : await replay(folder, process.argv.includes('--findings'), process.argv.includes('--passes')).catch(
      (error: unknown) => {
        console.error(messageOf(error));
        return 2;
      },
    );
