import { cached, groupBy } from '../../../base/collections.js';
import { code, listOf } from '../../../base/wording.js';
import type { ApiVersion } from '../../api-version.js';
import {
  isRead,
  looseName,
  type Field,
  type ObjectShape,
  type Owner,
  type ReadShape,
  type Shape,
  type UnreadShape,
} from '../contract.js';
import type { Direction } from '../json/members.js';
import { isBreak, NO_CAUSE, type Cause, type ContractChange, type Difference, type Location } from './change.js';
import { causeInType, keptOwner, removedMember, withReplacement } from './causes.js';
import { describe, valueDifferences, type Simple } from './values.js';

// A type such as `Node<T>` with members of `Node<List<T>>` never repeats.
const MAX_DEPTH = 16;
const MAX_OBJECTS = 2000;

export interface Versions {
  readonly before?: ApiVersion;
  readonly after?: ApiVersion;
}

interface ObjectPair {
  readonly old: ObjectShape;
  readonly current: ObjectShape;
  readonly at: Location;
  readonly outer: Cause;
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
function mayLookAlike(old: ReadShape, current: ReadShape): boolean {
  const [object, other] = old.kind === 'object' ? [old, current] : [current, old];
  if (object.kind !== 'object' || other.kind === 'empty') return false;
  if (other.kind === 'list') return object === current && object.open;
  return other.kind === 'dictionary' || object.open || object.convertible === true;
}

/** What can be said when the old side was not read. */
function unreadDifference(old: UnreadShape | undefined, current: Shape): Difference | undefined {
  if (!old) return isRead(current) ? { change: 'unknown', wasUnread: true } : undefined;
  if (current?.kind !== 'unread' || current.type !== old.type)
    return { change: 'unknown', wasUnread: true, reason: `its type was ${code(old.type)}, whose JSON is not known` };
  if (current.data !== old.data)
    return { change: 'unknown', wasUnread: true, reason: `${code(old.type)} changes, and its JSON is not known` };
  const updated = [...old.packages].filter(([name, version]) => (current.packages.get(name) ?? version) !== version);
  const names = listOf(updated.map(([name]) => code(name)));
  const reason = `${code(old.type)} may come from ${names}, whose version changes`;
  return updated.length > 0 ? { change: 'unknown', wasUnread: true, isIndirect: true, reason } : undefined;
}

/** Compares shapes field by field, the nearest objects first. A pair of types is compared once, which ends cycles. */
export class ShapeComparison {
  readonly changes: ContractChange[] = [];
  private readonly seen = new Map<Shape, Set<Shape>>();
  private readonly waiting: ObjectPair[] = [];
  private compared = 0;
  private isCutShort = false;
  /** The type arguments of types that were not read. */
  private readonly wrapped: { old: Field; current: Field; at: Location; type: string }[] = [];

  constructor(
    private readonly direction: Direction,
    private readonly versions: Versions,
  ) {}

  /** The fields of objects are left for `finish`. */
  compare(old: Shape, current: Shape, at: Location, cause = NO_CAUSE): void {
    const add = (difference: Difference & { compatible?: boolean }, because = cause): void =>
      void this.changes.push({ ...at, ...because, ...difference });
    // A member of an anonymous object often holds an expression whose type is not worked out.
    const isExpression = at.path.length > 0 && !cause.owner && (isSimple(old) ? !current : !old && isSimple(current));
    if (isExpression) return;
    if (!isRead(old)) {
      return this.compareUnread(old, current, at, cause);
    }
    if (old.kind === 'empty') {
      const isNew = at.part === 'response' && isRead(current) && current.kind !== 'empty';
      return isNew ? add({ change: 'added', compatible: true }) : undefined;
    }
    if (old.kind === 'object' && current?.kind === 'object') return this.enqueue({ old, current, at, outer: cause });
    if ('item' in old && current?.kind === old.kind) return this.compare(old.item, current.item, at, cause);
    if (isSimple(old) && isSimple(current)) {
      for (const { place, member, ...difference } of valueDifferences(this.direction, old, current)) {
        const isOfType = 'value' in difference || [old, current].some((each) => 'form' in each && each.hasOwnForm);
        const own = isOfType || old.kind !== current.kind ? causeInType(old, current, place) : undefined;
        add(difference, { ...(own ?? withReplacement(cause, old, current)), ...(member && { member }) });
      }
    } else if (old.kind === 'object' && old.fields.length === 0 && !old.open) return;
    else if (!isRead(current) || mayLookAlike(old, current)) {
      const unread = current?.kind === 'unread' ? current.type : undefined;
      add({ change: 'unknown', reason: unread && `its type becomes ${code(unread)}, whose JSON is not known` });
    } else {
      const because = causeInType(old, current) ?? withReplacement(cause, old, current);
      add({ change: 'retyped', from: describe(old), to: describe(current) }, because);
    }
  }

