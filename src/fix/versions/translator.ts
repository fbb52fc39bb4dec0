import type { NameUse } from '../../csharp/name-uses.js';
import { ANY_VERSION } from '../../csharp/naming.js';
import type { BoundFile, MemberSymbol, Source } from '../../symbols/binding.js';
import { mayMean } from '../../symbols/references.js';
import { renamedIn, rewrite, type Renaming } from '../code/rewrite.js';
import type { TextEdit } from '../code/text.js';
import type { NextVersions } from './next-versions.js';
import type { Selection } from './selection.js';
import { speller, type Speller } from '../../layout/spelling.js';

/** Turns code of the old version into code of the next: its types, its versioned members, and the names that spell them. */
export class Translator {
  private readonly members: readonly MemberSymbol[];
  private readonly spell: Speller;
  /** The names of the members that the copied code declares for itself. Those of a model are data, and stay. */
  private readonly ownMembers = new Set<string>();
  private readonly declared = new Set<string>();

  constructor(
    private readonly selection: Selection,
    private readonly versions: NextVersions,
  ) {
    const { binder, base, kinds, references } = selection;
    this.members = selection.versionedMembers();
    const marked = versions.all().filter(({ type }) => ANY_VERSION.test(type.name) && kinds.isShipped(type));
    const shipped = kinds.topLevelTypes().filter((type) => kinds.isShipped(type));
    this.spell = speller(
      new Map(marked.map(({ type, name }) => [type.name, name])),
      shipped.map(({ name }) => name),
    );
    const types = [...selection.copied].filter((type) => kinds.of(type) !== 'model');
    const members = types
      .flatMap((type) => binder.membersOf(type))
      .filter(({ name, kind }) => kind !== 'constructor' && this.spell(name) !== name);
    for (const { name } of [...members, ...types.flatMap((type) => base.membersOf(type))]) this.ownMembers.add(name);
    for (const member of members)
      if (references.withOverrides(member).some(({ owner }) => !selection.isCopied(owner) && kinds.isShipped(owner)))
        this.ownMembers.delete(member.name);
    const code = [
      ...types.flatMap((type) => selection.codeOf(type)),
      ...this.members.map((member) => selection.codeOfMember(member)),
    ];
    for (const { uses } of code) for (const { role, text } of uses) if (role === 'declaration') this.declared.add(text);
  }

  /** A whole file, which holds only code that is copied. */
  translate(file: BoundFile, edits: readonly TextEdit[] = []): Source {
    const rename = (use: NameUse): string | undefined => this.renamed(file, use, true);
    return file.binder.parse(file.path, rewrite(file, { renames: this.versions.byType, rename, edits }));
  }

  /** Some names of a file. `isCopy`: they are a whole member, whose own locals may be respelt. */
  renaming(
    file: BoundFile,
    uses: readonly NameUse[],
    isCopy: boolean,
    locals?: ReadonlyMap<NameUse, string>,
  ): Renaming {
    const rename = (use: NameUse): string | undefined =>
      locals?.get(file.localOf(use) ?? use) ?? this.renamed(file, use, isCopy);
    return renamedIn(file, uses, { renames: this.versions.byType, rename });
  }

  private renamed(file: BoundFile, use: NameUse, isCopy: boolean): string | undefined {
    const { selection } = this;
    if (file.typeOf(use)) return undefined;
    const local = file.localOf(use);
    const member = local ? undefined : this.members.find((each) => mayMean(file, use, each));
    if (member) return this.versions.nameOf(member);
    const handWritten = local ? undefined : this.nameInExisting(file, use);
    if (handWritten) return handWritten;
    const name = this.spell(use.text);
    // A name that is respelt itself leaves its place free.
    if (name === use.text || (this.declared.has(name) && this.spell(name) === name)) return undefined;
    if (local) {
      const type = file.typeAt(local.start);
      return isCopy && !(type && this.isModel({ owner: type })) ? name : undefined;
    }
    if (use.role === 'argument') {
      const callee = file.names.calleeOf(use.node);
      const isRespelt = (each: MemberSymbol): boolean =>
        selection.members.has(each) || (selection.isCopied(each.owner) && !this.isModel(each));
      return callee && (file.localOf(callee) ? isCopy : file.membersOf(callee)?.some(isRespelt)) ? name : undefined;
    }
    const members = file.membersOf(use);
    const isOwn = members?.length
      ? members.every(({ owner }) => selection.copied.has(owner)) && !members.some((each) => this.isModel(each))
      : !members || (isCopy && use.role !== 'member');
    return isOwn && this.ownMembers.has(use.text) ? name : undefined;
  }

  /** Whoever wrote the next version may have named `AddStudentAsync` `AddStudentV1Async`. */
  private nameInExisting(file: BoundFile, use: NameUse): string | undefined {
    const [member] = file.membersOf(use) ?? [];
    const existing = member && !this.isModel(member) ? this.versions.byType.get(member.owner)?.existing : undefined;
    const has = (name: string): boolean => !!existing && this.selection.binder.lookUp(existing, name).length > 0;
    const name = existing && this.versions.spellModels(use.text);
    return name && has(name) && !has(use.text) ? name : undefined;
  }

  private isModel({ owner }: Pick<MemberSymbol, 'owner'>): boolean {
    return this.selection.kinds.of(this.selection.binder.outermost(owner)) === 'model';
  }
}
