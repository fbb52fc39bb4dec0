import { literal } from '../../aspnet/markers.js';
import type { Endpoint, Host, Template } from '../../aspnet/model.js';
import { routeKey } from '../../aspnet/routes.js';
import { cachedPerOwner } from '../../base/cache.js';
import { cached } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Violation } from '../finding.js';
import { memoize, type RuleContext } from '../rule.js';
import { suggestReplacing } from '../suggest.js';
import { reachedInventory } from './reach.js';

const MOST_SEGMENTS = 20;

const releasedRoutes = memoize(
  async (context) =>
    new Set(
      (await reachedInventory(context, context.released)).endpointVersions.map(({ endpoint }) =>
        routeKey(endpoint.route),
      ),
    ),
);

export async function isReleased(context: RuleContext, { route }: Endpoint): Promise<boolean> {
  return (await releasedRoutes(context)).has(routeKey(route));
}

/** An MVC convention may put anything before a controller's route; one that only respells tokens does not count. */
export function isRewritten({ startup }: Host, { style }: Endpoint): boolean {
  return (
    style === 'controller' &&
    [...startup.routeConventions.keys()].some((name) => name !== 'RouteTokenTransformerConvention')
  );
}

/** The fewest leading templates whose route satisfies `enough`: the last of them is where a finding belongs. */
export function leadingTemplates(
  { templates }: Endpoint,
  enough: (route: string) => boolean,
): { route: string; template: Template } | undefined {
  let route = '';
  for (const template of templates) {
    route = [route, template.route].filter(Boolean).join('/');
    if (enough(route)) return { route, template };
  }
  return undefined;
}

type Index = Record<'byTemplate' | 'byPrefix' | 'byOwner', ReadonlyMap<string, readonly Endpoint[]>>;

export const indexOf = cachedPerOwner((host: Host): Index => {
  const by = (keysOf: (endpoint: Endpoint) => string[]): Map<string, Endpoint[]> => {
    const found = new Map<string, Endpoint[]>();
    for (const endpoint of host.endpoints)
      for (const key of keysOf(endpoint)) cached(found, key, () => []).push(endpoint);
    return found;
  };
  return {
    byTemplate: by(({ templates }) => templates.map(({ path, line }) => `${path}:${line}`)),
    byPrefix: by(({ route }) =>
      routeKey(route)
        .split('/', MOST_SEGMENTS)
        .map((_, at, all) => all.slice(0, at + 1).join('/')),
    ),
    byOwner: by(({ owner }) => [owner]),
  };
});

export interface Reroute {
  readonly host: Host;
  readonly endpoint: Endpoint;
  readonly template: Template;
  /** The route up to the end of the template, as it is and as it should be. */
  readonly route: string;
  readonly right: string;
}

/** A released route must stay; any other can be edited. */
export async function rerouteRemedy(
  context: RuleContext,
  { host, endpoint, template, route, right }: Reroute,
  editable: boolean,
): Promise<Pick<Violation, 'remedy' | 'suggestion'>> {
  const { byTemplate, byPrefix } = indexOf(host);
  const sharing = byTemplate.get(`${template.path}:${template.line}`) ?? [];
  if ((await Promise.all(sharing.map((each) => isReleased(context, each)))).includes(true))
    return { remedy: `The route is released, so add ${code(right)} beside it and deprecate it.` };
  const taken = byPrefix.get(routeKey(right))?.some(({ owner }) => owner !== endpoint.owner);
  if (taken)
    return {
      remedy: `It belongs at ${code(right)}, which other endpoints use already: move it in with them, or give it a version of its own.`,
    };
  const text = rewritten(template, route, right);
  const alone = sharing.every(({ owner }) => owner === endpoint.owner) && template.route === route;
  const suggestion =
    editable && alone && template.literal
      ? await suggestReplacing(context.head, template.path, template.literal, literal(text))
      : undefined;
  return { remedy: `Use ${code(right)}.`, suggestion };
}

/** The new template keeps the old one's tokens where it can. */
function rewritten({ text }: Template, route: string, right: string): string {
  const [written, resolved] = [text.replace(/^~?\//, '').split('/'), route.split('/')];
  const segments = right.split('/').map((segment) => {
    const token = written.length === resolved.length ? written[resolved.indexOf(segment)] : undefined;
    return token ?? segment;
  });
  return `${/^~?\//.exec(text)?.[0] ?? ''}${segments.join('/')}`;
}
