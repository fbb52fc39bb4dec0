import type { Repository } from '../git/repository.js';
import type { ReleaseReport } from '../report/report.js';
import { planRelease } from '../release/plan.js';
import type { ReviewRequest } from './review/request.js';
import { loadReviewInputs } from './review/inputs.js';
import { formatVersion } from '../version/version.js';

export interface NextRelease extends Pick<ReleaseReport, 'kind' | 'current' | 'next' | 'source'> {
  readonly name: string;
}

/** Each package's next version, with the head as its own base. No rule runs. */
export async function nextReleases(
  repository: Repository,
  options: Pick<ReviewRequest, 'head' | 'config' | 'currentVersion' | 'today'>,
): Promise<NextRelease[]> {
  const inputs = await loadReviewInputs(repository, { ...options, mode: 'audit', failOn: 'never' }, true);
  const releases: NextRelease[] = [];
  for (const baseline of inputs.baselines) {
    const { facts, next } = await planRelease(inputs, baseline);
    releases.push({
      name: baseline.pkg.name,
      kind: facts.kind,
      current: formatVersion(facts.current),
      next: formatVersion(next),
      source: facts.source,
    });
  }
  return releases;
}
