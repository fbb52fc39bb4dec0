import { createHash } from 'node:crypto';
import type { FixRequest } from '../fix/fix.js';
import type { FixResult } from '../fix/result.js';
import type { FileChange } from '../fix/tree/originals.js';
import { Repository, type Commit } from '../git/repository.js';
import type { ObjectFormat } from '../git/scratch.js';
import { changedFiles } from '../git/walks.js';
import { isChangeLabel } from '../github/label.js';
import { textOf, type PullRequestData } from '../github/pull-request.js';
import { jsonDocument } from '../report/json.js';
import type { Report } from '../report/report.js';
import type { ConfigSource, PullRequestText, ReviewRequest } from '../commands/review/request.js';
import { branchRef } from './event.js';
import type { Job, Subject } from './job.js';

export type FixPlan = FixResult & { readonly patch: Buffer };

/** Fetches the history that a review needs. The review's code and the C# grammar load while git works. */
export async function fetchForReview({ scratch }: Job, sources: readonly string[]): Promise<void> {
  await Promise.all([
    scratch.fetchHistory(sources),
    import('../csharp/grammar.js').then(({ preloadParser }) => preloadParser()),
    import('../commands/review.js'),
    import('../rules/registry.js'),
  ]);
}

/** `tagging` names the packages that are about to be released, or is true for all. */
export async function reviewSubject(job: Job, subject: Subject, tagging?: ReviewRequest['tagging']): Promise<Report> {
  const { review } = await import('../commands/review.js');
  const request = { ...(await requestFor(job, subject)), mode: subject.mode, failOn: job.inputs.failOn, tagging };
  const report = await withRepository(job, (repository) => review(repository, request));
  return { ...report, notes: [...report.notes, ...job.notes] };
}

/** What `fix` would change at the head. Nothing is written. */
export async function planFixOf(job: Job, subject: Subject, options: Partial<FixRequest> = {}): Promise<FixPlan> {
  const { planFix } = await import('../fix/fix.js');
  const request = { ...(await requestFor(job, subject)), ...options };
  return withRepository(job, (repository) => planFix(repository, request));
}

export function readCommit(job: Job, id: string): Promise<Commit> {
  return withRepository(job, (repository) => repository.commit(id));
}

/** Whether a commit makes these changes to its one parent, and no others. */
export function makesExactly(job: Job, id: string, changes: readonly FileChange[]): Promise<boolean> {
  return withRepository(job, async (repository) => {
    const [parent, another] = (await repository.commit(id)).parents;
    if (!parent || another) return false;
    const made = (await changedFiles(repository.git, [[parent, id]])).get(id) ?? [];
    const isMade = ({ path, after }: FileChange): boolean =>
      made.some((each) => each.path === path && each.after === (after && blobId(after.bytes, job.event.objectFormat)));
    return made.length === changes.length && changes.every(isMade);
  });
}

function blobId(bytes: Buffer, format: ObjectFormat): string {
  return createHash(format).update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

export async function capabilitiesJson(job: Job, head: string): Promise<string> {
  const { capabilities } = await import('../commands/capabilities.js');
  const request = { head, config: configOf(job), today: job.runner.today };
  return jsonDocument(await withRepository(job, (repository) => capabilities(repository, request)));
}

/** What the author says about a pull request. The label that the action sets is no part of it. */
export function declarationsOf({ api }: Job, pull: PullRequestData): PullRequestText {
  const text = textOf(api, pull);
  return { ...text, labels: text.labels?.filter((label) => !isChangeLabel(label)).sort() };
}

async function requestFor(job: Job, subject: Subject): Promise<Omit<ReviewRequest, 'mode' | 'failOn'>> {
  return {
    base: subject.base,
    head: subject.head,
    mainline: subject.branch === undefined ? undefined : await job.scratch.commitOf(branchRef(subject.branch)),
    branch: subject.target,
    pullRequest: subject.pull && declarationsOf(job, subject.pull),
    lookUpPullRequests: subject.lookUp,
    config: configOf(job),
    currentVersion: job.inputs.currentVersion,
    today: job.runner.today,
  };
}

export function configOf({ inputs }: Job): ConfigSource | undefined {
  return inputs.configFile === undefined ? undefined : { path: inputs.configFile };
}

/** Opened for each use, because tags change while a release is being made. */
export async function withRepository<Result>(
  { scratch }: Job,
  use: (repository: Repository) => Promise<Result>,
): Promise<Result> {
  const repository = new Repository(scratch.git, false, (ids) => scratch.fetchBlobs(ids));
  try {
    return await use(repository);
  } finally {
    repository.close();
  }
}
