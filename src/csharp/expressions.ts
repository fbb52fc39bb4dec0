import type { Span } from '../base/span.js';
import type { AttributeFacts, ParameterFacts } from './facts.js';

export interface Argument {
  /** For `name: value`, and for `Name = value` in an initialiser. */
  readonly name?: string;
  readonly value: Expression;
}

/** A method, constructor, property, local function or lambda. An expression body is written as a `return`. */
export interface Method {
  readonly kind: 'method';
  readonly parameters: readonly ParameterFacts[];
  readonly attributes: readonly AttributeFacts[];
  /** '' when it is not written. */
  readonly returnType: string;
  readonly body: Expression;
  /** A constructor's call of `base` or `this`. */
  readonly initializer?: { readonly target: 'base' | 'this'; readonly arguments: readonly Argument[] };
  readonly span: Span;
}

export interface Invocation {
  readonly kind: 'call';
  /** What comes before the dot. */
  readonly target?: Expression;
  readonly name: string;
  readonly typeArguments: readonly string[];
  readonly arguments: readonly Argument[];
  /** From the method's name to the closing bracket. */
  readonly span: Span;
}

export interface Assignment {
  readonly kind: 'assign';
  readonly target: Expression;
  readonly value: Expression;
  readonly span: Span;
}

/** Expressions and statements alike, reduced to what can be followed without running them. */
export type Expression =
  | Method
  | Invocation
  | Assignment
  | { readonly kind: 'literal'; readonly value: string | boolean | null }
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'name'; readonly target?: Expression; readonly name: string }
  | { readonly kind: 'index'; readonly target: Expression; readonly index: Expression }
  | { readonly kind: 'typeof'; readonly type: string }
  /** `type` is '' for `new(…)`. A field without a name is an item of a collection initialiser. */
  | {
      readonly kind: 'new';
      readonly type: string;
      readonly arguments: readonly Argument[];
      readonly fields: readonly Argument[];
    }
  | { readonly kind: 'anonymous'; readonly fields: readonly Argument[] }
  | { readonly kind: 'declare'; readonly name: string; readonly type: string; readonly value?: Expression }
  | { readonly kind: 'return'; readonly value: Expression }
  | { readonly kind: 'each'; readonly name: string; readonly source: Expression; readonly body: Expression }
  /** Code that may or may not run: `if` and `?:`, which are `boolean`, `switch`, loops, `catch` and `#if`. */
  | {
      readonly kind: 'choice';
      readonly test: Expression;
      readonly branches: readonly Expression[];
      readonly boolean?: boolean;
    }
  /** Anything else, kept for the code inside it. `x is null` has the operator `==`, and `x is T t` has `is`. */
  | { readonly kind: 'other'; readonly items: readonly Expression[]; readonly operator?: string }
  /** `join` is `+` or an interpolated string. */
  | { readonly kind: 'list' | 'join' | 'block'; readonly items: readonly Expression[] };

export function childrenOf(code: Expression): Expression[] {
  const values = (list: readonly Argument[]): Expression[] => list.map(({ value }) => value);
  switch (code.kind) {
    case 'method':
      return [code.body];
    case 'call':
      return [...(code.target ? [code.target] : []), ...values(code.arguments)];
    case 'assign':
      return [code.target, code.value];
    case 'name':
      return code.target ? [code.target] : [];
    case 'index':
      return [code.target, code.index];
    case 'new':
      return values([...code.arguments, ...code.fields]);
    case 'anonymous':
      return values(code.fields);
    case 'declare':
    case 'return':
      return code.value ? [code.value] : [];
    case 'each':
      return [code.source, code.body];
    case 'choice':
      return [code.test, ...code.branches];
    default:
      return 'items' in code ? [...code.items] : [];
  }
}

/** The code and everything inside it, outermost first. `enters` can keep the walk out of a piece. */
export function descendants(code: Expression, enters: (inner: Expression) => boolean = () => true): Expression[] {
  const found: Expression[] = [];
  const visit = (each: Expression): void => {
    found.push(each);
    if (enters(each)) childrenOf(each).forEach(visit);
  };
  visit(code);
  return found;
}

/** `List<Student>` as `List` and its arguments. An array is a `[]` of its items, and `?` is dropped. */
export function splitType(type: string): { name: string; arguments: string[] } {
  const text = type.trim().replace(/\?$/, '');
  if (text.endsWith('[]')) return { name: '[]', arguments: [text.slice(0, -2)] };
  const open = text.indexOf('<');
  if (open < 0 || !text.endsWith('>')) return { name: text, arguments: [] };
  const found: string[] = [];
  let [depth, from] = [0, open + 1];
  for (let at = from; at < text.length; at++) {
    const character = text.charAt(at);
    if ('<(['.includes(character)) depth++;
    else if (depth > 0 && '>)]'.includes(character)) depth--;
    else if (depth === 0 && ',>'.includes(character)) {
      found.push(text.slice(from, at).trim());
      from = at + 1;
    }
  }
  return { name: text.slice(0, open), arguments: found };
}

/** A type's name without its namespace and type arguments. */
export function simpleName(type: string): string {
  const { name } = splitType(type);
  return name.slice(Math.max(name.lastIndexOf('.'), name.lastIndexOf(':')) + 1);
}
