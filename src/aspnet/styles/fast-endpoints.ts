import { cached } from '../../base/collections.js';
import { descendants, simpleName, splitType } from '../../csharp/expressions.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Type } from '../../symbols/types.js';
import { attributesOfType } from '../attributes.js';
import { methodHandler } from '../handlers.js';
import { joinRoute } from '../routes.js';
import { Evaluator } from '../source/evaluator.js';
import { instanceOf, integerOf, is, textOf, UNHANDLED, type Call, type Value } from '../source/values.js';
import { RouteBuilder, type EndpointClass } from '../startup/route-builder.js';
import type { Startup } from '../startup/startup.js';
import { VersionSet } from '../startup/version-set.js';
import { callInto, callMethod, isConcrete, unseenRoot } from './classes.js';
import { Definition, Settings } from './fast-endpoints-definition.js';
import type { EndpointStyle, StartupContext } from './style.js';

const BASES = ['Endpoint', 'EndpointWithoutRequest', 'EndpointWithMapper', 'EndpointWithMapping'];
const MAPS = /^(?:Use|Map)FastEndpoints$/;
const CHANGES_ROUTE = /^(?:RoutePrefixOverride|Group|EndpointVersion|Options|Description)$/;

const versionSets = new WeakMap<Startup, Map<Value, VersionSet>>();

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
    const parameters: string[] = type.parts[0].facts.typeParameters.match(/\w+/g) ?? [];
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

/** The segment for the endpoint's version, such as `v2`; '' for version 0. */
function versionSegment({ version, usesDefaultVersion }: Definition, settings: Settings): string | undefined {
  const fallback = integerOf(settings.read('Versioning.DefaultVersion', { kind: 'number', text: '0' }));
  const current = version === 0 && usesDefaultVersion ? fallback : version;
  const prefix = textOf(settings.read('Versioning.Prefix', 'v'));
  return current === 0 ? '' : current === undefined || prefix === undefined ? undefined : `${prefix}${current}`;
}

async function mapEndpoint(host: StartupContext, root: RouteBuilder, type: Type, settings: Settings): Promise<void> {
  const described = await endpointClass(host.compilation, type);
  if (!described) return;
  const definition = await define(host, type, described);
  const site = definition.site ?? callInto(host, type);
  const configurator = settings.read('Endpoints.Configurator', null);
  const code = is(configurator, 'closure') ? descendants(configurator.routine) : [];
  if (code.some((each) => each.kind === 'call' && CHANGES_ROUTE.test(each.name)))
    await site.invoke(configurator, definition);

  const global = textOf(settings.read('Endpoints.RoutePrefix', ''));
  const prefix = definition.prefix === null || global === '' ? global : definition.prefix;
  const version = versionSegment(definition, settings);
  const placeholder = textOf(settings.read('Versioning.RouteTemplate', ''));
  const prepends = version === '' || placeholder ? false : settings.read('Versioning.PrependToRoute', false);
  const fill = (text: string | undefined): string | undefined =>
    placeholder && version ? text?.replace(placeholder, version) : text;
  const { deprecatedAt, methods, routes } = definition;
  const obsolete = deprecatedAt && { ...deprecatedAt, key: type.fullName, subject: type.name, call: 'DeprecateAt' };
  const group = [
    { site, template: prefix },
    { site, template: prepends === true ? version : '' },
    ...definition.groups,
  ].reduce((outer, each) => outer.mapGroup({ site: each.site, template: fill(each.template) }), root);
  const ending =
    prepends === true || (placeholder && version !== undefined) ? '' : prepends === false ? version : undefined;
  for (const route of routes.length > 0 ? routes.map(fill) : [undefined]) {
    const template = route === undefined || ending === undefined ? undefined : joinRoute(route, ending);
    const builder = group.mapEndpoint({ site, template, methods, endpointClass: { ...described, obsolete } });
    builder.conventions.push(...definition.calls);
    for (const action of definition.builderActions) await site.invoke(action, builder);
  }
}

/** FastEndpoints.AspVersioning: `VersionSets.CreateApi(name, …)`, and `WithVersionSet(name)` on an endpoint. */
async function useVersionSet({ startup }: StartupContext, call: Call, target: Value): Promise<Value> {
  const [name, configure] = call.values;
  const sets = cached(versionSets, startup, () => new Map<Value, VersionSet>());
  const set = cached(sets, name, () => new VersionSet(textOf(name) ?? '', false));
  if (!(target instanceof RouteBuilder)) return call.invoke(configure, set).then(() => undefined);
  if (set.claims.length === 0) set.escape(call);
  target.versionSet = set;
  return target;
}

/** The route is the global prefix, the prefixes of the groups and the endpoint's own, with the version before or after. */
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
