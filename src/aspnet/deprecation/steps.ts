import { simpleName } from '../../csharp/type-names.js';
import type { Origin } from '../../symbols/type-references.js';
import { attributeObject, type Placed } from '../attributes.js';
import type { Place } from '../facts.js';
import type { Endpoint } from '../model.js';
import type { Evaluator } from '../source/evaluator.js';
import { frameAt } from '../source/frames.js';
import { flatten, is, typeOf, type Call, type Handle, type Instance, type Value } from '../source/values.js';
import type { Middleware } from '../startup/startup.js';
import type { Application } from './application.js';
import type { Injector } from './injection.js';
import { ABOUT_DEPRECATION } from '../api-code.js';

export type Stage = 'Middleware' | 'Resource' | 'Action' | 'Endpoint' | 'Result' | 'Handler';

/** A middleware, a filter or a handler that a request goes through. */
export interface Step extends Place {
  readonly stage: Stage;
  /** Its class, or the class that holds its code. */
  readonly name: string;
  /** An object, a lambda or a method group. Undefined for a class from a package. */
  readonly target: Value;
  /** The file of its code. */
  readonly source?: string;
  /** It is added under a condition that is not known. */
  readonly conditional: boolean;
  readonly middleware?: Middleware;
  /** It is the endpoint's own class. */
  readonly isOwner?: boolean;
  /** It is the argument of `AddEndpointFilterFactory`. */
  readonly isFactory?: boolean;
}

type Found = Omit<Step, 'stage'>;

const NAMES_FILTER = /^(?:Service|Type|Middleware)Filter(?:Attribute)?$/;
// The attributes and calls of the packages whose headers are worked out without following their code.
const KNOWN = /^DeprecatedApi(?:Attribute|Middleware)?$|ApiVersions?$|^DeprecateAt$/;

/** Finds the steps that may set deprecation headers, and makes their objects for one request. */
export class StepFinder {
  constructor(
    private readonly application: Application,
    private readonly evaluator: Evaluator,
    private readonly injector: Injector,
    /** The framework's part of a controller. */
    private readonly controllerBase: Handle,
  ) {}

  /** In the order in which they are entered. */
  async stepsFor(endpoint: Endpoint): Promise<Step[]> {
    const { startup } = this.application;
    const steps: Step[] = [];
    const add = (stage: Stage, found: readonly (Found | undefined)[]): void => {
      for (const each of found) if (each && this.matters(each)) steps.push({ ...each, stage });
    };
    const end = startup.pipeline.findIndex(({ name }) => name === 'UseEndpoints');
    for (const middleware of startup.middleware.filter(({ position }) => end < 0 || position <= end))
      add('Middleware', [{ ...(await this.registered(middleware.call)), middleware }]);

    const isController = endpoint.style === 'controller';
    const owner = await this.owner(endpoint);
    const filters: (Found | undefined)[] = [owner];
    for (const call of isController ? startup.filters : []) filters.push(await this.registered(call));
    for (const each of isController ? endpoint.attributes.toReversed() : []) filters.push(await this.declared(each));
    if (isController) for (const stage of ['Resource', 'Action'] as const) add(stage, filters);
    for (const call of isController ? startup.controllerConventions : endpoint.conventions) {
      const found = call.name.startsWith('AddEndpointFilter')
        ? await this.registered(call)
        : this.unknown(call.name, call);
      add('Endpoint', [
        { ...found, isFactory: call.name.endsWith('Factory'), conditional: call.conditional && !endpoint.conditional },
      ]);
    }
    if (isController) add('Result', filters);
    add('Handler', [await this.handler(endpoint, owner?.target)]);
    return steps;
  }

  private matters({ name, source }: Found): boolean {
    const isNamed = ABOUT_DEPRECATION.test(name);
    return source === undefined ? isNamed && !KNOWN.test(name) : isNamed || this.application.code.callers.has(source);
  }

  private unknown(name: string, { path, line }: Place): Found {
    return { path, line, name, target: undefined, conditional: false };
  }

