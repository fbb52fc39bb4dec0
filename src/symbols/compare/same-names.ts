import type { Argument, Creation, Invocation, Name, SyntaxNode } from '../../csharp/tree/nodes.js';
import { dottedName, isWord } from '../../csharp/tree/walk.js';
import { SYSTEM_NAMES } from '../../csharp/literals.js';
import { receiverCount, type MemberSymbol } from '../binding.js';
import { parameterPlaces } from '../overloads.js';
import type { CodeSide } from './code-side.js';
import type { Comparison } from './comparison.js';
import { hasNoEffect } from './logging.js';

type Access = Name | Invocation;

/** These put the text of an argument into the exception that they throw. */
const REPORTS_ARGUMENT_TEXT = /(?:^|\.)ThrowIf\w*$|^Guard\./;

/** Whether two names, or the callees of two calls, are the same. */
export function sameName(comparison: Comparison, left: Access, right: Access): boolean {
  const { before, after } = comparison;
  if (!comparison.all(left.typeArguments, right.typeArguments)) return false;
  const [one, other] = [before.globalName(left), after.globalName(right)];
  if (one !== undefined && other !== undefined) return sameGlobalName(comparison, [left, one], [right, other]);
  if (!left.target || !right.target) {
    if (left.target ?? right.target ?? one ?? other) return false;
    const [was, is] = [before.localOf(left), after.localOf(right)];
    return was && is ? comparison.sameVariable(was, is) : !was && !is && left.name === right.name;
  }
  comparison.pair(left, right);
  return (
    left.separator === right.separator &&
    sameText(comparison, left.name, right.name) &&
    comparison.same(left.target, right.target)
  );
}

/** Whether two pieces of text are the same, though their files may be in different code pages. */
export function sameText(comparison: Comparison, left: string, right: string): boolean {
  const { before, after } = comparison;
  if (before.corrected(left) === after.corrected(right)) return true;
  return !before.names() && [left, right].every((text) => /[^\0-\x7f]/.test(text)) && comparison.unresolved();
}

function sameGlobalName(
  comparison: Comparison,
  [left, one]: [Access, string],
  [right, other]: [Access, string],
): boolean {
  const { before, after } = comparison;
  const lastOf = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
  if (left.kind === 'call' && !sameText(comparison, lastOf(one), lastOf(other))) return false;
  if (SYSTEM_NAMES.has(one) && SYSTEM_NAMES.has(other)) return one === other;
  // A type parameter and a renamed member have placeholders, which no other name can mean.
  const isPlaceholder = /^[!§]/.test(one) || /^[!§]/.test(other);
  if (one !== other && isPlaceholder) return false;
  if (!isPlaceholder && (one !== other || comparison.namesMayDiffer)) {
    const [was, is] = [before.names(), after.names()];
    if (!was || !is) return comparison.unresolved();
    const place = { generic: left.typeArguments.length > 0, isType: left.kind === 'name' && left.isType === true };
    if (!was.same(one, is, other, place)) return false;
  }
  let [a, b]: (SyntaxNode | undefined)[] = [left, right];
  for (
    ;
    (a?.kind === 'name' || a?.kind === 'call') && (b?.kind === 'name' || b?.kind === 'call');
    [a, b] = [a.target, b.target]
  ) {
    if (isWord(a, 'this') || isWord(b, 'this')) break;
    if (one.startsWith('§') && a.name !== b.name) comparison.allow('renamed');
    comparison.pair(a, b);
  }
  return true;
}

/** Whether two calls give the same values to the same parameters. */
export function sameArguments(
  comparison: Comparison,
  left: Invocation | Creation,
  right: Invocation | Creation,
): boolean {
  const { before, after } = comparison;
  const [was, is] = [left.arguments, right.arguments];
  const sameValue = (one: Argument | undefined, other: Argument | undefined): boolean =>
    one?.modifier === other?.modifier && comparison.same(one?.value, other?.value);
  if (was.length === is.length && was.every(({ name }, at) => name === is[at]?.name)) {
    const isText = left.kind === 'call' && REPORTS_ARGUMENT_TEXT.test(dottedName(left) ?? '');
    const keepsText =
      !isText ||
      was.every(
        ({ value }, at) => dottedName(value)?.split('.')[0] === dottedName(is[at]?.value ?? value)?.split('.')[0],
      );
    return keepsText && was.every((one, at) => sameValue(one, is[at]));
  }
  // Finding the method is slow, and only its behaviour depends on it.
  const [from, to] = before.side.behavior ? [placedArguments(before, left), placedArguments(after, right)] : [];
  if (!from || !to) {
    const facing = was.map(
      ({ name }, at) => is.find((each) => name && each.name === name) ?? (name && is[at]?.name ? undefined : is[at]),
    );
    return (
      was.length === is.length &&
      new Set(facing).size === is.length &&
      keepsEffects(
        before,
        was,
        facing.map((each) => (each ? is.indexOf(each) : -1)),
      ) &&
      was.every((one, at) => sameValue(one, facing[at])) &&
      comparison.allow('argument-names')
    );
  }
  const order = from.places.map((place, at) => (to.places[at] === place ? at : to.places.indexOf(place)));
  const isWhole = was.length === is.length && order.every((at, index) => at === index);
  return (
    keepsEffects(before, was, order) &&
    was.every((one, at) =>
      is[order[at] ?? -1] ? sameValue(one, is[order[at] ?? -1]) : isDefault(before, one, to.member, from.places[at]),
    ) &&
    is.every((other, at) => order.includes(at) || isDefault(after, other, from.member, to.places[at])) &&
    (isWhole || comparison.allow('style'))
  );
}

function placedArguments(
  side: CodeSide,
  call: Invocation | Creation,
): { member: MemberSymbol; places: number[] } | undefined {
  const code = side.code();
  const use = code?.names.useOf(call.kind === 'new' ? call.type : call);
  const [member, rival] = (use && code?.membersOf(use)) ?? [];
  const places =
    code && use && member && !rival && parameterPlaces(member, call.arguments, receiverCount(code, member, use));
  return places ? { member, places } : undefined;
}

/** Arguments run in the order that they are written, so those with an effect must keep theirs. */
function keepsEffects(side: CodeSide, given: readonly Argument[], newPlaces: readonly number[]): boolean {
  const code = side.code();
  const places = newPlaces.filter((_, at) => !code || !given[at] || !hasNoEffect(given[at], code));
  return places.every((place, at) => place >= (places[at - 1] ?? 0));
}

/** Whether an argument is the value that its parameter has where it is left out. */
function isDefault(side: CodeSide, { value }: Argument, { parameters }: MemberSymbol, place = -1): boolean {
  const written = parameters[place]?.defaultValue;
  const fallback = written && side.side.binder?.index.snapshot.contents.expression(written);
  if (!fallback) return false;
  if (fallback.kind === 'default') return value.kind === 'default';
  const [given, usual] = [side.constantOf(value), fallback.kind === 'literal' ? fallback.constant : undefined];
  return given !== undefined && given.value === usual?.value;
}
