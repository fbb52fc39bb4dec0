import { simpleName } from '../../csharp/type-names.js';
import { spell, type Constant } from '../../csharp/literals.js';
import type { Creation, Declaration, SyntaxNode } from '../../csharp/tree/nodes.js';
import { descendants, dottedName, typeText } from '../../csharp/tree/walk.js';
import { converted, numberKeyword, promoted } from '../constant-values.js';
import { conversion, keywordOf } from '../conversions.js';
import { isReferenceType } from '../reference-types.js';
import type { CodeSide } from './code-side.js';
import type { Comparison } from './comparison.js';
import { sameText } from './same-names.js';

/** Whether two expressions are constants that have the same value where they stand. */
export function sameConstant(comparison: Comparison, left: SyntaxNode, right: SyntaxNode): boolean {
  const { before, after } = comparison;
  if (!before.mayBeConstant(left) || !after.mayBeConstant(right)) return false;
  const [was, is] = [before.constantOf(left), after.constantOf(right)];
  if (!was || !is) {
    const hasNames = [left, right].some((node) => descendants(node).some(({ kind }) => kind === 'name'));
    return hasNames && !before.names() && comparison.unresolved();
  }
  if (spell(was) === spell(is)) return true;
  if (was.type === 'string' && is.type === 'string') return sameText(comparison, String(was.value), String(is.value));
  if (was.type === is.type || Number(was.value) !== Number(is.value)) return false;
  const [one, other] = [asUsed(before, left, was), asUsed(after, right, is)];
  return one && other ? spell(one) === spell(other) : !before.names() && comparison.unresolved();
}

/** A number in the type that the code around it converts it to. */
function asUsed(side: CodeSide, node: SyntaxNode, value: Constant): Constant | undefined {
  const parent = side.uses().parentOf(node);
  const expressions = side.code()?.expressions;
  let written =
    parent?.kind === 'declare' && parent.type ? typeText(parent.type) : expressions?.expectedAt(node).reference?.text;
  if (parent?.kind === 'binary' && !/^(?:<<|>>)/.test(parent.operator)) {
    const other = expressions?.of(parent.left === node ? parent.right : parent.left).reference;
    written = other && promoted(parent.operator, [keywordOf(other.text), value.type]);
  }
  const indexed = parent?.kind === 'argument' ? side.uses().parentOf(parent) : undefined;
  // An array takes an index of any integral type. That gives the same element, through other compiled code.
  const isArray = indexed?.kind === 'index' && expressions?.of(indexed.target).reference?.text.endsWith(']');
  if (isArray && side.side.behavior) written = 'long';
  const plain = written?.replace(/\?$/, '') ?? '';
  const type = numberKeyword(plain) ?? side.names()?.constants.enumNamed(plain);
  return type ? converted(value, type) : undefined;
}

/** Whether two variables have the same type, though `var` may stand for it. */
export function sameDeclaredType(comparison: Comparison, left: Declaration, right: Declaration): boolean {
  if (!left.type === !right.type) return comparison.same(left.type, right.type);
  const [typed, inferred, side] = left.type ? [left, right, comparison.after] : [right, left, comparison.before];
  // `ref var` is more than a type, and the type in a pattern is a test.
  if (typed.type?.kind === 'other' || side.uses().testedBy(inferred)) return false;
  const { value } = inferred;
  const created = value?.kind === 'new' && value.form === 'new' ? value.type : undefined;
  if (created && comparison.same(left.type ?? created, right.type ?? created)) return true;
  const declared = typeText(typed.type);
  if (value?.kind === 'literal' && value.constant.value !== null && value.constant.type === declared) return true;

  // Only these types make a variable behave otherwise than one of its value's own type.
  const changesValue = numberKeyword(declared.replace('?', '')) ?? /^(?:object|dynamic)$/.test(keywordOf(declared));
  const code = changesValue ? side.code() : undefined;
  if (changesValue && !code) return comparison.unresolved();
  const actual = code?.expressions.of(inferred).reference;
  return (
    (!code || !actual || conversion(code.binder, actual, { ...actual, text: declared }) === 'identity') &&
    comparison.allow('style')
  );
}

