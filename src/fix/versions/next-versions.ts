import { takesItsType } from '../../csharp/tree/walk.js';
import { typeOfParameter } from '../../symbols/type-info.js';
import { entityKey } from '../../aspnet/routes.js';
import { cached } from '../../base/collections.js';
import { folderOf } from '../../base/paths.js';
import { locate, versionFolder } from '../../layout/folders.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import { namespaceAfterMove } from '../code/namespaces.js';
import type { TypeName } from '../code/rewrite.js';
import { serviceNameOf } from './entities.js';
import type { Code, Selection } from './selection.js';
import { speller, withMarker, type Speller, type Version } from '../../layout/spelling.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';

/** A type, and its next version. */
export interface NextVersion extends TypeName {
  readonly type: TypeSymbol;
  readonly folder: string;
  readonly version: Version;
  /** The next version, if it is there already. */
  readonly existing?: TypeSymbol;
  /** A newer version of the same type that has all its members, and is copied in its place. */
  readonly supersededBy?: NextVersion;
}

/** The names that the copied types and members get. */
export class NextVersions {
  readonly byType = new Map<TypeSymbol, NextVersion>();
  private readonly memberNames = new Map<MemberSymbol, string>();
  private readonly spellers = new Map<number, Speller>();

  constructor(private readonly selection: Selection) {}

  all(): NextVersion[] {
    return [...this.byType.values()];
  }

  models(): NextVersion[] {
    return this.all().filter(({ type }) => this.selection.kinds.of(type) === 'model');
  }

  /** Puts the next version's marker after the name of a model, whether or not that had one. */
  readonly spellModels: Speller = (identifier) => {
    const models = this.models();
    const renamed = (): Map<string, string> => new Map(models.map(({ type, name }) => [type.name, name]));
    return cached(this.spellers, models.length, () => speller(renamed(), this.selection.kinds.modelNames()))(
      identifier,
    );
  };

  /** Fills in the namespace, and finds a next version that is there already. */
  complete(type: TypeSymbol, proposal: Omit<NextVersion, 'type' | 'namespace'> & Partial<TypeName>): NextVersion {
    const { kinds, base, binder } = this.selection;
    const { name, folder, version } = proposal;
    const namespace = proposal.namespace ?? namespaceAfterMove(type.namespace, folderOf(type.path), folder);
    const namesakes = binder.index
      .resolver(type.path)
      .typesNamed(name)
      .filter((other) => other !== type && !other.container);
    const taken =
      namesakes.find((other) => other.namespace === namespace) ??
      kinds.family(type).find((other) => namesakes.includes(other));
    const existing = proposal.existing ?? taken;
    if (!existing) return { type, name, folder, namespace, version };
    if (base.isReleased(existing) && !proposal.existing) return this.complete(type, this.following(type, proposal));
    return {
      type,
      name: existing.name,
      folder: folderOf(existing.path),
      namespace: existing.namespace,
      version,
      existing,
    };
  }

  /** Takes versions of one type, oldest first, that would get the same name. */
  add(rivals: readonly NextVersion[]): void {
    const copied = rivals.filter(
      (each, at) => !rivals.slice(at + 1).some((newer) => this.supersedes(newer.type, each.type)),
    );
    let previous: NextVersion | undefined;
    for (const each of copied) {
      previous = previous ? this.complete(each.type, this.following(each.type, previous)) : each;
      this.byType.set(each.type, previous);
    }
    for (const { type } of rivals.filter((each) => !copied.includes(each))) {
      const newer = copied.findLast((each) => this.supersedes(each.type, type)) ?? copied.at(-1);
      const next = newer && this.byType.get(newer.type);
      if (next) this.byType.set(type, { ...next, type, supersededBy: next });
    }
  }

