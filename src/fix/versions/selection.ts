import { typeOfMember, typeOfParameter } from '../../symbols/type-info.js';
import type { Cache } from '../../base/cache.js';
import { contains, type Range } from '../../base/span.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { References } from '../../symbols/references.js';
import type { Site } from '../wiring/sites.js';
import type { BaseSources } from './base-sources.js';
import { Kinds } from './kinds.js';
import type { Overwrites } from './overwritten.js';

/** Some code of a file. */
export interface Code {
  readonly file: BoundFile;
  readonly uses: readonly NameUse[];
}

/** What a repair does to which code. The rules in `callers`, `dependencies` and `revert-plan` add to it until none can. */
export class Selection {
  readonly cache: Cache = new Map();
  /** The types that get a next version. */
  readonly copied = new Set<TypeSymbol>();
  /** Those of them whose callers need the next version too. The others are only used by new code. */
  readonly followed = new Set<TypeSymbol>();
  /** The types that are edited in place to use the next versions. */
  readonly switched = new Set<TypeSymbol>();
  /** The same for top-level statements, and for registrations that are not copied. */
  readonly switchedPrograms = new Set<BoundFile>();
  readonly switchedSites = new Set<Site>();
  /** The members of other types that get a next version beside them. */
  readonly members = new Set<MemberSymbol>();
  /** Those of them that map a model for storage, whose callers call both. */
  readonly mappings = new Set<MemberSymbol>();
  /** The files that may have statements to copy. */
  readonly hosts = new Set<BoundFile>();
  /** The copied types that go back to what they were, or that go away if the change added them. */
  readonly restored = new Set<TypeSymbol>();
  /** The members whose edits are undone, in restored types and among `members`. */
  readonly reverted = new Set<MemberSymbol>();
  /** Callers that get a next version, unless they turn out only to hand others out. */
  readonly undecided = new Set<TypeSymbol>();
  /** Code that outsiders call, and that has no route to version. */
  readonly unversionable = new Set<TypeSymbol>();
  readonly references: References;
  readonly kinds: Kinds;

  constructor(
    readonly binder: Binder,
    readonly base: BaseSources,
    readonly overwrites: Overwrites,
  ) {
    this.references = new References(binder);
    this.kinds = new Kinds(binder);
  }

  /** It grows whenever a rule adds something. */
  get size(): number {
    const { followed, switched, switchedPrograms, switchedSites, members, hosts, restored, reverted } = this;
    const sets = [followed, switched, switchedPrograms, switchedSites, members, hosts, restored, reverted];
    return sets.reduce((sum, { size }) => sum + size, 2 * this.copied.size);
  }

  copy(type: TypeSymbol): void {
    this.switched.delete(type);
    this.copied.add(type);
  }

  copyWithCallers(type: TypeSymbol): void {
    this.copy(type);
    this.followed.add(type);
  }

  switchOver(type: TypeSymbol): void {
    if (!this.copied.has(type)) this.switched.add(type);
  }

  isCopied(type: TypeSymbol | undefined): boolean {
    return type !== undefined && this.copied.has(this.binder.outermost(type));
  }

  /** The versioned members of types that are not copied whole. */
  versionedMembers(): MemberSymbol[] {
    return [...this.members].filter(({ owner }) => !this.isCopied(owner));
  }

  /** The copied types that some code names, each top-level. */
  copiedIn({ file, uses }: Code): TypeSymbol[] {
    return uses.flatMap((use) => {
      const type = use.inComment ? undefined : this.typeNamedBy(file, use);
      return type && this.isCopied(type) ? [this.binder.outermost(type)] : [];
    });
  }

  typeNamedBy(file: BoundFile, use: NameUse): TypeSymbol | undefined {
    return file.typeOf(use) ?? (use.role === 'type' || use.next ? file.aliasedBy(use) : undefined);
  }

  /** The copied types in a member's result and parameters. */
  copiedInSignature(member: MemberSymbol): TypeSymbol[] {
    const { binder } = this;
    return [typeOfMember(binder, member), ...member.parameters.map((_, at) => typeOfParameter(binder, member, at))]
      .flatMap(({ types }) => types)
      .filter((type) => this.isCopied(type))
      .map((type) => this.binder.outermost(type));
  }

  codeOf(type: TypeSymbol): Code[] {
    return this.binder.declarationsOf(type).map(({ file, facts }) => codeIn(file, facts.span));
  }

  codeOfMember({ path, span }: MemberSymbol): Code {
    return codeIn(this.binder.file(path), span);
  }

  /** The member whose declaration holds an offset. */
  memberAt(file: BoundFile, offset: number): MemberSymbol | undefined {
    const [type, facts] = [file.typeAt(offset), file.memberAt(offset)];
    const members = type && facts ? this.binder.membersOf(type) : [];
    return members.find(
      ({ path, nameSpan, key }) => path === file.path && nameSpan.start === facts?.nameSpan.start && key === facts.key,
    );
  }

  /** The code at an offset is copied with its type or member. */
  isInCopy(file: BoundFile, offset: number): boolean {
    const member = this.memberAt(file, offset);
    return this.isCopied(file.typeAt(offset)) || (member !== undefined && this.members.has(member));
  }
}

export function codeIn(file: BoundFile, range: Range): Code {
  return { file, uses: file.usesIn(range) };
}

export function isInAny(ranges: readonly Range[], offset: number): boolean {
  return ranges.some((range) => contains(range, offset));
}
