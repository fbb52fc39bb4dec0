import { unqualified } from '../csharp/code.js';
import { SIMPLE_STRUCT, simpleName, splitType } from '../csharp/type-names.js';
import { isExceptionName, isInterfaceName } from '../csharp/naming.js';
import type { Binder } from './binding.js';
import { LIST, substituted, TASK, typeArgumentsOf, type TypeReference } from './type-references.js';

/** Whether a value of one type can be passed as another. It is `unknown` where that depends on a package. */
export type Conversion = 'identity' | 'implicit' | 'unknown' | 'none';

/** The types that each number converts to by itself. */
const WIDER: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    sbyte: 'short int long',
    byte: 'short ushort int uint long ulong',
    short: 'int long',
    ushort: 'int uint long ulong',
    char: 'ushort int uint long ulong',
    int: 'long',
    uint: 'long ulong',
    long: '',
    ulong: '',
  }).map(([type, wider]) => [type, `${wider} float double decimal`.split(' ')]),
);

/** Nothing derives from these, and no other type of the framework converts to them. */
function isSimpleName(name: string): boolean {
  return name === 'string' || SIMPLE_STRUCT.test(name);
}

export function isSimpleType({ text }: TypeReference): boolean {
  return isSimpleName(keywordOf(text));
}

/** A type's simple name, as a keyword where it has one. */
export function keywordOf(text: string): string {
  return unqualified(simpleName(text));
}

export function widens(from: string, to: string): boolean {
  return (
    WIDER.get(from)?.includes(to) ??
    ((from === 'float' && to === 'double') || (from === 'DateTime' && to === 'DateTimeOffset'))
  );
}

export function isValueType(binder: Binder, type: TypeReference): boolean {
  const kind = binder.resolve(type)?.kind;
  return kind ? /struct|enum/.test(kind) : isSimpleType(type) && keywordOf(type.text) !== 'string';
}

export function conversion(binder: Binder, source: TypeReference, target: TypeReference): Conversion {
  const [from, to] = [substituted(source), substituted(target)];
  if (/^(?:object|dynamic)$/.test(keywordOf(to.text)))
    return keywordOf(from.text) === 'object' ? 'identity' : 'implicit';
  const result = ignoringNullable(binder, from, to);
  const [wasNullable, isNullable] = [from, to].map((type) => type.text.endsWith('?') && isValueType(binder, type));
  if (wasNullable && !isNullable && isValueType(binder, to)) return 'none';
  return result === 'identity' && wasNullable !== isNullable ? 'implicit' : result;
}

function ignoringNullable(binder: Binder, from: TypeReference, to: TypeReference): Conversion {
  const [source, target] = [binder.resolve(from), binder.resolve(to)];
  const [fromName, toName] = [keywordOf(from.text), keywordOf(to.text)];
  if (source === target && (source ?? fromName === toName)) return ofTypeArguments(binder, from, to);
  if (isOpen(binder, from) || isOpen(binder, to) || fromName === 'dynamic') return 'unknown';
  if (source && target && binder.withAncestors(source).includes(target))
    return splitType(to.text).arguments.length > 0 ? 'unknown' : 'implicit';
  const declared = [source, target].flatMap((type) => (type ? binder.withAncestors(type) : []));
  if (declared.some((type) => binder.membersOf(type).some(({ modifiers }) => modifiers.includes('implicit'))))
    return 'unknown';
  if (target) return 'none';
  if (source) {
    const bases = binder.withAncestors(source).flatMap(({ parts }) => parts.flatMap(({ outline }) => outline.bases));
    if (isSimpleType(to)) return 'none';
    if (bases.some((base) => base === toName) || (source.kind === 'enum' && toName === 'Enum')) return 'implicit';
    if (toName === 'Exception' && bases.map(simpleName).some(isExceptionName)) return 'implicit';
    const hasPackageBase = bases.some((base) => !declared.some(({ name }) => name === simpleName(base)));
    return hasPackageBase || source.kind !== 'class' ? 'unknown' : 'none';
  }
  if (widens(fromName, toName) || (toName === 'Exception' && isExceptionName(fromName))) return 'implicit';
  if (fromName === 'Exception' && isExceptionName(toName)) return 'none';
  if (!LIST.test(fromName) || !LIST.test(toName)) {
    const areKnown = [fromName, toName].every(
      (name) => isSimpleName(name) || TASK.test(name) || LIST.test(name) || name === 'object',
    );
    return areKnown && !(fromName === 'string' && toName === 'IEnumerable') ? 'none' : 'unknown';
  }
  const items = ofTypeArguments(binder, from, to);
  if (items === 'none' || !isInterfaceName(toName)) return 'none';
  return items !== 'unknown' && toName === 'IEnumerable' ? 'implicit' : 'unknown';
}

/** Between two constructions of one generic type. Only interfaces, delegates and arrays let their arguments vary. */
function ofTypeArguments(binder: Binder, from: TypeReference, to: TypeReference): Conversion {
  const wanted = typeArgumentsOf(to);
  const given = typeArgumentsOf(from);
  if (given.length !== wanted.length) return 'unknown';
  const each = given.map((type, at) => conversion(binder, type, wanted[at] ?? type));
  if (each.every((result) => result === 'identity')) return 'identity';
  const mayVary = isInterfaceName(simpleName(to.text)) || /^(?:Func|Action|\[\]|\(\))/.test(simpleName(to.text));
  const isSettled = each.includes('none')
    ? !/^(?:Func|Action)/.test(simpleName(to.text))
    : !mayVary && each.includes('implicit');
  return isSettled ? 'none' : 'unknown';
}

/** A type parameter without an argument, or an alias for more than a name. */
function isOpen(binder: Binder, reference: TypeReference): boolean {
  const { text, origin } = reference;
  const resolver = binder.index.resolver(origin.path);
  const meaning = resolver.meaningOf(text, resolver.scopeIn(origin.path, origin.type?.fullName))?.kind;
  // A method's own type parameters are not in that scope, and go by their conventional names.
  return (
    meaning === 'type-parameter' ||
    meaning === 'alias' ||
    (meaning === 'external' && /^T(?:[A-Z]\w*|\d)?\??$/.test(text))
  );
}
