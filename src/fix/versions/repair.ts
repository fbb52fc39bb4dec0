import { successorOf, type Successor } from '../../layout/successor.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { pathsOf } from '../../symbols/binding.js';
import { requireParsed } from '../code/source.js';
import type { FixContext } from '../context.js';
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

/** Moves the edits of released models and services into their next versions. Undefined when there are none, or when it refuses. */
export async function repairOverwrites(fix: FixContext): Promise<VersionPlan | undefined> {
  const overwrites = await findOverwrites(fix);
  if (!overwrites) return undefined;
  const binder = await fix.binder();
  const { selection, removed } = select(binder, await openBaseSources(fix, binder), overwrites);
  const { done, copies, left, alternatives } = fix.log;
  alternatives.push(...overwrites.alternatives);
  const refusals = storageRefusals(selection);
  left.push(...refusals);
  if (refusals.length > 0) return undefined;
  for (const path of [...selection.copied].flatMap(pathsOf)) requireParsed(binder.file(path));

  const successor = (symbol: TypeSymbol): Promise<Successor> => {
    const type = binder.merged(symbol);
    const view = fix.packages.find(({ head }) => head.files.has(symbol.path)) ?? fix.packages[0];
    if (!type || !view) throw notMergedYet(symbol.name);
    return successorOf(type, view.context.head, view.context.released);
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
  copies.push(...copiesOf(plan));
  left.push(...(await manualSteps(plan)));
  return plan;
}
