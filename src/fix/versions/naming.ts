import { entityKey } from '../../aspnet/routes.js';
import { groupBy } from '../../base/collections.js';
import { folderOf, joinPath } from '../../base/paths.js';
import { isPublic } from '../../csharp/modifiers.js';
import { withoutVersionMarkers, withoutVersionSuffix } from '../../csharp/naming.js';
import { locate, versionFolder } from '../../layout/folders.js';
import { formatName } from '../../layout/names.js';
import type { Successor } from '../../layout/successor.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { routesOf } from '../wiring/controllers.js';
import { versionIn } from '../wiring/routes.js';
import { hasModel, ownServices, serviceNameOf } from './entities.js';
import { compareVersions, type Kind } from './kinds.js';
import { NextVersions, type NextVersion } from './next-versions.js';
import { notMergedYet } from './overwritten.js';
import type { Selection } from './selection.js';
import { familyOf, speller, versionOf, withMarker, type Version } from '../../layout/spelling.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';

export type SuccessorOf = (type: TypeSymbol) => Promise<Successor>;

type Proposal = Pick<NextVersion, 'name' | 'folder' | 'version'> & Partial<Pick<NextVersion, 'namespace' | 'existing'>>;

/** Names and places the next version of each copied type. Each kind takes its name from those before it. */
export async function nameNextVersions(selection: Selection, successorOf: SuccessorOf): Promise<NextVersions> {
  const versions = new NextVersions(selection);
  const namer = new Namer(selection, versions, successorOf);
  const assign = async (
    kinds: readonly Kind[],
    interfaces: boolean,
    propose: (type: TypeSymbol) => Proposal | Promise<Proposal>,
  ): Promise<void> => {
    const types = [...selection.copied].filter(
      (type) => kinds.includes(selection.kinds.of(type)) && (type.kind === 'interface') === interfaces,
    );
    const proposals: NextVersion[] = [];
    for (const type of types.sort(compareVersions)) proposals.push(versions.complete(type, await propose(type)));
    for (const rivals of groupBy(proposals, ({ folder, name }) => joinPath(folder, name)).values())
      versions.add(rivals);
  };
  for (const interfaces of [false, true]) await assign(['model'], interfaces, (type) => namer.bySuccessor(type));
  await assign(['service'], false, (type) => namer.service(type));
  await assign(['service'], true, (type) => namer.contract(type) ?? namer.service(type));
  await assign(['exception'], false, (type) => namer.exception(type));
  await assign(['other', 'root'], false, (type) => namer.other(type));
  await assign(['other', 'root'], true, (type) => namer.contract(type) ?? namer.other(type));
  await assign(['controller'], false, (type) => namer.controller(type));
  for (const interfaces of [false, true]) await assign(['test', 'sample'], interfaces, (type) => namer.test(type));
  return versions;
}

class Namer {
  constructor(
    private readonly selection: Selection,
    private readonly versions: NextVersions,
    private readonly successorOf: SuccessorOf,
  ) {}

  async bySuccessor(type: TypeSymbol): Promise<Proposal> {
    const { name: version, typeName: name, path, existing } = await this.successorOf(type);
    const symbol = existing && this.selection.binder.index.symbolOf(existing.type);
    if (existing && !symbol) throw notMergedYet(name);
    return { name, folder: folderOf(path), version, existing: symbol };
  }

  /** It takes the version of its own model. Without a model of its own, it takes one if its callers see a new model. */
  async service(type: TypeSymbol): Promise<Proposal> {
    const { selection, versions } = this;
    const own = serviceNameOf(type);
    const model = versions.models().find((each) => ownServices(selection, each.type).includes(type));
    const exposesModel = selection.binder
      .withAncestors(type)
      .flatMap((each) => selection.binder.membersOf(each))
      .filter((member) => isPublic(member, member.owner))
      .some((member) => selection.copiedInSignature(member).some((each) => selection.kinds.of(each) === 'model'));
    if (!own || (!model && (!exposesModel || hasModel(selection, own.entity)))) return this.bySuccessor(type);
    const released = selection.kinds.family(type).filter((each) => selection.base.isReleased(each));
    const number = model?.version.model ?? Math.max(own.model, ...released.map((each) => versionOf(each).model)) + 1;
    const version = { model: number, behavior: 0 };
    return { name: formatName({ ...own, ...version }), folder: this.folderFor(type, version), version };
  }

