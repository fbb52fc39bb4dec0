import { cachedPerOwner } from '../base/cache.js';
import { cached, once, unique } from '../base/collections.js';
import { pathLookup } from '../base/lookup.js';
import { isCSharp, stemOf } from '../base/paths.js';
import { escapeRegExp } from '../base/wording.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { mergeParts, partsIn, type Type } from '../symbols/types.js';
import { declaredNames } from './declared-names.js';
import { locate, versionFolder, type Location } from './folders.js';
import { formatName, parseModelName, parseServiceName, wordRuns, type VersionedName } from './names.js';
import { compareVersionNumbers } from './version-numbers.js';

/** One version of a model, or of a service or its interface. */
export interface Versioned {
  readonly type: Type;
  readonly name: VersionedName;
  readonly location: Location;
}

export const layoutOf = cachedPerOwner((snapshot: Snapshot): Layout => new Layout(snapshot));

/** The entities of a snapshot and their versions, paired by type name across folders and projects. */
export class Layout {
  private readonly found = new Map<string, Promise<Versioned[]>>();
  private readonly namesByFolder = new Map<string, ReturnType<typeof declaredNames>>();

  constructor(readonly snapshot: Snapshot) {}

  /** Undefined for anything but a top-level model or service. */
  describe(type: Type): Versioned | undefined {
    if (type.parts[0].facts.container) return undefined;
    const name =
      type.role === 'model'
        ? parseModelName(type.name)
        : type.role === 'service'
          ? parseServiceName(type.name, type.kind === 'interface')
          : undefined;
    return name && { type, name, location: locate(this.snapshot, type.path) };
  }

  /** The versions of an entity's model that have files named after them, oldest first. */
  models(entity: string): Promise<Versioned[]> {
    return this.versionsOf(entity, 'model');
  }

  /** The entity's services and their interfaces, in every layer, oldest first. */
  services(entity: string): Promise<Versioned[]> {
    return this.versionsOf(entity, 'service');
  }

  /** The versions of the same model, or of the same service in the same layer: classes or interfaces, like the given one. */
  async family({ type, name }: Pick<Versioned, 'type' | 'name'>): Promise<Versioned[]> {
    const all = await (type.role === 'model' ? this.models(name.entity) : this.services(name.entity));
    return all.filter((other) => other.name.layer === name.layer && other.name.prefix === name.prefix);
  }

  /** The versions of the model that a name such as `NullStudentV1Exception` speaks of: the longest that fits. */
  async modelsNamedIn(name: string, accept: (entity: string) => boolean = () => true): Promise<Versioned[]> {
    for (const entity of wordRuns(name).filter(accept)) {
      const models = await this.models(entity);
      if (models.length > 0) return models;
    }
    return [];
  }

  /** Every entity that has a model or service file. */
  entities(): string[] {
    return unique(this.snapshot.paths().flatMap((path) => this.entitiesOf(path))).sort();
  }

  /**
   * Whether a source declares this version, whatever its file is called. Without a folder to look in it reads every
   * source, which only an error is worth.
   */
  async declares(name: Omit<VersionedName, 'spellsZero'>, home?: string): Promise<boolean> {
    const { snapshot } = this;
    const inFolder = (folder: string): ReturnType<typeof declaredNames> =>
      cached(this.namesByFolder, folder, () => declaredNames(snapshot, snapshot.sourcesIn(folder)));
    const tests =
      home === undefined ? [this.allDeclaredNames()] : [home, versionFolder(home, name.model)].map(inFolder);
    return (await Promise.all(tests)).some((declares) => declares(formatName(name)));
  }

  private versionsOf(entity: string, role: 'model' | 'service'): Promise<Versioned[]> {
    const key = `${role} ${entity}`;
    return cached(this.found, key, async () =>
      mergeParts(
        await partsIn(
          this.snapshot,
          this.filesOf(entity).filter((path) => this.snapshot.role(path).name === role),
        ),
      )
        .flatMap((type) => (type.role === role ? (this.describe(type) ?? []) : []))
        .filter(({ name }) => name.entity === entity)
        .sort((left, right) => compareVersionNumbers(left.name, right.name)),
    );
  }

  /** The entities that a file's name speaks of. Only the syntax says whether a leading `I` marks an interface. */
  private entitiesOf(path: string): string[] {
    const role = isCSharp(path) ? this.snapshot.role(path).name : undefined;
    const stem = stemOf(path);
    if (role === 'model') return [parseModelName(stem).entity];
    return role === 'service'
      ? unique([true, false].flatMap((isInterface) => parseServiceName(stem, isInterface)?.entity ?? []))
      : [];
  }

  private readonly filesOf = pathLookup(
    () => this.snapshot.paths(),
    (path) => this.entitiesOf(path),
    (entity) => {
      // A marker may be between any two words of the name.
      const spelling = new RegExp(
        entity
          .split(/(?=[A-Z_])/)
          .map(escapeRegExp)
          .join('(?:V\\d+)?'),
      );
      return (path) => spelling.test(path) && this.entitiesOf(path).includes(entity);
    },
  );

  private readonly allDeclaredNames = once(() => declaredNames(this.snapshot.whole, this.snapshot.whole.sourcePaths()));
}

/** Whether the marker in a name is a version at all: in `UuidV7`, with no `Uuid` and no `V7/`, it is not. */
export function isVersionOf(
  family: readonly Versioned[],
  { name, location }: Pick<Versioned, 'name' | 'location'>,
): boolean {
  return (
    location.version !== undefined ||
    name.model === 0 ||
    family.some((other) => other.name.model === 0 || other.location.version !== undefined)
  );
}

/** Whether the name, not the folder, is what is wrong: the folder's model version exists, and the named one does not. */
export function folderNamesTheModel(models: readonly Versioned[], named: number, { version }: Location): boolean {
  const exists = (wanted: number | undefined): boolean => models.some(({ name }) => name.model === wanted);
  return Boolean(version) && exists(version) && !exists(named);
}
