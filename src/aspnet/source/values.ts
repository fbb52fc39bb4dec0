import type { Span } from '../../base/span.js';
import type { Method, SyntaxNode } from '../../csharp/tree/nodes.js';
import type { Constant } from '../../csharp/literals.js';
import type { Moment } from '../date-format.js';
import type { Place } from '../facts.js';
import type { OwnedMember } from '../../symbols/compilation.js';
import type { Origin } from '../../symbols/type-references.js';
import type { Type } from '../../symbols/types.js';

/** What an expression comes to without running it. Undefined: only the running program knows. */
export type Value =
  | undefined
  | null
  | string
  | boolean
  | Handle
  | Instance
  | Closure
  | { readonly kind: 'number'; readonly constant: Constant }
  /** A string of which only the end is known. */
  | { readonly kind: 'ending'; readonly text: string }
  | List
  | DateValue
  /** A date that is counted from the current time, or a number or a text that is made of one. */
  | { readonly kind: 'from-now' }
  | NamedSymbol
  /** What `GetMethod` or `GetProperty` finds. */
  | { readonly kind: 'member-info'; readonly overloads: readonly OwnedMember[] }
  /** What a static method from a package returns: `ApiVersionReader.Combine(…)`. */
  | { readonly kind: 'result'; readonly name: string; readonly arguments: readonly Given[] }
  | { readonly kind: 'methods'; readonly overloads: readonly OwnedMember[]; readonly self?: Instance };

export const FROM_NOW: Value = { kind: 'from-now' };

export interface DateValue extends Moment {
  readonly kind: 'date';
}

export interface List {
  readonly kind: 'list';
  items: readonly Value[];
  /** Without it, a list that has no items is one whose items are not known. */
  isComplete?: boolean;
  /** Set for a group of `GroupBy`. */
  readonly key?: Value;
  /** Its items have a `Key` and a `Value`. */
  readonly isDictionary?: boolean;
  readonly ignoresCase?: boolean;
  /** It was sorted, and the new order is not known. */
  readonly isUnordered?: boolean;
}

/** A type, a namespace, or a member of a type from a package: `DateTimeOffset.Now`. */
export interface NamedSymbol {
  readonly kind: 'symbol';
  readonly name: string;
  /** Where the name is written, when the value may travel from there. */
  readonly origin?: Origin;
  /** The type, when it was not found by its name. */
  readonly resolved?: Type;
  /** It is a `System.Type`, as `typeof` gives. */
  readonly reflected?: boolean;
}

export interface Given {
  readonly name?: string;
  readonly value: Value;
  readonly code?: SyntaxNode;
  /** Sets the variable of an `out` or `ref` argument. */
  readonly assign?: (value: Value) => void;
}

export interface Instance {
  readonly kind: 'instance';
  /** '' for a `new(…)` whose type the code around it does not show. */
  readonly type: string;
  readonly origin: Origin;
  readonly arguments: readonly Given[];
  /** What its initialiser sets and, once it is constructed, what its constructor does. */
  readonly fields: Map<string, Value>;
  readonly resolved?: Type;
  /** The part of it that a base class from a package provides. */
  readonly base?: Handle;
  /** What its constructors pass to that base class. */
  baseArguments?: readonly Given[];
  constructed?: boolean;
  /** How many conditions its constructor ran inside of. */
  conditions?: number;
  /** Code that was not followed has had it, and may have set its properties. */
  escaped?: boolean;
}

export interface Closure {
  readonly kind: 'closure';
  readonly method: Method;
  readonly frame: Frame;
}

/** Among a frame's branches, it stands for a `catch`. */
export const IN_CATCH = Symbol('catch');

export type Jump = 'return' | 'throw' | 'break' | 'continue';

/** Where one run of a method has got to. */
export interface Flow {
  /** The statement that leaves the code being followed. */
  jump?: Jump;
  /** Those that may have left it, under a condition that is not known. */
  possibleJumps: Set<Jump>;
}

