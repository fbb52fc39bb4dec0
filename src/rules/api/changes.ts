import { formatVersion } from '../../aspnet/api-version.js';
import type { EndpointVersion, Inventory } from '../../aspnet/model.js';
import { endpointDifferences } from '../../aspnet/differences.js';
import { isAnnounced, versionOf } from '../../aspnet/endpoint-versions.js';
import { classifyCode } from '../../classify/classify.js';
import { apiReachOf } from '../../classify/endpoints/api-reach.js';
import type { ApiChange } from '../api-change.js';
import type { RuleContext } from '../rule.js';
import { inventoryAt, reachedInventory } from './reach.js';
import { touchesApi } from './subjects.js';

/** What the change adds, deprecates and removes in the API. */
export async function apiChanges(context: RuleContext): Promise<ApiChange[]> {
  if (!(await touchesApi(context))) return [];
  return between(await reachedInventory(context, context.base), await reachedInventory(context, context.head));
}

/** The same for the whole pending release. */
export async function pendingApiChanges({ lastRelease: released, head }: RuleContext): Promise<ApiChange[]> {
  if (await apiReachOf(released, head, await classifyCode(released, head)).isEmpty()) return [];
  return between(await inventoryAt(released), await inventoryAt(head));
}

function changeOf(change: ApiChange['change'], endpointVersion: EndpointVersion): ApiChange {
  const { method, route } = endpointVersion.endpoint;
  const version = versionOf(endpointVersion);
  const sunset = change === 'deprecated' ? endpointVersion.deprecation.sunset?.date : undefined;
  return { change, method, route, ...(version && { version: formatVersion(version) }), ...(sunset && { sunset }) };
}

function between(before: Inventory, after: Inventory): ApiChange[] {
  const { added, removed, earlier } = endpointDifferences(before, after);
  const isAdded = new Set(added);
  const changes = after.endpointVersions.flatMap((endpointVersion) => {
    const old = earlier.get(endpointVersion);
    const announced =
      isAnnounced(endpointVersion) &&
      !(old && isAnnounced(old) && old.deprecation.sunset?.date === endpointVersion.deprecation.sunset?.date);
    return [
      ...(isAdded.has(endpointVersion) ? [changeOf('added', endpointVersion)] : []),
      ...(announced ? [changeOf('deprecated', endpointVersion)] : []),
    ];
  });
  const listed = removed.filter(({ endpoint }) => !endpoint.relativeTo);
  const all = [...changes, ...listed.map((old) => changeOf('removed', old))];
  return [...new Map(all.map((change) => [JSON.stringify(change), change])).values()];
}
