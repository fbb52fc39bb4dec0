import type { MemberFacts, TypeFacts } from '../csharp/facts.js';
import type { Range } from '../csharp/name-tree.js';
import type { NameUse } from '../csharp/name-use.js';
import type { Origin } from '../csharp/name-values.js';
import type { FileNames } from '../csharp/names.js';
import type { TypeSymbol } from './assembly.js';
import type { NameScope, Resolver } from './resolver.js';
import type { SymbolIndex } from './symbol-index.js';
import type { Type } from './types.js';

/** A member that the repository declares. A binder has one object for each. */
export interface MemberSymbol extends MemberFacts {
  readonly owner: TypeSymbol;
  readonly path: string;
}

/** The text of a C# file, or of a version of it, with the places of its declarations and names. */
export interface Source extends FileNames {
  readonly path: string;
  readonly text: string;
  readonly types: readonly TypeFacts[];
  readonly errorLine?: number;
}

/** One declaration of a type. */
export interface TypeDeclaration {
  readonly file: BoundFile;
  readonly facts: TypeFacts;
}

/** Says which declaration each identifier of a snapshot means. It parses a file when a question first needs it. */
export interface Binder {
  readonly index: SymbolIndex;
  readonly paths: readonly string[];
  parse(path: string, text: string): Source;
  file(path: string): BoundFile;
  /** For another text of a file, or a part of it. Its names are looked up in the snapshot. */
  bind(source: Source): BoundFile;
  /** The declarations that parse, the main one first. */
  declarationsOf(type: TypeSymbol): TypeDeclaration[];
  /** Undefined when no declaration parses. */
  merged(type: TypeSymbol): Type | undefined;
  /** Its own, without those of its bases and nested types. */
  membersOf(type: TypeSymbol): MemberSymbol[];
  /** The members of a name that a type declares or inherits, nearest first. One that is overridden is left out. */
  lookUp(type: TypeSymbol, name: string): MemberSymbol[];
  extensionsNamed(name: string): MemberSymbol[];
  basesOf(type: TypeSymbol): readonly TypeSymbol[];
  withAncestors(type: TypeSymbol): TypeSymbol[];
  /** The type itself, or the top-level one that it is nested in. */
  outermost(type: TypeSymbol): TypeSymbol;
  /** The type and all that are nested in it. */
  withNested(type: TypeSymbol): TypeSymbol[];
}

/** A source whose names can be asked what they mean. */
export interface BoundFile extends Source {
  readonly binder: Binder;
  readonly resolver: Resolver;
  readonly values: Values;
  /** The repository's type that a name refers to or declares. An alias's name is none: its directive names the type. */
  typeOf(use: NameUse): TypeSymbol | undefined;
  /** The type that an alias of this name is for. */
  aliasedBy(use: NameUse): TypeSymbol | undefined;
  /** The members that a name may refer to; for `new X(…)`, the constructors. Undefined when only the compiler can tell. */
  membersOf(use: NameUse): readonly MemberSymbol[] | undefined;
  /** The same, whether or not the arguments fit. */
  overloadsOf(use: NameUse): readonly MemberSymbol[] | undefined;
  /** The declaration of the local or parameter that a name refers to or declares. */
  localOf(use: NameUse): NameUse | undefined;
  usesIn(range: Range): readonly NameUse[];
  endingAt(end: number): NameUse | undefined;
  /** The innermost type whose declaration holds an offset. */
  typeAt(offset: number): TypeSymbol | undefined;
  memberAt(offset: number): MemberFacts | undefined;
  scopeAt(offset: number): NameScope;
  /** The type at an offset derives from a class that the repository does not declare. */
  inheritsFromPackage(offset: number): boolean;
}

/**
 * The repository's types that a value is or holds, the likeliest first. A package's members are not known, so what one
 * returns is taken to hold whatever went into it: that follows LINQ, tasks and mocks without their signatures.
 */
export interface Value {
  readonly types: readonly TypeSymbol[];
  /** It is known to be something around them, such as a list or a task. */
  readonly wrapped?: boolean;
  /** It is exactly the first of them. */
  readonly exact?: boolean;
  /** Nothing says what it is. */
  readonly unknown?: boolean;
}

/** The types of the values in one file, and of any member. */
export interface Values {
  of(origins: readonly Origin[]): Value;
  ofName(use: NameUse): Value;
  ofType(range: Range): Value;
  /** The type of a field or property, or a method's result. */
  ofMember(member: MemberSymbol): Value;
  ofParameter(member: MemberSymbol, position: number): Value;
}

/** The main file comes first. */
export function pathsOf({ parts }: TypeSymbol): string[] {
  return [...new Set(parts.map(({ path }) => path))];
}

export function isExtension({ parameters }: MemberFacts): boolean {
  return parameters[0]?.modifiers.includes('this') ?? false;
}

/** How many of a method's parameters the receiver fills. */
export function receiverCount(member: MemberFacts, { role }: NameUse): number {
  return Number(role === 'member' && isExtension(member));
}
