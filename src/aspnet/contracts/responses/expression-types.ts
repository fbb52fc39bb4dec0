import { descendants, simpleName, type Expression, type Invocation, type Method } from '../../../csharp/expressions.js';
import type { ParameterFacts } from '../../../csharp/facts.js';
import type { Compilation, Origin, OwnedMember } from '../../../symbols/compilation.js';
import type { Type } from '../../../symbols/types.js';
import {
  bindingsOf,
  hierarchyOf,
  LIST,
  typeArgumentsOf,
  unwrapped,
  type Bindings,
  type TypeReference,
} from '../type-references.js';

/** The method whose body is read. */
export interface MethodScope extends Origin {
  readonly parameters: readonly ParameterFacts[];
  readonly bindings: Bindings;
}

type Access = Extract<Expression, { kind: 'name' | 'call' }>;

export const KEEPS_SHAPE =
  /^(?:To(?:List|Array)(?:Async)?|As(?:Queryable|Enumerable|NoTracking)|Where|(?:Order|Then)By\w*|(?:Then)?Include|Skip|Take|Distinct|ConfigureAwait)$/;
export const TAKES_ONE = /^(?:(?:First|Single|Last)(?:OrDefault)?|Find)(?:Async)?$/;
export const UNTYPED = /^(?:I?\w+<)?(?:object|dynamic)\b/;
/** The methods of AutoMapper and Mapster whose last type argument is their result. */
const MAPS = /^(?:Map|Adapt)$/;
const MAX_DEPTH = 30;

export function isOwn({ target }: { readonly target?: Expression }): boolean {
  return !target || (target.kind === 'name' && target.name === 'this');
}

/** Works out the declared types of one body's expressions. */
export class ExpressionTypes {
  private readonly code: readonly Expression[];

  constructor(
    private readonly compilation: Compilation,
    private readonly scope: MethodScope,
    body: Expression,
  ) {
    this.code = descendants(body);
  }

  /** A local variable's declared type or, for `var` and `object`, its value. Neither is set for a name declared twice. */
  variable(value: Expression): { type?: string; initial?: Expression; lambda?: Method } | undefined {
    if (value.kind !== 'name' || value.target) return undefined;
    const declares = (each: Expression): boolean =>
      each.kind === 'method'
        ? each.parameters.some(({ name }) => name === value.name)
        : (each.kind === 'declare' || each.kind === 'each') && each.name === value.name;
    const all = this.code.filter(declares);
    const lambda = all.findLast((each) => each.kind === 'method' && descendants(each).includes(value));
    if (lambda?.kind === 'method') return { lambda };
    const [first, ...more] = all.filter(({ kind }) => kind !== 'method');
    if (!first) return undefined;
    if (first.kind !== 'declare' || more.length > 0) return {};
    const assigned = this.code.some(
      (each) => each.kind === 'assign' && each.target.kind === 'name' && each.target.name === value.name,
    );
    const byValue = first.type === 'var' || (UNTYPED.test(first.type) && !assigned);
    return byValue ? { initial: first.value } : { type: first.type };
  }

  async of(value: Expression, depth = 0): Promise<TypeReference | undefined> {
    if (value.kind === 'new') return value.type ? this.written(value.type) : undefined;
    if (depth > MAX_DEPTH || (value.kind !== 'name' && value.kind !== 'call')) return undefined;
    const local = this.variable(value);
    if (local?.lambda) return this.itemGivenTo(local.lambda, depth);
    if (local) return local.type ? this.written(local.type) : local.initial && this.of(local.initial, depth + 1);
    const parameter = value.kind === 'name' && !value.target ? this.parameter(value.name) : undefined;
    if (parameter) return this.written(parameter.type);
    if (!value.target || isOwn(value))
      return this.scope.type && this.memberType(this.scope.type, this.scope.bindings, value);
    return this.accessed(value, value.target, depth);
  }

  private written(text: string): TypeReference {
    return { text, origin: this.scope, bindings: this.scope.bindings };
  }

  private parameter(name: string): ParameterFacts | undefined {
    const primary = [...(this.scope.type?.members.values() ?? [])].filter(({ positional }) => positional);
    return [...this.scope.parameters, ...primary.flatMap((each) => each.parameters)].find((each) => each.name === name);
  }

