import { cached } from '../../base/collections.js';
import type { NameUse } from '../../csharp/name-uses.js';
import { isExtension } from '../../csharp/modifiers.js';
import { argumentsOf } from '../../symbols/arguments.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { receiverCount, type Binder, type BoundCode, type MemberSymbol } from '../../symbols/binding.js';
import type { CodeDifference } from '../../symbols/compare/code-comparer.js';
import { isSimpleType } from '../../symbols/conversions.js';
import { isStatic } from '../../symbols/member-lookup.js';
import { mayBePreferred, parameterPlaces, type Candidate } from '../../symbols/overloads.js';
import type { Comparer } from '../compare.js';
import { holdsValue, initialValuesOf, type InitialValue } from './initial-values.js';

/** Why code whose own text does the same as before gives another result. */
export type IndirectChange =
  /** A call or a name now means this member. Unless it `isProved`, that depends on a type from a package. */
  | { readonly by: 'other-member'; readonly member: MemberSymbol; readonly isProved: boolean }
  | { readonly by: 'other-type'; readonly type: TypeSymbol }
  /** The member's parameters have traded places, so an argument goes to another one. */
  | { readonly by: 'other-parameter'; readonly member: MemberSymbol }
  | { readonly by: 'value'; readonly member: MemberSymbol };

type CallSite = readonly [code: BoundCode, use: NameUse, callee: MemberSymbol];

/** Follows the names in two bodies that read alike to what they mean in each snapshot. */
export class NameFollower {
  private readonly values = new Map<MemberSymbol, IndirectChange | undefined>();

  constructor(
    private readonly before: Binder,
    private readonly after: Binder,
    /** It compares by behaviour. */
    private readonly same: Comparer,
    /** The type that is judged. Its own values are compared by whoever judges it. */
    private readonly owner: string,
  ) {}

  /** A proved change comes first. */
  changeIn({ names }: CodeDifference): IndirectChange | undefined {
    const changes =
      names?.pairs.flatMap(([was, is]) => this.changeAt([names.before, was], [names.after, is]) ?? []) ?? [];
    return changes.find((change) => change.by !== 'other-member' || change.isProved) ?? changes[0];
  }

