import { successorOf, type Successor } from '../../layout/successor.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { pathsOf } from '../../symbols/binding.js';
import { requireParsed } from '../code/source.js';
import type { FixContext, PackageView } from '../context.js';
import { storageRefusals } from '../storage/refusals.js';
import { writeHosts } from '../wiring/write-hosts.js';
import { openBaseSources } from './base-sources.js';
import { requireBaseMerged } from './behind-base.js';
import { manualSteps } from './manual-steps.js';
import { nameNextVersions } from './naming.js';
import { findOverwrites, notMergedYet } from './overwritten.js';
import type { VersionPlan } from './plan.js';
import { restoreRemoved, restoreTypes } from './restore.js';
import { select } from './select.js';
import { copiesOf, summaryOf } from './summary.js';
import { Translator } from './translator.js';
import { writeCopies } from './write-copies.js';
import { writeMembers } from './write-members.js';

/** The code of a package that a next version must leave as it is. */
export type ReleasedCode = (view: PackageView) => Snapshot;

/** Moves the edits of released models and services into their next versions. Undefined when there are none, or when it refuses. */
export async function repairOverwrites(fix: FixContext): Promise<VersionPlan | undefined> {
  const overwrites = await findOverwrites(fix);
  if (!overwrites) return undefined;
  const releasedIn: ReleasedCode = ({ context }) => context.released;
  const releases = fix.packages.map((view) => releasedIn(view).whole);
  const base = await openBaseSources(await fix.binder(), fix.inputs.ancestor, releases);
  fix.log.alternatives.push(...overwrites.alternatives);
  return writeNextVersions(fix, select(await fix.binder(), base, overwrites), releasedIn);
}

/** Names and writes what is selected, and logs it. Undefined when it refuses. */
export async function writeNextVersions(
  fix: FixContext,
  { selection, removed }: ReturnType<typeof select>,
  releasedIn: ReleasedCode,
): Promise<VersionPlan | undefined> {
  const { binder } = selection;
  const { done, copies, copySteps, left } = fix.log;
  const refusals = storageRefusals(selection);
  left.push(...refusals);
  if (refusals.length > 0) return undefined;
  for (const path of [...selection.copied].flatMap(pathsOf)) requireParsed(binder.file(path));

  const successor = (symbol: TypeSymbol): Promise<Successor> => {
    const type = binder.merged(symbol);
    const view = fix.packages.find(({ head }) => head.files.has(symbol.path)) ?? fix.packages[0];
    if (!type || !view) throw notMergedYet(symbol.name);
    return successorOf(type, view.context.head, releasedIn(view));
  };
  const versions = await nameNextVersions(selection, successor);
  const plan: VersionPlan = { fix, selection, versions, removed, translator: new Translator(selection, versions) };
  await requireBaseMerged(plan);

  const first = done.length;
  // Hosts are edited by offset, so they come before anything else changes their files.
  writeHosts(plan);
  const written = await writeCopies(plan);
  await restoreTypes(plan);
  await writeMembers(plan);
  await restoreRemoved(plan);
  done.splice(first, 0, ...summaryOf(plan, written));
  copySteps.push(...done.slice(first));
  copies.push(...copiesOf(plan));
  left.push(...(await manualSteps(plan)));
  return plan;
}
