import type { Range } from '../base/span.js';
import type { FileFacts, MemberFacts, TypeFacts } from '../csharp/facts.js';
import { isExtension } from '../csharp/modifiers.js';
import type { NameUse, NameUses } from '../csharp/name-uses.js';
import type { FileNames } from '../csharp/names.js';
import type { SyntaxNode } from '../csharp/tree/nodes.js';
import type { TypeSymbol } from './assembly.js';
import type { Constants } from './constants.js';
import type { NameScope, Resolver } from './resolver.js';
import type { SymbolIndex } from './symbol-index.js';
import type { Bindings, Origin, TypeReference } from './type-references.js';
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
  readonly uses: readonly NameUse[];
  readonly errorLine?: number;
}

/** One declaration of a type. */
export interface TypeDeclaration {
  readonly file: BoundFile;
  readonly facts: TypeFacts;
}

/** Where a piece of code stands that is read apart from its file. */
export interface CodeOrigin extends Origin {
  readonly member?: MemberFacts;
  /** The arguments of its type's type parameters. */
  readonly bindings?: Bindings;
}

/**
 * The semantic model of one snapshot: it says what each name and expression means. It answers for the projects that
 * `load` has read, and parses code when a question first needs it.
 */
export interface Binder {
  readonly index: SymbolIndex;
  readonly constants: Constants;
  /** Every C# file, loaded or not. */
  readonly paths: readonly string[];
  /** Reads all that these files can see. */
  load(paths: readonly string[]): Promise<this>;
  parse(path: string, text: string): Source;
  file(path: string): BoundFile;
  /** For another text of a file, or a part of it. Its names are looked up in the snapshot. */
  bind(source: Source): BoundFile;
  bindCode(root: SyntaxNode, origin: CodeOrigin): BoundCode;
  /** A member's body in each build, and its initial value, as far as they parse. Its file is not parsed for that. */
  codeOf(member: MemberSymbol): BoundCode[];
  /** The declarations that parse, the main one first. */
  declarationsOf(type: TypeSymbol): TypeDeclaration[];
  /** Undefined when no declaration parses. */
  merged(type: TypeSymbol): Type | undefined;
  factsOf(path: string): FileFacts;
  /** The repository's type that a reference means. */
  resolve(reference: TypeReference): TypeSymbol | undefined;
  originOf(member: MemberSymbol): Origin;
  /** Its own, without those of its bases and nested types. */
  membersOf(type: TypeSymbol): MemberSymbol[];
  /** The members of a name that a type declares or inherits, nearest first. One that is overridden is left out. */
  lookUp(type: TypeSymbol, name: string): MemberSymbol[];
  basesOf(type: TypeSymbol): readonly TypeSymbol[];
  withAncestors(type: TypeSymbol): TypeSymbol[];
  /** The type that it is nested in. */
  containerOf(type: TypeSymbol): TypeSymbol | undefined;
  /** The type itself, or the top-level one that it is nested in. */
  outermost(type: TypeSymbol): TypeSymbol;
  /** The type and all that are nested in it. */
  withNested(type: TypeSymbol): TypeSymbol[];
}

/** What is declared around each place of some code. */
export interface Surroundings {
  readonly path: string;
  readonly bindings?: Bindings;
  /** The innermost type whose declaration holds an offset. */
  typeAt(offset: number): TypeSymbol | undefined;
  memberAt(offset: number): MemberFacts | undefined;
  scopeAt(offset: number): NameScope;
}

/** Code whose names and expressions can be asked what they mean. */
export interface BoundCode extends Surroundings {
  readonly binder: Binder;
  readonly resolver: Resolver;
  readonly names: NameUses;
  readonly uses: readonly NameUse[];
  readonly expressions: ExpressionTypes;
  /** The repository's type that a name refers to or declares. An alias's name is none: its directive names the type. */
  typeOf(use: NameUse): TypeSymbol | undefined;
  /** The type that an alias of this name is for. */
  aliasedBy(use: NameUse): TypeSymbol | undefined;
  /** The members that a name may refer to; for `new X(…)`, the constructors. Undefined when only the compiler can tell. */
  membersOf(use: NameUse): readonly MemberSymbol[] | undefined;
  /** The member that a name refers to, when the source proves it. */
  targetOf(use: NameUse): MemberSymbol | undefined;
  /** The members of that name, whether or not the arguments fit. */
  overloadsOf(use: NameUse): readonly MemberSymbol[] | undefined;
  /** The declaration of the local or parameter that a name refers to or declares. */
  localOf(use: NameUse): NameUse | undefined;
  /** The type at an offset derives from a class that the repository does not declare. */
  inheritsFromPackage(offset: number): boolean;
}

export interface BoundFile extends BoundCode, Source {
  usesIn(range: Range): readonly NameUse[];
}

/**
 * What is known of an expression's type. A package's members are not known, so what one returns is taken to hold
 * whatever went into it: that follows LINQ, tasks and mocks without their signatures.
 */
export interface TypeInfo {
  /** The type, when the source proves it. */
  readonly reference?: TypeReference;
  /** The repository's types that it is or holds, the likeliest first. */
  readonly types: readonly TypeSymbol[];
  /** It is known to be something around them, such as a list or a task. */
  readonly wrapped?: boolean;
  /** It is exactly the first of them. */
  readonly exact?: boolean;
  /** Nothing says what it is. */
  readonly unknown?: boolean;
}

/** The types of the expressions in some code. */
export interface ExpressionTypes {
  /** For an expression, a declaration or a written type. */
  of(node: SyntaxNode | undefined): TypeInfo;
  /** What a `member` name is a member of. */
  ofReceiver(use: NameUse): TypeInfo;
  /** The type that the code around an expression asks for, as for `new()`. */
  expectedAt(node: SyntaxNode): TypeInfo;
}

/** The main file comes first. */
export function pathsOf({ parts }: TypeSymbol): string[] {
  return [...new Set(parts.map(({ path }) => path))];
}

/** How many of a method's parameters the receiver fills. `Extensions.Method(x)` has no receiver. */
export function receiverCount(code: BoundCode, member: MemberSymbol, use: NameUse): number {
  if (use.role !== 'member' || !isExtension(member) || use.node.kind !== 'call') return 0;
  const before = code.names.useOf(use.node.target);
  return Number(!before || code.typeOf(before) !== member.owner);
}
