import { formatVersion } from '../../aspnet/api-version.js';
import type { EndpointVersion, Inventory } from '../../aspnet/model.js';
import { Counterparts } from '../../aspnet/counterparts.js';
import { isAnnounced, versionOf } from '../../aspnet/endpoint-versions.js';
import { classify } from '../../classify/classify.js';
import type { ApiChange } from '../api-change.js';
import type { RuleContext } from '../rule.js';
import { affectedProjects } from './gate.js';
import { inventoryAt, reachedInventory } from './reach.js';
import { touchesApi } from './subjects.js';

/** What the change adds, deprecates and removes in the API. */
export async function apiChanges(context: RuleContext): Promise<ApiChange[]> {
  if (!(await touchesApi(context))) return [];
  return between(await reachedInventory(context, context.base), await reachedInventory(context, context.head));
}

/** The same for the whole pending release. */
export async function pendingApiChanges({ lastRelease: released, head }: RuleContext): Promise<ApiChange[]> {
  if ((await affectedProjects(released, head, await classify(released, head))).size === 0) return [];
  return between(await inventoryAt(released), await inventoryAt(head));
}

function changeOf(change: ApiChange['change'], endpointVersion: EndpointVersion): ApiChange {
  const { method, route } = endpointVersion.endpoint;
  const version = versionOf(endpointVersion);
  const sunset = change === 'deprecated' ? endpointVersion.deprecation.sunset?.date : undefined;
  return { change, method, route, ...(version && { version: formatVersion(version) }), ...(sunset && { sunset }) };
}

function between(before: Inventory, after: Inventory): ApiChange[] {
  const [forward, backward] = [new Counterparts(before, after), new Counterparts(after, before)];
  const successors = new Map(before.endpointVersions.map((old) => [old, forward.of(old)]));
  const predecessors = new Map([...successors].map(([old, endpointVersion]) => [endpointVersion, old]));
  const changes = after.endpointVersions.flatMap((endpointVersion) => {
    const earlier = backward.of(endpointVersion);
    // An unversioned route counts as one version only, though it answered to any.
    const old = predecessors.get(endpointVersion) ?? (earlier?.served || !endpointVersion.served ? earlier : undefined);
    const announced =
      isAnnounced(endpointVersion) &&
      !(old && isAnnounced(old) && old.deprecation.sunset?.date === endpointVersion.deprecation.sunset?.date);
    return [
      ...(old || backward.unresolvedFor(endpointVersion)?.hides?.relativeTo
        ? []
        : [changeOf('added', endpointVersion)]),
      ...(announced ? [changeOf('deprecated', endpointVersion)] : []),
    ];
  });
  const removed = before.endpointVersions.filter((old) => !successors.get(old) && !forward.unresolvedFor(old));
  const all = [...changes, ...removed.map((old) => changeOf('removed', old))];
  return [...new Map(all.map((change) => [JSON.stringify(change), change])).values()];
}
