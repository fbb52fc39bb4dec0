import { isAnnounced } from '../../aspnet/endpoint-versions.js';
import { inventoryOf } from '../../aspnet/inventory.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { mayHaveEndpoints } from '../../aspnet/web-projects.js';
import { unique } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { code, listOf } from '../../base/wording.js';
import { isObsolete } from '../../csharp/facts.js';
import { resolveEntity, type Entity } from '../../layout/entity-versions.js';
import { versionsOfType } from '../../layout/families.js';
import { familyOf, NO_VERSION, type Version } from '../../layout/spelling.js';
import { compareVersionNumbers, formatVersionNumber } from '../../layout/version-numbers.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder } from '../../symbols/binding.js';
import { References } from '../../symbols/references.js';
import type { FixContext, PackageView } from '../context.js';
import { Kinds } from '../versions/kinds.js';
import { endpointsOfEntity, type VersionedEndpoint } from './entity-endpoints.js';

/** The code in which versions are deprecated or retired. */
export interface Code {
  readonly fix: FixContext;
  readonly binder: Binder;
  readonly kinds: Kinds;
  readonly references: References;
}

/** A type that is named after an entity. */
export interface EntityType {
  readonly symbol: TypeSymbol;
  readonly version: Version;
  /** The newest version of this type, if that is another. */
  readonly successor?: { readonly name: string; readonly version: Version };
}

/** An entity with its types and endpoints, in every version. */
export interface EntityCode {
  readonly name: string;
  /** Oldest first. */
  readonly versions: readonly Version[];
  readonly types: readonly EntityType[];
  readonly endpoints: readonly VersionedEndpoint[];
}

/** A version that a newer one supersedes. */
export interface OldVersion {
  readonly entity: EntityCode;
  readonly version: Version;
  readonly newest: Version;
  /** `Student@V0`. */
  readonly label: string;
}

/** What ends together with a version. */
export interface VersionParts extends OldVersion {
  /** Its models, services, clients and controllers. */
  readonly types: readonly EntityType[];
  /** Those of its types that another version goes on using. */
  readonly shared: readonly EntityType[];
  readonly endpoints: readonly EndpointVersion[];
}

export async function openCode(fix: FixContext): Promise<Code> {
  const binder = await fix.binder();
  const kinds = new Kinds(binder);
  return { fix, binder, kinds, references: new References(binder, kinds.writtenPaths()) };
}

export function viewOf({ packages }: FixContext, path: string): PackageView | undefined {
  return packages.find(({ head }) => head.owns(path));
}

export function isSameVersion(left: Version, right: Version): boolean {
  return compareVersionNumbers(left, right) === 0;
}

/** Finds what a user names as `Student@V0`. Throws a `UserError` unless a newer version exists. */
export async function namedVersions(source: Code, operands: readonly string[]): Promise<OldVersion[]> {
  const found = new Map<string, OldVersion>();
  for (const operand of operands) {
    const resolved = await resolveEntity(source.fix.inputs.head, operand);
    const entity = await readEntity(source, resolved);
    const olds = oldVersionsOf(entity);
    const { version } = resolved;
    const old = version && olds.find((each) => isSameVersion(each.version, version));
    if (!old) {
      const cause = version ? 'No newer version supersedes' : 'No version is named in';
      throw new UserError(
        `${cause} ${code(operand)}.`,
        olds.length > 0
          ? `The superseded ${olds.length > 1 ? 'versions are' : 'version is'} ${listOf(
              olds.map(({ label }) => label),
              20,
            )}.`
          : `Its callers would have nothing to move to: write the next version of ${code(entity.name)} first.`,
      );
    }
    found.set(old.label, old);
  }
  return [...found.values()];
}

export function oldVersionsOf(entity: EntityCode): OldVersion[] {
  const newest = entity.versions.at(-1);
  if (!newest) return [];
  const labelOf = (version: Version): string => `${entity.name}@${formatVersionNumber(version)}`;
  return entity.versions.slice(0, -1).map((version) => ({ entity, version, newest, label: labelOf(version) }));
}

export async function readEntity({ fix, binder, kinds }: Code, found: Entity): Promise<EntityCode> {
  const { head } = fix.inputs;
  const inventories = fix.packages.filter((view) => mayHaveEndpoints(view.head)).map((view) => inventoryOf(view.head));
  const all = (await Promise.all(inventories)).flatMap(({ withUnrouted }) => withUnrouted);
  const endpoints = endpointsOfEntity(found, all);
  const types: EntityType[] = [];
  for (const { type, version } of found.types) {
    const symbol = binder.index.symbolOf(type);
    if (!symbol || kinds.of(symbol) === 'root') continue;
    const actions = all.filter(({ endpoint }) => endpoint.owner === symbol.fullName);
    const served = actions.map((action) => endpoints.find(({ endpointVersion }) => endpointVersion === action));
    const [first] = served;
    // A controller has the version that it serves. One that serves several belongs to none.
    if (first && served.every((each) => each && isSameVersion(each.version, first.version)))
      types.push({ symbol, version: first.version });
    if (served.length > 0) continue;
    const newest = (await versionsOfType(head, type)).at(-1);
    const isNewer = newest && compareVersionNumbers(newest.version, version) > 0;
    types.push({
      symbol,
      version,
      successor: isNewer ? { name: newest.type.name, version: newest.version } : undefined,
    });
  }
  const main = [...types.filter(({ symbol }) => /model|service/.test(kinds.of(symbol))), ...endpoints];
  const versions = found.versions.filter((each) => main.some(({ version }) => isSameVersion(version, each)));
  return { name: found.entity, versions, types, endpoints };
}

