import { deprecatedApiMarker, LINK_PLACEHOLDER, MARKER_NAMESPACE } from '../aspnet/markers.js';
import type { EndpointVersion } from '../aspnet/model.js';
import { isAnnounced, endpointName } from '../aspnet/endpoint-versions.js';
import { familyKey, standardRoute } from '../aspnet/routes.js';
import { endpointsOfVersion } from '../aspnet/superseded.js';
import { groupBy, unique } from '../base/collections.js';
import { code, listOf } from '../base/wording.js';
import { layoutOf } from '../layout/layout.js';
import { compareNames } from '../layout/names.js';
import { deprecationMissing } from '../rules/api/deprecation-missing.js';
import { deprecationRemedy, noticeFor } from '../rules/api/deprecation-remedy.js';
import { mayHaveEndpoints } from '../aspnet/web-projects.js';
import { newVersions } from '../rules/layout/subjects.js';
import { findSuppression } from '../rules/suppressions.js';
import { requireParsed } from './code/source.js';
import { applyEdits, lineAbove, lineStart } from './code/text.js';
import { usingInsertions } from './code/usings.js';
import type { EntityScope } from './deprecation-scope.js';
import { provideMiddleware } from './middleware.js';
import type { PackageView, FixContext } from './context.js';

interface Superseded {
  readonly endpointVersion: EndpointVersion;
  /** The route of the version that follows it. */
  readonly successor: string;
}

/** Puts `[DeprecatedApi]` on the endpoints of superseded services. Where that would send no header, it says what to write. */
export async function deprecateEndpoints(fix: FixContext, inScope: EntityScope, link: string): Promise<void> {
  for (const view of fix.packages.filter(({ head }) => mayHaveEndpoints(head))) {
    const all = await supersededEndpoints(view, inScope);
    const markable = all.filter(({ endpointVersion }) => takesMarker(endpointVersion, all));
    const marked: Superseded[] = [];
    const wirings: (() => Promise<void>)[] = [];
    for (const [host, endpointVersions] of groupBy(markable, ({ endpointVersion }) => endpointVersion.host)) {
      const wire = await provideMiddleware(fix, host);
      if (!wire) continue;
      marked.push(...endpointVersions);
      wirings.push(wire);
    }
    for (const [path, endpointVersions] of groupBy(marked, ({ endpointVersion }) => endpointVersion.endpoint.path))
      await addMarkers(fix, view, path, endpointVersions, link);
    for (const wire of wirings) await wire();

    const rest = all.filter((each) => !marked.includes(each));
    for (const [{ endpointVersion, successor }] of groupBy(
      rest,
      (each) => each.endpointVersion.endpoint.owner,
    ).values()) {
      const { remedy, snippet } = deprecationRemedy(view.context, endpointVersion, successor);
      fix.log.left.push({
        kind: 'deprecation',
        path: endpointVersion.endpoint.path,
        line: endpointVersion.endpoint.line,
        message: `${code(endpointName(endpointVersion))} is superseded, and was not marked. ${remedy.replace(', with your own link', '')}`,
        snippet: snippet?.replace(LINK_PLACEHOLDER, () => link),
      });
    }
  }
}

async function supersededEndpoints({ context, head }: PackageView, inScope: EntityScope): Promise<Superseded[]> {
  const found = new Map<EndpointVersion, Superseded>();
  const versions = (await newVersions(context)).filter(
    ({ type, name }) => type.role === 'service' && inScope(name.entity),
  );
  for (const next of versions.sort((left, right) => compareNames(left.name, right.name))) {
    const olds = (await layoutOf(head).family(next)).filter(({ name }) => compareNames(name, next.name) < 0);
    for (const { host, endpoint } of (
      await Promise.all(olds.map(({ name }) => endpointsOfVersion(head, name)))
    ).flat()) {
      const layers = endpoint.services.filter(({ entity }) => entity === next.name.entity).map(({ layer }) => layer);
      if (layers.length > 0 && !layers.includes(next.name.layer)) continue;
      if ((await findSuppression(deprecationMissing, { key: '', path: endpoint.path }, context, '')).suppression)
        continue;
      const successor = standardRoute(endpoint.route, next.name.model, next.name.behavior);
      for (const endpointVersion of host.endpointVersions.filter(
        (each) => each.endpoint === endpoint && !isAnnounced(each),
      ))
        found.set(endpointVersion, { endpointVersion, successor });
    }
  }
  return [...found.values()];
}

/** Its action serves only superseded routes, and Asp.Versioning is not in charge of its version. */
function takesMarker({ host, endpoint, served }: EndpointVersion, all: readonly Superseded[]): boolean {
  const { path, declaration } = endpoint;
  const siblings = host.endpointVersions.filter(
    (each) => each.endpoint.path === path && each.endpoint.declaration?.start === declaration?.start,
  );
  return (
    declaration !== undefined &&
    (!served || served.source === 'default') &&
    siblings.every((sibling) => all.some(({ endpointVersion }) => endpointVersion === sibling))
  );
}

async function addMarkers(
  { draft, log, binder }: FixContext,
  { context, head }: PackageView,
  path: string,
  endpointVersions: readonly Superseded[],
  link: string,
): Promise<void> {
  const source = requireParsed((await binder()).parse(path, draft.text(path)));
  const stored = await head.text(path);
  const lines = source.text.split(/(?<=\n)/);
  const edits = [
    ...groupBy(endpointVersions, ({ endpointVersion }) => endpointVersion.endpoint.declaration?.start).values(),
  ].map(([{ endpointVersion, successor }]) => {
    // The file on disk may have other line ends than the one that was read, so its offsets differ.
    const { start = 0, line = 1 } = endpointVersion.endpoint.declaration ?? {};
    const offset = lines.slice(0, line - 1).join('').length + start - lineStart(stored, start);
    return lineAbove(source.text, offset, deprecatedApiMarker({ ...noticeFor(context, successor), link }));
  });
  const imported = source.usings.some(({ target }) => target === MARKER_NAMESPACE);
  draft.write(
    path,
    applyEdits(source.text, [...edits, ...usingInsertions(source, imported ? [] : [MARKER_NAMESPACE])]),
  );

  const { sunset } = noticeFor(context);
  const names = listOf(unique(endpointVersions.map(({ endpointVersion }) => code(endpointName(endpointVersion)))));
  log.done.push(`Marked ${names} \`[DeprecatedApi]\`, with a sunset on ${sunset}.`);
  const unserved = endpointVersions.find(({ endpointVersion: { host, endpoint }, successor }) =>
    host.endpoints.every(({ route }) => familyKey(route) !== familyKey(successor) || route === endpoint.route),
  );
  if (unserved) {
    const message = `Serve ${code(unserved.successor)} well before ${sunset}: from then on the deprecated endpoints answer 410.`;
    log.left.push({ kind: 'deprecation', path, line: unserved.endpointVersion.endpoint.line, message });
  }
}
