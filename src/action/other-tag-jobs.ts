import { decode } from '../base/encoding.js';
import { code } from '../base/wording.js';
import { isWorkflowFile, makesTags } from '../commands/workflows.js';
import { pageUrl } from '../report/links.js';
import type { Job, Subject } from './job.js';
import { withRepository } from './review.js';

/** Of two jobs that make one tag, the slower fails, and what needs it is skipped. */
export async function warnOfOtherTagJobs(job: Job, { head }: Subject): Promise<void> {
  const workflows = await withRepository(job, async (repository) => {
    const files = [...(await repository.files(head))].filter(([path]) => isWorkflowFile(path));
    return Promise.all(
      files.map(async ([path, id]) => ({ path, text: decode(await repository.blobs.read(id, path)) })),
    );
  });
  for (const { path } of workflows.filter(({ text }) => makesTags(text))) {
    job.log.annotate(
      'warning',
      `${code(path)} makes tags too. If they are your releases, leave out the input "release": see ${pageUrl('adotnet')}.`,
    );
  }
}
