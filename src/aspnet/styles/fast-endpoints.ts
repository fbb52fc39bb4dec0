import { cachedPerOwner } from '../../base/cache.js';
import { cached } from '../../base/collections.js';
import { simpleName, splitType } from '../../csharp/type-names.js';
import { descendants } from '../../csharp/tree/walk.js';
import { typeParameterNames } from '../../csharp/generics.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Type } from '../../symbols/types.js';
import { attributesOfType } from '../attributes.js';
import { methodHandler } from '../handlers.js';
import { Evaluator } from '../source/evaluator.js';
import { instanceOf, is, textOf, UNHANDLED, type Call, type Value } from '../source/values.js';
import { RouteBuilder, type EndpointClass } from '../startup/route-builder.js';
import { VersionSet } from '../startup/version-set.js';
import { callInto, callMethod, isConcrete, unseenRoot } from './classes.js';
import { Definition } from './fast-endpoints/definition.js';
import { routesOf } from './fast-endpoints/routes.js';
import { Settings } from './fast-endpoints/settings.js';
import type { EndpointStyle, StartupContext } from './style.js';

const BASES = ['Endpoint', 'EndpointWithoutRequest', 'EndpointWithMapper', 'EndpointWithMapping'];
const MAPS = /^(?:Use|Map)FastEndpoints$/;
const CHANGES_CONTRACT =
  /^(?:RoutePrefixOverride|Group|EndpointVersion|Options|Description|AllowAnonymous|Policies|Roles|Permissions|Scopes|Claims)$/;

const versionSets = cachedPerOwner(() => new Map<Value, VersionSet>());

/** The request and response types in `Endpoint<TRequest, TResponse>` or `Ep.Req<TRequest>.Res<TResponse>`; '' for none. */
function typesInBase(base: string): { request: string; response: string } | undefined {
  const fluent = /^(?:\w+\.)?Ep\.(?:NoReq|Req<(.+?)>)\.(?:NoRes|Res<(.+?)>)(?:\.Map<.+>)?$/.exec(base);
  if (fluent) return { request: fluent[1] ?? '', response: fluent[2] ?? '' };
  const [name, [first = '', second = '']] = [simpleName(base), splitType(base).arguments];
  if (name === 'EndpointWithoutRequest') return { request: '', response: first };
  if (!BASES.includes(name) || !first) return undefined;
  return { request: first === 'EmptyRequest' ? '' : first, response: name === 'EndpointWithMapper' ? '' : second };
}

/** The package's base class as the endpoint fills it in, through any generic base classes of its own. */
function packageBase(types: readonly Type[]): string {
  return types.reduce((written, type) => {
    const parameters = typeParameterNames(type.parts[0].facts);
    const given = splitType(written).arguments;
    return (type.bases[0] ?? '').replace(/\w+/g, (word) => given[parameters.indexOf(word)] ?? word);
  }, '');
}

async function endpointClass(compilation: Compilation, type: Type): Promise<EndpointClass | undefined> {
  const dtos = typesInBase(packageBase((await compilation.baseClasses(type)).types));
  const methods = await Promise.all(
    ['HandleAsync', 'ExecuteAsync', 'Configure'].map((name) => compilation.members(type, name)),
  );
  const [method] = methods.flat();
  const attributes = attributesOfType(type);
  if (!dtos || !method || attributes.some(({ name }) => name === 'DontRegister')) return undefined;
  const name = method.member.parameters[0]?.name ?? 'request';
  const handler = {
    ...methodHandler(compilation, method),
    path: type.path,
    type,
    parameters: dtos.request ? [{ name, type: dtos.request, modifiers: [], attributes: [] }] : [],
    returnType: dtos.response === 'EmptyResponse' ? '' : dtos.response,
    attributes: type.attributes,
  };
  return { style: 'fast-endpoints', owner: type.fullName, name: type.name, handler, attributes };
}