  async finish(): Promise<ContractChange[]> {
    await this.compareWaiting();
    // Whatever else holds these types has been compared, so a break that is found from here on is not certain.
    for (const { old, current, at, type } of this.wrapped) {
      const count = this.changes.length;
      this.compare(await old.shape(), await current.shape(), at);
      await this.compareWaiting();
      const reason = `it is inside ${code(type)}, whose JSON is not known`;
      for (const { part, path, name, owner, types, place } of this.changes.splice(count).filter(isBreak))
        this.changes.push({ part, path, name, owner, types, place, change: 'unknown', wasUnread: true, reason });
    }
    return this.changes;
  }

  private async compareWaiting(): Promise<void> {
    for (let pair; (pair = this.waiting[this.compared]); this.compared++) {
      if (this.compared < MAX_OBJECTS && pair.at.path.length <= MAX_DEPTH) await this.compareFields(pair);
      else if (!this.isCutShort) {
        this.isCutShort = true;
        const at = { part: pair.at.part, path: [], name: '' };
        this.changes.push({ ...at, ...NO_CAUSE, change: 'unknown', reason: 'its types nest too deeply' });
      }
    }
  }

  private enqueue(pair: ObjectPair): void {
    const { old, current, at, outer } = pair;
    const partners = cached(this.seen, old, () => new Set<Shape>());
    if (partners.has(current)) return;
    partners.add(current);
    this.waiting.push(pair);
    if (old.unreadBase) this.compareUnread(old.unreadBase, current.unreadBase, at, causeInType(old, current) ?? outer);
  }

  private compareUnread(old: UnreadShape | undefined, current: Shape, at: Location, cause: Cause): void {
    const difference = unreadDifference(old, current);
    if (difference) this.changes.push({ ...at, ...cause, ...difference });
    else if (old && current?.kind === 'unread')
      for (const [index, field] of old.inner.entries())
        this.wrapped.push({ old: field, current: current.inner[index] ?? field, at, type: old.type });
  }

  private async compareFields({ old, current, at, outer }: ObjectPair): Promise<void> {
    const [before, after] = [fieldsIn(old, this.versions.before), fieldsIn(current, this.versions.after)];
    const filled = after.filter(({ ignored }) => !ignored);
    const byName = groupBy(filled, ({ wireName }) => looseName(wireName));
    const byMember = new Map(filled.map((field) => [field.member, field]));
    const matched = new Set<Field>();
    const isRequest = this.direction === 'request';
    const unowned = withReplacement(outer, old, current);

    const locate = (field: Field, now?: Field): [Location, Cause] => {
      const owner: Owner | undefined = keptOwner(old, current, field);
      const name = owner || !at.name ? field.wireName : `${at.name}.${field.wireName}`;
      const types = [current.owners[0], owner, now?.owner].flatMap((each) => each?.fullName ?? []);
      return [
        { part: at.part, path: [...at.path, field.wireName], name },
        owner ? { owner, types, place: now?.place, member: field.member } : unowned,
      ];
    };
    for (const field of before) {
      const now = byName.get(looseName(field.wireName))?.find((each) => isSpelledAlike(old, current, field, each));
      const renamed = now ?? (field.member === undefined ? undefined : byMember.get(field.member));
      if (field.ignored && !field.required) continue;
      if (renamed) matched.add(renamed);
      if (field.ignored || (field.obsolete && (now || current.open))) continue;
      const [location, cause] = locate(field, renamed);
      const add = (difference: Difference, compatible = field.obsolete): void =>
        void this.changes.push({ ...location, ...cause, ...difference, compatible });
      if (!now) {
        const removed = isRequest || field.omittedUnlessSet ? removedMember(old, current, field) : undefined;
        if (renamed) add({ change: 'renamed', from: field.wireName, to: renamed.wireName });
        else add(current.open ? { change: 'unknown' } : { change: 'lost', removed });
        continue;
      }
      const count = this.changes.length;
      this.compare(await field.shape(), await now.shape(), location, cause);
      const isAlike = this.changes.slice(count).every(({ compatible }) => compatible);
      const optional = field.member ? { name: field.member, types: old.owners.map((each) => each.name) } : undefined;
      if (now.required && field.required === false) add({ change: 'required', optional });
      else if (now.refusesNull && field.refusesNull === false && !field.required && isAlike)
        add({ change: 'refuses null', optional });
      else if (field.required && now.required === false) add({ change: 'optional' }, true);
      if (now.obsolete) add({ change: 'deprecated' }, true);
    }
    const wasRequired = new Set(before.flatMap(({ member, required }) => (required && member ? [member] : [])));
    for (const field of after.filter((each) => !matched.has(each))) {
      const isDemanded = isRequest && !old.open && field.required && !wasRequired.has(field.member ?? '');
      if (field.ignored && !isDemanded) continue;
      const [location, cause] = locate(field, field);
      this.changes.push({ ...location, ...cause, change: isDemanded ? 'required' : 'added', compatible: !isDemanded });
    }
  }
}
