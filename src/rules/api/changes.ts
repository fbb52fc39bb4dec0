import { clientChangesOf } from '../../aspnet/clients/rows.js';
import type { ApiChange, ApiSummary } from '../api-change.js';
import type { ChangesForClients } from './client-changes.js';

/** What the reports show of a change to the API. */
export function summaryOf({ changes, coverage }: ChangesForClients): ApiSummary {
  const apiChanges = changes.flatMap((found): ApiChange[] => {
    const { part, address, document, old, current } = found;
    if (part !== 'endpoint' || document) return [];
    if (found.change === 'deprecated')
      return [{ change: 'deprecated', ...address, ...(found.sunset && { sunset: found.sunset }) }];
    if (found.change === 'added' && current) return [{ change: 'added', ...address }];
    return found.change === 'lost' && !old?.endpoint.relativeTo ? [{ change: 'removed', ...address }] : [];
  });
  return {
    apiChanges: [...new Map(apiChanges.map((change) => [JSON.stringify(change), change])).values()],
    clientChanges: clientChangesOf(changes),
    apiCoverage: coverage,
  };
}
