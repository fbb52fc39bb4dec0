import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, UserError } from '../base/errors.js';
import { Scratch } from '../git/scratch.js';
import { Api } from '../github/api.js';
import { renderJson } from '../report/json.js';
import { linkToCopy } from '../report/links.js';
import { escapeMarkdown } from '../report/markdown-text.js';
import { renderSarif } from '../report/sarif.js';
import { applyFix } from './apply-fix/apply-fix.js';
import { patchToApply } from './apply-fix/note.js';
import { deliver } from './deliver.js';
import { capabilitiesJson } from './review.js';
import { readEvent } from './event.js';
import { readInputs } from './inputs.js';
import { writeSummary } from './job-page.js';
import type { Job } from './job.js';
import { Log } from './log.js';
import { NO_OUTPUTS, outputsOf, type Outputs, type RunResult } from './outputs.js';
import { release } from './release.js';
import { keepReleasePullRequests } from './release-pull-request/release-pull-request.js';
import type { Runner } from './runner.js';
import { subjectOfPull } from './subjects/pull-request.js';
import { subjectOf } from './subjects/subject.js';
import { currentVerdict, releaseBranchOf } from './verdict.js';

/** Gives the exit code: 0 passes, 1 has findings, 2 could not decide. Every output is set in each case. */
export async function runAction(runner: Runner): Promise<number> {
  linkToCopy(runner.env.GITHUB_ACTION_REPOSITORY, runner.env.GITHUB_ACTION_REF);
  const log = new Log(runner);
  const outputs = { ...NO_OUTPUTS };
  let exitCode: number;
  try {
    await withJob(runner, log, (job, folder) => work(job, folder, outputs));
    exitCode = outputs.conclusion === 'failure' ? 1 : 0;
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

async function work(job: Job, folder: string, outputs: Outputs): Promise<void> {
  const asked = await subjectOf(job);
  if ('skipped' in asked) {
    job.log.info(`Nothing to review. ${asked.skipped}`);
    outputs.conclusion = 'skipped';
    return;
  }
  const save = async (name: string, content: string | Buffer): Promise<string> => {
    await writeFile(join(folder, name), content);
    return join(folder, name);
  };

  const fix = await applyFix(job, asked);
  const patch = fix && patchToApply(fix);
  if (patch) outputs['patch-path'] = await save('fix.patch', patch);
  // The run that the new commit starts may wait for approval, so this one reviews it.
  const repaired = fix?.commit && asked.pull ? await subjectOfPull(job, asked.pull, fix.commit) : undefined;

  const { subject, report } = await currentVerdict(job, repaired ?? asked);
  if (job.inputs.capabilities) {
    outputs['capabilities-path'] = await save('capabilities.json', await capabilitiesJson(job, subject.head));
  }
  const result: RunResult = { report, released: new Map(), releasePulls: new Map() };
  try {
    const branch = releaseBranchOf(job, subject);
    if (branch && job.inputs.release) await release(job, subject, result);
    if (branch && job.inputs.releasePullRequest) await keepReleasePullRequests(job, subject, branch, result);
  } finally {
    Object.assign(outputs, outputsOf(result));
    outputs['report-path'] = await save('report.json', renderJson(result.report));
    outputs['sarif-path'] = await save('report.sarif', renderSarif(result.report));
  }
  await deliver(job, subject, result.report, fix);
}

/** `folder` outlives the step, for the reports; the scratch repository in it does not. */
async function withJob(runner: Runner, log: Log, use: (job: Job, folder: string) => Promise<void>): Promise<void> {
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
    await use({ runner, log, inputs, event, api, scratch, notes: new Set() }, folder);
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
  const message =
    error instanceof UserError
      ? error.message
      : `Unexpected failure: ${messageOf(error)}. Run the job again with debug logging, and report it with the log.`;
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
