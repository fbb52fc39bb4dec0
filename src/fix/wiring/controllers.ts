import { hasVersionParameter, segmentsOf, segmentVersion } from '../../aspnet/routes.js';
import type { AttributeFacts } from '../../csharp/facts.js';
import type { Range } from '../../base/span.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, BoundFile } from '../../symbols/binding.js';
import { isHttpVerb } from '../../symbols/http-verbs.js';
import { attributeRemoval, lineAbove, removal, textIn, withComments, type TextEdit } from '../code/text.js';
import { holdsRoute } from '../versions/kinds.js';
import type { Version } from '../../layout/spelling.js';
import {
  locationEdits,
  routeAt,
  routeEdit,
  routeNameEdits,
  routePlaceOf,
  versionedRoute,
  type RoutePlace,
} from './routes.js';
import { sitesIn } from './sites.js';

/** The places in one file that say where a controller answers. */
export function routePlacesIn(file: BoundFile, controller: TypeSymbol): RoutePlace[] {
  const own = file.types.filter(({ fullName }) => fullName === controller.fullName);
  const templates = (attributes: readonly AttributeFacts[]): RoutePlace[] =>
    attributes.filter(isRoute).flatMap((attribute) => templateOf(file, attribute) ?? []);
  const hasPrefix = prefixOf(file.binder, controller) !== undefined;
  const ofActions = templates(own.flatMap(({ members }) => members.flatMap(({ attributes }) => attributes)));
  const configured = file.uses.flatMap(({ text, role, call, start }) =>
    role === 'simple' && (isHttpVerb(text) || text === 'Routes') && file.memberAt(start)?.name === 'Configure'
      ? (call?.arguments ?? []).flatMap(({ value }) => routeAt(file, value) ?? [])
      : [],
  );
  const mapped = sitesIn(file).flatMap((site) => (site.kind === 'endpoint' ? (routePlaceOf(site) ?? []) : []));
  const all = [
    ...templates(own.flatMap(({ attributes }) => attributes)),
    ...ofActions.filter(({ route }) => !hasPrefix || /^~?\//.test(route)),
    ...configured,
    ...mapped,
  ];
  return [...new Map(all.map((place) => [place.start, place])).values()];
}

/** The route of the class, or the one that it inherits, with the controller's name filled in. */
export function prefixOf(binder: Binder, controller: TypeSymbol): { route: string; isInherited: boolean } | undefined {
  for (const type of binder.withAncestors(controller)) {
    for (const { file, facts } of binder.declarationsOf(type)) {
      const [place] = facts.attributes.filter(isRoute).flatMap((attribute) => templateOf(file, attribute) ?? []);
      if (place) return { route: withName(place.route, controller), isInherited: type !== controller };
    }
  }
  return undefined;
}

/** Every route of a controller that will have the version. None when they cannot be read. */
export function routesOf(binder: Binder, controller: TypeSymbol): string[] {
  const prefix = prefixOf(binder, controller);
  const places = binder.declarationsOf(controller).flatMap(({ file }) => routePlacesIn(file, controller));
  return [...(prefix?.isInherited ? [prefix.route] : []), ...places.map(({ route }) => withName(route, controller))];
}

/** Moves a controller's routes to a version. */
export function controllerEdits(file: BoundFile, controller: TypeSymbol, version: Version): TextEdit[] {
  const { binder } = file;
  const declared = apiVersionEdits(file, controller, version);
  const isDeclared = binder.merged(controller)?.attributes.some(({ name }) => name === 'ApiVersion');
  const next = (route: string): string => {
    const named = withName(route, controller);
    const keeps = hasVersionParameter(route) || (isDeclared && !segmentsOf(route).some(segmentVersion));
    return keeps ? named : versionedRoute(named, version);
  };
  const prefix = prefixOf(binder, controller);
  const main =
    file.path === controller.path ? file.types.find(({ fullName }) => fullName === controller.fullName) : undefined;
  const { uses } = file;
  return [
    ...declared,
    ...routePlacesIn(file, controller).map((place) => routeEdit(place, next(place.route))),
    ...(prefix?.isInherited && main ? [lineAbove(file.text, main.span.start, `[Route("${next(prefix.route)}")]`)] : []),
    ...routeNameEdits(file, uses, version),
    ...locationEdits(file, uses, version),
  ];
}

/** Under Asp.Versioning, the copy serves the version after the newest one, with that one's actions. */
function apiVersionEdits(file: BoundFile, controller: TypeSymbol, { behavior }: Version): TextEdit[] {
  const numberOf = ({ arguments: given }: AttributeFacts): number[] =>
    given
      .filter(({ name }) => !name)
      .flatMap(({ code }) => code.match(/\d+/g) ?? [])
      .map(Number);
  const declared = (file.binder.merged(controller)?.attributes ?? [])
    .filter(({ name }) => name === 'ApiVersion')
    .map(numberOf);
  const [major, minor = 0] = declared.sort(([a = 0, b = 0], [c = 0, d = 0]) => c - a || d - b)[0] ?? [];
  if (major === undefined) return [];
  const next = behavior > 0 ? `${major}.${minor + 1}` : `${major + 1}.0`;
  const isNewest = (attribute: AttributeFacts): boolean =>
    numberOf(attribute)[0] === major && (numberOf(attribute)[1] ?? 0) === minor;
  const moved = (attribute: AttributeFacts): TextEdit =>
    isNewest(attribute)
      ? { ...attribute.span, text: `${textIn(file.text, attribute.span).replace(/\([^]*/, '')}("${next}")` }
      : attributeRemoval(file.text, attribute.span);
  return file.types.flatMap(({ attributes, members }) => [
    ...attributes.filter(({ name }) => name === 'ApiVersion').map(moved),
    ...members.flatMap(({ attributes: own, span }) => {
      const mapped = own.filter(({ name }) => name === 'MapToApiVersion');
      return mapped.length === 0 || mapped.some(isNewest)
        ? mapped.map(moved)
        : [removal(file.text, withComments(file.text, span))];
    }),
  ]);
}

function isRoute({ name }: AttributeFacts): boolean {
  return holdsRoute(name);
}

function templateOf(file: BoundFile, { span }: { readonly span: Range }): RoutePlace | undefined {
  const given = file.usesIn(span).find(({ call }) => call)?.call?.arguments ?? [];
  return routeAt(file, given.find(({ name }) => name === undefined || name === 'template')?.value);
}

/** The copy has another name, so `[controller]` is spelt out. */
function withName(route: string, { name }: TypeSymbol): string {
  return route.replace(/\[controller\]/gi, name.replace(/Controller$/, ''));
}
