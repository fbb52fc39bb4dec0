import { groupBy, unique } from '../../base/collections.js';
import type { Range } from '../../base/span.js';
import type { NameUse } from '../../csharp/name-uses.js';
import { respell, spellingsIn } from '../../csharp/respell.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { binderOf } from '../../symbols/binder.js';
import type { Binder, BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { enclosingNamespaces } from '../../symbols/dotted-name.js';
import { wordsIn } from '../../symbols/mentions.js';
import type { Member, Type } from '../../symbols/types.js';
import { entityOf } from '../entity-versions.js';
import { unversionedKey, versionsOfType } from '../families.js';
import { speller, type Speller, type Version } from '../spelling.js';
import { unversionedName } from '../unversioned.js';
import { compareVersionNumbers, versionInName, versionOfType } from '../version-numbers.js';

/** A member, and the version that it belongs to: its type's, or its own where the type holds several. */
export interface Placed {
  readonly type: Type;
  readonly member: Member;
  readonly version: Version;
}

/** Code of one version in the names of another. */
export interface PortedCode {
  readonly text: string;
  /** The namespaces that the target's file must import. */
  readonly usings: readonly string[];
  /** The members of the source's own type that it uses, and that the target's type lacks. */
  readonly helpers: readonly MemberSymbol[];
  /** The other names that it uses, and that the target's version lacks. */
  readonly missing: readonly string[];
}

/** Respells the code of a member for its copy in another version. Each type and member that it gives exists. */
export class Porter {
  private readonly types = new Map<TypeSymbol, TypeSymbol | undefined>();
  private spell: Speller = (name) => name;

  private constructor(
    private readonly head: Snapshot,
    private readonly binder: Binder,
    private readonly source: Placed,
    private readonly target: Placed,
    /** How the copy spells the names and strings of the original. */
    private readonly known: ReadonlyMap<string, string>,
    private readonly targetWords: ReadonlySet<string>,
  ) {}

  /** `original` is the source as it was when the target was a copy of it. */
  static async open(head: Snapshot, source: Placed, original: Member, target: Placed): Promise<Porter> {
    const binder = await binderOf(head, [source.member.path, target.member.path]);
    const isShared = source.type.fullName === target.type.fullName;
    const code = (isShared ? [target.member] : [...target.type.members.values()]).map(codeOf).join(' ');
    const porter = new Porter(head, binder, source, target, spellingsOf(original, target.member), wordsIn(code));
    await porter.findTypes(binder.file(source.member.path).usesIn(source.member.span), source.member.path);
    return porter;
  }

  /** A part of the source's member, or of another member of its type. */
  async port(path: string, range: Range): Promise<PortedCode> {
    const file = this.binder.file(path);
    const uses = file.usesIn(range).filter(({ inComment }) => !inComment);
    await this.findTypes(uses, path);
    const names = new Map<number, string>();
    const [namespaces, helpers, missing] = [new Set<string>(), new Set<MemberSymbol>(), new Set<string>()];
    let usesPackage = false;
    for (const use of uses) {
      const type = file.typeOf(use);
      const [member] = type || file.localOf(use) ? [] : (file.membersOf(use) ?? []);
      const found = type ? this.types.get(type) : member && this.memberFor(member);
      if (!type && !member) usesPackage ||= !file.localOf(use) && !this.known.has(use.text);
      else if (member && !found && member.owner.fullName === this.source.type.fullName) helpers.add(member);
      // A namespace before a type's name would still be that of the source's version.
      else if (!found || (type && use.qualifier && found !== type)) missing.add(use.text);
      if (found && 'namespace' in found && !use.qualifier) namespaces.add(found.namespace);
      if (found && 'owner' in found && found.parameters[0]?.modifiers.includes('this'))
        namespaces.add(found.owner.namespace);
      names.set(use.start, found ? (found === (type ?? member) ? use.text : found.name) : this.otherName(file, use));
    }
    const text = respell(file.text.slice(range.start, range.end), {
      name: (name, start) => names.get(range.start + start) ?? name,
      text: (written) =>
        this.known.get(written) ??
        written.replace(/\w+/g, (word) => (/[a-z][A-Z]/.test(word) ? this.spell(word) : word)),
    });
    const usings = this.notImported([...namespaces, ...(usesPackage ? this.packageUsings(file) : [])]);
    return { text, usings, helpers: [...helpers], missing: [...missing] };
  }

  /** A local, an argument's name, a helper, or a name from a package. */
  private otherName(file: BoundFile, use: NameUse): string {
    const isOurs = file.localOf(use) ?? (use.role === 'declaration' || file.membersOf(use)?.length);
    const callee = use.role === 'argument' ? file.names.calleeOf(use.node) : undefined;
    const [called] = (callee && file.membersOf(callee)) ?? [];
    const place = called?.parameters.findIndex(({ name }) => name === use.text) ?? -1;
    if (called && place >= 0) return this.memberFor(called)?.parameters[place]?.name ?? this.spell(use.text);
    const name = isOurs ? this.spell(use.text) : use.text;
    // The copy may already use the name of a new local for something else.
    const isTaken = file.localOf(use) && [...this.known.values()].includes(name);
    return this.known.get(use.text) ?? (isTaken ? `${name}2` : name);
  }

  private async findTypes(uses: readonly NameUse[], path: string): Promise<void> {
    const file = this.binder.file(path);
    const used = uses.flatMap((use) => file.typeOf(use) ?? file.membersOf(use)?.[0]?.owner ?? []);
    const own = this.binder.index.symbolOf(this.source.type);
    for (const type of unique([...(own ? [own] : []), ...used]))
      if (!this.types.has(type)) this.types.set(type, await this.typeFor(type));
    const renamed = [...this.types].flatMap(([old, next]) =>
      next && next.name !== old.name ? [[old.name, next.name] as const] : [],
    );
    this.spell = speller(
      new Map(renamed),
      [...this.types.keys()].map(({ name }) => name),
    );
  }

  /** The type that the target's version uses in the place of one of the source's. Undefined if it has none. */
  private async typeFor(symbol: TypeSymbol): Promise<TypeSymbol | undefined> {
    const { binder, head, source, target } = this;
    const container = binder.containerOf(symbol);
    if (container) {
      const outer = await this.typeFor(container);
      return outer === container
        ? symbol
        : outer && binder.withNested(outer).find(({ name }) => unversionedName(name) === unversionedName(symbol.name));
    }
    const type = binder.merged(symbol);
    if (!type) return symbol;
    if (symbol.fullName === source.type.fullName) return binder.index.symbolOf(target.type);
    const versions = await versionsOfType(head.whole, type);
    const own = versionOfType(head.whole, type);
    const mentioned = versions.filter((each) => this.targetWords.has(each.type.name));
    const usable = (mentioned.length > 0 ? mentioned : versions).filter(
      ({ version }) => version.model === target.version.model && compareVersionNumbers(version, target.version) <= 0,
    );
    const chosen =
      (mentioned.length === 1 ? mentioned[0] : undefined) ??
      (own.model === source.version.model ? usable.at(-1) : undefined);
    if (chosen) return binder.index.symbolOf(chosen.type);
    // The target's `TryCatch` would not catch an exception of the source's version.
    const isOfSource =
      own.model === source.version.model &&
      type.role !== 'other' &&
      type.kind !== 'enum' &&
      (await entityOf(head, type.name)) === (await entityOf(head, source.type.name));
    return isOfSource ? undefined : symbol;
  }

  private memberFor(member: MemberSymbol): MemberSymbol | undefined {
    const { binder, source, target } = this;
    // An inherited member's owner has no entry when it has no versions.
    const owner = this.types.has(member.owner) ? this.types.get(member.owner) : member.owner;
    const key = unversionedKey(member);
    const alike = (owner ? binder.withAncestors(owner) : [])
      .flatMap((each) => binder.membersOf(each))
      .filter((each) => unversionedKey(each) === key || each.name === this.known.get(member.name));
    const byName = groupBy(alike, ({ name }) => name);
    const { model } = versionInName(member.name);
    const candidates = [
      byName.get(this.known.get(member.name) ?? ''),
      model === source.version.model && model !== target.version.model
        ? alike.filter(({ name }) => versionInName(name).model === target.version.model)
        : undefined,
      // A shared type's member that takes or gives the source's model is of no use to the target.
      owner !== member.owner ? alike : this.namesRenamedType(member) ? undefined : byName.get(member.name),
    ].find((each) => each?.length);
    return candidates?.find((each) => unversionedKey(each) === key) ?? candidates?.[0];
  }

  private namesRenamedType({ type, parameters }: MemberSymbol): boolean {
    const words = wordsIn([type, ...parameters.map((each) => each.type)].join(' '));
    return [...this.types].some(([old, next]) => next !== old && words.has(old.name));
  }

  /** A name that the repository does not declare may come from any of these. */
  private packageUsings({ usings }: BoundFile): string[] {
    const [root] = this.source.type.parts[0].facts.namespace.split('.');
    return usings.flatMap(({ target, alias, isStatic }) =>
      alias || isStatic || target.split('.')[0] === root ? [] : target,
    );
  }

  private notImported(namespaces: readonly string[]): string[] {
    const { type, member } = this.target;
    const { usings } = this.binder.file(member.path).scopeAt(member.span.start);
    const visible = [...enclosingNamespaces(type.parts[0].facts.namespace), ...usings.map(({ target }) => target), ''];
    return unique(namespaces).filter((namespace) => !visible.includes(namespace));
  }
}

function codeOf({ type, name, parameters, body, value = '' }: Member): string {
  return [type, name, ...parameters.flatMap((each) => [each.type, each.name]), body, value].join(' ');
}

/** Where two members are written alike, each name has its place. Otherwise only those of the signatures do. */
function spellingsOf(original: Member, copy: Member): Map<string, string> {
  const [known, unclear] = [new Map<string, string>(), new Set<string>()];
  for (const code of [(each: Member) => codeOf({ ...each, body: '', value: '' }), codeOf]) {
    const [from, to] = [spellingsIn(code(original)), spellingsIn(code(copy))];
    for (const [at, name] of from.length === to.length ? from.entries() : []) {
      if ((known.get(name) ?? to[at]) !== to[at]) unclear.add(name);
      if (!known.has(name)) known.set(name, to[at] ?? name);
    }
  }
  for (const name of unclear) if (!original.parameters.some((each) => each.name === name)) known.delete(name);
  return known;
}
