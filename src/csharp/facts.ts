import type { Span } from '../base/span.js';

// Every piece of code below is canonical text (see `print`), with the file's `using` aliases expanded in declarations.

export interface ArgumentFacts {
  /** For `Name = value` and `name: value`. */
  readonly name?: string;
  readonly code: string;
  readonly span: Span;
}

export interface AttributeFacts {
  /** Without its namespace, type arguments and `Attribute` suffix. */
  readonly name: string;
  /** The namespace written before the name, such as `Newtonsoft.Json`. */
  readonly qualifier?: string;
  /** Such as `<Student>`, or ''. */
  readonly typeArguments: string;
  /** Such as `return`. Absent for the target that it would have anyway. */
  readonly target?: string;
  readonly arguments: readonly ArgumentFacts[];
  /** Without the square brackets. */
  readonly span: Span;
}

export interface ParameterFacts {
  readonly name: string;
  readonly type: string;
  readonly modifiers: readonly string[];
  readonly defaultValue?: string;
  readonly attributes: readonly AttributeFacts[];
}

export interface Declaration {
  readonly name: string;
  /** Sorted, as written: no accessibility is filled in. */
  readonly modifiers: readonly string[];
  readonly attributes: readonly AttributeFacts[];
  /** Such as `<T>`, or ''. */
  readonly typeParameters: string;
  readonly constraints: string;
  /** The `#if` condition under which it is compiled, such as `(A)&&!(B)`, or ''. */
  readonly condition: string;
  /** The `#nullable` directive in force, such as `enable`, or ''. */
  readonly nullable: string;
  /** From its first attribute to its end. */
  readonly span: Span;
  readonly nameSpan: Span;
}

/** A declaration as the builds that meet a condition read it. */
export interface Reading<Facts> {
  readonly condition: string;
  readonly facts: Facts;
}

export type MemberKind =
  | 'field'
  | 'property'
  | 'enum-member'
  | 'constructor'
  | 'method'
  | 'operator'
  | 'indexer'
  | 'event'
  | 'delegate'
  | 'destructor';

/** A primary constructor is a constructor here, and a record's parameters are also its properties. */
export interface MemberFacts extends Declaration {
  readonly kind: MemberKind;
  /** Tells overloads apart within a type. */
  readonly key: string;
  /** The type of a field or property, or a method's result. */
  readonly type: string;
  readonly parameters: readonly ParameterFacts[];
  /** Sorted, such as `get` and `private set`. */
  readonly accessors: readonly string[];
  /** The initial value of a field or property; for an enum member its value, worked out when it is implicit. */
  readonly value?: string;
  /** '' for an automatic property or a declaration without a body. */
  readonly body: string;
  readonly explicitInterface?: string;
  /** Declared in the type's own parameter list. */
  readonly positional?: boolean;
  /** What a member of an extension block is written as. Its `kind` is always `method`. */
  readonly extension?: MemberKind;
  /** Set when `#if` makes builds differ. The other facts are then the first's, with the attributes and bodies of all. */
  readonly readings?: readonly Reading<MemberFacts>[];
}

/** One declaration of a type: a partial type has several. */
export interface TypeFacts extends Declaration {
  readonly kind: 'class' | 'struct' | 'interface' | 'enum' | 'record' | 'record struct' | 'delegate';
  readonly namespace: string;
  /** With the namespace, the enclosing types and the number of type parameters: ``School.Page`1.Cursor``. */
  readonly fullName: string;
  /** The full name of the enclosing type. */
  readonly container?: string;
  readonly bases: readonly string[];
  readonly members: readonly MemberFacts[];
  /** Set when `#if` makes builds differ in its header. They have no members. */
  readonly readings?: readonly Reading<TypeFacts>[];
}

export interface FileFacts {
  /** Sorted, such as `System.Linq`, `static System.Math`, `global Id = System.Guid`. */
  readonly usings: readonly string[];
  /** Some are inside a namespace, where they hide the types of the namespaces around it. */
  readonly usingsInNamespace: boolean;
  /** Nested types included. */
  readonly types: readonly TypeFacts[];
  /** Assembly and module attributes. */
  readonly attributes: readonly AttributeFacts[];
  /** The top-level statements. */
  readonly statements: string;
  /** The `#nullable`, `#define` and `#undef` lines. */
  readonly directives: readonly string[];
  /** The code that only some builds compile, in a form that is good for comparing alone. */
  readonly conditionalCode: string;
  /** Set when a declaration does not parse, or brackets do not match; the other facts are then empty. */
  readonly errorLine?: number;
}

export function findAttribute(
  declaration: { readonly attributes: readonly AttributeFacts[] },
  name: string,
): AttributeFacts | undefined {
  return declaration.attributes.find((attribute) => attribute.name === name);
}

export function isObsolete(declaration: { readonly attributes: readonly AttributeFacts[] }): boolean {
  return findAttribute(declaration, 'Obsolete') !== undefined;
}

/** Whether two facts, or two parts of facts, are written the same, wherever that is. */
export function equalButForPlaces(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return false;
  const [one, other] = [left, right] as [Record<string, unknown>, Record<string, unknown>];
  const keys = Object.keys(one);
  return (
    keys.length === Object.keys(other).length &&
    keys.every(
      (key) => key === 'span' || key === 'nameSpan' || key === 'path' || equalButForPlaces(one[key], other[key]),
    )
  );
}
