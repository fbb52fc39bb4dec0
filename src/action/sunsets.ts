import { messageOf } from '../base/errors.js';
import { markdownMessage } from '../report/markdown-text.js';
import type { Job } from './job.js';
import { configOf, withRepository } from './review.js';

/** For the job summary of a scheduled run. No failure here changes the verdict. */
export async function sunsetSummary(job: Job, head: string): Promise<string> {
  if (job.event.name !== 'schedule') return '';
  const { dueSunsets } = await import('../commands/sunsets.js');
  const { renderSunsets } = await import('../report/sunsets.js');
  const request = { head, config: configOf(job), today: job.runner.today };
  try {
    return `${renderSunsets(await withRepository(job, (repository) => dueSunsets(repository, request)))}\n`;
  } catch (error) {
    return `> ⚠️ The sunsets could not be listed: ${markdownMessage(messageOf(error))}\n\n`;
  }
}
