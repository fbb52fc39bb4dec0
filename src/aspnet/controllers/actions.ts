import { once } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { deprecationAttributes } from '../attributes.js';
import { methodHandler } from '../handlers.js';
import type { Endpoint, Versions } from '../model.js';
import { joinRoute, UNKNOWN_PREFIX, withStandardConstraint } from '../routes.js';
import { servicesBehind, type Dependency } from '../services.js';
import type { ReadContext } from '../styles/style.js';
import type { NameGroup } from './collate.js';
import type { ConventionalRoute } from './conventional.js';
import type { Declared } from './declared.js';
import type { Action, Controller } from './discover.js';
import { routesOf, type ActionRoute, type Routing } from './routing.js';

export interface NamedController extends Declared {
  /** The value of `[controller]`. */
  readonly name: string;
  readonly groupName: string;
}

// Attributes of the framework and of common packages that take no part in choosing an action.
const NO_CONSTRAINT =
  /^(?:Route|Http[A-Z]\w+|AcceptVerbs|Api\w+|\w*ApiVersions?|Controller\w*|ActionName|Area|Produces\w*|Authorize|AllowAnonymous|Obsolete|DeprecatedApi|InvisibleApi|Swagger\w+|OpenApi\w+|Endpoint\w+|Tags|Enable\w+|Disable\w+|\w+Cache|\w+Filter|\w*Anti[fF]orgeryToken|Request\w+|SuppressMessage|ExcludeFromCodeCoverage)$/;

const UNKNOWN_VERSIONS: Versions = { state: 'unknown', served: [], reports: undefined };

function rendersView({ member }: Action): boolean {
  return /\b(?:Partial)?View\(/.test(member.body);
}

function dependenciesOf({ baseClasses }: Controller): Dependency[] {
  return baseClasses
    .flatMap((owner) => [...owner.members.values()])
    .flatMap((each): readonly Dependency[] =>
      each.kind === 'constructor' ? each.parameters : each.kind === 'method' ? [] : [each],
    );
}

/** Adds the endpoints of a controller's actions to what the host has found. */
export async function actionEndpoints(
  host: ReadContext,
  declared: NamedController,
  group: NameGroup,
  { conventions, transform }: Routing,
): Promise<void> {
  const { compilation, evaluator, startup, library, found } = host;
  const { controller } = declared;
  const { type, baseClasses } = controller;
  const validates =
    controller.isApi || library.apiAssemblies.has(compilation.snapshot.projectOf(type.path)?.folder ?? '');
  const hasPages = !validates && controller.actions.some(rendersView);
  const dependencies = once(() => dependenciesOf(controller));
  const usable = validates || controller.odata ? [] : conventions.filter(({ pattern }) => pattern !== undefined);

  for (const action of controller.actions) {
    const { member } = action;
    const name = `${type.name}.${member.name}`;
    const actionName = startup.keepsAsyncSuffix ? member.name : member.name.replace(/(?<=.)Async$/, '');
    const routes = await routesOf(
      evaluator,
      controller,
      action,
      { controller: declared.name, action: actionName },
      { conventions: usable, transform },
    );
    noteUnresolved(host, controller, action, routes, conventions);
    const attributes = [...action.levels, ...controller.levels].flat();
    const deprecation = await deprecationAttributes(evaluator, attributes);
    const own = methodHandler(compilation, action);
    const handler = { ...own, attributes: attributes.filter(({ given }) => !given).map(({ attribute }) => attribute) };
    const known = routes.some(({ route, relative }) => (route ?? relative) !== undefined);
    const versions = known ? group.versionsOf(declared, action) : UNKNOWN_VERSIONS;
    const endpointAt = ({ method, templates, ordered, conventional }: ActionRoute, route: string): Endpoint => ({
      ...deprecation,
      path: member.path,
      line: member.nameSpan.line,
      method,
      route: withStandardConstraint(route, startup.constraintName),
      templates,
      style: 'controller',
      owner: type.fullName,
      name,
      declaration: member.span,
      handler,
      conventions: [],
      versions,
      get services() {
        return servicesBehind(
          route,
          declared.groupName.replace(/V$/, ''),
          [...dependencies(), ...member.parameters],
          member.body,
        );
      },
      mappedThrough: baseClasses,
      page: hasPages && (conventional || rendersView(action)),
      conditional: member.condition !== '' || type.parts[0].facts.condition !== '',
      constrained: ordered || attributes.some((each) => !NO_CONSTRAINT.test(each.name)),
      validates,
    });
    for (const each of routes) {
      if (each.route !== undefined) found.endpoints.push(endpointAt(each, each.route));
      else if (each.relative) found.relative.push({ ...endpointAt(each, each.relative), relativeTo: type.fullName });
    }
    const [first] = known ? [] : routes;
    if (first && (deprecation.marker ?? !first.conventional)) {
      const routing = handler.attributes.filter((each) => /^Http|Route|ApiVersion/.test(each.name));
      const written = [
        type.fullName,
        member.name,
        ...routing.flatMap((each) => each.arguments.map((given) => given.code)),
      ];
      found.unrouted.push({
        ...endpointAt(first, name),
        routeCode: first.conventional ? undefined : written.join(' '),
      });
    }
  }
}

function noteUnresolved(
  { startup, found }: ReadContext,
  controller: Controller,
  { member }: Action,
  routes: readonly ActionRoute[],
  conventions: readonly ConventionalRoute[],
): void {
  const { type, odata } = controller;
  for (const { method, route, relative, templates, conventional } of routes) {
    if (route !== undefined) continue;
    const hides = { key: `${type.fullName}.${member.name} ${relative ?? ''}`, method };
    if (!conventional) {
      const [first] = templates;
      const prefix =
        first?.line === controller.levels[0]?.find(({ name }) => name === 'Route')?.line ? first?.route : '';
      const compared = relative ? ', so only its verb and its own template are compared' : '';
      found.unresolved.push({
        path: member.path,
        line: member.nameSpan.line,
        reason: `The route of ${code(`${type.name}.${member.name}`)} depends on code that is not in this repository's source${compared}.`,
        hides: {
          ...hides,
          relativeTo: relative && type.fullName,
          prefix: relative ? '' : joinRoute(prefix ?? ''),
          suffix: relative?.slice(UNKNOWN_PREFIX.length + 1),
        },
      });
    } else if (odata || startup.unresolvedPipeline('') || conventions.some(({ pattern }) => pattern === undefined)) {
      const reason = `${code(type.name)} has actions without an attribute route, and the conventional routes that reach them are not known.`;
      found.unresolved.push({ path: type.path, line: type.line, reason, hides });
    }
  }
}
