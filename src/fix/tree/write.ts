import type { Repository } from '../../git/repository.js';
import { filesInCommit } from './in-commit.js';
import { recoverKilledRun, writeWithJournal } from './journal.js';
import { filesOnDisk } from './on-disk.js';
import type { FileChange, Originals } from './originals.js';
import { patchOf } from './patch.js';

/** What a command would write. */
export interface Plan {
  readonly changes: readonly FileChange[];
}

export type Planner<Result extends Plan> = (originals: Originals) => Promise<Result>;

export interface WriteOptions<Result extends Plan> {
  readonly dryRun: boolean;
  /** The commit that a dry run starts from, in place of the working tree. */
  readonly head?: string;
  /** Sees the whole plan before anything is written, and throws to stop it. */
  readonly approve?: (plan: Result) => Promise<void>;
  /** Runs when the files are written. A run that is killed before it ends is undone by the next. */
  readonly finish?: (plan: Result) => Promise<void>;
  /** Told what became of the files of a run that was killed. */
  readonly onRecovered?: (message: string) => void;
}

/** Plans in memory, and only then writes all of it to the working tree. A dry run gives a patch instead. */
export async function planAndWrite<Result extends Plan>(
  repository: Repository,
  planner: Planner<Result>,
  { dryRun, head, approve, finish, onRecovered }: WriteOptions<Result>,
): Promise<Result & { readonly patch?: Buffer }> {
  if (dryRun) {
    const plan = await planAsPatch(repository, planner, head);
    await approve?.(plan);
    return plan;
  }
  const recovered = await recoverKilledRun(repository.git, { dryRun });
  if (recovered) onRecovered?.(recovered);
  const originals = await filesOnDisk(repository);
  const plan = await planner(originals);
  await originals.requireSafe(plan.changes);
  if (approve) {
    await approve(plan);
    // A person may have taken a while to answer, and edited a file meanwhile.
    await originals.requireSafe(plan.changes);
  }
  await writeWithJournal(repository.git, plan.changes, async () => finish?.(plan));
  return plan;
}

/** Plans for a commit, or without `head` for the working tree, and writes nothing. */
export async function planAsPatch<Result extends Plan>(
  repository: Repository,
  planner: Planner<Result>,
  head: string | undefined,
): Promise<Result & { readonly patch: Buffer }> {
  const isOnDisk = head === undefined && repository.hasWorkTree;
  if (isOnDisk) await recoverKilledRun(repository.git, { dryRun: true });
  const originals = await (isOnDisk ? filesOnDisk(repository) : filesInCommit(repository, head ?? 'HEAD'));
  const plan = await planner(originals);
  await originals.requireSafe(plan.changes);
  return { ...plan, patch: await patchOf(repository.git, plan.changes) };
}
