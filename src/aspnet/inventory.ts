import { cached } from '../base/collections.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { controllerEndpoints } from './controllers/endpoints.js';
import { libraryOf } from './controllers/library.js';
import { findHosts, type HostSources } from './hosts.js';
import { minimalEndpoints } from './minimal.js';
import type { Unresolved } from './facts.js';
import type { Host, Inventory, EndpointVersion } from './model.js';
import { answering } from './endpoint-versions.js';
import { findEmitters } from './deprecation/emitters.js';
import { DeprecationReader } from './deprecation/headers.js';
import { Evaluator } from './source/evaluator.js';
import { Compilation } from '../symbols/compilation.js';
import { StartupRun } from './startup/run.js';

const inventories = new WeakMap<Snapshot, Promise<Inventory>>();

/** The endpoints of a snapshot's shipped hosts. */
export function inventoryOf(snapshot: Snapshot): Promise<Inventory> {
  return cached(inventories, snapshot, () => readInventory(snapshot, 'shipped'));
}

export async function readInventory(snapshot: Snapshot, which: 'shipped' | 'samples'): Promise<Inventory> {
  const hosts = await Promise.all(
    (await findHosts(snapshot, which)).map((sources) => readHost(snapshot.whole, sources)),
  );
  const endpointVersions = hosts.flatMap((host) => host.endpointVersions);
  return { hosts, endpointVersions, withUnrouted: [...endpointVersions, ...hosts.flatMap((host) => host.unrouted)] };
}

async function readHost(snapshot: Snapshot, { project, projects, paths, entryFiles }: HostSources): Promise<Host> {
  const compilation = new Compilation(snapshot, paths);
  const run = new StartupRun(compilation);
  await run.run(entryFiles);
  const { startup } = run;
  const found = await minimalEndpoints(run);
  const evaluator = new Evaluator(compilation);
  const library = await libraryOf(compilation, projects, startup);
  await controllerEndpoints({ evaluator, startup, library, found });

  const name = project?.name ?? '';
  const { endpoints, faults } = found;
  faults.push(...startup.invalidVersions.map((claim) => ({ ...claim, kind: 'invalid' as const, owner: name, claim })));
  const unresolved: Unresolved[] = [
    ...found.unresolved,
    ...startup.unresolved,
    ...startup.hiddenPipeline,
    ...startup.routeConventions.values(),
    ...[startup.customConvention, startup.hiddenPolicy].filter((gap) => gap !== undefined),
  ];
  const [endpointVersions, unrouted]: [EndpointVersion[], EndpointVersion[]] = [[], []];
  const host: Host = {
    name,
    project: project?.path ?? '',
    compilation,
    startup,
    library,
    endpoints,
    endpointVersions,
    unrouted,
    faults,
    unresolved,
  };
  const deprecation = new DeprecationReader(startup, await findEmitters(compilation), evaluator);
  const all: EndpointVersion[] = [];
  for (const endpoint of endpoints) {
    for (const served of endpoint.versions.state === 'versioned' ? endpoint.versions.served : [undefined])
      all.push({ host, endpoint, served, deprecation: await deprecation.read(endpoint, served) });
  }
  for (const endpointVersion of answering(all)) endpointVersions.push(endpointVersion);
  for (const endpoint of found.unrouted)
    unrouted.push({ host, endpoint, deprecation: await deprecation.read(endpoint, undefined) });
  return host;
}