/** The variables of one block, and the circumstances in which it runs. */
export interface Frame extends Origin {
  readonly variables: Map<string, Value>;
  readonly parent?: Frame;
  readonly self?: Instance;
  readonly returnType: string;
  readonly returned: Value[];
  readonly flow: Flow;
  /** One symbol for each branch that it is inside of, and that may not run. */
  readonly branches: readonly symbol[];
  /** The call that entered its method. */
  readonly calledAt?: Call;
  /** How many conditions it is inside of, counting its callers'. */
  readonly conditions: number;
  readonly depth: number;
  /** Shared with its callers. */
  readonly work: { steps: number };
}

export interface Site extends Place {
  readonly span: Span;
  readonly origin: Origin;
  readonly conditional: boolean;
  readonly branches: Frame['branches'];
  /** The call that entered the method around it. */
  readonly calledAt?: Call;
}

export interface Call extends Site {
  readonly name: string;
  readonly typeArguments: readonly string[];
  readonly arguments: readonly Given[];
  readonly values: readonly Value[];
  /** Calls a lambda or a method group. False when the value is neither. */
  invoke(callback: Value, ...values: Value[]): Promise<boolean>;
  /** The same, for its result. */
  resultOf(callback: Value, ...values: Value[]): Promise<Value>;
}

export const UNHANDLED = Symbol('unhandled');
export type Outcome = Value | typeof UNHANDLED;

/** An object of the framework whose use we follow, such as a route builder or the versioning options. */
export abstract class Handle {
  readonly kind = 'handle';
  /** The types that a parameter can have to receive it. */
  abstract readonly types: RegExp;

  /** A method of the framework. What it leaves unhandled is looked for among the source's extension methods. */
  abstract call(call: Call): Outcome | Promise<Outcome>;

  /** It is given to code that the source does not hold. The result counts when the call was made on it. */
  abstract escape(call: Call): Value;

  get?(name: string): Value;
  set?(name: string, value: Value, site: Site): void;
  /** Its indexer. */
  item?(key: Value): Value;
  setItem?(key: Value, given: Given, site: Site): void;
  /** Negative when it is less than the other value. Undefined when they cannot be compared. */
  compare?(other: Value): number | undefined;
  /** What `ToString()` gives. */
  readonly text?: string;
}

type Structured = Exclude<Value, undefined | null | string | boolean>;

export function is<Kind extends Structured['kind']>(
  value: Value,
  kind: Kind,
): value is Extract<Structured, { kind: Kind }> {
  return typeof value === 'object' && value?.kind === kind;
}

export function textOf(value: Value): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function integer(number: number): Value {
  return { kind: 'number', constant: { type: Math.abs(number) < 2 ** 31 ? 'int' : 'long', value: BigInt(number) } };
}

export function integerOf(value: Value): number | undefined {
  return is(value, 'number') && typeof value.constant.value === 'bigint' && value.constant.value >= 0n
    ? Number(value.constant.value)
    : undefined;
}

/** The values, with the items of a list in its place, as a `params` parameter takes them. */
export function flatten(values: readonly Value[]): Value[] {
  return values.flatMap((value) => (is(value, 'list') ? value.items : [value]));
}

/** The argument of this name, else the one at this position. */
export function argument(given: readonly Given[], position: number, name: string): Given | undefined {
  return given.find((each) => each.name === name) ?? (given[position]?.name ? undefined : given[position]);
}

/** The type that `typeof(T)` or `new T()` names. */
export function typeOf(value: Value): string | undefined {
  return is(value, 'symbol') ? value.name : is(value, 'instance') ? value.type : undefined;
}

/** A new object of a type of the source. Its constructor runs when it is first looked into. */
export function instanceOf(type: Type, given: readonly Given[] = [], base?: Handle): Instance {
  const origin = { path: type.path, type };
  return { kind: 'instance', type: type.name, origin, resolved: type, arguments: given, fields: new Map(), base };
}

/** `typeof(T)` for a type of the source. */
export function reflectedType(type: Type): NamedSymbol {
  return { kind: 'symbol', name: type.fullName, resolved: type, reflected: true };
}

/** Whether it is, or was built from, an object of the framework. */
export function holdsHandle(value: Value, depth = 0): boolean {
  if (is(value, 'instance'))
    return !!value.base || (depth < 4 && value.arguments.some((each) => holdsHandle(each.value, depth + 1)));
  return value instanceof Handle;
}
