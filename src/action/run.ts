import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { explainError, messageOf, UserError } from '../base/errors.js';
import { Scratch } from '../git/scratch.js';
import { Api } from '../github/api.js';
import { previewVersion } from '../release/preview.js';
import { linkToCopy } from '../report/links.js';
import { escapeMarkdown } from '../report/markdown-text.js';
import { applyFix } from './apply-fix/apply-fix.js';
import { patchToApply } from './apply-fix/note.js';
import { failsAsLabelled, repairedSubject } from './apply-fix/after-commit.js';
import { deliver } from './deliver.js';
import { capabilitiesJson } from './review.js';
import { readEvent } from './event.js';
import { readInputs } from './inputs.js';
import { writeSummary } from './job-page.js';
import type { Job, Subject } from './job.js';
import { Log } from './log.js';
import { warnOfOtherTagJobs } from './other-tag-jobs.js';
import { OutputFiles } from './output-files.js';
import { NO_OUTPUTS, outputsOf, resultOf, type Outputs, type RunResult } from './outputs.js';
import { release } from './release.js';
import { keepReleasePullRequests } from './release-pull-request/release-pull-request.js';
import { releaseUntagged } from './release-untagged.js';
import type { Runner } from './runner.js';
import { subjectOf } from './subjects/subject.js';
import { passIfOverridden, REPORT_IT } from './undecided.js';
import { currentVerdict, releaseBranchOf } from './verdict.js';

/** Gives the exit code: 0 passes, 1 has findings, 2 could not decide. Every output is set in each case. */
export async function runAction(runner: Runner): Promise<number> {
  linkToCopy(runner.env.GITHUB_ACTION_REPOSITORY, runner.env.GITHUB_ACTION_REF);
  const log = new Log(runner);
  const outputs = { ...NO_OUTPUTS };
  let exitCode: number;
  try {
    exitCode = await withJob(runner, log, (job, folder) => work(job, new OutputFiles(folder, outputs), outputs));
  } catch (error) {
    outputs.conclusion = 'failure';
    exitCode = await giveUp(runner, log, error);
  }
  try {
    for (const [name, value] of Object.entries(outputs)) runner.setOutput(name, value);
    return exitCode;
  } catch (error) {
    const problem = `The outputs could not be set: ${messageOf(error)}.`;
    return giveUp(runner, log, new UserError(problem, 'Check GITHUB_OUTPUT and the disk of the runner.'));
  }
}

/** Gives the exit code. */
async function work(job: Job, files: OutputFiles, outputs: Outputs): Promise<number> {
  let asked: Subject | undefined;
  try {
    const found = await subjectOf(job);
    if ('skipped' in found) {
      job.log.info(`Nothing to review. ${found.skipped}`);
      outputs.conclusion = 'skipped';
      return 0;
    }
    asked = found;
    return await decide(job, asked, files, outputs);
  } catch (error) {
    const report = await passIfOverridden(job, error, asked);
    if (!report) throw error;
    Object.assign(outputs, outputsOf(resultOf(report)));
    await files.saveReport(report);
    return 0;
  }
}

async function decide(job: Job, asked: Subject, files: OutputFiles, outputs: Outputs): Promise<number> {
  const fix = await applyFix(job, asked);
  const patch = fix && patchToApply(fix);
  if (patch) await files.save('patch-path', 'fix.patch', patch);
  const repaired = fix?.commit ? await repairedSubject(job, asked, fix.commit) : undefined;

  const { subject, report } = await currentVerdict(job, repaired ?? asked);
  if (job.inputs.capabilities)
    await files.save('capabilities-path', 'capabilities.json', await capabilitiesJson(job, subject.head));
  const result = resultOf(report);
  try {
    await addPreviews(job, subject, result);
    const branch = releaseBranchOf(job, subject);
    if (branch && job.inputs.release) {
      await warnOfOtherTagJobs(job, subject);
      await release(job, subject, result);
      await releaseUntagged(job, subject, result);
    }
    if (branch && job.inputs.releasePullRequest) await keepReleasePullRequests(job, subject, branch, result);
  } finally {
    Object.assign(outputs, outputsOf(result));
    await files.saveReport(result.report);
  }
  await deliver(job, subject, result.report, fix);
  const fails = result.report.conclusion === 'failure' || (repaired && (await failsAsLabelled(job, asked)));
  return fails ? 1 : 0;
}

async function addPreviews({ scratch }: Job, { head, base, pull }: Subject, result: RunResult): Promise<void> {
  const pullRequest = pull && base ? { number: pull.number, base } : undefined;
  for (const { name, release } of result.report.packages)
    result.previews.set(
      name,
      await previewVersion(scratch.git, release.next, { head, released: release.commit, pullRequest }),
    );
}

/** `folder` outlives the step, for the reports; the scratch repository in it does not. */
async function withJob(runner: Runner, log: Log, use: (job: Job, folder: string) => Promise<number>): Promise<number> {
  const { env, sleep } = runner;
  const inputs = readInputs(runner);
  const { token } = inputs;
  const { payload, fetch } = await runner.connect();
  const event = readEvent(env, payload ?? {});
  const api = new Api({ baseUrl: event.apiUrl, owner: event.owner, repo: event.repo, token, fetch, sleep });

  const folder = await makeFolder(env.RUNNER_TEMP || tmpdir());
  const gitFolder = join(folder, 'scratch.git');
  try {
    await mkdir(gitFolder);
    const url = `${event.url}.git`;
    const scratch = await Scratch.create({
      folder: gitFolder,
      url,
      objectFormat: event.objectFormat,
      token,
      env,
      sleep,
    });
    return await use({ runner, log, inputs, event, api, scratch, notes: new Set() }, folder);
  } finally {
    // The runner empties its temporary folder after the job, so a file that is still locked does no harm.
    await rm(gitFolder, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  }
}

async function makeFolder(parent: string): Promise<string> {
  try {
    return await mkdtemp(join(parent, 'standard-versioning-'));
  } catch (error) {
    throw new UserError(`No temporary folder could be made: ${messageOf(error)}.`, 'Check RUNNER_TEMP and its disk.');
  }
}

async function giveUp(runner: Runner, log: Log, error: unknown): Promise<number> {
  const { message } = explainError(error, REPORT_IT);
  log.annotate('error', message, { title: 'Standard versioning could not finish' });
  if (runner.env.RUNNER_DEBUG === '1' && error instanceof Error && !(error instanceof UserError)) {
    for (const line of error.stack?.split('\n') ?? []) log.info(line);
  }
  await writeSummary(
    { runner, log },
    `### Standard versioning could not finish\n\n${escapeMarkdown(log.redacted(message))}`,
  );
  return 2;
}
