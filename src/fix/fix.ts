import { groupBy, unique } from '../base/collections.js';
import type { Repository } from '../git/repository.js';
import { review } from '../commands/review.js';
import type { ReviewRequest } from '../commands/review/request.js';
import { deprecateEndpoints } from './deprecate-endpoints.js';
import { deprecateTypes } from './deprecate-types.js';
import { deprecationScope } from './deprecation-scope.js';
import type { Journal, Outcome } from './outcome.js';
import { openPass, type Pass } from './pass.js';
import { repairPlacement } from './placement.js';
import { listInProjects } from './project-items.js';
import { repairDeclaredVersions } from './declared-version.js';
import { applyChanges } from './tree/apply.js';
import { Draft } from './tree/draft.js';
import { requireSafe } from './tree/guards.js';
import { patchOf } from './tree/patch.js';
import { repairOverwrites } from './versions/repair.js';

export interface FixRequest extends Pick<
  ReviewRequest,
  'base' | 'pullRequest' | 'config' | 'currentVersion' | 'today'
> {
  readonly dryRun: boolean;
  /** The migration guide. With it, superseded versions are deprecated. */
  readonly deprecationLink?: string;
}

// One repair can bring the next to light: a model that gets its right name shows its service to have a wrong one.
const MOST_ROUNDS = 8;

/** Plans every repair in memory, and only then writes them all. */
export async function fix(repository: Repository, { dryRun, deprecationLink, ...asked }: FixRequest): Promise<Outcome> {
  const request: ReviewRequest = { ...asked, mode: 'proposed', failOn: 'error' };
  const draft = new Draft(repository.git, repository.hasWorkTree);
  const journal: Journal = { done: [], left: [] };
  const open = (mode = request.mode): Promise<Pass> => openPass(draft, journal, { ...request, mode });
  try {
    let pass = await open();
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (!(await repairPlacement(pass)) && !(await repairOverwrites(pass))) break;
      pass = await open();
    }
    await listInProjects(pass);
    if (deprecationLink !== undefined) {
      const inScope = await deprecationScope(pass);
      const wholeTree = await open('audit');
      await deprecateEndpoints(wholeTree, inScope, deprecationLink);
      await deprecateTypes(wholeTree, inScope, deprecationLink);
    }
    let report = await review(draft, request);
    // A tag that lies ahead of a clean working tree is foreign to an edited one, so the number can move once more.
    const declaredVersions = new Map<string, string>();
    for (let round = 0; round < MOST_ROUNDS && repairDeclaredVersions(draft, report, declaredVersions); round++)
      report = await review(draft, request);
    journal.done.push(...declaredVersions.values());

    const changes = draft.changes();
    await requireSafe(draft.git, changes, (await draft.workingTree(pass.inputs.headCommit)).keys());
    const patch = dryRun ? await patchOf(draft.git, changes) : undefined;
    if (!dryRun) applyChanges(draft.git.folder, changes);
    const left = [...groupBy(journal.left, (task) => JSON.stringify(task)).values()].map(([first]) => first);
    return { done: unique(journal.done), left, changes, report, patch };
  } finally {
    draft.close();
  }
}