async function endpointTypes(compilation: Compilation): Promise<Type[]> {
  const fluent = await compilation.typesIn(await compilation.mentioning(['Ep']));
  const roots = fluent.filter(({ bases }) => bases.some(typesInBase));
  const derived = await compilation.derivedFrom([...BASES, ...roots.map(({ name }) => name)]);
  return [...new Set([...roots, ...derived])].filter(isConcrete);
}

/** An endpoint is described by its `Configure()`, or else by its attributes. */
async function define(host: StartupContext, type: Type, { attributes }: EndpointClass): Promise<Definition> {
  const definition = new Definition(host);
  const call = callInto(host, type);
  if (await callMethod(host, call, instanceOf(type, [], definition), 'Configure', [])) return definition;
  for (const each of attributes) {
    const given = await new Evaluator(host.compilation).attributeArguments(each.attribute, each);
    const at = { ...call, path: each.path, line: each.line, arguments: given, values: given.map(({ value }) => value) };
    if (each.name.startsWith('Http')) await definition.call({ ...at, name: each.name.slice(4) });
    if (each.name === 'Group') await definition.joinGroup(each.attribute.typeArguments.slice(1, -1), at);
  }
  return definition;
}

async function mapEndpoint(host: StartupContext, root: RouteBuilder, type: Type, settings: Settings): Promise<void> {
  const described = await endpointClass(host.compilation, type);
  if (!described) return;
  const definition = await define(host, type, described);
  const site = definition.site ?? callInto(host, type);
  const configurator = settings.read('Endpoints.Configurator', null);
  const code = is(configurator, 'closure') ? descendants(configurator.method) : [];
  if (code.some((each) => each.kind === 'call' && CHANGES_CONTRACT.test(each.name)))
    await site.invoke(configurator, definition);

  const { deprecatedAt, methods } = definition;
  const obsolete = deprecatedAt && { ...deprecatedAt, key: type.fullName, subject: type.name, call: 'DeprecateAt' };
  const { groups, templates } = routesOf(definition, settings, site);
  const group = groups.reduce((outer, each) => outer.mapGroup(each), root);
  for (const template of templates) {
    const builder = group.mapEndpoint({ site, template, methods, endpointClass: { ...described, obsolete } });
    builder.conventions.push(...definition.calls);
    for (const action of definition.builderActions) await site.invoke(action, builder);
  }
}

/** FastEndpoints.AspVersioning: `VersionSets.CreateApi(name, …)`, and `WithVersionSet(name)` on an endpoint. */
async function useVersionSet({ startup }: StartupContext, call: Call, target: Value): Promise<Value> {
  const [name, configure] = call.values;
  const set = cached(versionSets(startup), name, () => new VersionSet(textOf(name) ?? '', false));
  if (!(target instanceof RouteBuilder)) {
    await call.invoke(configure, set);
    return undefined;
  }
  if (set.claims.length === 0) set.escape(call);
  target.versionSet = set;
  return target;
}

/** `UseFastEndpoints()` maps every class that derives from one of the package's endpoints. */
export const fastEndpoints: EndpointStyle = {
  words: [...BASES, 'Ep', 'SubGroup', 'FastEndpoints'],

  async call(host, call, target) {
    if (call.name === 'WithVersionSet' || (call.name === 'CreateApi' && is(target, 'symbol')))
      return useVersionSet(host, call, target);
    if (!MAPS.test(call.name) || !(target instanceof RouteBuilder)) return UNHANDLED;
    const settings = new Settings();
    if (call.values.length > 0 && !(await call.invoke(call.values[0], settings))) settings.escape();
    host.startup.pipeline.push(call);
    const root = target.mapGroup({ site: call, template: '' });
    for (const type of await endpointTypes(host.compilation)) await mapEndpoint(host, root, type, settings);
    return target;
  },

  async afterStartup(host) {
    for (const type of host.startup.uses(MAPS) ? [] : await endpointTypes(host.compilation)) {
      const root = unseenRoot(host, callInto(host, type));
      if (root) await mapEndpoint(host, root, type, new Settings());
    }
  },
};
