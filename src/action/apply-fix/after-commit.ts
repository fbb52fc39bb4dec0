import { AbsentRefError } from '../../git/scratch-errors.js';
import type { Job, Subject } from '../job.js';
import { reviewSubject } from '../review.js';
import { subjectOfPull } from '../subjects/pull-request.js';

/**
 * The repair's commit, which this run reviews because the run that it starts may wait for approval. Undefined when
 * GitHub does not serve it yet.
 */
export async function repairedSubject(job: Job, { pull }: Subject, commit: string): Promise<Subject | undefined> {
  try {
    return pull && (await subjectOfPull(job, pull, commit));
  } catch (error) {
    if (!(error instanceof AbsentRefError)) throw error;
    job.notes.add('GitHub does not serve the new commit yet, so this report is about the commit before the repair.');
    return undefined;
  }
}

/** GitHub files the job under the commit that was labelled. If it passed, that commit could be merged without the repair. */
export async function failsAsLabelled(job: Job, labelled: Subject): Promise<boolean> {
  if ((await reviewSubject(job, labelled)).conclusion === 'success') return false;
  job.log.annotate(
    'error',
    `This job belongs to ${labelled.head.slice(0, 7)}, which still fails. The repair's commit gets a job of its own.`,
  );
  return true;
}
