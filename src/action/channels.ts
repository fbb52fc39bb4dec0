import { messageOf, UserError } from '../base/errors.js';
import { listOf } from '../base/wording.js';
import { failedAs, type GitHubError } from '../github/failure.js';
import { isFromFork, type PullRequestData } from '../github/pull-request.js';
import { pageUrl } from '../report/links.js';
import type { Job } from './job.js';

const PERMISSIONS = {
  'the comment': 'pull-requests: write',
  'the review': 'pull-requests: write',
  'the label': 'pull-requests: write',
  'a label that the repository does not have yet': 'issues: write',
  'the check run': 'checks: write',
} as const;
type Channel = keyof typeof PERMISSIONS;

/** The places where a report is shown. A write that fails is a warning, and one that is denied is only advice. */
export class Channels {
  private readonly denied = new Set<Channel>();

  constructor(private readonly job: Job) {}

  /** Says whether the write succeeded. */
  async attempt(channel: Channel, send: () => Promise<void>): Promise<boolean> {
    try {
      await send();
      return true;
    } catch (error) {
      const problem = error instanceof UserError ? error.problem : `Could not write ${channel}: ${messageOf(error)}.`;
      const nextStep = failedAs(error, 'gone') ? error.nextStep : 'The job summary has the whole report.';
      if (failedAs(error, 'denied', 'not-found')) this.denied.add(this.refused(channel, error));
      else this.job.log.annotate('warning', `${problem} ${nextStep}`);
      return false;
    }
  }

  permissionAdvice(pull: PullRequestData | undefined): string | undefined {
    if (this.denied.size === 0) return undefined;
    const { api, event } = this.job;
    if (event.name === 'pull_request' && pull?.head?.repo !== undefined && isFromFork(api, pull)) {
      const recipe = `${pageUrl('workflows')}#forks`;
      return `A fork's run may not write, whatever its permissions. A \`workflow_run\` workflow would add ${listOf([...this.denied])}: ${recipe}`;
    }
    const permissions = new Set([...this.denied].map((channel) => `\`${PERMISSIONS[channel]}\``));
    return `A token with ${listOf([...permissions])} would add ${listOf([...this.denied])}.`;
  }

  /** A token that may comment may also add a label, so it was creating the label that GitHub refused. */
  private refused(channel: Channel, { detail }: GitHubError): Channel {
    const hasCommented = this.job.inputs.comment === 'always' && this.denied.size === 0;
    const creates = channel === 'the label' && (hasCommented || /create labels/i.test(detail));
    return creates ? 'a label that the repository does not have yet' : channel;
  }
}
