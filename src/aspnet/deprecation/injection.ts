import type { ParameterFacts } from '../../csharp/facts.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Origin } from '../../symbols/type-references.js';
import type { Type } from '../../symbols/types.js';
import { bestFit } from '../source/overloads.js';
import { instanceOf, type Given, type Handle, type Instance, type Value } from '../source/values.js';
import type { Startup } from '../startup/startup.js';
import { isConcrete } from '../styles/classes.js';
import type { Application } from './application.js';
import type { HeaderCode } from './header-code.js';

// Services that depend on each other would never end.
const MAX_DEPTH = 3;

/** The registered classes that have to do with deprecation, with their base classes and interfaces. */
export function injectableNames({ index }: Compilation, { callers }: HeaderCode, { services }: Startup): Set<string> {
  const registered = [...callers].flatMap((path) => index.declaredIn(path)).filter(({ name }) => services.has(name));
  const types = registered.flatMap((type) => index.resolver(type.path).withAncestors(type));
  return new Set(
    types.flatMap(({ name, parts }) => [name, ...parts.flatMap(({ outline }) => outline.bases.map(simpleName))]),
  );
}

/** Gives parameters their values, as the framework and its service container do. */
export class Injector {
  constructor(
    private readonly application: Application,
    /** The framework's object of a type, by its simple name. */
    private readonly provided: (type: string) => Value,
  ) {}

  /** `explicit` are the arguments of a call such as `UseMiddleware`, which go to the parameters of their types. */
  async create(type: Type, explicit: readonly Value[] = [], base?: Handle, depth = 0): Promise<Instance> {
    const constructors = [...type.members.values()].filter(
      ({ kind, modifiers }) => kind === 'constructor' && !modifiers.includes('static'),
    );
    const [longest] = constructors.sort((left, right) => right.parameters.length - left.parameters.length);
    const origin = { path: longest?.path ?? type.path, type };
    return instanceOf(type, await this.argumentsFor(longest?.parameters ?? [], origin, explicit, depth), base);
  }

  async argumentsFor(
    parameters: readonly ParameterFacts[],
    origin: Origin,
    explicit: readonly Value[] = [],
    depth = 0,
  ): Promise<Given[]> {
    // An argument that is not known could be that of any parameter.
    const unused = explicit.includes(undefined) ? [] : [...explicit];
    const given: Given[] = [];
    for (const { name, type, defaultValue } of parameters) {
      const provided = this.provided(simpleName(type));
      const at =
        provided === undefined ? await bestFit(this.application.compilation, unused, { text: type, origin }) : -1;
      if (at >= 0) given.push({ name, value: unused.splice(at, 1)[0] });
      else if (!defaultValue || explicit.length === 0 || explicit.includes(undefined))
        given.push({ name, value: provided ?? (await this.service(type, origin, depth)) });
    }
    return given;
  }

  /** A registered class that has to do with deprecation, or the only one that implements the interface. */
  async service(written: string, origin: Origin, depth = 0): Promise<Value> {
    const { compilation, code, startup, injectable } = this.application;
    const provided = this.provided(simpleName(written));
    const type = provided === undefined && depth < MAX_DEPTH ? await compilation.resolve(written, origin) : undefined;
    if (!type || !injectable.has(type.name)) return provided;
    const [only, other] = (type.kind === 'interface' ? await compilation.derivedFrom([type.name]) : [type]).filter(
      isConcrete,
    );
    if (!only || other || !startup.services.has(only.name)) return undefined;
    if (!code.callers.has(only.path)) return undefined;
    // Other code has the same object, and may set its properties.
    return { ...(await this.create(only, [], undefined, depth + 1)), escaped: true };
  }
}