  /** What a call such as `Use`, `UseMiddleware` or `Filters.Add` is given. */
  private async registered(call: Call): Promise<Found> {
    const { path, line, conditional, values } = call;
    const written = call.typeArguments.at(-1);
    const [first, ...rest] = values;
    if (is(first, 'closure'))
      return {
        path,
        line,
        conditional,
        name: first.frame.type?.name ?? 'Program',
        target: first,
        source: first.frame.path,
      };
    const [method] = is(first, 'methods') ? first.overloads : [];
    if (method && !written)
      return { path, line, conditional, name: method.type.name, target: first, source: method.member.path };
    const found = written
      ? await this.ofType({ kind: 'symbol', name: written }, call.origin, values)
      : await this.ofType(first, call.origin, rest);
    return { ...found, path, line, conditional };
  }

  /** An object, or a new one of a type. */
  private async ofType(
    value: Value,
    origin: Origin,
    explicit: readonly Value[] = [],
  ): Promise<Omit<Found, keyof Place>> {
    const type = await this.evaluator.members.typeBehind(value, frameAt(origin));
    const found = { name: type?.name ?? simpleName(typeOf(value) ?? ''), source: type?.path, conditional: false };
    const isAttrify = type?.name === 'DeprecatedApiMiddleware' && this.application.hasAttrifySource;
    if (!type || isAttrify) return { ...found, source: undefined, target: undefined };
    if (!this.application.code.callers.has(type.path) && !ABOUT_DEPRECATION.test(type.name))
      return { ...found, target: undefined };
    return { ...found, target: is(value, 'instance') ? value : await this.injector.create(type, explicit) };
  }

  /** The filter that an attribute is, or names. */
  private async declared(placed: Placed): Promise<Found | undefined> {
    const { path, line, name, given } = placed;
    if (given) return undefined;
    const { compilation, members } = this.evaluator;
    const types = await compilation.typesNamed(`${name}Attribute`);
    const isOwn = [...types, ...(await compilation.typesNamed(name))].some((type) =>
      this.matters({ ...this.unknown(name, placed), source: type.path }),
    );
    if (!isOwn && !NAMES_FILTER.test(name)) return this.unknown(types.length > 0 ? '' : name, placed);
    const attribute = await attributeObject(this.evaluator, placed);
    const type = await members.typeBehind(attribute, frameAt(placed));
    const base = type ? (await compilation.baseClasses(type)).foreign : name;
    if (!NAMES_FILTER.test(base ?? '')) return { ...(await this.ofType(attribute, placed)), path, line };
    return {
      ...(await this.ofType(
        this.filterNamedBy(attribute, placed),
        placed,
        flatten(attribute.fields.has('Arguments') ? [attribute.fields.get('Arguments')] : []),
      )),
      path,
      line,
    };
  }

  private filterNamedBy(attribute: Instance, placed: Placed): Value {
    const written = placed.attribute.typeArguments.slice(1, -1);
    return written ? { kind: 'symbol', name: written } : (attribute.baseArguments ?? attribute.arguments)[0]?.value;
  }

  /** The object of a controller or of another class that is an endpoint. A controller is its own first filter. */
  private async owner({ style, owner, handler, path, line }: Endpoint): Promise<Found | undefined> {
    const { compilation } = this.evaluator;
    const type = style !== 'minimal' && handler ? await compilation.resolve(`global::${owner}`, handler) : undefined;
    if (!type || !this.application.code.callers.has(type.path)) return undefined;
    const target = await this.injector.create(type, [], this.controllerBase);
    return { path, line, name: type.name, target, source: type.path, conditional: false, isOwner: true };
  }

  private async handler({ handler, name, path, line }: Endpoint, self: Value): Promise<Found | undefined> {
    const delegate = handler?.delegate;
    if (!handler || (!this.application.code.callers.has(handler.path) && !self)) return undefined;
    if (self && !this.application.code.mayLeadOn(handler.fingerprint)) return undefined;
    const target = is(delegate, 'methods') && is(self, 'instance') ? { ...delegate, self } : delegate;
    await this.evaluator.members.typeBehind(self, frameAt(handler));
    return {
      path,
      line,
      name,
      target,
      source: is(self, 'instance') ? self.origin.path : handler.path,
      conditional: false,
    };
  }
}
