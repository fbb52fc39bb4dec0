import { groupBy } from '../base/collections.js';
import { codeTokens, print } from '../csharp/code.js';
import { simpleName } from '../csharp/expressions.js';
import { hasVersion, sortVersions } from './api-version.js';
import { deprecationMarks, markerFrom, placed, type Placed } from './attributes.js';
import { claimsOfAttribute, isUnsettled, versionsOf, withRole } from './claims.js';
import type { Unresolved, VersionClaim } from './facts.js';
import type { Endpoint, Handler, VersionFault, Versions } from './model.js';
import { joinRoute } from './routes.js';
import { servedBy } from './served.js';
import { servicesBehind } from './services.js';
import type { Compilation } from '../symbols/compilation.js';
import { is, type Call } from './source/values.js';
import type { RouteBuilder, VersionSet } from './startup/route-builder.js';
import type { StartupRun } from './startup/run.js';

export interface Found {
  readonly endpoints: Endpoint[];
  readonly unrouted: Endpoint[];
  readonly faults: VersionFault[];
  readonly unresolved: Unresolved[];
}

interface Mapped {
  readonly chain: readonly RouteBuilder[];
  readonly call: Call;
  readonly route: string;
  readonly handler?: Handler & { readonly key: string };
  readonly attributes: readonly Placed[];
  readonly claims: readonly VersionClaim[];
  readonly set?: VersionSet;
}

async function handlerOf(compilation: Compilation, call: Call): Promise<Mapped['handler']> {
  const value = call.arguments.find(({ name }) => name === 'handler')?.value ?? call.values.at(-1);
  if (is(value, 'closure')) {
    const { routine, frame } = value;
    const { start, end } = routine.span;
    const fingerprint = print(codeTokens((await compilation.snapshot.text(frame.path)).slice(start, end)));
    const key = `${frame.path}:${start}`;
    return {
      ...routine,
      path: frame.path,
      type: frame.type,
      key,
      fingerprint,
      body: () => Promise.resolve(routine.body),
    };
  }
  const { member, type } = (is(value, 'methods') && value.overloads[0]) || {};
  if (!member) return undefined;
  const { path, parameters, attributes, body } = member;
  const key = `${path}:${member.nameSpan.start}`;
  const read: Handler['body'] = async () => (await compilation.routine(member))?.body;
  return {
    path,
    type,
    key,
    parameters,
    attributes,
    returnType: member.type,
    fingerprint: member.key + body,
    body: read,
  };
}

/** The minimal-API endpoints that the start-up code mapped. */
export async function minimalEndpoints(run: StartupRun): Promise<Found> {
  const { evaluator } = run;
  const found: Found = { endpoints: [], unrouted: [], faults: [], unresolved: [] };
  const all: Mapped[] = [];
  for (const builder of run.endpoints) {
    const [chain, call] = [builder.chain(), builder.origin];
    if (!call) continue;
    const templates = chain.map((each) => each.template());
    const known = templates.includes(undefined) ? templates.slice(0, templates.indexOf(undefined)) : templates;
    const route = joinRoute(...known.map((text) => text ?? ''));
    if (known.length < templates.length || !builder.methods()) {
      const written = (await evaluator.compilation.snapshot.text(call.path)).slice(call.span.start, call.span.end);
      const hides = { key: `${route} ${written.split(',')[0]}`, method: builder.methods()?.[0], prefix: route };
      found.unresolved.push({ path: call.path, line: call.line, reason: 'This route is computed at run time.', hides });
      continue;
    }
    const handler = await handlerOf(evaluator.compilation, call);
    const name = `${builder.methods()?.join()} ${route}`;
    const attributes = handler ? placed(handler.attributes, handler, name, name) : [];
    const own = await Promise.all(attributes.map((each) => claimsOfAttribute(evaluator, each.attribute, each)));
    const claims = [...chain.flatMap((each) => each.claims), ...own.flat()];
    all.push({
      chain,
      call,
      route,
      handler,
      attributes,
      claims,
      set: chain.findLast((each) => each.versionSet)?.versionSet,
    });
  }
  for (const members of groupBy(all, ({ set }) => set).values()) {
    const everyClaim = [...(members[0].set?.claims ?? []), ...new Set(members.flatMap(({ claims }) => claims))];
    for (const mapped of members) found.endpoints.push(...(await endpointsOf(run, mapped, everyClaim, found)));
  }
  return found;
}

