import { unique } from '../../base/collections.js';
import { unversionedName } from '../../layout/unversioned.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundCode, MemberSymbol } from '../../symbols/binding.js';
import type { Reference } from '../../symbols/references.js';
import type { Code, VersionParts } from '../deprecate/old-versions.js';
import { isTestMethod } from '../versions/kinds.js';
import type { Removals } from './removals.js';

/** A class with one of these bases is about its type argument and nothing else. */
const ADAPTS = /^(?:IEntityTypeConfiguration|AbstractValidator|IValidator|IEqualityComparer|IComparer|JsonConverter)$/;

/** Tells which tests and small classes belong to the versions that are retired, and not to something that stays. */
export class Ownership {
  private readonly newer: ReadonlySet<TypeSymbol>;

  constructor(
    private readonly source: Code,
    private readonly versions: readonly VersionParts[],
    private readonly removals: Removals,
  ) {
    const newer = versions.flatMap(({ entity, version }) =>
      entity.types.filter((type) => compareVersionNumbers(type.version, version) > 0).map(({ symbol }) => symbol),
    );
    this.newer = new Set(newer);
  }

  /** `InsertStudentAsync` and `StudentsApiTests` are named after `Student`; `StudentCardTests` is not, if that is an entity. */
  isNamedAfter(name: string): boolean {
    const plain = unversionedName(name);
    const holds = (entity: string): boolean => plain.includes(entity.replace(/y$/, ''));
    const entities = unique(this.source.kinds.modelNames().map(unversionedName)).filter(holds);
    return this.versions.some(
      ({ entity: { name: own } }) => holds(own) && !entities.some((other) => other !== own && other.includes(own)),
    );
  }

  /** For a type whose header names a removed one. */
  isAdapter(type: TypeSymbol, { file, use }: Reference): boolean {
    const { kinds, binder } = this.source;
    const { bases = [] } = binder.merged(type) ?? {};
    if (kinds.of(binder.outermost(type)) === 'test')
      return kinds.hasTests(type)
        ? this.isTestClassOfVersion(type)
        : bases.length > 0 && !this.usesNewer(binder.membersOf(type));
    const generic = file.names.useOf(file.names.parentOf(use.node));
    return bases.length === 1 && ADAPTS.test(generic?.text ?? '');
  }

  /** For a member of a test project that uses what is removed. A helper goes, and then its callers are judged. */
  isTestOfVersion(member: MemberSymbol): boolean {
    if (this.usesNewer([member])) return false;
    if (isTestMethod(member)) return this.isNamedAfter(member.owner.name) || this.isNamedAfter(member.name);
    // The runner calls these for every test of the class.
    const isCalledByRunner =
      member.attributes.length > 0 ||
      /^(?:Dispose|Initialize)(?:Async)?$/.test(member.name) ||
      member.modifiers.includes('override');
    return !isCalledByRunner;
  }

  /** `StudentServiceTests` for a removed `StudentService`, unless it also tests a newer version. */
  isTestClassOfVersion(type: TypeSymbol): boolean {
    const { binder, kinds } = this.source;
    const subject = type.name.replace(/(?:Unit|Integration|Acceptance)?(?:Tests?|Specs?)$/, '');
    const members = binder.membersOf(type);
    const tests = members.filter(isTestMethod);
    const hasLostAll = tests.length > 0 && tests.every((test) => this.removals.members.has(test));
    const isOfRemoved = [...this.removals.types].some((each) => each.name === subject && kinds.isShipped(each));
    return hasLostAll || (isOfRemoved && !this.usesNewer(members));
  }

  private usesNewer(members: readonly MemberSymbol[]): boolean {
    const { binder } = this.source;
    const isNewer = (code: BoundCode, use: Reference['use']): boolean => {
      const type = code.typeOf(use);
      return type !== undefined && this.newer.has(type) && !this.removals.types.has(type);
    };
    return members.some(({ path, span }) => {
      const file = binder.file(path);
      return file.usesIn(span).some((use) => !use.inComment && isNewer(file, use));
    });
  }
}
