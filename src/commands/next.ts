import type { Repository } from '../git/repository.js';
import type { ReleaseReport } from '../report/report.js';
import { planRelease } from '../release/plan.js';
import { previewVersion } from '../release/preview.js';
import type { ReviewRequest } from './review/request.js';
import { loadReviewInputs } from './review/inputs.js';
import { formatVersion } from '../version/version.js';

export interface NextRelease extends Pick<ReleaseReport, 'kind' | 'current' | 'next' | 'source'> {
  readonly name: string;
  readonly preview?: string;
}

export interface NextRequest extends Pick<ReviewRequest, 'head' | 'config' | 'currentVersion' | 'today'> {
  /** Asks for a preview number too: of the head as a commit, or as this pull request into `base`. */
  readonly preview?: { readonly pullRequest?: number; readonly base?: string };
}

/** Each package's next version, with the head as its own base. No rule runs. */
export async function nextReleases(
  repository: Repository,
  { preview, ...options }: NextRequest,
): Promise<NextRelease[]> {
  const inputs = await loadReviewInputs(repository, { ...options, mode: 'audit', failOn: 'never' }, true);
  const pullRequest =
    preview?.pullRequest === undefined
      ? undefined
      : {
          number: preview.pullRequest,
          base: await (preview.base === undefined ? repository.defaultBranch() : repository.resolve(preview.base)),
        };
  const releases: NextRelease[] = [];
  for (const baseline of inputs.baselines) {
    const { facts, next, last } = await planRelease(inputs, baseline);
    releases.push({
      name: baseline.pkg.name,
      kind: facts.kind,
      current: formatVersion(facts.current),
      next: formatVersion(next),
      source: facts.source,
      preview:
        preview &&
        (await previewVersion(repository.git, formatVersion(next), {
          head: inputs.headCommit,
          released: last.commit,
          pullRequest,
        })),
    });
  }
  return releases;
}
