import { cachedPerOwner } from '../../base/cache.js';
import { cached, groupBy, unique } from '../../base/collections.js';
import { simpleName } from '../../csharp/type-names.js';
import { descendants, stringIn } from '../../csharp/tree/walk.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import type { Compilation, OwnedMember } from '../../symbols/compilation.js';
import type { Origin } from '../../symbols/type-references.js';
import { MAP_METHODS } from '../../symbols/http-verbs.js';
import type { Member, Type } from '../../symbols/types.js';
import {
  flatten,
  Handle,
  instanceOf,
  is,
  reflectedType,
  textOf,
  UNHANDLED,
  type Call,
  type Frame,
  type Outcome,
  type Value,
} from '../source/values.js';
import { callMethod, implementationsOf, isConcrete, isRouteBuilder } from './classes.js';
import type { EndpointStyle, StartupContext } from './style.js';

// A module is a class that start-up code finds by reflection or gets from the container, and hands a builder to.

const ROUTE_BUILDERS = ['IEndpointRouteBuilder', 'IVersionedEndpointRouteBuilder', 'RouteGroupBuilder'];
const BUILDERS = [
  ...ROUTE_BUILDERS,
  ...'WebApplication IApplicationBuilder IServiceCollection WebApplicationBuilder IHostApplicationBuilder'.split(' '),
];
const CREATES_OBJECT = /^(?:CreateInstance|GetMethod|Get(?:Required)?Service\w*)$/;

const contractsByCompilation = cachedPerOwner(() => new WeakMap<Compilation, Promise<Map<string, OwnedMember[]>>>());

/** The methods of interfaces and base classes that take a builder, by name. */
function moduleMethods(compilation: Compilation): Promise<Map<string, OwnedMember[]>> {
  return cached(contractsByCompilation(compilation.snapshot), compilation, async () => {
    const paths = compilation.index.mentioning(
      ['interface', 'abstract', 'virtual'],
      await compilation.mentioning(BUILDERS),
    );
    const methods = (await compilation.typesIn(paths)).flatMap((type) =>
      [...type.members.values()]
        .filter(
          ({ kind, modifiers }) =>
            kind === 'method' &&
            (!isConcrete(type) || modifiers.includes('virtual')) &&
            !type.modifiers.includes('static'),
        )
        .filter(({ parameters }) => parameters.some((each) => BUILDERS.includes(simpleName(each.type))))
        .map((member) => ({ type, member })),
    );
    return groupBy(methods, ({ member }) => member.name);
  });
}

/** The classes whose method of this name the code at `origin` may be calling. */
async function modulesWith(host: StartupContext, name: string, origin: Origin): Promise<Type[]> {
  const { compilation } = host;
  const declared = ((await moduleMethods(compilation)).get(name) ?? []).map(({ type }) => type.name);
  const named = declared.filter((each) => compilation.index.mentioning([each], [origin.path]).length > 0);
  return modulesOf(host, named.length > 0 ? named : declared);
}

/** What `GetServices<T>()` gives, when `T` is the interface or base class of modules. */
async function registeredModules(host: StartupContext, { typeArguments: [written = ''] }: Call): Promise<Outcome> {
  const name = simpleName(written);
  const methods = [...(await moduleMethods(host.compilation)).values()].flat();
  if (!methods.some(({ type }) => type.name === name)) return UNHANDLED;
  return { kind: 'list', items: (await modulesOf(host, [name])).map((type) => instanceOf(type)) };
}

async function modulesOf(
  { compilation, startup, evaluator }: StartupContext,
  bases: readonly string[],
): Promise<Type[]> {
  const all = await implementationsOf(compilation, bases);
  // Without a scan of the assemblies, the modules are those that the start-up code lists.
  const registered = startup.calls.flatMap(({ typeArguments }) => typeArguments.map(simpleName));
  const listed = all.filter((type) => evaluator.created.has(type.name) || registered.includes(type.name));
  return startup.scansAssemblies || listed.length === 0 ? all : listed;
}

