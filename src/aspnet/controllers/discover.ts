import { groupBy, unique } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { isRouteAttribute, ROUTE_ATTRIBUTES } from '../../symbols/http-verbs.js';
import type { Member, Type } from '../../symbols/types.js';
import { attributesOfType, placed, type Placed } from '../attributes.js';
import type { Unresolved } from '../facts.js';
import { isConcrete } from '../styles/classes.js';
import { withEquivalents } from './own-attributes.js';
import type { Compilation } from '../../symbols/compilation.js';

export interface Action {
  /** The class that declares it. */
  readonly type: Type;
  readonly member: Member;
  /** Its own attributes, then those of each method that it overrides. */
  readonly levels: readonly (readonly Placed[])[];
  /** It overrides a method that is not in the source. */
  readonly open: boolean;
}

export interface Controller {
  readonly type: Type;
  /** Itself, then its base classes in the source. */
  readonly baseClasses: readonly Type[];
  /** The attributes of each of those classes. */
  readonly levels: readonly (readonly Placed[])[];
  /** It has `[ApiController]`. */
  readonly isApi: boolean;
  /** A base class from a package, which may bring routes, attributes and actions. */
  readonly unknownBase?: string;
  readonly odata: boolean;
  readonly actions: readonly Action[];
}

const FRAMEWORK_BASE = /^(?:Controller|ControllerBase|RESTFulController|ODataController)$/;
// Ardalis.ApiEndpoints: controllers with one action each.
const ENDPOINT_BASES = ['EndpointBase', 'EndpointBaseAsync', 'EndpointBaseSync', 'BaseEndpoint', 'BaseAsyncEndpoint'];
const ENDPOINT_BASE = new RegExp(`^(?:Ardalis\\.ApiEndpoints\\.)?(?:${ENDPOINT_BASES.join('|')})\\b`);
const OLDER_ASP_NET = /^(?:System\.Web\.(?:Http|Mvc)|Microsoft\.AspNet\.)/;
const NO_ACTION = /^(?:Dispose(?:Async)?|On(?:Action|Result)Execut\w+)$/;

export const CONTROLLER_WORDS = [
  ...['ApiController', 'Controller', ...ROUTE_ATTRIBUTES].flatMap((name) => [name, `${name}Attribute`]),
  ...['ControllerBase', 'RESTFulController', 'ODataController', 'IRouteTemplateProvider'],
  ...ENDPOINT_BASES,
];

function isRoute({ name }: Placed): boolean {
  return isRouteAttribute(name);
}

function isAction({ member, levels, open }: Action): boolean {
  const attributes = levels.flat();
  const inherited = (open || NO_ACTION.test(member.name)) && !attributes.some(isRoute);
  return !inherited && !attributes.some(({ name }) => name === 'NonAction');
}

/** The public instance methods, each with those that it overrides. */
function methodsOf(baseClasses: readonly Type[]): Action[] {
  const actions = new Map<string, { type: Type; member: Member; levels: Placed[][]; open: boolean }>();
  for (const type of baseClasses) {
    const overriding = groupBy(
      [...actions.values()].filter(({ open }) => open),
      ({ member }) => member.name,
    );
    for (const [key, member] of type.members) {
      const { kind, modifiers, typeParameters, name, path } = member;
      if (kind !== 'method' || !modifiers.includes('public') || modifiers.includes('static') || typeParameters)
        continue;
      const attributes = placed(member.attributes, { path, type }, `${type.fullName}.${key}`, `${type.name}.${name}`);
      // A generic base writes the parameters of an overridden method with other types.
      const derived =
        actions.get(key) ??
        overriding.get(name)?.find((each) => each.open && each.member.parameters.length === member.parameters.length);
      if (derived?.open) derived.levels.push(attributes);
      if (derived) derived.open &&= modifiers.includes('override');
      else actions.set(key, { type, member, levels: [attributes], open: modifiers.includes('override') });
    }
  }
  return [...actions.values()];
}

/** The classes that may be controllers: a derived one need not say anything of its own. */
async function candidatesIn(compilation: Compilation): Promise<Type[]> {
  const paths = unique([
    ...(await compilation.mentioning(CONTROLLER_WORDS)),
    ...(await compilation.containing(/Controller\b/)),
  ]);
  const classes = (await compilation.typesIn(paths)).filter(({ kind }) => kind === 'class');
  const bases = classes.filter((type) => !isConcrete(type) && (type.bases.length > 0 || type.attributes.length > 0));
  return unique([...classes, ...(await compilation.derivedFrom(bases.map(({ name }) => name)))]);
}

/** The classes that MVC takes for controllers. */
export async function discoverControllers(compilation: Compilation, unresolved: Unresolved[]): Promise<Controller[]> {
  const controllers: Controller[] = [];
  for (const type of await candidatesIn(compilation)) {
    const visible = type.kind === 'class' && type.modifiers.includes('public') && !type.parts[0].facts.container;
    const controller = visible && isConcrete(type) ? await controllerOf(compilation, type, unresolved) : undefined;
    if (controller) controllers.push(controller);
  }
  return controllers;
}

async function controllerOf(
  compilation: Compilation,
  type: Type,
  unresolved: Unresolved[],
): Promise<Controller | undefined> {
  const expand = (all: readonly (readonly Placed[])[]): Promise<Placed[][]> =>
    Promise.all(all.map((level) => withEquivalents(compilation, level)));
  const { types: baseClasses, foreign } = await compilation.baseClasses(type);
  const isEndpointClass = ENDPOINT_BASE.test(baseClasses.at(-1)?.bases[0] ?? '');
  const levels = await expand(baseClasses.map(attributesOfType));
  const names = levels.flat().map(({ name }) => name);
  const marked = isEndpointClass || names.includes('ApiController') || names.includes('Controller');
  const named = /Controller$/i.test(type.name) || /Controller(?:Base)?$/.test(foreign ?? '');
  if (names.includes('NonController') || !(marked || named || foreign)) return undefined;

  const actions: Action[] = [];
  for (const action of methodsOf(baseClasses)) actions.push({ ...action, levels: await expand(action.levels) });
  const routed = [...levels, ...actions.flatMap((action) => action.levels)].flat().some(isRoute);
  const verbs = actions.some((action) => action.levels.flat().some(({ name }) => name.startsWith('Http')));
  // Games and desktop programs have controllers too.
  if (!marked && !(named ? routed : verbs) && !FRAMEWORK_BASE.test(foreign ?? '') && foreign !== 'ApiController')
    return undefined;
  const { usings } = await compilation.snapshot.csharp(type.path);
  if (foreign === 'ApiController' || names.includes('RoutePrefix') || usings.some((each) => OLDER_ASP_NET.test(each))) {
    const reason = `${code(type.name)} is written for the older ASP.NET, whose routes are not read.`;
    unresolved.push({ path: type.path, line: type.line, reason, hides: { key: type.fullName } });
    return undefined;
  }
  return {
    type,
    baseClasses,
    levels,
    isApi: isEndpointClass || names.includes('ApiController'),
    unknownBase: foreign && !isEndpointClass && !FRAMEWORK_BASE.test(foreign) ? foreign : undefined,
    odata: foreign === 'ODataController',
    actions: actions.filter(isAction),
  };
}
