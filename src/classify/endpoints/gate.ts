import type { ChangeSet } from '../change-set.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { mayHaveEndpoints } from '../../aspnet/web-projects.js';

// Most changes cannot alter any endpoint, and reading the endpoints is the slowest part of a review.

const NAMES_THE_WEB = /AspNet|Controller|Endpoint|WebApplication|HttpTrigger|Route|\[\s*Http|\.\s*Map[A-Z]/;

/** The paths of the projects whose API code the change edits or reaches; '' stands for the files outside every project. */
export async function affectedProjects(
  before: Snapshot,
  after: Snapshot,
  change: ChangeSet,
): Promise<ReadonlySet<string>> {
  const mayServe = async (snapshot: Snapshot, side: 'before' | 'after'): Promise<boolean> => {
    const changed = change.files.flatMap((file) => file[side] ?? []).filter((path) => snapshot.isSource(path));
    return mayHaveEndpoints(snapshot) || (await snapshot.containing(changed, NAMES_THE_WEB)).length > 0;
  };
  if (!(await mayServe(after, 'after')) && !(await mayServe(before, 'before'))) return new Set<string>();
  return (await import('./follow-change.js')).followChange(before, after, change);
}
