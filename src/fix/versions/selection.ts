import { typeOfMember, typeOfParameter } from '../../symbols/type-info.js';
import type { Cache } from '../../base/cache.js';
import { contains, type Range } from '../../base/span.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { References } from '../../symbols/references.js';
import { StoredModels } from '../storage/stored-models.js';
import type { BaseSources } from './base-sources.js';
import { PlanGraph, type Reason } from './graph.js';
import { Kinds } from './kinds.js';

/** Some code of a file. */
export interface Code {
  readonly file: BoundFile;
  readonly uses: readonly NameUse[];
}

/** The types that a plan starts from. */
export interface Start {
  readonly types: ReadonlySet<TypeSymbol>;
  /** An edited type is restored, and a requested one is only copied. */
  readonly relation: 'is-edited' | 'is-requested';
  /** Its edit may stay in the released version: it is a declared fix, or its finding is suppressed. */
  readonly isExcused: (member: MemberSymbol) => boolean;
}

/** What a repair does to which code: the graph, and the questions that its rules and the writers ask of it. */
export class Selection {
  readonly cache: Cache = new Map();
  readonly graph = new PlanGraph((subject) => {
    const type = 'owner' in subject ? subject.owner : 'fullName' in subject ? subject : undefined;
    return type && this.binder.outermost(type);
  });
  // Views of the graph. `Actions` says what each means.
  readonly copied = this.graph.subjectsOf('copy');
  readonly followed = this.graph.subjectsOf('update-callers');
  readonly restored = this.graph.subjectsOf('restore');
  readonly switched = this.graph.subjectsOf('switch');
  readonly switchedCode = this.graph.subjectsOf('switch-code');
  readonly unversionable = this.graph.subjectsOf('leave');
  readonly members = this.graph.subjectsOf('add-member');
  readonly reverted = this.graph.subjectsOf('revert');
  readonly hosts = this.graph.subjectsOf('wire');
  readonly references: References;
  /** For questions about the change's own code, which need no other file to be parsed. */
  readonly referencesInChange: References;
  /** Leaves out the tests, which are most of the code that names a model. */
  readonly shippedReferences: References;
  readonly kinds: Kinds;
  readonly stored: StoredModels;

  constructor(
    readonly binder: Binder,
    readonly base: BaseSources,
    readonly start: Start,
  ) {
    this.kinds = new Kinds(binder);
    this.references = new References(binder, this.kinds.writtenPaths());
    this.referencesInChange = this.references.among((path) => base.isChanged(path));
    this.shippedReferences = this.references.among((path) => this.kinds.isShipped({ path }));
    this.stored = new StoredModels(this.shippedReferences, this.kinds);
  }

  copy(type: TypeSymbol, reason: Reason): void {
    this.graph.add('copy', type, reason);
  }

  copyWithCallers(type: TypeSymbol, reason: Reason): void {
    this.copy(type, reason);
    this.graph.add('update-callers', type, reason);
  }

  switchOver(type: TypeSymbol, reason: Reason): void {
    if (!this.unversionable.has(type)) this.graph.add('switch', type, reason);
  }

  switchProgram(file: BoundFile, reason: Reason): void {
    this.graph.add('switch-code', file, reason);
    this.wire(file, reason);
  }

  wire(file: BoundFile, reason: Reason): void {
    this.graph.add('wire', file, reason);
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
