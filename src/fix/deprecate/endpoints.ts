import { endpointName } from '../../aspnet/endpoint-versions.js';
import { deprecatedApiMarker, MARKER_NAMESPACE, type Notice } from '../../aspnet/markers.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { familyKey, standardRoute, withVersion } from '../../aspnet/routes.js';
import { groupBy, unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import { deprecationRemedy } from '../../rules/api/deprecation-remedy.js';
import { lineAbove } from '../code/text.js';
import { deprecateApiVersions } from './api-versioning.js';
import type { Edits } from './edits.js';
import { provideMiddleware } from './middleware.js';
import { isSameVersion, viewOf, type Code, type OldVersion } from './old-versions.js';
import { OwnFilters } from './own-filters.js';

export interface OldEndpoint {
  readonly endpointVersion: EndpointVersion;
  readonly old: OldVersion;
}

export interface Announcement extends Required<Pick<Notice, 'sunset' | 'link'>> {
  /** Writes only Attrify's attribute and middleware. For the other endpoints it gives the text to paste. */
  readonly onlyAttrify: boolean;
}

/** Makes each endpoint send the headers, in the way that its host uses. Gives what is left to do once the edits are written. */
export async function deprecateEndpoints(
  source: Code,
  edits: Edits,
  endpoints: readonly OldEndpoint[],
  announcement: Announcement,
): Promise<(() => Promise<void>)[]> {
  const { fix } = source;
  const { sunset, link, onlyAttrify } = announcement;
  const filters = new OwnFilters(source, edits);
  const wirings: (() => Promise<void>)[] = [];
  for (const [host, inHost] of groupBy(endpoints, ({ endpointVersion }) => endpointVersion.host)) {
    const all = inHost.map(({ endpointVersion }) => endpointVersion);
    let rest: readonly OldEndpoint[] = inHost;
    const mark = (how: string, tryToMark: (each: OldEndpoint) => boolean): OldEndpoint[] => {
      const marked = rest.filter(tryToMark);
      rest = rest.filter((each) => !marked.includes(each));
      if (marked.length > 0) fix.log.done.push(`Marked ${namesOf(marked)} ${how}, with a sunset on ${sunset}.`);
      return marked;
    };
    const withPolicy = onlyAttrify ? [] : deprecateApiVersions(edits, all, announcement);
    mark('by a policy of Asp.Versioning', ({ endpointVersion }) => withPolicy.includes(endpointVersion));

    const wire = await provideMiddleware(fix, host);
    const withMarker = mark('`[DeprecatedApi]`', (each) => {
      const { endpoint, served } = each.endpointVersion;
      if (!wire || !endpoint.declaration || endpoint.style === 'fast-endpoints') return false;
      if (!isUnshared(each.endpointVersion, all) || (onlyAttrify && served && served.source !== 'default'))
        return false;
      const file = edits.file(endpoint.path);
      const marker = deprecatedApiMarker({ sunset, link, successor: successorOf(each).route });
      edits.add(file, lineAbove(file.text, edits.offsetOf(file, endpoint.declaration), marker), MARKER_NAMESPACE);
      return true;
    });
    if (wire && withMarker.length > 0) wirings.push(wire);
    if (!onlyAttrify)
      mark(
        'by a filter',
        ({ endpointVersion }) => isUnshared(endpointVersion, all) && filters.add(endpointVersion, announcement),
      );

    for (const each of rest) leaveUnmarked(source, each, rest, announcement);
    const unserved = inHost.filter((each) => !rest.includes(each) && !successorOf(each).isServed);
    for (const [each] of groupBy(unserved, ({ endpointVersion }) => endpointVersion.endpoint.path).values()) {
      const { path, line } = each.endpointVersion.endpoint;
      const then = withMarker.includes(each)
        ? 'from then on the deprecated endpoints answer 410'
        : 'its clients have nothing to move to';
      const message = `Serve ${code(successorOf(each).route)} well before ${sunset}: ${then}.`;
      fix.log.left.push({ kind: 'deprecation', path, line, message });
    }
  }
  return wirings;
}

function namesOf(endpoints: readonly OldEndpoint[], most?: number): string {
  return listOf(unique(endpoints.map(({ endpointVersion }) => code(endpointName(endpointVersion)))), most);
}

/** The same route in the newest version; without one, the route that The Standard would give it. */
function successorOf({ endpointVersion: { host, endpoint }, old }: OldEndpoint): { route: string; isServed: boolean } {
  const { entity, newest } = old;
  const next = entity.endpoints
    .filter(({ version }) => isSameVersion(version, newest))
    .map(({ endpointVersion }) => endpointVersion)
    .find((each) => each.host === host && familyKey(each.endpoint.route) === familyKey(endpoint.route));
  return next
    ? { route: withVersion(next.endpoint.route, next.served?.version), isServed: true }
    : { route: standardRoute(endpoint.route, newest.model, newest.behavior), isServed: false };
}

/** Its action, or its `Map…` call, serves nothing but the given endpoints, and has no marker yet. */
function isUnshared({ host, endpoint }: EndpointVersion, all: readonly EndpointVersion[]): boolean {
  const isSibling = ({ endpoint: { path, line, declaration } }: EndpointVersion): boolean =>
    path === endpoint.path &&
    (declaration ? declaration.start === endpoint.declaration?.start : line === endpoint.line);
  return !endpoint.marker && host.endpointVersions.filter(isSibling).every((sibling) => all.includes(sibling));
}

/** One step for each controller, which names all of its actions. */
function leaveUnmarked(
  { fix }: Code,
  unmarked: OldEndpoint,
  all: readonly OldEndpoint[],
  announcement: Announcement,
): void {
  const { endpointVersion } = unmarked;
  const { path, line, owner } = endpointVersion.endpoint;
  const siblings = all.filter((each) => each.endpointVersion.endpoint.owner === owner);
  const context = viewOf(fix, path)?.context;
  if (!context || siblings[0] !== unmarked) return;
  const notice = { ...announcement, successor: successorOf(unmarked).route };
  const { remedy, snippet } = deprecationRemedy(context, endpointVersion, notice.successor, notice);
  const [are, each] = siblings.length > 1 ? ['are superseded, and were', 'For each: '] : ['is superseded, and was', ''];
  fix.log.left.push({
    kind: 'deprecation',
    blocks: announcement.onlyAttrify ? undefined : 'announcing',
    path,
    line,
    message: `${namesOf(siblings, siblings.length)} ${are} not marked. ${each}${remedy.replace(/, with your own (?:date and )?link/, '')}`,
    snippet,
  });
}
