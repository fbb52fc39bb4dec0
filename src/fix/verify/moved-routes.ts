import { inventoryOf } from '../../aspnet/inventory.js';
import type { Endpoint } from '../../aspnet/model.js';
import { familyKey, routeKey, segmentsOf } from '../../aspnet/routes.js';
import { groupBy, unique } from '../../base/collections.js';
import { isCSharp } from '../../base/paths.js';
import { lineAt, type Range } from '../../base/span.js';
import { code, escapeRegExp, listOf } from '../../base/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { FixContext } from '../context.js';
import type { Decision, ManualStep } from '../result.js';
import type { VersionPlan } from '../versions/plan.js';
import { sitesIn } from '../wiring/sites.js';
import type { Repaired } from './repaired.js';

const MAY_CALL = /\.(?:cs|razor|cshtml|http|[jt]sx?|vue)$/i;

/**
 * The change's own routes that the repair moved to the next version, and the places in the change that still call the
 * old address. The released routes stay where they are.
 */
export async function movedRoutes(
  plan: VersionPlan,
  result: FixContext,
  repaired: Repaired,
): Promise<{ decisions: Decision[]; steps: ManualStep[] }> {
  if (!editsEndpoints(plan)) return { decisions: [], steps: [] };
  const [before, after] = await Promise.all([endpointsOf(plan.fix.inputs.head), endpointsOf(result.inputs.head)]);
  const isAmong = (all: readonly Endpoint[], { method, route }: Endpoint, keyOf = routeKey): Endpoint | undefined =>
    all.find((other) => other.method === method && keyOf(other.route) === keyOf(route));
  const added = after.filter((each) => !isAmong(before, each));
  const withoutApi = (route: string): string => familyKey(route).replace(/^api\//, '');
  const moved = before.flatMap((from) => {
    const to = isAmong(after, from) ? undefined : isAmong(added, from, withoutApi);
    return to ? [{ from, to }] : [];
  });
  const decisions = [...groupBy(moved, ({ to }) => to.path).values()].map((all): Decision => {
    const moves = unique(all.map(({ from, to }) => `${code(`${from.method} ${from.route}`)} to ${code(to.route)}`));
    const message = `Your new ${moves.length > 1 ? 'routes need' : 'route needs'} the next version, so this moves ${listOf(moves, 2)}.`;
    return { kind: 'route', message, path: all[0].to.path, line: all[0].to.line };
  });

  const steps: ManualStep[] = [];
  const servers = new Set([...before, ...after].map(({ path }) => path));
  const edited = result.inputs.head
    .paths()
    .filter((path) => moved.length > 0 && MAY_CALL.test(path) && !servers.has(path))
    .filter((path) => plan.selection.base.isChanged(result.draft.origins.get(path) ?? path));
  for (const path of edited) {
    const file = isCSharp(path) ? repaired.binder.file(path) : undefined;
    const text = file?.text ?? (await result.inputs.head.text(path));
    const pieces: readonly Range[] = file?.strings ?? [{ start: 0, end: text.length }];
    for (const { from, to } of moved) {
      const offset = addressIn(text, pieces, from.route);
      if (offset === undefined || addressIn(text, pieces, to.route, true) !== undefined) continue;
      const message = `This calls ${code(from.route)}, which your change serves at ${code(to.route)}. Change the address.`;
      steps.push({ kind: 'caller', blocks: 'running', path, line: lineAt(text, offset), message });
      break;
    }
  }
  return { decisions, steps };
}

/** Reading the endpoints takes a while, and a route can move only out of a file that the change edits. */
function editsEndpoints({ selection }: VersionPlan): boolean {
  const { base, kinds, copied, switched, hosts } = selection;
  return (
    [...copied, ...switched].some((type) => kinds.of(type) === 'controller' && base.differs(type)) ||
    [...hosts].some((file) => base.isChanged(file.path) && sitesIn(file).some(({ kind }) => kind === 'endpoint'))
  );
}

export async function endpointsOf(snapshot: Snapshot): Promise<Endpoint[]> {
  return unique((await inventoryOf(snapshot)).comparable.map(({ endpoint }) => endpoint));
}

/** An address is often put together, so only the last run of literal segments is looked for; or else the first. */
function addressIn(text: string, pieces: readonly Range[], route: string, first = false): number | undefined {
  const runs = segmentsOf(route)
    .map((segment) => (segment.includes('{') ? '{' : segment))
    .join('/')
    .split(/\/?\{\/?/)
    .filter(Boolean);
  const run =
    first || runs.length === 1 ? `(?<![\\w-])${escapeRegExp(runs[0] ?? '')}` : `/${escapeRegExp(runs.at(-1) ?? '')}`;
  const pattern = new RegExp(`${run}(?![\\w-])`, 'i');
  for (const { start, end } of runs.length > 0 ? pieces : []) {
    const at = text.slice(start, end).search(pattern);
    if (at >= 0) return start + at;
  }
  return undefined;
}
