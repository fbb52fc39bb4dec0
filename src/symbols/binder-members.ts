import { cached } from '../base/collections.js';
import type { MemberFacts } from '../csharp/facts.js';
import type { NameUse } from '../csharp/name-use.js';
import type { CallArgument } from '../csharp/name-values.js';
import type { TypeSymbol } from './assembly.js';
import { receiverCount, type BoundFile, type MemberSymbol, type Value } from './binding.js';

/** Whether a call with these arguments fits a member's parameters, by their number and names. */
export function accepts({ parameters }: MemberFacts, given: readonly CallArgument[], skipped = 0): boolean {
  const own = parameters.slice(skipped);
  const isOpen = own.at(-1)?.modifiers.includes('params') ?? false;
  const required = own.filter(({ defaultValue }) => !defaultValue).length - Number(isOpen);
  return (
    given.length >= required &&
    (isOpen || given.length <= own.length) &&
    given.every(({ label }) => label === undefined || own.some(({ name }) => name === label))
  );
}

/** Finds the members that the names of one file refer to. */
export class MemberLookup {
  private readonly found = new Map<NameUse, readonly MemberSymbol[] | undefined>();

  constructor(private readonly file: BoundFile) {}

  membersOf(use: NameUse): readonly MemberSymbol[] | undefined {
    return cached(this.found, use, () => {
      this.found.set(use, []);
      const named = this.named(use);
      return named && this.fitting(use, named);
    });
  }

  /** The members of that name, whether or not the arguments fit. */
  named(use: NameUse): readonly MemberSymbol[] | undefined {
    const { file } = this;
    const type = file.typeOf(use);
    if (use.role === 'type-declaration' || use.role === 'argument') return [];
    if (type) return use.call ? file.binder.membersOf(type).filter(isInstanceConstructor) : [];
    if (callsConstructor(use)) return this.constructorsFor(use);
    if (use.role === 'type') return this.inScope(use).filter(({ kind }) => kind === 'delegate');
    if (use.role === 'declaration') return use.scope ? [] : this.declaredAt(use);
    if (use.role === 'simple') return file.localOf(use) ? [] : this.inScope(use);
    const receiver = this.file.values.of(use.origins ?? []);
    const own = (receiver.wrapped ? [] : receiver.types)
      .map((each) => file.binder.lookUp(each, use.text).filter((member) => suits(member, use)))
      .find((members) => members.length > 0);
    const isFitting = (member: MemberSymbol): boolean => !use.call || accepts(member, use.call.arguments);
    if (own?.some(isFitting)) return own;
    const all = [...(own ?? []), ...(use.call ? this.extensionsFor(use, receiver) : [])];
    return all.length === 0 && receiver.unknown ? undefined : all;
  }

  /** A local, a parameter or a member has the name. */
  isValue(use: NameUse): boolean {
    return use.role === 'simple' && (this.file.localOf(use) !== undefined || this.inScope(use).length > 0);
  }

  hasOwnTypeName(use: NameUse, type: TypeSymbol): boolean {
    const local = this.file.localOf(use);
    const [member] = this.inScope(use);
    return (local ? this.file.values.ofName(local) : member && this.file.values.ofMember(member))?.types[0] === type;
  }

  hasStatic(type: TypeSymbol, name: string): boolean {
    const { binder } = this.file;
    return (
      binder.withNested(type).some((nested) => nested !== type && nested.name === name) ||
      binder
        .lookUp(type, name)
        .some(
          ({ kind, modifiers }) =>
            kind === 'enum-member' || modifiers.some((word) => word === 'static' || word === 'const'),
        )
    );
  }

  private constructorsFor({ text, start }: NameUse): MemberSymbol[] {
    const { binder } = this.file;
    const own = this.file.typeAt(start);
    const types = !own ? [] : text === 'this' ? [own] : binder.basesOf(own);
    return types.flatMap((type) => binder.membersOf(type)).filter(isInstanceConstructor);
  }

  private declaredAt({ start }: NameUse): MemberSymbol[] {
    const [type, facts] = [this.file.typeAt(start), this.file.memberAt(start)];
    return type ? this.file.binder.membersOf(type).filter(({ key }) => key === facts?.key) : [];
  }

  /** In the types around the name, then in those of `using static`. */
  private inScope({ text, start }: NameUse): MemberSymbol[] {
    const { binder, resolver, path, types } = this.file;
    const around = types.filter(({ span }) => span.start <= start && start < span.end).reverse();
    for (const facts of around) {
      const type = binder.index.symbolOf({ ...facts, path });
      const members = type ? binder.lookUp(type, text) : [];
      if (members.length > 0) return members;
    }
    const scope = this.file.scopeAt(start);
    return scope.usings
      .flatMap(({ isStatic, target }) => (isStatic ? (resolver.resolve(target, scope) ?? []) : []))
      .flatMap((type) => binder.lookUp(type, text));
  }

  private extensionsFor(use: NameUse, receiver: Value): MemberSymbol[] {
    const { binder } = this.file;
    const known = new Set(receiver.types.flatMap((type) => binder.withAncestors(type)));
    return binder.extensionsNamed(use.text).filter((member) => {
      const { types } = this.file.values.ofParameter(member, 0);
      const isVisible = this.file.resolver.typesNamed(member.owner.name).includes(member.owner);
      return isVisible && (types.length === 0 || !!receiver.unknown || types.some((type) => known.has(type)));
    });
  }

  /** Of several overloads, those that take the arguments' number, names and types. */
  private fitting(use: NameUse, members: readonly MemberSymbol[]): readonly MemberSymbol[] {
    const { call } = use;
    if (!call || members.length < 2) return members;
    const possible = members.filter((member) => accepts(member, call.arguments, receiverCount(member, use)));
    const scores = possible.map((member) =>
      call.arguments.reduce((score, { label, value }, position) => {
        const at = label
          ? member.parameters.findIndex(({ name }) => name === label)
          : position + receiverCount(member, use);
        const [wanted] = this.file.values.ofParameter(member, at).types;
        const given = this.file.values.of(value);
        const fits = given.types.some((type) => this.file.binder.withAncestors(type).some((each) => each === wanted));
        return score + (!wanted || given.unknown ? 0 : fits ? 1 : -1);
      }, 0),
    );
    const best = Math.max(...scores);
    return possible.length > 0 ? possible.filter((_, index) => scores[index] === best) : members;
  }
}

/** `: base(…)` or `: this(…)`. */
export function callsConstructor({ text, call }: NameUse): boolean {
  return call !== undefined && (text === 'base' || text === 'this');
}

function isInstanceConstructor({ kind, modifiers }: MemberFacts): boolean {
  return kind === 'constructor' && !modifiers.includes('static');
}

/** A call is no use of a property that holds data. */
export function suits({ kind, type }: MemberFacts, { call }: NameUse): boolean {
  return !call || kind === 'method' || /Func|Action|Predicate|Handler|Delegate|Callback|Factory/.test(type);
}