  /** The type of `row` in `rows.Select(row => …)`. */
  private async itemGivenTo(lambda: Method, depth: number): Promise<TypeReference | undefined> {
    const call = this.code.find((each) => each.kind === 'call' && each.arguments[0]?.value === lambda);
    const selects = call?.kind === 'call' && call.name === 'Select' && lambda.parameters.length === 1;
    return selects && call.target ? itemOf(await this.of(call.target, depth + 1)) : undefined;
  }

  private async accessed(value: Access, target: Expression, depth: number): Promise<TypeReference | undefined> {
    const { compilation } = this;
    const instance = await this.of(target, depth + 1);
    const reference = instance ? unwrapped(instance) : this.written(dottedName(target));
    const owner = reference.text ? await compilation.resolve(reference.text, reference.origin) : undefined;
    const declared = owner && (await this.memberType(owner, bindingsOf(owner, typeArgumentsOf(reference)), value));
    if (declared ?? value.kind === 'name') return declared ?? (itemOf(instance) && this.countOf(value));
    return value.kind === 'call' ? this.extensionResult(value, instance, depth) : undefined;
  }

  private countOf({ name }: Access): TypeReference | undefined {
    return /^(?:Count|Length)$/.test(name) ? this.written('int') : undefined;
  }

  private async extensionResult(
    call: Invocation,
    target: TypeReference | undefined,
    depth: number,
  ): Promise<TypeReference | undefined> {
    const { name, typeArguments } = call;
    const last = typeArguments.at(-1);
    if (last && MAPS.test(name)) return this.written(last);
    if (last && /^ProjectTo(?:Type)?$/.test(name)) return this.written(`List<${last}>`);
    if (name === 'ToString') return this.written('string');
    if (KEEPS_SHAPE.test(name)) return name === 'ConfigureAwait' || itemOf(target) ? target : undefined;
    if (TAKES_ONE.test(name)) return itemOf(target);
    const message = call.arguments[0]?.value;
    if (name === 'Send' && message) return this.replyTo(await this.of(message, depth + 1), depth);
    const spelled = (type: string): string =>
      [type, ...typeArgumentsOf(this.written(type)).map(({ text }) => text)]
        .map((each) => (LIST.test(simpleName(each)) ? '[]' : simpleName(each)))
        .join();
    const fitting = (await this.compilation.extensionMethods(name)).filter(
      ({ member }) => target && spelled(member.parameters[0]?.type ?? '') === spelled(unwrapped(target).text),
    );
    return resultOf(fitting);
  }

  /** The `T` of a mediator's `IRequest<T>`, through the interfaces of the source that extend it. */
  private async replyTo(message: TypeReference | undefined, depth: number): Promise<TypeReference | undefined> {
    if (!message || depth > MAX_DEPTH) return undefined;
    const type = await this.compilation.resolve(message.text, message.origin);
    if (!type)
      return /^I(?:Request|Query|Command)$/.test(simpleName(message.text)) ? typeArgumentsOf(message)[0] : undefined;
    const bindings = bindingsOf(type, typeArgumentsOf(message));
    for (const text of type.bases) {
      const reply = await this.replyTo({ text, origin: { path: type.path, type }, bindings }, depth + 5);
      if (reply) return reply;
    }
    return undefined;
  }

  private async memberType(owner: Type, bindings: Bindings, { name }: Access): Promise<TypeReference | undefined> {
    const found = await this.compilation.members(owner, name);
    const result = resultOf(found);
    if (!result) return undefined;
    const { levels } = await hierarchyOf(this.compilation, owner, [...bindings.values()]);
    return { ...result, bindings: levels.find(({ type }) => type.fullName === found[0]?.type.fullName)?.bindings };
  }
}

/** The type of a member, when all its overloads agree on it. */
function resultOf([found, ...overloads]: readonly OwnedMember[]): TypeReference | undefined {
  if (!found || found.member.typeParameters || overloads.some(({ member }) => member.type !== found.member.type))
    return undefined;
  return { text: found.member.type, origin: { path: found.member.path, type: found.type } };
}

function itemOf(list: TypeReference | undefined): TypeReference | undefined {
  const reference = list && unwrapped(list);
  return reference && LIST.test(simpleName(reference.text)) ? typeArgumentsOf(reference)[0] : undefined;
}

/** '' for anything but names with dots between them. */
function dottedName(value: Expression): string {
  if (value.kind !== 'name') return '';
  const outer = value.target && dottedName(value.target);
  return outer === undefined ? value.name : outer && `${outer}.${value.name}`;
}
