import { UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import { workflowFileIn } from '../../github/commits.js';
import { failedAs, GitHubError } from '../../github/failure.js';
import { addLabelIfDefined } from '../../github/label.js';
import { labelsOf } from '../../github/pull-request.js';
import { readRef } from '../../github/refs.js';
import { findPullFrom, hasNotes, MAX_NOTES_BYTES, openPull, updatePull } from '../../github/release-pulls.js';
import { markdownMessage } from '../../report/markdown-text.js';
import { renderReleaseNotes } from '../../report/release-notes.js';
import type { PackageReport, ReleaseReport } from '../../report/report.js';
import { branchRef } from '../event.js';
import { branchIfKept, type Job, type Subject } from '../job.js';
import type { RunResult } from '../outputs.js';
import { isFinalVersion } from '../release.js';
import { planFixOf, reviewSubject } from '../review.js';
import { BRANCH_PREFIX, branchNameFor, holdsOthersWork, putVersionCommit } from './branch.js';

const MAX_ROUNDS = 4;
/** The tag job that ADotNet generates runs only for a pull request with this label. */
const RELEASE_LABEL = 'RELEASES';
const TAGS_NEED_NONE =
  'No declared version was found, and tags need no release pull request: the input `release` makes them.';

interface Proposal {
  readonly pack: PackageReport;
  /** The tip of the release branch, as its own base. */
  readonly subject: Subject;
  readonly base: string;
  readonly branch: string;
  readonly title: string;
}

/** What became of one package's pull request. Undefined when its branch changed meanwhile. */
type PullStatus = { readonly number?: number; readonly note: string; readonly warns?: boolean } | undefined;

/**
 * Keeps one open pull request for each package with unreleased changes. It works from the branch's present tip, not the
 * event's commit, and looks again afterwards: of overlapping runs, the last to write leaves the newest content.
 */
export async function keepReleasePullRequests(
  job: Job,
  { lookUp }: Subject,
  base: string,
  result: RunResult,
): Promise<void> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    await job.scratch.fetchHistory([...branchIfKept(base), ...branchIfKept(BRANCH_PREFIX + base)]);
    const tip = await job.scratch.commitOf(branchRef(base));
    if (tip === undefined) return;
    const subject: Subject = { mode: 'proposed', base: tip, head: tip, branch: base, target: base, lookUp };
    const { packages } = await reviewSubject(job, subject, true);

    const statuses = new Map<string, PullStatus>();
    for (const pack of packages) {
      const name = packages.length > 1 ? pack.name : undefined;
      const title = `RELEASES: ${name === undefined ? '' : `${name} `}${pack.release.next}`;
      const proposal = { pack, subject, base, branch: branchNameFor(base, name), title };
      statuses.set(pack.name, await keepPull(job, proposal).catch(explainRefusal));
    }
    if ([...statuses.values()].includes(undefined) || (await readRef(job.api, `heads/${base}`)) !== tip) continue;

    for (const [name, { number, note = '', warns } = {}] of statuses) {
      if (number !== undefined) result.releasePulls.set(name, number);
      const list = warns ? 'warnings' : 'notes';
      const text = packages.length > 1 ? `${code(name)}: ${note}` : note;
      result.report = { ...result.report, [list]: [...result.report[list], text] };
    }
    return;
  }
  job.log.annotate('warning', `${code(base)} keeps changing, so its next run will update the release pull request.`);
}

async function keepPull(job: Job, proposal: Proposal): Promise<PullStatus> {
  const { pack, subject, base, branch, title } = proposal;
  const { api } = job;
  const { declared, next } = pack.release;
  if (!declared) return { note: TAGS_NEED_NONE };
  const last = await findPullFrom(api, branch, base);
  const open = last?.state === 'open' ? last : undefined;
  const othersWork = await holdsOthersWork(job, branch, subject.head, last);

  const needless = whyNeedless(pack.release, declared);
  if (needless) {
    const note = `${needless}, so no release pull request is needed.`;
    if (open && !othersWork) await updatePull(api, open, { state: 'closed', notes: markdownMessage(note) });
    return { note };
  }

  const notes = `Merging this pull request releases ${next}.\n\n${renderReleaseNotes(pack, MAX_NOTES_BYTES)}`;
  if (othersWork && open?.title !== title) {
    const note = `${code(branch)} has a commit that the action did not make, so it is left as it is. The next version is ${next}: declare it there and in the title, or delete the branch.`;
    return { number: open?.number, note, warns: true };
  }
  if (last && !open && !last.merged_at && hasNotes(last, notes)) {
    return { note: `Release pull request ${last.number} was closed. The next change opens another.` };
  }
  if (!othersWork) {
    const { changes } = await planFixOf(job, subject, { pullRequest: { title }, onlyVersionOf: pack.name });
    if (changes.length === 0 || workflowFileIn(changes)) {
      const why = changes.length === 0 ? 'is put together from other properties' : 'is in a workflow file';
      return { note: `The version in ${code(declared.path)} ${why}, so a person must set it to ${next}.`, warns: true };
    }
    if (!(await putVersionCommit(job, branch, { base: subject.head, title, changes }))) return undefined;
  }
  if (open && !hasNotes(open, notes)) await updatePull(api, open, { title, notes });
  const number = open?.number ?? (await openPull(api, branch, base, { title, notes }));
  const note = `Pull request ${number} releases ${next}.`;
  const labels = open ? labelsOf(open) : [];
  if (labels.some((label) => label.toUpperCase() === RELEASE_LABEL)) return { number, note };
  try {
    await addLabelIfDefined(api, number, RELEASE_LABEL);
    return { number, note };
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    return {
      number,
      note: `${note} ${error.problem} If your release job needs that label, add it yourself.`,
      warns: true,
    };
  }
}

function whyNeedless(
  { kind, current, next, leftToGitHeight }: ReleaseReport,
  { version, path }: NonNullable<ReleaseReport['declared']>,
): string | undefined {
  if (kind === 'build') return `Nothing that ships has changed since ${current}`;
  if (version === next) return `${code(path)} already declares ${next}`;
  if (leftToGitHeight) return `The git height that is added to ${code(path)} counts this release`;
  return isFinalVersion(version) ? undefined : `${code(version)} is a pre-release, which a person makes final`;
}

function explainRefusal(error: unknown): never {
  if (failedAs(error, 'rejected') && /reference update failed|rule violation/i.test(error.detail)) {
    throw new UserError(error.problem, `Leave the branches "${BRANCH_PREFIX}**" out of the rulesets.`);
  }
  if (!failedAs(error, 'denied', 'not-found')) throw error;
  throw new UserError(
    error.problem,
    /not permitted to create/i.test(error.detail)
      ? 'In Settings > Actions > General, turn on "Allow GitHub Actions to create and approve pull requests".'
      : 'Give the job the permissions "contents: write" and "pull-requests: write".',
  );
}
