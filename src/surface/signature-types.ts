import { unqualified } from '../csharp/code.js';
import { asField } from '../csharp/parse-code.js';
import type { SyntaxNode } from '../csharp/tree/nodes.js';
import { dottedName, typeText } from '../csharp/tree/walk.js';
import type { TypeSymbol } from '../symbols/assembly.js';
import type { Binder } from '../symbols/binding.js';
import { isLibraryValueType } from '../symbols/library-types.js';
import type { NameScope } from '../symbols/resolver.js';

/** A type in a signature, as the compiler stores it: without aliases, `using`s and nullable annotations. */
export interface SignatureType {
  /** A simple name, a type parameter's place such as `!0`, or a form such as `[]`, `?` and `()`. */
  readonly name: string;
  readonly arguments: readonly SignatureType[];
  readonly symbol?: TypeSymbol;
  /** It has one of these. Absent when that is not known. */
  readonly fullNames?: readonly string[];
  readonly isValueType?: boolean;
  readonly tupleNames?: readonly string[];
}

/** Where a type is written. */
export interface TypeScope {
  readonly binder: Binder;
  readonly names: NameScope;
  /** The `using`s of a `.razor` file are not read. */
  readonly isMarkup: boolean;
  readonly typeParameters: ReadonlyMap<string, SignatureType>;
}

export function signatureType(text: string, scope: TypeScope): SignatureType {
  const [, byReference, plain = text] = /^(ref (?:readonly )?)(.*)/.exec(text) ?? [];
  if (byReference) return { name: byReference.trim(), arguments: [signatureType(plain, scope)] };
  if (/^\w*$/.test(text)) return named(text, text, [], scope);
  const node = scope.binder.index.snapshot.contents.declaration(asField('0', text))?.type;
  return node?.kind === 'name' || node?.kind === 'type'
    ? ofNode(node, scope)
    : { name: unqualified(text), arguments: [] };
}

function ofNode(node: SyntaxNode, scope: TypeScope): SignatureType {
  if (node.kind === 'type') {
    const items = node.items.map((item) => ofNode(item, scope));
    if (node.form === '?' && items[0] && !items[0].isValueType) return items[0];
    return { name: node.form, arguments: items, isValueType: node.form === '()', tupleNames: node.names };
  }
  const given: SyntaxNode[] = [];
  for (let part: SyntaxNode | undefined = node; part?.kind === 'name'; part = part.target)
    given.unshift(...part.typeArguments);
  const typeArguments = given.map((each) => ofNode(each, scope));
  return named(typeText(node), dottedName(node) ?? typeText(node), typeArguments, scope);
}

function named(written: string, dotted: string, typeArguments: SignatureType[], scope: TypeScope): SignatureType {
  const parameter = scope.typeParameters.get(written);
  if (parameter) return parameter;
  const resolver = scope.binder.index.resolver(scope.names.path);
  const meaning = resolver.meaningOf(written, scope.names);
  if (meaning?.kind === 'alias') return signatureType(meaning.target, { ...scope, names: meaning.scope });
  const fullNames = meaning?.kind === 'external' ? meaning.fullNames : [];
  const name = unqualified((fullNames[0] ?? dotted).replace(/`\d+/g, '')).replace(/^dynamic$/, 'object');
  const [namesake, rival] = scope.isMarkup ? resolver.typesNamed(name) : [];
  const symbol = meaning?.kind === 'declared' ? meaning.type : rival ? undefined : namesake;
  if (symbol) {
    const isValueType = /struct|enum/.test(symbol.kind);
    return { name: symbol.name, arguments: typeArguments, symbol, fullNames: [symbol.fullName], isValueType };
  }
  // An unqualified name may come from a `using` that a package adds, which is not read.
  const isQualified = /[.:]/.test(dotted) && !/^[a-z]/.test(name);
  return {
    name,
    arguments: typeArguments,
    fullNames: isQualified && !scope.isMarkup ? fullNames : undefined,
    isValueType: isLibraryValueType(name),
  };
}

/**
 * Whether an earlier and a later type are one. A type that only changed its namespace is: its move is one break, and
 * not one more for each member that uses it.
 */
export function sameType(
  before: SignatureType,
  after: SignatureType,
  stillExists: (type: TypeSymbol) => boolean,
): boolean {
  if (before.name !== after.name || before.arguments.length !== after.arguments.length) return false;
  const isNamesake = before.symbol
    ? before.symbol.fullName !== after.symbol?.fullName && stillExists(before.symbol)
    : before.fullNames && after.fullNames?.every((name) => !before.fullNames?.includes(name));
  return !isNamesake && before.arguments.every((each, at) => sameType(each, after.arguments[at] ?? each, stillExists));
}

/** The type and all that it is made of. */
export function typesWithin(type: SignatureType): SignatureType[] {
  return [type, ...type.arguments.flatMap(typesWithin)];
}

export function typeKey({ name, arguments: items }: SignatureType): string {
  return items.length > 0 ? `${name}<${items.map(typeKey).join()}>` : name;
}