async function endpointsOf(
  run: StartupRun,
  mapped: Mapped,
  everyClaim: readonly VersionClaim[],
  found: Found,
): Promise<Endpoint[]> {
  const { chain, call, route, handler } = mapped;
  const templates = chain.flatMap((each) => {
    const [text = '', { path, line } = call] = [each.template(), each.origin];
    return text ? [{ path, line, text, route: joinRoute(text) }] : [];
  });
  const owner = joinRoute(...chain.slice(0, -1).map((each) => each.template() ?? '')) || route;
  const marks = await deprecationMarks(run.evaluator, mapped.attributes);
  const metadata = (name: string): { given: Parameters<typeof markerFrom>[0]; call: Call } | undefined => {
    const entry = chain
      .flatMap((each) => each.metadata)
      .findLast(({ value }) => is(value, 'instance') && simpleName(value.type) === name);
    const fields = is(entry?.value, 'instance') ? [...entry.value.fields] : [];
    return entry && { call: entry.call, given: fields.map(([field, value]) => ({ name: field, value })) };
  };
  const [marker, obsolete] = [metadata('DeprecatedApiAttribute'), metadata('ObsoleteAttribute')];
  const methods = chain.at(-1)?.methods() ?? [];
  const name = `${methods.join(', ')} ${route || '/'}`;
  const about = ({ path, line }: Call): Omit<Placed, 'attribute' | 'name'> => {
    const subject = chain.at(-1)?.metadata.length ? name : owner;
    return { path, line, key: subject, subject };
  };
  const versions = versionsOfEndpoint(run, mapped, everyClaim, { ...found, owner, action: name });
  return methods.map((method) => ({
    path: call.path,
    line: call.line,
    method,
    route,
    templates,
    style: 'minimal',
    owner,
    name,
    handler,
    conventions: chain.flatMap((each) => each.conventions),
    versions,
    marker: marks.marker ?? (marker && markerFrom(marker.given, about(marker.call))),
    obsolete: marks.obsolete ?? (obsolete && about(obsolete.call)),
    filters: [...marks.filters, ...chain.flatMap((each) => each.filters), handler?.key ?? ''],
    services: servicesBehind(route, '', handler?.parameters ?? [], handler?.fingerprint ?? ''),
    conditional: chain.some((each) => each.origin?.conditional),
    constrained: chain.some((each) => each.constrained),
    validates: false,
  }));
}

function versionsOfEndpoint(
  { startup }: StartupRun,
  { chain, call, claims, set }: Mapped,
  everyClaim: readonly VersionClaim[],
  { faults, unresolved, owner, action }: Found & { owner: string; action: string },
): Versions {
  const fault = (kind: VersionFault['kind'], claim?: VersionClaim): void => {
    const { path, line } = claim ?? call;
    faults.push({ kind, path, line, owner, claim, action: kind === 'undeclared' ? action : undefined });
  };
  const unknown: Versions = { state: 'unknown', served: [], reports: undefined };
  const own = [...(set?.claims ?? []), ...claims];
  for (const claim of own) if (claim.invalid !== undefined) fault('invalid', claim);
  const computed = own.find((claim) => isUnsettled(claim) && claim.invalid === undefined);
  const doubt = chain.find((each) => each.doubt)?.doubt ?? set?.doubt;
  if (computed)
    unresolved.push({ path: computed.path, line: computed.line, reason: 'This version is computed at run time.' });
  if (doubt) unresolved.push(doubt);
  if (own.some(isUnsettled) || (doubt && !set) || set?.doubt) return unknown;
  if (!set) {
    if (claims.length === 0) return { state: 'unversioned', served: [], reports: false };
    if (startup.entry) fault('no-set', claims[0]);
    return unknown;
  }
  if (!startup.versioning && !startup.servicesDoubt(call.path)) fault('unregistered', own[0]);
  if (withRole(own, 'neutral').length > 0) return { state: 'neutral', served: [], reports: false };

  const declared = withRole(everyClaim, 'supported', 'deprecated');
  const fallback =
    withRole(set.shared ? everyClaim : set.claims, 'supported', 'deprecated').length > 0
      ? undefined
      : startup.defaultVersion.value;
  const implemented = [...versionsOf(declared), ...(fallback ? [fallback] : [])];
  const stray = withRole(claims, 'mapped').filter(({ version }) => version && !hasVersion(implemented, version));
  if (!doubt && !everyClaim.some(isUnsettled) && (!fallback || startup.settled(startup.defaultVersion)))
    for (const claim of stray) fault('undeclared', claim);
  const served = servedBy(
    claims.filter((claim) => !stray.includes(claim)),
    set.claims,
    everyClaim,
    fallback,
  );
  if (served.length === 0) return unknown;
  const group = {
    name: set.name,
    supported: sortVersions([
      ...versionsOf(withRole(everyClaim, 'supported', 'advertised')),
      ...(fallback ? [fallback] : []),
    ]),
    deprecated: sortVersions(versionsOf(withRole(everyClaim, 'deprecated', 'advertised-deprecated'))),
    erasedBy: [],
  };
  const reports =
    set.reports || chain.some((each) => each.reports) || (doubt ? undefined : startup.settled(startup.reports));
  return { state: 'versioned', served, group, reports };
}
