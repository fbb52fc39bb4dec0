import { UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import { overLimit } from '../../fix/tree/limit.js';
import { FetchError } from '../../git/scratch-errors.js';
import { mayWrite } from '../../github/collaborators.js';
import { createCommit, workflowFileIn } from '../../github/commits.js';
import { failedAs, GitHubError } from '../../github/failure.js';
import { isFromFork, labelsOf, type PullRequestData } from '../../github/pull-request.js';
import { moveRef, readRef } from '../../github/refs.js';
import type { Job, Subject } from '../job.js';
import { makesExactly, planFixOf, readCommit, type FixPlan } from '../review.js';

export const FIX_LABEL = 'versioning: apply-fix';
/** In the commit's message, with the labelled commit, so that a re-run knows its own work. */
const TRAILER = 'Standard-Versioning-Fix';

/** What came of the label. It has either `commit` or `whyNot`. */
export interface FixAttempt {
  /** As it is spelled on the pull request. */
  readonly label: string;
  /** The head when the label was added. */
  readonly labelled: string;
  readonly commit?: string;
  /** Why nothing was committed, and what to do about it. */
  readonly whyNot?: string;
  readonly plan?: FixPlan;
}

type FixOutcome = Omit<FixAttempt, 'label' | 'labelled'>;

const MOVED = 'The branch changed after the label was added. Look at the new commits, then add the label again.';

/** Commits the repairs of `fix` if the event is the label being added. Undefined when nobody asks for that. */
export async function applyFix(job: Job, subject: Subject): Promise<FixAttempt | undefined> {
  const { action, label: added, sender } = job.event.payload;
  const { pull, head } = subject;
  if (!job.inputs.applyFix || action !== 'labeled' || added?.name?.toLowerCase() !== FIX_LABEL) return undefined;
  if (!pull || pull.state === 'closed') return undefined;

  const request = { label: added.name, labelled: head };
  const tip = await tipOf(job, pull);
  const earlier = await earlierFix(job, subject, tip);
  if (earlier) return { ...request, ...earlier };
  // The label has been taken back, or an earlier attempt of this run has dealt with it.
  if (!labelsOf(pull).includes(added.name)) return undefined;

  const login = sender?.login ?? '';
  const allowed = login !== '' && (await mayWrite(job.api, login));
  if (allowed === false) {
    const whyNot = `${code(login)} added the label, and may not write to this repository. Ask someone who may.`;
    return { ...request, whyNot };
  }
  if (tip !== head) return { ...request, whyNot: MOVED };

  const { plan, whyNot = plan && (obstacleIn(plan, job) ?? obstacleOn(job, pull, allowed)) } = await planned(
    job,
    subject,
  );
  return { ...request, ...(plan && !whyNot ? await commit(job, subject, plan, login) : { plan, whyNot }) };
}

/** A pull request learns of a push some seconds after its branch, so the branch is asked where possible. */
async function tipOf({ api }: Job, pull: PullRequestData): Promise<string | undefined> {
  return isFromFork(api, pull) ? pull.head?.sha : readRef(api, `heads/${pull.head?.ref}`);
}

/** The tip, if another run has made it for this label. Anyone can write the trailer, so its files must be the repair. */
async function earlierFix(job: Job, subject: Subject, tip: string | undefined): Promise<FixOutcome | undefined> {
  const { head, pull } = subject;
  if (!tip || tip === head || !pull || isFromFork(job.api, pull)) return undefined;
  if (!(await job.scratch.fetchIfKept(tip, { mayBeNew: true }))) return undefined;
  const { parents, message } = await readCommit(job, tip);
  if (parents.join() !== head || !message.split('\n').includes(`${TRAILER}: ${head}`)) return undefined;
  const { plan } = await planned(job, subject);
  return plan?.changes.length && (await makesExactly(job, tip, plan.changes)) ? { plan, commit: tip } : undefined;
}

async function planned(job: Job, subject: Subject): Promise<FixOutcome> {
  try {
    return { plan: await planFixOf(job, subject) };
  } catch (error) {
    // An outage ends the run and leaves the label, so that a re-run tries again.
    if (!(error instanceof UserError) || error instanceof GitHubError || error instanceof FetchError) throw error;
    return { whyNot: error.message };
  }
}

function obstacleIn(plan: FixPlan, { inputs }: Job): string | undefined {
  const { changes, finished } = plan;
  if (changes.length === 0) return 'There is nothing that `fix` can repair.';
  const tooMany = overLimit(plan, inputs.applyFixMaxFiles, code('apply-fix-max-files'));
  if (tooMany) return `${tooMany} Apply the patch if you want all of it, or raise that input.`;
  if (!finished) return '`fix` cannot finish this alone: a person must do what is listed below.';
  const workflow = workflowFileIn(changes);
  return workflow && `The repair changes ${code(workflow)}, and the action never writes a workflow file.`;
}

function obstacleOn({ api, event }: Job, pull: PullRequestData, allowed: true | undefined): string | undefined {
  if (isFromFork(api, pull)) return 'The branch is in a fork, where the action does not write.';
  if (pull.head?.ref === event.payload.repository?.default_branch) {
    return 'This pull request comes from the default branch, where the action does not write.';
  }
  return allowed ? undefined : 'The token may not ask whether the person who added the label has write permission.';
}

async function commit(job: Job, subject: Subject, plan: FixPlan, login: string): Promise<FixOutcome> {
  const { api } = job;
  const { head, pull } = subject;
  const message = (): string =>
    `Apply standard-versioning fix\n\n${login} asked for it with the label "${FIX_LABEL}".\n\n${TRAILER}: ${head}\n`;
  try {
    const made = await createCommit(api, { parent: await readCommit(job, head), changes: plan.changes, message });
    if (await moveRef(api, `heads/${pull?.head?.ref}`, { from: head, to: made, force: false }))
      return { plan, commit: made };
  } catch (error) {
    if (failedAs(error, 'denied', 'not-found'))
      return { plan, whyNot: 'The job lacks the permission `contents: write`.' };
    if (!failedAs(error, 'rejected')) throw error;
    return { plan, whyNot: `${error.problem} A ruleset may protect the branch.` };
  }
  // Another run for the same label may have been faster.
  const tip = pull && (await tipOf(job, pull));
  return (await earlierFix(job, subject, tip)) ?? { whyNot: MOVED };
}