  /** An interface is named after its class. */
  contract(type: TypeSymbol): Proposal | undefined {
    const { binder } = this.selection;
    const classes = this.versions
      .all()
      .filter(
        (each) =>
          `I${familyOf(each.type.name)}` === familyOf(type.name) && binder.withAncestors(each.type).includes(type),
      );
    const next = classes.find((each) => `I${each.type.name}` === type.name) ?? classes.at(-1);
    if (!next) return undefined;
    const isBeside = folderOf(type.path) === folderOf(next.type.path);
    return {
      name: `I${next.name}`,
      folder: isBeside ? next.folder : this.folderFor(type, next.version),
      version: next.version,
    };
  }

  /** One among its layer's models stays there; one in a shared folder, or outside the models, joins its model. */
  exception(type: TypeSymbol): Proposal {
    const { snapshot } = this.selection.binder.index;
    const name = this.versions.spellModels(type.name);
    const model = this.versions.models().findLast((each) => name.includes(each.name));
    if (!model || name === type.name) return this.withNextBehavior(type);
    const role = snapshot.role(type.path);
    const { home } = locate(snapshot, type.path);
    const stays = role.name === 'model' && home !== role.root;
    const folder = joinPath(stays ? versionFolder(home, model.version.model) : model.folder, 'Exceptions');
    const namespace = stays || !model.namespace ? undefined : `${model.namespace}.Exceptions`;
    return { name, folder, version: model.version, namespace };
  }

  /** `KitesClient` becomes `KiteV1sClient` with its model, and `KitesClientV1` otherwise. */
  other(type: TypeSymbol): Proposal {
    const name = this.versions.spellModels(type.name);
    const model = this.versions
      .models()
      .find((each) => new RegExp(`${each.name}s?(?:\\p{Lu}\\p{Ll}+)?(?:V\\d+)?$`, 'u').test(name));
    if (!model || name === type.name) return this.withNextBehavior(type);
    const version = { model: model.version.model, behavior: versionOf(type).behavior };
    return { name, folder: this.folderFor(type, version), version };
  }

  controller(type: TypeSymbol): Proposal {
    const { selection, versions } = this;
    const current = versionIn(routesOf(selection.binder, type)[0] ?? '');
    let version = versions.ofRoute(selection.codeOf(type), resourceOfController(type), current);
    const family = selection.kinds.family(type);
    const servesIt = (other: TypeSymbol): boolean =>
      routesOf(selection.binder, other).some((route) => compareVersionNumbers(versionIn(route), version) === 0);
    while (family.some((other) => selection.base.isReleased(other) && servesIt(other)))
      version = { ...version, behavior: version.behavior + 1 };
    const plain = withoutVersionSuffix(type.name);
    const spelled = versions.spellModels(plain);
    const withModel = spelled.includes(`V${version.model}`)
      ? spelled
      : plain.replace(/(?:V\d+)?(Controller|Endpoint|Module)?$/, `V${version.model}$1`);
    const name =
      (version.model === versionOf(type).model ? plain : withModel) + (version.behavior ? `V${version.behavior}` : '');
    return { name, folder: this.folderFor(type, version), version, existing: family.find(servesIt) };
  }

  /** A test class is named after its subject. */
  test(type: TypeSymbol): Proposal {
    const subjects = this.versions.all().filter((each) => this.selection.kinds.isShipped(each.type));
    const known = this.selection.kinds.topLevelTypes().filter((each) => this.selection.kinds.isShipped(each));
    const name = speller(
      new Map(subjects.map((each) => [each.type.name, each.name])),
      known.map((each) => each.name),
    )(type.name);
    const subject = subjects
      .filter((each) => name.includes(each.name))
      .sort((left, right) => right.name.length - left.name.length)[0];
    if (!subject || name === type.name) return this.withNextBehavior(type);
    const hasMoved = subject.folder !== folderOf(subject.type.path);
    return {
      name,
      folder: hasMoved ? this.folderFor(type, subject.version, true) : folderOf(type.path),
      version: subject.version,
    };
  }

  private withNextBehavior(type: TypeSymbol): Proposal {
    const { kinds, base } = this.selection;
    const { model } = versionOf(type);
    const used = kinds
      .family(type)
      .filter((each) => each === type || base.isReleased(each))
      .map(versionOf);
    const behavior = Math.max(...used.filter((each) => each.model === model).map((each) => each.behavior)) + 1;
    return { name: withMarker(type.name, behavior), folder: folderOf(type.path), version: { model, behavior } };
  }

  private folderFor(type: TypeSymbol, { model }: Version, always = false): string {
    if (!always && model === versionOf(type).model) return folderOf(type.path);
    return versionFolder(locate(this.selection.binder.index.snapshot, type.path).home, model);
  }
}

export function resourceOfController({ name }: TypeSymbol): string {
  return entityKey(withoutVersionMarkers(name).replace(/Controller$/, ''));
}