/** Whether two `new` expressions create the same type, though one may leave it to the code around it. */
export function sameCreatedType(comparison: Comparison, left: Creation, right: Creation): boolean {
  if (!left.type === !right.type || left.form !== 'new') return comparison.same(left.type, right.type);
  const [typed, untyped, side] = left.type ? [left, right, comparison.after] : [right, left, comparison.before];
  const parent = side.uses().parentOf(untyped);
  const declared = parent?.kind === 'declare' ? withoutNullable(parent.type) : undefined;
  if (declared) return comparison.same(left.type ?? declared, right.type ?? declared);
  if (!side.code()) return comparison.unresolved();
  const expected = side.code()?.expressions.expectedAt(untyped).reference;
  return (!expected || keywordOf(expected.text) === keywordOf(typeText(typed.type))) && comparison.allow('style');
}

function withoutNullable(type: SyntaxNode | undefined): SyntaxNode | undefined {
  return type?.kind === 'type' && type.form === '?' ? type.items[0] : type;
}

/** Whether two nodes of different forms say the same, as far as anything but a compiler can tell. */
export function sameButForStyle(comparison: Comparison, left: SyntaxNode, right: SyntaxNode): boolean {
  const { before, after } = comparison;
  const [plainLeft = left, plainRight = right] = [withoutNullable(left), withoutNullable(right)];
  if ((plainLeft === left) !== (plainRight === right)) {
    const { binder, origin, behavior } = (plainLeft === left ? after : before).side;
    const type = typeText(plainLeft === left ? plainRight : plainLeft);
    const isAnnotation = behavior && binder && origin && isReferenceType(binder, type, origin);
    return !!isAnnotation && comparison.same(plainLeft, plainRight) && comparison.allow('nullable');
  }
  if (left.kind === 'default' && right.kind === 'default')
    return !left.type !== !right.type && comparison.allow('style');
  if (isEmptyString(before, left) && isEmptyString(after, right)) return comparison.allow('style');
  const [was, is] = [collectionIn(before, left), collectionIn(after, right)];
  const hasOtherForm = was && is && was.form !== is.form && (was.takesType || is.takesType);
  return !!hasOtherForm && comparison.all(was.items, is.items) && comparison.allow('style');
}

function isEmptyString(side: CodeSide, node: SyntaxNode): boolean {
  return (
    /^(?:System\.)?[sS]tring\.Empty$/.test(dottedName(node) ?? '') ||
    (side.mayBeConstant(node) && side.constantOf(node)?.value === '')
  );
}

interface Collection {
  readonly form: string;
  readonly items: readonly SyntaxNode[];
  /** The code around it decides its type, or it is empty whatever its type. */
  readonly takesType: boolean;
}

function collectionIn(side: CodeSide, node: SyntaxNode): Collection | undefined {
  if (node.kind === 'call' && /\b(?:Array|Enumerable)\.Empty$/.test(dottedName(node) ?? ''))
    return { form: dottedName(node) ?? '', items: [], takesType: true };
  if (node.kind === 'list') {
    // `Tags = { tag }` adds to the collection that is there.
    if (node.form === 'braces' && side.uses().parentOf(node)?.kind === 'argument') return undefined;
    const [size] = node.type?.kind === 'type' ? node.type.sizes : [];
    const isListed = !size || node.items.length > 0 || side.constantOf(size)?.value === 0n;
    return isListed
      ? { form: node.form + typeText(node.type), items: node.items, takesType: node.form !== 'array' || !node.type }
      : undefined;
  }
  if (node.kind !== 'new' || node.form !== 'new' || node.arguments.length > 0 || node.fields.some(({ name }) => name))
    return undefined;
  const parent = side.uses().parentOf(node);
  const created = simpleName(typeText(node.type));
  const isExpected =
    /^(?:List|)$/.test(created) || (parent?.kind === 'declare' && simpleName(typeText(parent.type)) === created);
  return isExpected ? { form: 'new', items: node.fields.map(({ value }) => value), takesType: false } : undefined;
}