  /** The version of the service that a route is named after; else of the model or service that its code names. */
  ofRoute(code: readonly Code[], resource: string, current: Version): Version {
    const named = code.flatMap((each) => this.selection.copiedIn(each)).flatMap((type) => this.byType.get(type) ?? []);
    const ofKind = (kind: string): NextVersion[] => named.filter(({ type }) => this.selection.kinds.of(type) === kind);
    const own = ofKind('service').filter(({ type }) => entityKey(serviceNameOf(type)?.entity ?? '') === resource);
    const candidates = [own, ofKind('model'), ofKind('service')].find((each) => each.length > 0) ?? [];
    const newest = candidates
      .map(({ version }) => version)
      .sort(compareVersionNumbers)
      .at(-1);
    return newest && compareVersionNumbers(newest, current) > 0
      ? { model: newest.model, behavior: newest.behavior }
      : { ...current, behavior: current.behavior + 1 };
  }

  /** Every implementation of a member gets the same name. */
  nameOf(member: MemberSymbol): string {
    return cached(this.memberNames, member, () => {
      const { references, base } = this.selection;
      const all = references.withOverrides(member);
      const isTaken = (name: string): boolean => all.some((each) => base.hasReleasedMember(each, name));
      const spelled = this.spellModels(member.name);
      if (spelled !== member.name && !isTaken(spelled)) return spelled;
      if (all.every((each) => this.canOverload(each))) return member.name;
      const [subject] = all
        .flatMap((each) => this.selection.copiedInSignature(each))
        .flatMap((type) => this.byType.get(type) ?? []);
      let number = subject ? subject.version.behavior || subject.version.model : 1;
      while (withMarker(member.name, number) === member.name || isTaken(withMarker(member.name, number))) number++;
      return withMarker(member.name, number);
    });
  }

  /** `Save(null)`, `Save(new())` and a lambda would fit the overloads of both versions. */
  private canOverload(member: MemberSymbol): boolean {
    const { binder, references } = this.selection;
    const differs = member.parameters.some(
      ({ defaultValue, modifiers }, at) =>
        !defaultValue &&
        !modifiers.includes('params') &&
        typeOfParameter(binder, member, at).types.some((type) => this.selection.isCopied(type)),
    );
    const isTyped = references
      .toMember(member)
      .every(({ use }) => use.call?.arguments.every(({ value }) => !takesItsType(value)));
    return member.kind === 'method' && differs && isTyped;
  }

  private following(
    type: TypeSymbol,
    { name, folder, version }: Pick<NextVersion, 'name' | 'folder' | 'version'>,
  ): Pick<NextVersion, 'name' | 'folder' | 'version'> {
    if (this.selection.kinds.of(type) !== 'model')
      return {
        name: withMarker(name, version.behavior + 1),
        folder,
        version: { ...version, behavior: version.behavior + 1 },
      };
    const model = version.model + 1;
    const { home } = locate(this.selection.binder.index.snapshot, type.path);
    return {
      name: name.replace(`V${version.model}`, `V${model}`),
      folder: versionFolder(home, model),
      version: { model, behavior: 0 },
    };
  }

  private supersedes(newer: TypeSymbol, older: TypeSymbol): boolean {
    const { binder, kinds, references, base } = this.selection;
    if (references.toType(older).some(({ user }) => user === newer)) return false;
    // Two controllers cannot answer at one route, and the older tests are for code that is not copied.
    if (kinds.of(older) === 'controller' || (kinds.of(older) === 'test' && !base.differs(older))) return true;
    const keys = new Set(binder.membersOf(newer).map(({ key }) => key));
    const isVisible = ({ modifiers, kind }: MemberSymbol): boolean =>
      (kind !== 'constructor' || kinds.of(older) === 'model') &&
      (older.kind === 'interface' ||
        older.kind === 'enum' ||
        modifiers.some((word) => /public|internal|protected/.test(word)));
    return binder
      .membersOf(older)
      .every((member) => keys.has(member.key) || !isVisible(member) || base.changeOf(member) === 'added');
  }
}
