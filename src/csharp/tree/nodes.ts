import type { Range, Span } from '../../base/span.js';
import type { AttributeFacts, ParameterFacts } from '../facts.js';
import type { Constant } from '../literals.js';

// The tree keeps all that the compiler acts on. Comments, spare parentheses and the `!` after a value are gone.

export interface Literal extends Range {
  readonly kind: 'literal';
  readonly constant: Constant;
}

interface Named extends Range {
  readonly name: string;
  /** Where the name is written. Undefined for a name that the compiler supplies. */
  readonly nameRange?: Range;
}

interface Access extends Named {
  /** What comes before the dot. */
  readonly target?: SyntaxNode;
  /** Set unless it is a plain dot. */
  readonly separator?: '?.' | '->' | '::';
  readonly typeArguments: readonly SyntaxNode[];
}

/** A variable, member, type or namespace. `this`, `base` and keywords such as `int` are names too. */
export interface Name extends Access {
  readonly kind: 'name';
  /** It stands where only a type can. */
  readonly isType?: boolean;
}

/** Calling a value, as in `handlers[0]()`, is a call of its `Invoke`. `: base(…)` is a call of `base`. */
export interface Invocation extends Access {
  readonly kind: 'call';
  readonly arguments: readonly Argument[];
  /** From the method's name to the closing bracket. */
  readonly span: Span;
}

/** Also one item of a tuple, an initialiser or a property pattern. */
export interface Argument extends Range {
  readonly kind: 'argument';
  readonly name?: string;
  readonly nameRange?: Range;
  /** `ref`, `out` or `in`. */
  readonly modifier?: string;
  readonly value: SyntaxNode;
}

/** A type that is made of others. `Nullable<T>` is `T?`, and `ValueTuple<A, B>` is `(A, B)`. */
export interface ComposedType extends Range {
  readonly kind: 'type';
  /** `?`, `*`, `[]`, `[,]`, or `()` for a tuple. */
  readonly form: string;
  readonly items: readonly SyntaxNode[];
  /** The names of a tuple's elements; '' for none. */
  readonly names: readonly string[];
  /** The lengths in `new int[2, 3]`. */
  readonly sizes: readonly SyntaxNode[];
}

/** The code of a method, constructor, accessor, local function or lambda. */
export interface Method extends Range {
  readonly kind: 'method';
  readonly isLambda: boolean;
  readonly modifiers: readonly string[];
  readonly parameters: readonly Declaration[];
  readonly returnType?: SyntaxNode;
  /** Its attributes, type parameters and constraints. */
  readonly header: readonly SyntaxNode[];
  /** A constructor's call of `base` or `this`. */
  readonly initializer?: Invocation;
  /** A block, or a `return` for an expression body. */
  readonly body: SyntaxNode;
  /** The header in the form that a member's facts have. */
  readonly facts: { readonly parameters: readonly ParameterFacts[]; readonly attributes: readonly AttributeFacts[] };
  readonly span: Span;
}

export interface Declaration extends Named {
  readonly kind: 'declare';
  readonly declares: 'local' | 'parameter' | 'function' | 'member' | 'accessor' | 'type';
  readonly modifiers: readonly string[];
  /** Undefined for `var`, and where none is written. */
  readonly type?: SyntaxNode;
  /** The initial value, or the `Method` of what has code. */
  readonly value?: SyntaxNode;
  /** The collection that a variable of `foreach` or `from` runs through. */
  readonly source?: SyntaxNode;
  /** Attributes, accessors, and all that is inside a type. */
  readonly items: readonly SyntaxNode[];
}

/** Whatever has arguments for a constructor, or sets or tests members by name. */
export interface Creation extends Range {
  readonly kind: 'new';
  /** `base` is a base type with arguments, `nested` the braces of `Member = { … }`, and `pattern` a property pattern. */
  readonly form: 'new' | 'anonymous' | 'attribute' | 'base' | 'nested' | 'with' | 'pattern';
  /** Undefined for `new(…)`. */
  readonly type?: SyntaxNode;
  /** What `with` copies. */
  readonly source?: SyntaxNode;
  readonly arguments: readonly Argument[];
  /** One without a name is an item of a collection initialiser. */
  readonly fields: readonly Argument[];
}

