import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { deprecationMarks, type Placed } from '../attributes.js';
import type { Endpoint, Handler, Versions } from '../model.js';
import { joinRoute } from '../routes.js';
import { servicesBehind, type Dependency } from '../services.js';
import { NameGroup } from './collate.js';
import { declaredVersions, derivedAttribute, type Declared, type ControllerContext } from './declared.js';
import { discoverControllers, type Action, type Controller } from './discover.js';
import { firstText, routesOf, type ActionRoute } from './routing.js';

interface Named extends Declared {
  /** The value of `[controller]`. */
  readonly name: string;
  readonly groupName: string;
}

// Attributes of the framework and of common packages that take no part in choosing an action.
const NO_CONSTRAINT =
  /^(?:Route|Http[A-Z]\w+|AcceptVerbs|Api\w+|\w*ApiVersions?|Controller\w*|ActionName|Area|Produces\w*|Authorize|AllowAnonymous|Obsolete|DeprecatedApi|InvisibleApi|Swagger\w+|OpenApi\w+|Endpoint\w+|Tags|Enable\w+|Disable\w+|\w+Cache|\w+Filter|\w*Anti[fF]orgeryToken|Request\w+|SuppressMessage|ExcludeFromCodeCoverage)$/;

async function named(around: ControllerContext, declared: Declared): Promise<Named> {
  const { type, levels } = declared.controller;
  const { startup, library, evaluator } = around;
  const verbatim = await firstText(evaluator, levels[0] ?? [], 'ControllerName');
  const plain = type.name.replace(/(?<=.)Controller$/i, '');
  const stripped = startup.naming === 'original' ? plain : plain.replace(/(?<=\D)\d{1,20}$/, '');
  const renames = declared.state !== 'off' && library.release >= 5 && startup.naming === 'default';
  return { ...declared, name: verbatim ?? (renames ? stripped : plain), groupName: verbatim ?? stripped };
}

/** Adds the endpoints of every controller to `around.found`. */
export async function controllerEndpoints(around: ControllerContext): Promise<void> {
  const controllers = await discoverControllers(around.evaluator.compilation, around.found.unresolved);
  const all: Named[] = [];
  for (const controller of controllers) all.push(await named(around, await declaredVersions(around, controller)));
  for (const members of groupBy(all, ({ groupName }) => groupName.toLowerCase()).values()) {
    const group = new NameGroup(around, members[0].groupName, members);
    for (const each of members) {
      const { type, unknownBase, actions } = each.controller;
      for (const action of actions)
        around.found.endpoints.push(...(await actionEndpoints(around, each, action, group)));
      if (!unknownBase) continue;
      const reason = `${code(type.name)} derives from ${code(unknownBase)}, which is not in this repository's source and may add routes or actions.`;
      around.found.unresolved.push({
        path: type.path,
        line: type.line,
        reason,
        hides: { key: `${type.fullName} ${unknownBase}` },
      });
    }
  }
}

async function actionEndpoints(
  around: ControllerContext,
  declared: Named,
  action: Action,
  group: NameGroup,
): Promise<Endpoint[]> {
  const { evaluator, startup, found } = around;
  const { controller } = declared;
  const { type } = controller;
  const { member } = action;
  const attributes = [...action.levels, ...controller.levels].flat();
  const actionName = startup.keepsAsyncSuffix ? member.name : member.name.replace(/(?<=.)Async$/, '');
  const routes = await routesOf(evaluator, controller, action, { controller: declared.name, action: actionName });
  const custom = await derivedAttribute(evaluator, attributes, /^(?:Route|Http\w+)Attribute$|^IRouteTemplateProvider$/);
  const place = { path: member.path, line: member.nameSpan.line };
  const name = `${type.name}.${member.name}`;
  noteGaps(around, controller, action, routes, custom);
  const known = custom ? [] : routes.filter(({ route, conventional }) => route !== undefined && !conventional);
  const marks = await deprecationMarks(evaluator, attributes);
  if (known.length === 0 && !marks.marker) return [];

  const written = attributes.map(({ attribute }) => attribute);
  const handler: Handler = {
    path: member.path,
    type: action.type,
    parameters: member.parameters,
    returnType: member.type,
    attributes: written,
    fingerprint: [
      member.type,
      member.key,
      member.body,
      ...member.attributes.map((each) => each.name + each.arguments.map(({ code }) => code).join()),
    ].join(' '),
    body: async () => (await evaluator.compilation.routine(member))?.body,
  };
  const dependencies = controller.baseClasses
    .flatMap((owner) => [...owner.members.values()])
    .flatMap((each): readonly Dependency[] =>
      each.kind === 'constructor' ? each.parameters : each.kind === 'method' ? [] : [each],
    );
  const unknown: Versions = { state: 'unknown', served: [], reports: undefined };
  const versions = known.length > 0 ? group.versionsOf(declared, action) : unknown;
  const project = evaluator.compilation.snapshot.projectOf(type.path)?.folder ?? '';
  const endpointAt = ({ method, route = '', templates, ordered }: ActionRoute): Endpoint => ({
    ...place,
    ...marks,
    method,
    route,
    templates,
    style: 'controller',
    owner: type.fullName,
    name,
    declaration: member.span,
    handler,
    conventions: [],
    versions,
    filters: [
      ...marks.filters,
      ...controller.baseClasses.map((owner) => owner.name),
      `${member.path}:${member.nameSpan.start}`,
    ],
    services: servicesBehind(
      route,
      declared.groupName.replace(/V$/, ''),
      [...dependencies, ...member.parameters],
      member.body,
    ),
    conditional: member.condition !== '' || type.parts[0].facts.condition !== '',
    constrained: ordered || attributes.some((each) => !NO_CONSTRAINT.test(each.name)),
    validates: written.some((each) => each.name === 'ApiController') || around.library.apiAssemblies.has(project),
  });
  if (known.length === 0)
    found.unrouted.push(...routes.slice(0, 1).map((each) => endpointAt({ ...each, route: name })));
  return known.map(endpointAt);
}

function noteGaps(
  { startup, found }: ControllerContext,
  controller: Controller,
  { member }: Action,
  routes: readonly ActionRoute[],
  custom: Placed | undefined,
): void {
  const { type } = controller;
  const place = { path: member.path, line: member.nameSpan.line };
  const name = `${type.name}.${member.name}`;
  for (const { method, route, templates, conventional } of routes) {
    const hides = { key: `${type.fullName}.${member.name}`, method };
    if (custom) {
      const reason = `${code(`[${custom.name}]`)} makes its route by its own code, so the route is not known.`;
      found.unresolved.push({ path: custom.path, line: custom.line, reason, hides });
    } else if (conventional) {
      const reason = `${code(type.name)} has actions without an attribute route; conventional routes are not read.`;
      if (startup.uses(/ControllerRoute$|^UseMvc/) ?? (controller.odata || !startup.entry))
        found.unresolved.push({ path: type.path, line: type.line, reason, hides });
    } else if (route === undefined) {
      const prefix =
        templates[0]?.line === controller.levels[0]?.find((each) => each.name === 'Route')?.line
          ? templates[0]?.route
          : '';
      const reason = `The route of ${code(name)} depends on code that is not in this repository's source.`;
      found.unresolved.push({ ...place, reason, hides: { ...hides, prefix: joinRoute(prefix ?? '') } });
    }
  }
}
