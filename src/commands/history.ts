import type { Repository } from '../git/repository.js';
import { findBaseline } from '../release/baseline.js';
import { projectVersions } from '../release/declared-version.js';
import { pastReleases } from '../release/past-releases.js';
import { severalDeclaredVersions } from '../release/product-version.js';
import type { HistoryEntry } from '../report/report.js';
import { formatVersion } from '../version/version.js';
import { loadCommits } from './review/commits.js';
import { openWorkspace, type HeadOptions } from './review/head.js';

export interface History {
  readonly releases: readonly HistoryEntry[];
  readonly notes: readonly string[];
}

/** Each past release, oldest first, with the version that it got and the one that it needed. */
export async function history(
  repository: Repository,
  options: HeadOptions & { readonly onProgress?: (step: string) => void },
): Promise<History> {
  const { workspace, head } = await openWorkspace(repository, options);
  const tip = await loadCommits(workspace, { mode: 'audit', head: options.head }, { head, base: head.commit });
  const releases: HistoryEntry[] = [];
  const notes: string[] = [];
  for (const pkg of workspace.config.packages) {
    const baseline = await findBaseline(tip, pkg, { whenUnclear: 'go-on' });
    if (baseline.declaredVersions.length > 1 && !baseline.declaredVersion)
      notes.push(
        `Only tags are listed. ${severalDeclaredVersions(projectVersions(workspace.within(tip.base, pkg), pkg)).message}`,
      );
    const past = await pastReleases(tip, baseline, ({ version }, done, total) =>
      options.onProgress?.(`Classifying ${formatVersion(version)} (${done + 1} of ${total})`),
    );
    releases.push(
      ...past.map(({ release, last, required, kind, reason }) => ({
        package: pkg.name,
        previous: formatVersion(last.version),
        actual: formatVersion(release.version),
        required: formatVersion(required),
        kind,
        reason,
        commit: release.commit,
      })),
    );
  }
  return { releases, notes };
}
