import { cached, groupBy } from '../../../base/collections.js';
import type { ApiVersion } from '../../api-version.js';
import { looseName, type Field, type ObjectShape, type Owner, type Shape } from '../contract.js';
import type { Direction } from '../json/members.js';
import { NO_CAUSE, type Break, type Cause, type Difference, type Location, type RemovedMember } from './break.js';
import { describe, valueDifferences, type Simple } from './values.js';

const MAX_DEPTH = 8;
// A type such as `Node<T>` with members of `Node<List<T>>` never repeats.
const MAX_STEPS = 20_000;

export interface Versions {
  readonly before?: ApiVersion;
  readonly after?: ApiVersion;
}

function fieldsIn({ fields }: ObjectShape, version: ApiVersion | undefined): readonly Field[] {
  return fields.filter(({ isIn }) => !isIn || !version || isIn(version));
}

function isSpelledAlike(old: ObjectShape, current: ObjectShape, left: Field, right: Field): boolean {
  if (old.spelling === 'unknown' || current.spelling === 'unknown') return true;
  const anyCase = current.spelling === 'any-case';
  return anyCase ? left.wireName.toLowerCase() === right.wireName.toLowerCase() : left.wireName === right.wireName;
}

function isSimple(shape: Shape): shape is Simple {
  return shape?.kind === 'scalar' || shape?.kind === 'enum';
}

/** Whether shapes of two kinds may be the same JSON all the same. A package's base class may be a list or a typed id. */
function mayLookAlike(old: NonNullable<Shape>, current: NonNullable<Shape>): boolean {
  const [object, other] = old.kind === 'object' ? [old, current] : [current, old];
  if (object.kind !== 'object' || other.kind === 'empty') return false;
  if (other.kind === 'list') return object === current && object.open;
  return other.kind === 'dictionary' || object.open || object.convertible === true;
}

/** Compares two shapes field by field. A pair of types is compared once, which also ends cycles. */
export class ShapeComparison {
  readonly breaks: Break[] = [];
  private readonly seen = new Map<Shape, Set<Shape>>();
  private steps = 0;

  constructor(
    private readonly direction: Direction,
    private readonly versions: Versions,
  ) {}

  async compare(old: Shape, current: Shape, at: Location, cause = NO_CAUSE): Promise<void> {
    if (!old || old.kind === 'empty' || at.path.length > MAX_DEPTH || ++this.steps > MAX_STEPS) return;
    if (old.kind === 'object' && current?.kind === 'object') return this.objects(old, current, at, cause);
    if (isSimple(old) && isSimple(current)) return this.values(old, current, at, cause);
    if ('item' in old && current?.kind === old.kind) return this.compare(old.item, current.item, at, cause);
    if (old.kind === 'object' && old.fields.length === 0) return;
    // A member of an anonymous object often holds an expression whose type is not worked out.
    if (!current && old.kind === 'scalar' && at.path.length > 0 && !cause.owner) return;
    const difference: Difference =
      !current || mayLookAlike(old, current)
        ? { change: 'unknown' }
        : { change: 'retyped', from: describe(old), to: describe(current) };
    this.breaks.push({ ...at, ...cause, ...difference });
  }

  private values(old: Simple, current: Simple, at: Location, outer: Cause): void {
    const [before, after] = [old, current].map((each) => (each.kind === 'enum' ? each.owner : undefined));
    for (const { place, ...difference } of valueDifferences(this.direction, old, current)) {
      const isOfEnum = 'value' in difference || [old, current].some((each) => each.kind === 'enum' && each.hasOwnForm);
      const inEnum = isOfEnum && after && after.fullName === before?.fullName;
      const cause = inEnum ? { owner: after, types: [after.fullName], place, inEnum } : outer;
      this.breaks.push({ ...at, ...cause, ...difference });
    }
  }

  private async objects(old: ObjectShape, current: ObjectShape, at: Location, outer: Cause): Promise<void> {
    const partners = cached(this.seen, old, () => new Set<Shape>());
    if (partners.has(current)) return;
    partners.add(current);
    const [before, after] = [fieldsIn(old, this.versions.before), fieldsIn(current, this.versions.after)];
    const filled = after.filter(({ ignored }) => !ignored);
    const byName = groupBy(filled, ({ wireName }) => looseName(wireName));
    const byMember = new Map(filled.map((field) => [field.member, field]));
    const matched = new Set<Field>();
    const isRequest = this.direction === 'request';

    const locate = (field: Field, now?: Field): Location & Cause => {
      const owner = keptOwner(old, current, field);
      const name = owner || !at.name ? field.name : `${at.name}.${field.name}`;
      const types = [current.owners[0], owner, now?.owner].flatMap((each) => each?.fullName ?? []);
      return {
        ...at,
        ...(owner ? { owner, types, place: now?.place } : outer),
        path: [...at.path, field.wireName],
        name,
      };
    };
    for (const field of before) {
      const now = byName.get(looseName(field.wireName))?.find((each) => isSpelledAlike(old, current, field, each));
      const renamed = now ?? (field.member === undefined ? undefined : byMember.get(field.member));
      if (renamed) matched.add(renamed);
      if (field.obsolete || field.ignored) continue;
      const { part, path, name, ...cause } = locate(field, renamed);
      const add = (difference: Difference): void =>
        void this.breaks.push({ part, path, name, ...cause, ...difference });
      if (!now) {
        if (renamed) add({ change: 'renamed', from: field.wireName, to: renamed.wireName });
        else if (current.open) add({ change: 'unknown' });
        else
          add({
            change: 'lost',
            removed: isRequest || field.omittedUnlessSet ? removedMember(old, current, field) : undefined,
          });
        continue;
      }
      const count = this.breaks.length;
      await this.compare(await field.shape(), await now.shape(), { part, path, name }, cause);
      const optional = field.member ? { name: field.member, types: old.owners.map((each) => each.name) } : undefined;
      if (now.required && field.required === false) add({ change: 'required', optional });
      else if (now.refusesNull && field.refusesNull === false && !field.required && count === this.breaks.length)
        add({ change: 'refuses null', optional });
    }
    const wasRequired = new Set(before.flatMap(({ member, required }) => (required && member ? [member] : [])));
    for (const field of isRequest && !old.open ? after : [])
      if (field.required && !matched.has(field) && !wasRequired.has(field.member ?? ''))
        this.breaks.push({ ...locate(field, field), change: 'required' });
  }
}

function removedMember(old: ObjectShape, current: ObjectShape, { member }: Field): RemovedMember | undefined {
  const [type] = old.owners;
  if (!member || !type || current.members?.has(member) !== false) return undefined;
  return {
    name: member,
    type: type.name,
    get siblings(): string[] {
      return [...(old.members ?? [])].filter((name) => name !== member);
    },
  };
}

/** The type that declares a field, or else the one that has it, if both sides use that type. */
function keptOwner(old: ObjectShape, current: ObjectShape, { owner }: Field): Owner | undefined {
  const [type] = current.owners;
  if (!type || type.fullName !== old.owners[0]?.fullName) return undefined;
  const isDeclaring = ({ fullName }: Owner): boolean => fullName === owner?.fullName;
  return (old.owners.some(isDeclaring) && current.owners.find(isDeclaring)) || type;
}
