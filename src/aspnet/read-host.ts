import type { Snapshot } from '../snapshot/snapshot.js';
import { Compilation } from '../symbols/compilation.js';
import { libraryOf } from './controllers/library.js';
import { readHeaders } from './deprecation/headers.js';
import { answering } from './endpoint-versions.js';
import type { Unresolved } from './facts.js';
import { declaresEndpoints, type HostSources } from './hosts.js';
import type { Endpoint, EndpointVersion, Host } from './model.js';
import { Evaluator } from './source/evaluator.js';
import { StartupRun } from './startup/run.js';
import { ENDPOINT_WORDS, STYLES } from './styles/index.js';
import type { Found } from './styles/style.js';

/** Follows a host's start-up code, asks each style for its endpoints, and works out the headers of each version. */
export async function readHost(
  snapshot: Snapshot,
  { project, projects, paths, entryFiles }: HostSources,
): Promise<Host> {
  const compilation = new Compilation(snapshot, paths);
  const run = new StartupRun(compilation, STYLES);
  await run.run(entryFiles);
  const { startup, app, mapped } = run;
  const evaluator = new Evaluator(compilation);
  const library = await libraryOf(compilation, projects, startup);
  const found: Found = { endpoints: [], relative: [], unrouted: [], faults: [], unresolved: [] };
  for (const style of STYLES) await style.read?.({ compilation, evaluator, startup, app, mapped, library, found });

  const name = project?.name ?? '';
  const invalid = startup.invalidVersions.map((claim) => ({ ...claim, kind: 'invalid' as const, owner: name, claim }));
  const host: { -readonly [Key in keyof Host]: Host[Key] } = {
    cache: new Map(),
    name,
    project: project?.path ?? '',
    compilation,
    startup,
    library,
    endpoints: found.endpoints,
    endpointVersions: [],
    relative: [],
    unrouted: [],
    faults: [...found.faults, ...invalid],
    unresolved: [
      ...(await unparsed(compilation)),
      ...found.unresolved,
      ...startup.unresolved,
      ...startup.hiddenPipeline,
      ...startup.routeConventions.values(),
      ...[startup.customConvention, startup.hiddenPolicy].filter((each) => each !== undefined),
    ],
  };
  const all = [...found.endpoints, ...found.relative, ...found.unrouted];
  const headers = await readHeaders(compilation, startup, run.evaluator.members.statics, all);
  const versionsOf = (endpoints: readonly Endpoint[]): EndpointVersion[] => {
    const wanted = new Set(endpoints);
    return headers.filter(({ endpoint }) => wanted.has(endpoint)).map((each) => ({ host, ...each }));
  };
  host.endpointVersions = answering(versionsOf(found.endpoints));
  host.relative = answering(versionsOf(found.relative));
  host.unrouted = versionsOf(found.unrouted);
  return host;
}

async function unparsed(compilation: Compilation): Promise<Unresolved[]> {
  const { snapshot } = compilation;
  const reason = 'This file does not parse, so its endpoints are not known.';
  const found: Unresolved[] = [];
  for (const path of await compilation.mentioning(ENDPOINT_WORDS)) {
    const { errorLine: line } = await snapshot.csharp(path);
    if (line && declaresEndpoints(await snapshot.text(path)))
      found.push({ path, line, reason, hides: { key: `${path} ${snapshot.files.get(path)}` } });
  }
  return found;
}
