import { cached, unique } from '../base/collections.js';
import { pathLookup } from '../base/lookup.js';
import type { NameUse } from '../csharp/name-uses.js';
import type { TypeSymbol } from './assembly.js';
import type { Binder, BoundCode, BoundFile, MemberSymbol } from './binding.js';
import { suits } from './member-lookup.js';
import { mentionTest, wordsIn } from './mentions.js';

/** A place where code names a type or member. */
export interface Reference {
  readonly file: BoundFile;
  readonly use: NameUse;
  /** The top-level type that it is written in. Undefined in top-level statements and directives. */
  readonly user: TypeSymbol | undefined;
}

/** Who uses a type or member. Only the files that hold its name are parsed. */
export class References {
  private readonly byTarget = new Map<TypeSymbol | MemberSymbol, Reference[]>();
  private readonly users = new Map<MemberSymbol, MemberSymbol[]>();
  private readonly overrides = new Map<MemberSymbol, MemberSymbol[]>();
  private readonly derived = new Map<TypeSymbol, TypeSymbol[]>();
  /** The files that hold a word, be it only in a comment or string. */
  readonly pathsWith: (word: string) => readonly string[];

  /** It searches the given files, which are loaded. */
  constructor(
    readonly binder: Binder,
    private readonly paths = binder.paths,
  ) {
    const textOf = (path: string): string => binder.index.file(path)?.text ?? '';
    const testFor = (word: string): ((path: string) => boolean) => {
      const mentions = mentionTest([word]);
      return (path) => mentions(textOf(path));
    };
    this.pathsWith = pathLookup(
      () => paths,
      (path) => [...wordsIn(textOf(path))],
      testFor,
    );
  }

  /** The same search in fewer files. */
  among(keep: (path: string) => boolean): References {
    return new References(this.binder, this.paths.filter(keep));
  }

  /** Through aliases too, but not in documentation comments. */
  toType(type: TypeSymbol): readonly Reference[] {
    return cached(this.byTarget, type, () => {
      const named = this.find(
        unique([type.name, type.name.replace(/(?<=.)Attribute$/, '')]),
        type,
        (file, use) => use.role !== 'type-declaration' && file.typeOf(use) === type,
      );
      const aliases = named.flatMap(({ file, use }) => file.usings.find(({ end }) => end > use.start)?.alias ?? []);
      return [...named, ...this.find(unique(aliases), type, (file, use) => file.aliasedBy(use) === type)];
    });
  }

  /** A name whose receiver is unknown counts. */
  toMember(member: MemberSymbol): readonly Reference[] {
    return cached(this.byTarget, member, () =>
      this.find(
        [member.name],
        member.owner,
        (file, use) => !use.role.endsWith('declaration') && mayMean(file, use, member),
      ),
    );
  }

  /** The members whose code may use a member. Only their own code is parsed, and not their files. */
  usersOf(member: MemberSymbol): MemberSymbol[] {
    const { binder } = this;
    const word = member.kind === 'constructor' ? member.owner.name : member.name;
    const mentions = mentionTest([word]);
    return cached(this.users, member, () =>
      unique(this.pathsWith(word).flatMap((path) => binder.index.declaredIn(path)))
        .flatMap((type) => binder.membersOf(type))
        .filter(
          (user) => mentions(`${user.body} ${user.value ?? ''}`) && membersUsedBy(binder, user, word).includes(member),
        ),
    );
  }

  /** The types that derive from or implement a type, however indirectly. */
  derivedFrom(type: TypeSymbol): readonly TypeSymbol[] {
    const { binder } = this;
    return cached(this.derived, type, () =>
      binder.index
        .derivedFrom([type.name], this.paths, (names) => names.flatMap(this.pathsWith))
        .filter((each) => each !== type && binder.withAncestors(each).includes(type)),
    );
  }

  /** The member, with those that it implements or overrides, and all that implement or override them. */
  withOverrides(member: MemberSymbol): readonly MemberSymbol[] {
    return cached(this.overrides, member, () => this.findOverrides(member));
  }

  private findOverrides(member: MemberSymbol): MemberSymbol[] {
    const keyOf = ({ key }: MemberSymbol): string => key.replace(/^[^(]*\.(?=\w)/, '');
    const key = keyOf(member);
    const found = new Set([member]);
    for (const { owner, kind } of found) {
      if (kind === 'constructor' || kind === 'field') break;
      for (const type of [...this.binder.withAncestors(owner), ...this.derivedFrom(owner)])
        for (const each of this.binder.membersOf(type))
          if (each.key.endsWith(key) && keyOf(each) === key) found.add(each);
    }
    return [...found];
  }

  private find(
    names: readonly string[],
    seen: TypeSymbol,
    means: (file: BoundFile, use: NameUse) => boolean,
  ): Reference[] {
    const { binder } = this;
    return unique(names.flatMap((name) => this.pathsWith(name)))
      .filter((path) => binder.index.resolver(path).typesNamed(seen.name).includes(seen))
      .map((path) => binder.file(path))
      .flatMap((file) =>
        file.uses
          .filter((use) => names.includes(use.text) && !use.inComment && means(file, use))
          .map((use) => referenceAt(file, use)),
      );
  }
}

export function referenceAt(file: BoundFile, use: NameUse): Reference {
  const type = file.typeAt(use.start);
  return { file, use, user: type && file.binder.outermost(type) };
}

export function mayMean(file: BoundCode, use: NameUse, member: MemberSymbol): boolean {
  return (
    use.text === member.name &&
    (file.membersOf(use)?.includes(member) ?? (member.kind !== 'constructor' && suits(member, use)))
  );
}

/** The repository's members that a member's own code may use; with a name, only those of that name. */
export function membersUsedBy(binder: Binder, member: MemberSymbol, name?: string): MemberSymbol[] {
  return unique(
    binder
      .codeOf(member)
      .flatMap((code) =>
        code.uses.flatMap((use) =>
          use.role.endsWith('declaration') || (name ?? use.text) !== use.text ? [] : (code.membersOf(use) ?? []),
        ),
      ),
  );
}