/** Whether a type is `[Obsolete]`, or is a controller whose clients are told that it will go. */
export function isDeprecated({ binder }: Code, entity: EntityCode, { symbol }: EntityType): boolean {
  const actions = actionsOf(entity, symbol);
  return actions.length > 0 ? actions.every(isAnnounced) : isObsolete(binder.merged(symbol) ?? { attributes: [] });
}

export function actionsOf({ endpoints }: EntityCode, type: TypeSymbol): EndpointVersion[] {
  return endpoints.map((each) => each.endpointVersion).filter(({ endpoint }) => endpoint.owner === type.fullName);
}

/** `stays` tells the types of other versions that go on, and so keep what they use. */
export function partsOf(source: Code, old: OldVersion, stays: (type: EntityType) => boolean): VersionParts {
  const { entity, version } = old;
  const own = supersededTypes(source, old);
  // A class such as `StudentPortal`, which offers every version, is not part of V0.
  const hasVersion = (type: EntityType): boolean =>
    source.kinds.of(type.symbol) !== 'other' ||
    type.successor !== undefined ||
    !isSameVersion(type.version, NO_VERSION);
  const keeps = new Set(
    entity.types.filter(
      (type) => !own.has(type) && !isSameVersion(type.version, version) && hasVersion(type) && stays(type),
    ),
  );
  for (const keeper of keeps)
    for (const type of own)
      if (source.kinds.of(keeper.symbol) !== 'exception' && uses(source, keeper, type)) keeps.add(type);
  const services = entity.types.filter(({ symbol }) => source.kinds.of(symbol) === 'service');
  // A new behaviour of one layer supersedes no other layer.
  const goesOn = ({ endpoint }: EndpointVersion): boolean =>
    services.some((type) => !own.has(type) && endpoint.services.some((each) => each.type === type.symbol.name));
  const endpoints = entity.endpoints
    .filter((each) => isSameVersion(each.version, version))
    .map(({ endpointVersion }) => endpointVersion)
    .filter((each) => !goesOn(each));
  const controllers = entity.types.filter(({ symbol }) => {
    const actions = actionsOf(entity, symbol);
    return actions.length > 0 && actions.every((action) => endpoints.includes(action));
  });
  const [types, shared] = [false, true].map((isKept) => [...own].filter((type) => keeps.has(type) === isKept));
  return { ...old, types: [...(types ?? []), ...controllers], shared: shared ?? [], endpoints };
}

/** Those with a newer version, and the services that work on such a model. Exceptions and controllers are left out. */
function supersededTypes(source: Code, { entity, version }: OldVersion): Set<EntityType> {
  const kindOf = ({ symbol }: EntityType): string => source.kinds.of(symbol);
  const all = entity.types.filter(
    (type) => kindOf(type) !== 'exception' && actionsOf(entity, type.symbol).length === 0,
  );
  const own = all.filter((type) => isSameVersion(type.version, version));
  const found = new Set(own.filter(({ successor }) => successor));
  // V1.1 works on the model of V1, and on its services in the layers that have no V1.1.
  const families = own.map(({ symbol }) => familyOf(symbol.name));
  const inherited = all.filter(
    (type) =>
      type.version.model === version.model &&
      type.version.behavior < version.behavior &&
      !families.includes(familyOf(type.symbol.name)),
  );
  for (const type of inherited) if ((type.successor?.version.model ?? 0) > version.model) found.add(type);
  const endsModel = [...found].some((type) => kindOf(type) === 'model');
  for (const type of found)
    for (const other of endsModel ? [...own, ...inherited] : [])
      if (kindOf(other) === 'service' && (uses(source, other, type) || uses(source, type, other))) found.add(other);
  return found;
}

/** What uses an interface also needs the classes that implement it. */
function uses({ binder, references }: Code, { symbol: user }: EntityType, { symbol }: EntityType): boolean {
  return (
    references.toType(symbol).some((reference) => reference.user === user) ||
    (user.name === `I${symbol.name}` && binder.basesOf(symbol).includes(user))
  );
}

export function namesOf(types: readonly EntityType[], most?: number): string {
  return listOf(unique(types.map(({ symbol }) => code(symbol.name))), most);
}
