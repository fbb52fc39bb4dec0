import { cached } from '../base/collections.js';
import type { MemberFacts } from '../csharp/facts.js';
import { isExtension } from '../csharp/modifiers.js';
import type { NameUse } from '../csharp/name-uses.js';
import { argumentsOf } from './arguments.js';
import type { TypeSymbol } from './assembly.js';
import { receiverCount, type BoundCode, type MemberSymbol, type TypeInfo } from './binding.js';
import { bindingsFor } from './call-types.js';
import { conversion } from './conversions.js';
import { bestOverloads, nearestInScope, parameterPlaces } from './overloads.js';
import { typeOfParameter } from './type-info.js';

interface Resolution {
  readonly members: readonly MemberSymbol[];
  readonly proved?: MemberSymbol;
}

/** Finds the members that the names of some code refer to. */
export class MemberLookup {
  private readonly found = new Map<NameUse, Resolution | undefined>();

  constructor(private readonly code: BoundCode) {}

  resolve(use: NameUse): Resolution | undefined {
    return cached(this.found, use, () => {
      this.found.set(use, { members: [] });
      const named = this.named(use);
      return named && this.fitting(use, named);
    });
  }

  /** The members of that name, whether or not the arguments fit. */
  named(use: NameUse): readonly MemberSymbol[] | undefined {
    const { code } = this;
    const { binder } = code;
    const type = code.typeOf(use);
    if (use.role === 'type-declaration' || use.role === 'argument') return [];
    if (type) return use.call ? binder.membersOf(type).filter(isInstanceConstructor) : [];
    if (callsConstructor(use)) return this.constructorsFor(use);
    if (use.role === 'type') return this.inScope(use).filter(({ kind }) => kind === 'delegate');
    if (use.role === 'declaration') return use.scope ? [] : this.declaredAt(use);
    if (use.role === 'simple') return code.localOf(use) ? [] : this.inScope(use);
    const receiver = code.expressions.ofReceiver(use);
    const own = (receiver.wrapped ? [] : receiver.types)
      .map((each) => binder.lookUp(each, use.text).filter((member) => suits(member, use)))
      .find((members) => members.length > 0);
    const fits = (member: MemberSymbol): boolean =>
      !use.call || member.kind !== 'method' || parameterPlaces(member, use.call.arguments) !== undefined;
    if (own?.some(fits)) return own;
    const all = [...(own ?? []), ...(use.call ? this.extensionsFor(use, receiver) : [])];
    return all.length === 0 && receiver.unknown ? undefined : all;
  }

  hasStatic(type: TypeSymbol, name: string): boolean {
    const { binder } = this.code;
    return (
      binder.withNested(type).some((nested) => nested !== type && nested.name === name) ||
      binder.lookUp(type, name).some(isStatic)
    );
  }

  /** In the types around the name, then in those of `using static`. */
  inScope({ text, start }: NameUse): MemberSymbol[] {
    const { binder, resolver } = this.code;
    for (let type = this.code.typeAt(start); type; type = binder.containerOf(type)) {
      const members = binder.lookUp(type, text);
      if (members.length > 0) return members;
    }
    const scope = this.code.scopeAt(start);
    return scope.usings
      .flatMap((using) => (using.isStatic ? (resolver.resolve(using.target, { ...scope, types: [] }) ?? []) : []))
      .flatMap((type) => binder.lookUp(type, text));
  }

  private constructorsFor({ text, start }: NameUse): MemberSymbol[] {
    const { binder } = this.code;
    const own = this.code.typeAt(start);
    const types = !own ? [] : text === 'this' ? [own] : binder.basesOf(own);
    return types.flatMap((type) => binder.membersOf(type)).filter(isInstanceConstructor);
  }

  private declaredAt({ start }: NameUse): MemberSymbol[] {
    const [type, facts] = [this.code.typeAt(start), this.code.memberAt(start)];
    return type ? this.code.binder.membersOf(type).filter(({ key }) => key === facts?.key) : [];
  }

  private extensionsFor(use: NameUse, receiver: TypeInfo): MemberSymbol[] {
    const { binder, resolver } = this.code;
    const known = new Set(receiver.types.flatMap((type) => binder.withAncestors(type)));
    const fitting = resolver
      .typesWithExtension(use.text)
      .flatMap((type) => binder.lookUp(type, use.text))
      .filter((member) => {
        const { types, reference } = typeOfParameter(binder, member, 0);
        if (!isExtension(member)) return false;
        if (reference && receiver.reference && conversion(binder, receiver.reference, reference) === 'none')
          return false;
        return types.length === 0 || !!receiver.unknown || types.some((type) => known.has(type));
      });
    return nearestInScope(fitting, ({ owner }) => owner, this.code.scopeAt(use.start));
  }

  private fitting(use: NameUse, members: readonly MemberSymbol[]): Resolution {
    const { code } = this;
    const { binder } = code;
    const receiver = use.role === 'member' ? code.expressions.ofReceiver(use) : undefined;
    const [first] = members;
    // A package's type may have a method of its own, which comes before any extension.
    const isSure = !receiver || (first && receiverCount(code, first, use) ? receiver.reference : receiver.exact);
    if (!use.call || !first || !/^(?:method|constructor)$/.test(first.kind))
      return { members, proved: isSure && members.length === 1 ? first : undefined };
    // The declaration of a partial method gives way to its implementation.
    const implemented = members.filter(
      ({ key, body, owner }) =>
        body || !members.some((other) => other.key === key && other.owner === owner && other.body),
    );
    const candidates = implemented.map((member) => ({
      member,
      origin: binder.originOf(member),
      bindings: bindingsFor(code, use, member),
      arguments: argumentsOf(code, use, member),
    }));
    const { best, isProved } = bestOverloads(binder, candidates);
    if (best.length === 0) return { members };
    const chosen = best.map(({ member }) => member);
    return {
      members: chosen.length > 1 ? this.likeliest(use, chosen) : chosen,
      proved: isSure && isProved ? chosen[0] : undefined,
    };
  }

  /** Where the arguments' types are not proved, the types that they seem to hold still tell overloads apart. */
  private likeliest(use: NameUse, members: readonly MemberSymbol[]): MemberSymbol[] {
    const { binder, expressions } = this.code;
    const given = use.call?.arguments ?? [];
    const scores = members.map((member) => {
      const places = parameterPlaces(member, given, receiverCount(this.code, member, use)) ?? [];
      return given.reduce((score, { value }, at) => {
        const [wanted] = typeOfParameter(binder, member, places[at] ?? -1).types;
        const { types, unknown, reference } = expressions.of(value);
        const fits = types.some((type) => binder.withAncestors(type).some((each) => each === wanted));
        return score + (!wanted || unknown || reference ? 0 : fits ? 1 : -1);
      }, 0);
    });
    return members.filter((_, at) => scores[at] === Math.max(...scores));
  }
}

/** `: base(…)` or `: this(…)`. */
export function callsConstructor({ text, call }: NameUse): boolean {
  return call !== undefined && (text === 'base' || text === 'this');
}

export function isStatic({ kind, modifiers }: MemberFacts): boolean {
  return kind === 'enum-member' || modifiers.includes('static') || modifiers.includes('const');
}

function isInstanceConstructor(member: MemberFacts): boolean {
  return member.kind === 'constructor' && !isStatic(member);
}

/** A call is no use of a property that holds data. */
export function suits({ kind, type }: MemberFacts, { call }: NameUse): boolean {
  return !call || kind === 'method' || /Func|Action|Predicate|Handler|Delegate|Callback|Factory/.test(type);
}