export interface Assignment extends Range {
  readonly kind: 'assign';
  readonly operator: string;
  readonly target: SyntaxNode;
  readonly value: SyntaxNode;
  readonly span: Span;
}

/** Code that may or may not run. The branches of a `switch` expression are arms. */
export interface Choice extends Range {
  readonly kind: 'choice';
  readonly form: 'if' | '?:' | 'switch' | 'loop' | '#if';
  readonly test?: SyntaxNode;
  readonly branches: readonly SyntaxNode[];
}

export interface Catch extends Range {
  readonly kind: 'catch';
  readonly type?: SyntaxNode;
  readonly variable?: Declaration;
  readonly filter?: SyntaxNode;
  readonly body: SyntaxNode;
}

export interface Try extends Range {
  readonly kind: 'try';
  readonly body: SyntaxNode;
  readonly catches: readonly Catch[];
  readonly finally?: SyntaxNode;
}

/** Any other construct, such as `lock` or `yield`. Two of them are the same when their forms and items are. */
export interface Other extends Range {
  readonly kind: 'other';
  /** Its keywords and punctuation, with `§` for each item. */
  readonly form: string;
  readonly items: readonly SyntaxNode[];
  /** The variables that it declares end with it. */
  readonly isScope?: boolean;
  /** It nests too deeply to be read, so `form` is all of its code. */
  readonly isUnread?: boolean;
}

type Node<Kind extends string, Fields> = Range & { readonly kind: Kind } & Readonly<Fields>;

export type SyntaxNode =
  | Literal
  | Name
  | Invocation
  | Argument
  | ComposedType
  | Method
  | Declaration
  | Creation
  | Assignment
  | Choice
  | Catch
  | Try
  | Other
  | Node<'index', { target?: SyntaxNode; isConditional: boolean; arguments: readonly Argument[] }>
  /** `await`, the `not` of a pattern and parentheses that matter, `()`, are operators too. `x++` has `postfix ++`. */
  | Node<'unary', { operator: string; operand: SyntaxNode }>
  /** With `is`, the right side is a pattern. A constant pattern is its value, and `T x` is a declaration. */
  | Node<'binary', { operator: string; left: SyntaxNode; right: SyntaxNode }>
  | Node<'cast', { operator: '()' | 'as'; type: SyntaxNode; operand: SyntaxNode }>
  | Node<'typeof' | 'default', { type?: SyntaxNode }>
  /** `array` is `new[] { … }` or `new T[] { … }`, `braces` is `{ … }`, and `collection` is `[…]`. */
  | Node<'list', { form: 'array' | 'braces' | 'collection'; type?: SyntaxNode; items: readonly SyntaxNode[] }>
  | Node<'tuple', { items: readonly Argument[] }>
  /** The items of an interpolated string are its text and its holes. A block is also a scope. */
  | Node<'interpolation' | 'block', { items: readonly SyntaxNode[] }>
  | Node<'query', { items: readonly SyntaxNode[]; selected?: SyntaxNode }>
  | Node<'arm', { tests: readonly SyntaxNode[]; value: SyntaxNode }>
  /** An expression, or the declarations of variables, with its semicolon. */
  | Node<'statement', { modifiers: readonly string[]; items: readonly SyntaxNode[] }>
  /** `arrow` is the offset of the `=>` of an expression body. */
  | Node<'return', { value?: SyntaxNode; arrow?: number }>
  | Node<'throw', { value?: SyntaxNode }>
  /** `variable` is a declaration with the collection as its `source`. It has no name when it is taken apart. */
  | Node<'each', { isAwaited: boolean; variable: Declaration; body: SyntaxNode }>;

export type NodeOf<Kind extends SyntaxNode['kind']> = SyntaxNode & { readonly kind: Kind };
