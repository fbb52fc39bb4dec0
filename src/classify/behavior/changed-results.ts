import { accessOf } from '../../csharp/modifiers.js';
import { asDeclaration } from '../../csharp/parse-code.js';
import { contains } from '../../base/span.js';
import type { Argument } from '../../csharp/tree/nodes.js';
import { innerValue, isWord } from '../../csharp/tree/walk.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import { parameterPlaces } from '../../symbols/overloads.js';
import { membersUsedBy } from '../../symbols/references.js';
import type { BoundType } from './bound-type.js';
import { counterpartIn, NameFollower, type IndirectChange } from './indirect-changes.js';
import { holdsValue } from './initial-values.js';
import type { MethodChanges } from './method-changes.js';

/** A member that gives other results, although no edit of its own code shows that. */
export interface ChangedResult {
  /** It may be one that the type inherits. */
  readonly before: MemberSymbol;
  readonly after: MemberSymbol;
  readonly change: IndirectChange | { readonly by: 'override' | 'constructor-argument' };
}

/** `mayBeAffected` can rule members out by their text, so that they are not parsed. */
export function changedResults(changes: MethodChanges, mayBeAffected: (code: string) => boolean): ChangedResult[] {
  const { sides, same } = changes;
  const { before, after } = sides;
  const follower = new NameFollower(before.binder, after.binder, same, after.type.fullName);
  const codeOf = ({ members }: BoundType): string =>
    members
      .filter(({ kind }) => kind === 'constructor')
      .map((each) => asDeclaration(each) + each.parameters.map(({ defaultValue }) => defaultValue).join())
      .join();
  const constructorsMayDiffer = codeOf(before) !== codeOf(after) || mayBeAffected(codeOf(after));

  const changeOf = (old: MemberSymbol, current: MemberSymbol): ChangedResult['change'] | undefined => {
    if (holdsValue(old) && holdsValue(current)) {
      const mayDiffer = constructorsMayDiffer || old.value !== current.value || mayBeAffected(current.value ?? '');
      return mayDiffer && isRead(old, before)
        ? follower.changeOfValue(old, current, [before.symbol, after.symbol])
        : undefined;
    }
    if (old.kind === 'constructor')
      return constructorsMayDiffer ? changeOfArguments(changes, follower, old, current) : undefined;
    if (!mayBeAffected(current.body) || before.onlyLogs(old.name)) return undefined;
    const builds = (member: MemberSymbol): MemberSymbol[] =>
      member.readings?.map(({ facts }) => ({ ...member, ...facts })) ?? [member];
    return builds(old)
      .map((was, at) => follower.changeIn(same.within(old, current).bodies(was, builds(current)[at] ?? was)))
      .find(Boolean);
  };

  const own = before.members
    .filter((old) => before.symbolOf(old) === old)
    .flatMap((old) => {
      const current =
        after.symbolOf(old) ?? changes.counterpartOf(old) ?? onlyConstructor(old, sides.before, sides.after);
      const change = current?.owner === after.symbol && current ? changeOf(old, current) : undefined;
      return current && change ? [{ before: old, after: current, change }] : [];
    });
  const inherited = inheritedBy(before).flatMap((old): ChangedResult[] => {
    const current = after.symbolOf(old) ?? inheritedBy(after).find(({ key }) => key === old.key);
    if (!current) return [];
    if (current.owner === after.symbol)
      return replaces(changes, old, current) ? [{ before: old, after: current, change: { by: 'override' } }] : [];
    const change = holdsValue(old) && constructorsMayDiffer ? changeOf(old, current) : undefined;
    return change ? [{ before: old, after: current, change }] : [];
  });
  return [...own, ...inherited];
}

/** A constructor that takes another dependency has another key. */
function onlyConstructor(old: MemberSymbol, ...sides: readonly BoundType[]): MemberSymbol | undefined {
  const [was = [], is = []] = sides.map(({ members }) => members.filter(({ key }) => key.startsWith('.ctor')));
  return was.length === 1 && was[0] === old && is.length === 1 ? is[0] : undefined;
}

/** The members of its bases that a type neither overrides nor hides, other than those without code. */
function inheritedBy(type: BoundType): MemberSymbol[] {
  const { binder, symbol } = type;
  return (symbol ? binder.withAncestors(symbol).slice(1) : [])
    .flatMap((base) => binder.membersOf(base))
    .filter((member) => member.kind !== 'constructor' && accessOf(member, member.owner) !== 'private')
    .filter(
      (member) =>
        (member.body || (holdsValue(member) && member.owner.kind !== 'interface')) &&
        symbol &&
        binder.lookUp(symbol, member.name).includes(member),
    );
}

