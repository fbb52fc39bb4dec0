import { cachedPerKey, cachedPerOwner } from '../base/cache.js';
import type { Contents } from '../snapshot/contents.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { findHosts, type HostFilter, type HostSources } from './hosts.js';
import type { Host, Inventory } from './model.js';
import { readHost } from './read-host.js';

interface Reading {
  readonly snapshot: Snapshot;
  readonly sources: HostSources;
  readonly host: Promise<Host>;
}

// Enough for the head, the base and the release of one review.
const MOST_STATES_KEPT = 4;

const readingsOf: (contents: Contents, project: string) => Reading[] = cachedPerKey(() => []);

/** The endpoints of all the shipped hosts of a snapshot. */
export const inventoryOf = cachedPerOwner((snapshot: Snapshot): Promise<Inventory> => readInventory(snapshot, {}));

export async function readInventory(snapshot: Snapshot, filter: HostFilter): Promise<Inventory> {
  const hosts: Host[] = [];
  for (const sources of await findHosts(snapshot, filter)) hosts.push(await hostOf(snapshot.whole, sources));
  const endpointVersions = hosts.flatMap((host) => host.endpointVersions);
  const comparable = [...endpointVersions, ...hosts.flatMap((host) => host.relative)];
  const marked = hosts.flatMap(({ unrouted }) =>
    unrouted.filter(({ endpoint }) => endpoint.marker && endpoint.style === 'controller'),
  );
  return {
    hosts,
    endpointVersions,
    comparable,
    withUnrouted: [...comparable, ...marked],
  };
}

/** States in which a host has the same projects and files share one object for it. */
function hostOf(snapshot: Snapshot, sources: HostSources): Promise<Host> {
  const known = readingsOf(snapshot.contents, sources.project?.path ?? '');
  const same = known.find((reading) => isSame(reading, snapshot, sources));
  if (same) return same.host;
  const host = readHost(snapshot, sources);
  known.unshift({ snapshot, sources, host });
  known.splice(MOST_STATES_KEPT);
  return host;
}

function isSame(reading: Reading, { files, config }: Snapshot, { projects, paths }: HostSources): boolean {
  const { snapshot, sources } = reading;
  return (
    snapshot.config === config &&
    sources.projects.length === projects.length &&
    sources.projects.every(({ evaluation }, at) => evaluation === projects[at]?.evaluation) &&
    sources.paths.length === paths.length &&
    sources.paths.every((path) => snapshot.files.get(path) === files.get(path))
  );
}
