import { UserError } from '../base/errors.js';
import { code } from '../base/wording.js';
import { failedAs } from '../github/failure.js';
import { createRef, deleteRef, readRef } from '../github/refs.js';
import { ensureRelease } from '../github/releases.js';
import {
  blockedRelease,
  obstacleTo,
  outOfOrder,
  readVersionTags,
  supersededBy,
  tagAtHead,
} from '../github/version-tags.js';
import { pageUrl } from '../report/links.js';
import { renderReleaseNotes } from '../report/release-notes.js';
import type { PackageReport, Report } from '../report/report.js';
import { parseVersion, withoutMetadata } from '../version/version.js';
import { reviewSubject } from './review.js';
import type { Released, RunResult } from './outputs.js';
import { branchIfKept, type Job, type Subject } from './job.js';

/** Each lost race means that another job has made a release, so a busy branch still ends. */
const MAX_ROUNDS = 5;

/** Releases the subject's head: for each package that is due, or `only` for one. */
export async function release(job: Job, subject: Subject, result: RunResult, only?: string): Promise<void> {
  let due = result.report.packages.filter(
    (pack) => (only ?? pack.name) === pack.name && isDue(job, result.report, pack),
  );
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const names = await withoutSuperseded(job, subject, due);
    if (names.length === 0) return;
    result.report = keepReleased(await reviewSubject(job, subject, names), result);
    const refusal = refusalOf(result.report, names);
    if (refusal) return job.log.annotate('warning', `Nothing was released: ${refusal}.`);

    due = result.report.packages.filter((pack) => names.includes(pack.name) && !isUnwantedBuild(job, pack));
    for (const pack of due) {
      const obstacle = obstacleTo(pack.release, await readVersionTags(job.scratch, subject.head, pack.release));
      if (obstacle && obstacle.place !== 'newer') throw blockedRelease(pack.release, obstacle);
    }
    for (const pack of due) {
      const released = await publish(job, subject, pack).catch(explainDenial);
      if (released) result.released.set(pack.name, released);
    }
    due = due.filter((pack) => !result.released.has(pack.name));
    if (due.length === 0) return;
  }
  throw new UserError(`Other jobs took the next version ${MAX_ROUNDS} times in a row.`, 'Run the job again.');
}

function isDue(job: Job, report: Report, pack: PackageReport): boolean {
  const { name, files } = pack;
  const { declared } = pack.release;
  if (!declared)
    return (
      (report.packages.length === 1 || job.event.name !== 'push' || files.length > 0) && !isUnwantedBuild(job, pack)
    );
  // `2.0.0-beta` passes the review as a pre-release of v2.0.0.0, and must not use up that tag.
  const isFinal = isFinalVersion(declared.version);
  if (isFinal && declared.changed) return true;
  const why = isFinal ? 'is not new' : `is ${code(declared.version)}, which is no final version`;
  job.log.info(`No release for ${code(name)}: the version in ${code(declared.path)} ${why}.`);
  return false;
}

/** Someone who declares a build number has asked for that release. */
function isUnwantedBuild({ inputs, log }: Job, { name, release }: PackageReport): boolean {
  if (!inputs.skipBuildReleases || release.declared || release.kind !== 'build') return false;
  log.info(`No release for ${code(name)}: nothing that ships has changed since ${release.current}.`);
  return true;
}

export function isFinalVersion(text: string): boolean {
  return parseVersion(withoutMetadata(text)) !== undefined;
}

async function withoutSuperseded(job: Job, { head }: Subject, due: readonly PackageReport[]): Promise<string[]> {
  const names: string[] = [];
  for (const { name, release } of due) {
    const tags = await readVersionTags(job.scratch, head, release);
    const newer = supersededBy(release, tags);
    if (newer) job.log.info(`No release for ${code(name)}: the newer ${code(newer.name)} already holds this commit.`);
    else names.push(name);
  }
  return names;
}

/** A later round sees this run's own tags, and must not report the version after them. */
export function keepReleased(report: Report, earlier: RunResult): Report {
  const done = earlier.report.packages.filter((pack) => earlier.released.has(pack.name));
  return { ...report, packages: report.packages.map((pack) => done.find(({ name }) => name === pack.name) ?? pack) };
}

/** `fail-on: never` lets the job pass, but it does not make a wrong version right. */
function refusalOf(report: Report, names: readonly string[]): string | undefined {
  const wrong = report.findings.some(
    (finding) => finding.rule === 'version-mismatch' && finding.severity === 'error' && names.includes(finding.package),
  );
  if (wrong && !report.overridden) return 'the declared version is not the required one';
  return report.conclusion === 'failure' ? 'the review failed' : undefined;
}

/** Gives undefined when another job came first and the version must be worked out again. */
async function publish(job: Job, { head, branch }: Subject, pack: PackageReport): Promise<Released | undefined> {
  const { api, scratch } = job;
  let tags = await readVersionTags(scratch, head, pack.release);
  let tag = tagAtHead(tags)?.name;
  if (tag === undefined) {
    // Publishing the package before this one may have fetched tags that the review did not see.
    if (obstacleTo(pack.release, tags)) return undefined;
    tag = pack.release.tag;
    const created = await createRef(api, `tags/${tag}`, head).catch((error: unknown) => explainRefusedTag(error, pack));
    await scratch.fetchHistory(branchIfKept(branch));
    tags = await readVersionTags(scratch, head, pack.release);
    if (!created && !tagAtHead(tags) && (await readRef(api, `tags/${tag}`)) !== head) return undefined;
    // Racing jobs can pick different numbers in the wrong order, when the newer commit reverts the older one.
    // The later of the two to tag sees both tags here, and withdraws its own before anything is built on it.
    if (outOfOrder(tags)) {
      await deleteRef(api, `tags/${tag}`);
      await scratch.fetchHistory(branchIfKept(branch));
      return undefined;
    }
  }
  const latest = tags.every(({ order }) => order <= 0);
  const draft = job.inputs.releaseDraft;
  const id = await ensureRelease(api, { tag, notes: renderReleaseNotes(pack), latest, draft, runId: job.event.runId });
  job.log.info(`Released ${code(tag)} at ${head}${draft ? ', as a draft' : ''}.`);
  return { tag, id, commit: head };
}

/** GitHub gives the same answer, 422, for a ruleset and for a name that an immutable release has had. */
function explainRefusedTag(error: unknown, { release }: PackageReport): never {
  if (!failedAs(error, 'rejected')) throw error;
  const skip = release.declared
    ? `declare a higher version in ${code(release.declared.path)}`
    : `set the input "current-version" to ${release.next} for one release`;
  throw new UserError(
    error.problem,
    'If a ruleset protects the tag, pass as "github-token" the token of a GitHub App that may bypass it; the token of ' +
      `the workflow cannot. If an immutable release once had this tag, its name cannot be used again: ${skip}.`,
  );
}

function explainDenial(error: unknown): never {
  if (!failedAs(error, 'denied', 'not-found')) throw error;
  throw new UserError(
    error.problem,
    `Give the job the permission "contents: write". If it has it, see ${pageUrl('releasing')} on workflow files.`,
  );
}