/** Whether code outside the type, or a method of it or of a base, can see a member's value. */
function isRead(member: MemberSymbol, type: BoundType): boolean {
  return (
    accessOf(member, member.owner) !== 'private' ||
    type.withUsers(member).some((user) => user !== member && user.kind !== 'constructor')
  );
}

/** Whether a new member takes the place of an inherited one, for callers or for the code of the bases. */
function replaces({ sides, same }: MethodChanges, old: MemberSymbol, current: MemberSymbol): boolean {
  const { binder, symbol } = sides.before;
  const usedByBases = (): boolean =>
    (symbol ? binder.withAncestors(symbol) : [])
      .flatMap((type) => binder.membersOf(type))
      .some((user) => user.body.includes(old.name) && membersUsedBy(binder, user, old.name).includes(old));
  if (accessOf(old, old.owner) !== 'public' && !(current.modifiers.includes('override') && usedByBases())) return false;
  const [only, more] = sides.after.statementsIn(current) ?? [];
  const inner = only?.kind === 'statement' ? only.items[0] : only?.kind === 'return' ? only.value : undefined;
  const call = inner && !more ? innerValue(inner) : undefined;
  const passesOn =
    call?.kind === 'call' &&
    isWord(call.target, 'base') &&
    call.name === old.name &&
    call.arguments.every(({ value }, at) => isWord(value, current.parameters[at]?.name ?? ''));
  const differs = holdsValue(old)
    ? !same.value(old, current) || !holdsValue(current)
    : same.within(old, current).bodies(old, current).verdict === 'different';
  return !passesOn && differs;
}

/** The fixed values that a constructor gives to `base(…)` or `this(…)`. */
function changeOfArguments(
  { sides, same }: MethodChanges,
  follower: NameFollower,
  old: MemberSymbol,
  current: MemberSymbol,
): ChangedResult['change'] | undefined {
  const [was, is] = [fixedArguments(sides.before, old), fixedArguments(sides.after, current)];
  // A constructor that the base type has only now may take values that nothing released reads.
  const mayTakeMore = !is.callee || !counterpartIn(sides.before.binder, is.callee);
  if (was.values.length !== is.values.length) return mayTakeMore ? undefined : { by: 'constructor-argument' };
  const differences = was.values.map((text, at) => same.within(old, current).expressions(text, is.values[at] ?? ''));
  if (differences.some(({ verdict }) => verdict === 'different')) return { by: 'constructor-argument' };
  return differences.map((difference) => follower.changeIn(difference)).find(Boolean);
}

/** The arguments of `base(…)` or `this(…)` that use no parameter, with the defaults of those that are left out. */
function fixedArguments(type: BoundType, member: MemberSymbol): { values: string[]; callee?: MemberSymbol } {
  const [code] = member.readings ? [] : type.binder.codeOf(member);
  const call = code?.names.nodes.find((node) => node.kind === 'method')?.initializer;
  const use = call && code?.names.useOf(call);
  const given = call?.arguments ?? [];
  const candidates = use ? code?.membersOf(use) : baseConstructorsOf(type);
  const [callee, rival] = candidates?.filter((each) => parameterPlaces(each, given)) ?? [];
  const fixedValue = (argument: Argument): string[] =>
    code?.uses.some((each) => contains(argument, each.start) && code.localOf(each))
      ? []
      : [asDeclaration(member).slice(argument.value.start, argument.value.end)];
  if (!callee || rival) return { values: given.flatMap(fixedValue) };
  const places = parameterPlaces(callee, given) ?? [];
  const values = callee.parameters.flatMap(({ defaultValue }, place) => {
    const own = given.filter((_, at) => places[at] === place);
    return own.length > 0 ? own.flatMap(fixedValue) : (defaultValue ?? []);
  });
  return { values, callee };
}

function baseConstructorsOf({ binder, symbol }: BoundType): MemberSymbol[] {
  const members = (symbol ? binder.basesOf(symbol) : []).flatMap((base) => binder.membersOf(base));
  return members.filter(({ key }) => key.startsWith('.ctor'));
}
