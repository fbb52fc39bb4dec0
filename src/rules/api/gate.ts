import { cachedPerOwner } from '../../base/cache.js';
import { cached } from '../../base/collections.js';
import type { ChangeSet } from '../../classify/classify.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { mayHaveEndpoints } from './web-projects.js';

// Most changes cannot alter any endpoint, and reading the endpoints is the slowest part of a review.

const NAMES_THE_WEB = /AspNet|Controller|Endpoint|WebApplication|HttpTrigger|Route|\[\s*Http|\.\s*Map[A-Z]/;

const results = cachedPerOwner(() => new WeakMap<ChangeSet, Promise<ReadonlySet<string>>>());

/** The paths of the projects whose API code the change edits or reaches; '' stands for the files outside every project. */
export function affectedProjects(before: Snapshot, after: Snapshot, change: ChangeSet): Promise<ReadonlySet<string>> {
  const mayServe = async (snapshot: Snapshot, side: 'before' | 'after'): Promise<boolean> => {
    const changed = change.files.flatMap((file) => file[side] ?? []).filter((path) => snapshot.isSource(path));
    return mayHaveEndpoints(snapshot) || (await snapshot.containing(changed, NAMES_THE_WEB)).length > 0;
  };
  return cached(results(after), change, async () =>
    (await mayServe(after, 'after')) || (await mayServe(before, 'before'))
      ? (await import('./follow-change.js')).followChange(before, after, change)
      : new Set<string>(),
  );
}