/** The methods of this name that map routes, for modules whose interface is a package's, or that have none. */
async function mappingMethods({ compilation }: StartupContext, name: string): Promise<OwnedMember[]> {
  const paths = compilation.index.mentioning([...MAP_METHODS, 'MapGroup'], await compilation.mentioning([name]));
  const maps = (member: Member): boolean =>
    member.name === name && member.body !== '' && member.parameters.some(({ type }) => isRouteBuilder(type));
  return (await compilation.typesIn(paths)).flatMap((type) =>
    [...type.members.values()].filter(maps).map((member) => ({ type, member })),
  );
}

/** Calls the method of every module that has it. False when none does. */
async function callAll(host: StartupContext, call: Call, name: string, values: readonly Value[]): Promise<boolean> {
  const modules = await modulesWith(host, name, call.origin);
  for (const type of modules) await callMethod(host, call, instanceOf(type), name, values);
  if ((await moduleMethods(host.compilation)).has(name)) return true;
  const others = (await mappingMethods(host, name)).filter(({ type, member }) =>
    member.modifiers.includes('static') ? name !== call.name : isConcrete(type) && type.bases.length > 0,
  );
  for (const owned of others)
    await call.invoke({ kind: 'methods', overloads: [owned], self: instanceOf(owned.type) }, ...values);
  return others.length > 0;
}

function seesBuilder(frame: Frame | undefined): boolean {
  return (
    !!frame && ([...frame.variables.values()].some((value) => value instanceof Handle) || seesBuilder(frame.parent))
  );
}

/** The methods that the code calls, directly or through `GetMethod`. */
function calledNames(code: readonly SyntaxNode[]): string[] {
  return unique(
    code.flatMap((each) => {
      if (each.kind !== 'call') return [];
      const wanted = each.name === 'GetMethod' ? each.arguments.flatMap(({ value }) => descendants(value)) : [];
      return [each.name, ...wanted.flatMap((part) => stringIn(part) ?? (part.kind === 'name' ? part.name : []))];
    }),
  );
}

export const modules: EndpointStyle = {
  words: ROUTE_BUILDERS,

  async call(host, call, target) {
    const { name, values } = call;
    if (name === 'GetServices') return registeredModules(host, call);
    if (name === 'GetMethod') return { kind: 'result', name, arguments: call.arguments };
    const reflected = name === 'Invoke' && is(target, 'result') && target.name === 'GetMethod';
    const method = reflected ? textOf(target.arguments[0]?.value) : name;
    const given = reflected ? flatten(values.slice(1)) : values;
    if (!method || !given.some((value) => value instanceof Handle)) return UNHANDLED;
    const unknown = target === undefined || is(target, 'result');
    return unknown && (await callAll(host, call, method, given)) ? undefined : UNHANDLED;
  },

  /** A loop over modules runs once for each, so that a prefix made of a module's name or property is known. */
  async itemsFor(host, variable, body, frame) {
    if (!seesBuilder(frame)) return undefined;
    const methods = await moduleMethods(host.compilation);
    const own = descendants(body, ({ kind }) => kind !== 'each' && kind !== 'method');
    const method = calledNames(own).find((name) => methods.has(name));
    // The loop over the assemblies is no condition on the loop over their types.
    if (!method) return calledNames(descendants(body)).some((name) => methods.has(name)) ? [undefined] : undefined;
    const isVariable = (code: SyntaxNode | undefined): boolean => code?.kind === 'name' && code.name === variable;
    const calls = own.filter((each) => each.kind === 'call');
    const overObjects = calls.some(({ name, target }) => name === method && isVariable(target));
    const overTypes = calls.some((each) => CREATES_OBJECT.test(each.name) && descendants(each).some(isVariable));
    if (!overObjects && !overTypes) return undefined;
    return (await modulesWith(host, method, frame)).map((type) =>
      overObjects ? instanceOf(type) : reflectedType(type),
    );
  },
};