  /** How the first value of a field or property differs, which the constructors of two types may give it. */
  changeOfValue(
    old: MemberSymbol,
    current: MemberSymbol,
    types: readonly (TypeSymbol | undefined)[] = [],
  ): IndirectChange | undefined {
    const changed: IndirectChange = { by: 'value', member: current };
    const follow = (difference: CodeDifference): IndirectChange | undefined =>
      difference.verdict === 'different' ? changed : this.changeIn(difference);
    if (old.body || current.body) {
      const [one, other] = [asComputed(old), asComputed(current)];
      return one && other && follow(this.same.within(old, current).bodies(one, other));
    }
    const [was, is] = [this.before.constants.valueOf(old), this.after.constants.valueOf(current)];
    if (was && is && old.modifiers.includes('const') && current.modifiers.includes('const'))
      return was.value === is.value ? undefined : changed;

    const now = initialValuesOf(this.after, current, types[1]);
    const reference = { text: old.type, origin: this.before.originOf(old) };
    const isPlainValue = isSimpleType(reference) || this.before.resolve(reference)?.kind === 'enum';
    const compare = (one: InitialValue, other: InitialValue): IndirectChange | undefined => {
      const isUnset = [one, other].some(({ method }) => method.body === '{}');
      if (one.inputs.join() === other.inputs.join() && (isPlainValue || !isUnset))
        return follow(this.same.within(one.method, other.method).bodies(one.method, other.method));
      // A service may get a dependency in another way. It may not get another one of the same type, or another number.
      const typesOf = ({ inputs }: InitialValue): string => inputs.map((input) => input.replace(/#\d+$/, '')).join();
      const isFixed = one.inputs.length === 0 || other.inputs.length === 0;
      return (isFixed ? isPlainValue : typesOf(one) === typesOf(other)) ? changed : undefined;
    };
    for (const one of initialValuesOf(this.before, old, types[0])) {
      const changes = now.map((other) => compare(one, other));
      if (changes.every(Boolean)) return changes[0];
    }
    return undefined;
  }

  private changeAt([before, was]: [BoundCode, NameUse], [after, is]: [BoundCode, NameUse]): IndirectChange | undefined {
    const [oldType, type] = [before.typeOf(was) ?? before.aliasedBy(was), after.typeOf(is) ?? after.aliasedBy(is)];
    if (type && oldType?.fullName !== type.fullName) {
      const isRebound = oldType
        ? this.after.index.symbolOf(oldType)
        : is.role === 'type' && !this.before.index.symbolOf(type);
      return isRebound && was.text === is.text ? { by: 'other-type', type } : undefined;
    }
    const [olds, candidates] = [before.membersOf(was), after.membersOf(is)];
    if (!olds || !candidates?.length || was.text !== is.text) return undefined;
    const receiverOf = (code: BoundCode, use: NameUse): string | undefined =>
      use.role === 'member' ? code.expressions.ofReceiver(use).types[0]?.fullName : '';
    if (receiverOf(before, was) !== receiverOf(after, is)) return undefined;

    const target = after.targetOf(is);
    const earlier = target && olds.find((old) => isSameDeclaration(old, target));
    if (target && earlier)
      return is.call
        ? this.movedArgument([before, was, earlier], [after, is, target])
        : this.changeOfRead(earlier, target);
    // Where the earlier member has gone, that is the edit, and it is judged in its own type.
    if (!olds.every((old) => counterpartIn(this.after, old))) return undefined;
    const [old, rival] = olds;
    if (target) {
      const isAlike = old && !rival && this.behaveAlike(old, target);
      // A package's own method comes before an extension.
      return isAlike
        ? undefined
        : { by: 'other-member', member: target, isProved: old !== undefined || !isExtension(target) };
    }
    const hasLambda = is.call?.arguments.some(({ value }) => value.kind === 'method');
    const candidate = (member: MemberSymbol): Candidate => ({
      member,
      origin: this.after.originOf(member),
      arguments: argumentsOf(after, is, member),
    });
    const member = candidates.find(
      (each) =>
        is.call &&
        !hasLambda &&
        !counterpartIn(this.before, each) &&
        olds.some((other) =>
          mayBePreferred(this.after, candidate(each), candidate(counterpartIn(this.after, other) ?? each)),
        ),
    );
    return member && { by: 'other-member', member, isProved: false };
  }

  private movedArgument(was: CallSite, is: CallSite): IndirectChange | undefined {
    const [[, , old], [, , current]] = [was, is];
    const labelsAt = ([, use]: CallSite): string | undefined => use.call?.arguments.map(({ name }) => name).join();
    const hasTraded = (place: number): boolean =>
      current.parameters.some(({ name }, at) => at !== place && name === old.parameters[place]?.name);
    const [from, to] = [placesAt(was), placesAt(is)];
    if (labelsAt(was) !== labelsAt(is) || !from.some(hasTraded)) return undefined;
    // Where the code follows the new names, the parameters were only renamed, and each place means what it did.
    const isRenamed = old.body !== '' && this.same.within(old, current).bodies(old, current).verdict !== 'different';
    const hasMoved = from.some((place, at) =>
      isRenamed ? place !== to[at] : old.parameters[place]?.name !== current.parameters[to[at] ?? -1]?.name,
    );
    return hasMoved ? { by: 'other-parameter', member: current } : undefined;
  }

  /** A constant or static value of another type. The members of an enum are known by their names. */
  private changeOfRead(old: MemberSymbol, current: MemberSymbol): IndirectChange | undefined {
    const isValue = isStatic(current) && (current.kind === 'field' || current.kind === 'property');
    if (!isValue || current.owner.fullName === this.owner) return undefined;
    return cached(this.values, current, () => {
      this.values.set(current, undefined);
      return this.changeOfValue(old, current);
    });
  }

  private behaveAlike(old: MemberSymbol, current: MemberSymbol): boolean {
    if (holdsValue(old) && holdsValue(current)) return isStatic(old) && !this.changeOfValue(old, current);
    if (old.kind === 'method' && !old.body && !old.modifiers.includes('partial')) return false;
    const withCode = (member: MemberSymbol): MemberSymbol => ({ ...member, body: member.body || '{}' });
    const difference = this.same.within(old, current).bodies(withCode(old), withCode(current));
    return (
      difference.verdict !== 'different' &&
      (old.key === current.key || old.parameters.length === 0) &&
      !this.changeIn(difference)
    );
  }
}

/** A partial method that gains its code is another declaration. */
function isSameDeclaration(old: MemberSymbol, current: MemberSymbol): boolean {
  const gainsCode = current.modifiers.includes('partial') && !old.body && current.body !== '';
  return old.key === current.key && old.owner.fullName === current.owner.fullName && !gainsCode;
}

export function counterpartIn(binder: Binder, { owner, key }: MemberSymbol): MemberSymbol | undefined {
  const type = binder.index.symbolOf(owner);
  return type && binder.membersOf(type).find((member) => member.key === key);
}

/** A stored value as a property that works it out. Undefined when it has no initialiser. */
function asComputed(member: MemberSymbol): MemberSymbol | undefined {
  if (member.body) return member;
  return member.value === undefined ? undefined : { ...member, kind: 'property', body: `=>${member.value}` };
}

/** The place of the parameter that each argument goes to. */
function placesAt([code, use, member]: CallSite): number[] {
  return parameterPlaces(member, use.call?.arguments ?? [], receiverCount(code, member, use)) ?? [];
}
