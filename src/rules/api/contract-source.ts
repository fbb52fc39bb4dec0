import { coverageOf, type ApiCoverage } from '../../aspnet/clients/coverage.js';
import {
  clientDifference,
  type ClientDifference,
  type DifferenceOptions,
  type EndpointChange,
} from '../../aspnet/clients/difference.js';
import { haveSameContract } from '../../aspnet/clients/endpoint-changes.js';
import { pairByAddress } from '../../aspnet/clients/pairing.js';
import { changeKey, isBreak, subjectKey } from '../../aspnet/contracts/compare/change.js';
import { ContractEquality } from '../../aspnet/contracts/compare/equality.js';
import { Reach } from '../../aspnet/contracts/reach.js';
import type { Unresolved } from '../../aspnet/facts.js';
import type { EndpointVersion, Inventory } from '../../aspnet/model.js';
import { groupBy } from '../../base/collections.js';
import type { RuleContext } from '../rule.js';
import { Causes } from './contract-causes.js';
import type { FoundChange } from './contract-findings.js';
import { reachedInventory } from './reach.js';
import { keepsRoutes } from './unaltered.js';

export interface SourceChanges {
  readonly changes: readonly FoundChange[];
  /** The released endpoints that the change takes away, or may have moved to the `unresolved` code. */
  readonly gone: readonly { readonly old: EndpointVersion; readonly unresolved?: Unresolved }[];
  readonly coverage?: ApiCoverage;
}

type MayDiffer = NonNullable<DifferenceOptions['mayDiffer']>;

/** What the change does to clients, as the source shows it. */
export async function sourceChanges(context: RuleContext): Promise<SourceChanges> {
  const { released, base, head, change, audit } = context;
  const reach = new Reach(base, head, change.files);
  const equality = new ContractEquality();
  let anyDiffers = false;
  const mayDiffer: MayDiffer = async (earlier, current) => {
    const differs = (await reach.includes(earlier, current)) && !(await haveSameContract(earlier, current, equality));
    anyDiffers ||= differs;
    return differs;
  };
  const [inBase, inHead] = [await reachedInventory(context, base), await reachedInventory(context, head)];
  const own = await differenceOf(context, inBase, inHead, mayDiffer);
  const coverage = audit && inBase.hosts.length === 0 ? undefined : await coverageOf(own, inHead.hosts);

  let found: { changes: readonly EndpointChange[]; gone: SourceChanges['gone'] };
  if (base.files === released.files) found = { changes: own.changes, gone: goneIn(own) };
  // The release is read only when the base and the head differ in a route or a contract.
  else if (!anyDiffers && (await keepsRoutes(context))) found = { changes: own.changes, gone: [] };
  else {
    const { changes, gone } = await sinceRelease(context, inBase, inHead, mayDiffer);
    found = { changes: [...changes, ...unreleased(own.changes, changes)], gone };
  }
  const causes = new Causes(context);
  const changes: FoundChange[] = [];
  for (const each of found.changes) changes.push(await causes.explain(each));
  return { changes, gone: found.gone, coverage };
}

function differenceOf(
  { today }: RuleContext,
  before: Inventory,
  after: Inventory,
  mayDiffer: MayDiffer,
): Promise<ClientDifference> {
  const hosts = { before: before.hosts, after: after.hosts };
  return clientDifference(before.comparable, after.comparable, { hosts, mayDiffer, today });
}

function goneIn({ removed, hidden }: ClientDifference): SourceChanges['gone'] {
  return [...removed.map((old) => ({ old })), ...[...hidden].map(([old, unresolved]) => ({ old, unresolved }))];
}

/** The breaks of the release, and what may be breaks, that the base does not have already. */
async function sinceRelease(
  context: RuleContext,
  inBase: Inventory,
  inHead: Inventory,
  mayDiffer: MayDiffer,
): Promise<{ changes: EndpointChange[]; gone: SourceChanges['gone'] }> {
  const before = await reachedInventory(context, context.released);
  const { pairs } = pairByAddress(before.comparable, inBase.comparable, { before: before.hosts, after: inBase.hosts });
  const now = await differenceOf(context, before, inHead, (old, current) => mayDiffer(pairs.get(old) ?? old, current));
  const harmful = now.changes.filter(({ compatible }) => !compatible);
  const harmed = new Set(harmful.map(({ old }) => old));
  const then = await differenceOf(context, before, inBase, (old) => harmed.has(old));
  const known = new Map(
    [...groupBy(then.changes, ({ old }) => old)].map(([old, all]) => [old, new Set(all.map(changeKey))]),
  );
  const wasRemoved = new Set(then.removed);
  return {
    changes: harmful.filter((each) => !known.get(each.old)?.has(changeKey(each))),
    gone: goneIn(now).filter(({ old, unresolved }) => !(unresolved ? then.hidden : wasRemoved).has(old)),
  };
}

/** The other changes of the base. They touch nothing that is released, or nothing that still worked. */
function unreleased(own: readonly EndpointChange[], harmful: readonly EndpointChange[]): EndpointChange[] {
  const keyOf = (each: EndpointChange): string => `${JSON.stringify(each.address)} ${subjectKey(each)}`;
  const told = new Set(harmful.filter(isBreak).map(keyOf));
  return own
    .filter((each) => each.change === 'deprecated' || (each.change !== 'unknown' && !told.has(keyOf(each))))
    .map((each) => ({ ...each, compatible: true }));
}
