import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { stringIn } from '../../csharp/tree/walk.js';
import { familyKey, segmentsOf, segmentVersion, standardSegment } from '../../aspnet/routes.js';
import type { Range } from '../../base/span.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { BoundFile } from '../../symbols/binding.js';
import { isRouteAttribute } from '../../symbols/http-verbs.js';
import { insertionAt, textIn, type TextEdit } from '../code/text.js';
import type { Selection } from '../versions/selection.js';
import type { Version } from '../../layout/spelling.js';
import { buildersBefore, isGroup, sitesIn, statementAt, type Site } from './sites.js';

/** An expression that gives a route, or a part of one. */
export interface RoutePlace extends Range {
  readonly route: string;
}

const ASP_VERSIONING = /apiVersion|NewVersionedApi/i;

/** A string literal, or a constant of the repository that holds one. */
export function routeAt(file: BoundFile, node: SyntaxNode | undefined): RoutePlace | undefined {
  if (!node) return undefined;
  const use = file.names.useOf(node);
  const local = use && file.localOf(use)?.node;
  const [member] = (use && file.membersOf(use)) ?? [];
  const value =
    local?.kind === 'declare'
      ? local.value
      : member?.value
        ? file.binder.index.snapshot.contents.expression(member.value)
        : node;
  const route = stringIn(value);
  return route === undefined ? undefined : { start: node.start, end: node.end, route };
}

/** The part of a minimal endpoint's route that has, or will have, the version. Undefined where that is not known. */
export function routePlaceOf({ file, call, statement }: Site): RoutePlace | undefined {
  const builders = buildersBefore(file, call);
  const groups = builders.filter(isGroup).reverse();
  const own = (file.membersOf(call) ?? []).length === 0 ? [call] : [];
  const statements = [statement, ...builders.flatMap(({ start }) => statementAt(file, start) ?? [])];
  const places = [...groups, ...own].map((each) => routeAt(file, each.call?.arguments[0]?.value));
  const known = places.filter((place) => place !== undefined);
  if (known.length < places.length || statements.some((each) => ASP_VERSIONING.test(textIn(file.text, each))))
    return undefined;
  const having = (test: (segment: string) => unknown): RoutePlace | undefined =>
    known.find(({ route }) => segmentsOf(route).some(test));
  return having(segmentVersion) ?? having(isApi) ?? known.find(({ route }) => segmentsOf(route).length > 0) ?? known[0];
}

/** Another of the endpoints is a later behaviour version of the same route, so that one is copied in its place. */
export function isSuperseded(site: Site, endpoints: readonly Site[]): boolean {
  const routeOf = ({ file, call }: Site): string =>
    [
      call.text,
      ...[...buildersBefore(file, call).filter(isGroup).reverse(), call].map(
        (each) => routeAt(file, each.call?.arguments[0]?.value)?.route ?? '',
      ),
    ].join('/');
  const route = routeOf(site);
  const { model, behavior } = versionIn(route);
  return endpoints
    .map(routeOf)
    .some(
      (other) =>
        familyKey(other) === familyKey(route) &&
        versionIn(other).model === model &&
        versionIn(other).behavior > behavior,
    );
}

/** Its method is handed a group, whose route its callers choose. */
export function isAddedToGroup(selection: Selection, { file, start, call }: Site): boolean {
  const member = selection.memberAt(file, start);
  const parameter = buildersBefore(file, call).at(-1);
  if (!member?.parameters.some(({ name }) => name === parameter?.text)) return false;
  return selection.references
    .toMember(member)
    .some((each) => sitesIn(each.file).some((site) => site.call === each.use));
}

function isApi(segment: string): boolean {
  return segment.toLowerCase() === 'api';
}

export function versionIn(route: string): Version {
  const { major = 0, minor = 0 } = segmentsOf(route).map(segmentVersion).find(Boolean) ?? {};
  return { model: major, behavior: minor };
}

/** `api/Pots` as `api/V1/Pots`. Slashes at its ends stay. */
export function versionedRoute(route: string, { model, behavior }: Version): string {
  const [, lead = '', body = '', trail = ''] = /^(~?\/)?(.*?)(\/?)$/.exec(route) ?? [];
  const segments = segmentsOf(body);
  const marker = standardSegment(model, behavior);
  const [spelled, api] = [segments.findIndex(segmentVersion), segments.findIndex(isApi)];
  if (spelled >= 0) segments[spelled] = marker;
  else segments.splice(api + 1, 0, ...(api < 0 ? ['api'] : []), marker);
  return lead + segments.join('/') + trail;
}

export function routeEdit({ start, end }: Range, route: string): TextEdit {
  return { start, end, text: `"${route}"` };
}

/** `V1`, or `V0_1`: a version as part of a name. */
export function versionSuffix({ model, behavior }: Version): string {
  return standardSegment(model, behavior).replace('.', '_');
}

/** Two routes cannot share a name, so the copy's names, and the links to them, get the version. */
export function routeNameEdits(file: BoundFile, uses: readonly NameUse[], version: Version): TextEdit[] {
  const names = uses
    .flatMap(({ text, call }) => {
      if (isRouteAttribute(text)) return call?.arguments.filter(({ name }) => name === 'Name') ?? [];
      return text === 'WithName' ? (call?.arguments.slice(0, 1) ?? []) : [];
    })
    .map(({ value }) => value);
  const written = new Set(names.map((name) => textIn(file.text, name)));
  const links = uses
    .flatMap(({ text, call }) =>
      /(?:At|To)Route$|^(?:RouteUrl|Link|Get\w+ByName)$/.test(text) ? (call?.arguments ?? []) : [],
    )
    .map(({ value }) => value)
    .filter((argument) => written.has(textIn(file.text, argument)));
  const suffix = versionSuffix(version);
  return [...names, ...links].map(({ end }) =>
    file.text[end - 1] === '"' ? insertionAt(end - 1, suffix) : insertionAt(end, ` + "${suffix}"`),
  );
}

/** The addresses that an action hands back, as in `Created($"/api/pots/{id}", pot)`. */
export function locationEdits(file: BoundFile, uses: readonly NameUse[], version: Version): TextEdit[] {
  return uses.flatMap(({ text, call }) => {
    const first = /^(?:Created|Accepted)$/.test(text) ? call?.arguments[0]?.value : undefined;
    const prefix = first && /^\$?"(\/?api\/(?:v[\d.]+\/)?)/i.exec(textIn(file.text, first));
    if (!first || !prefix?.[1]) return [];
    const end = first.start + prefix[0].length;
    return [{ start: end - prefix[1].length, end, text: versionedRoute(prefix[1], version) }];
  });
}
