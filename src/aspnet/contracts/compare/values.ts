import type { Place } from '../../facts.js';
import type { EnumShape, EnumValue, ReadShape, Scalar } from '../contract.js';
import type { Direction } from '../json/members.js';
import type { Difference, ValueChange } from './change.js';

export type Simple = Scalar | EnumShape;

export type ValueDifference = Difference & {
  readonly place?: Place;
  readonly member?: string;
  readonly compatible?: boolean;
};

const FORMATS = new Map([
  ['uuid', 'a GUID'],
  ['date-time', 'a date and time'],
  ['date', 'a date'],
  ['time', 'a time'],
  ['char', 'one character'],
  ['byte', 'Base64 text'],
]);

/** Such as "a string" or "a list". */
export function describe(shape: ReadShape): string {
  if (shape.kind === 'enum') return shape.form === 'number' ? "an enum's number" : "an enum's name";
  if (shape.kind === 'empty') return 'nothing';
  if (shape.kind !== 'scalar') return shape.kind === 'object' ? 'an object' : `a ${shape.kind}`;
  return (
    FORMATS.get(shape.format ?? '') ?? (shape.type === 'integer' ? 'an integer' : `a ${shape.type ?? 'simple value'}`)
  );
}

function scalarOf(shape: Simple): Scalar {
  if (shape.kind === 'scalar') return shape;
  return { kind: 'scalar', type: shape.form && (shape.form === 'number' ? 'integer' : 'string') };
}

/** How two simple values differ for a client that sends or reads the old one. */
export function valueDifferences(direction: Direction, old: Simple, current: Simple): ValueDifference[] {
  if (old.kind === 'enum' && current.kind === 'enum') return enumDifferences(direction, old, current);
  const [before, after] = [scalarOf(old), scalarOf(current)];
  if (!before.type || !after.type) return [];
  const words = { from: describe(old), to: describe(current) };
  const change =
    direction === 'response'
      ? responseChange(before, after)
      : current.kind === 'enum'
        ? changeToEnum(before, current)
        : requestChange(before, after);
  if (!change) {
    const isResized = before.bits && after.bits && before.bits !== after.bits;
    const { from, to } = isResized ? { from: `${before.bits} bits`, to: `${after.bits} bits` } : words;
    return from === to ? [] : [{ change: 'retyped', from, to, compatible: true }];
  }
  if (change !== 'narrowed' || words.from !== words.to) return [{ change, ...words }];
  const sizes = { from: `${before.bits} bits`, to: `${after.bits} bits` };
  return [
    {
      change,
      ...(isSmaller(after, before) ? sizes : { from: `${words.from} with or without quotes`, to: 'one without' }),
    },
  ];
}

function isSmaller(left: Scalar, right: Scalar): boolean {
  return (left.bits ?? Infinity) < (right.bits ?? 0);
}

function responseChange(old: Scalar, current: Scalar): 'retyped' | undefined {
  if (old.type !== current.type) return old.type === 'number' && current.type === 'integer' ? undefined : 'retyped';
  // A reader of dates and times also reads a date alone. A string without a format may well hold what it did.
  const isReadable = !old.format || !current.format || (old.format === 'date-time' && current.format === 'date');
  return isReadable || old.format === current.format ? undefined : 'retyped';
}

function requestChange(old: Scalar, current: Scalar): 'retyped' | 'narrowed' | undefined {
  if (current.type === 'string' && !current.format && current.converts === 'any') return undefined;
  if (old.type !== current.type && !(old.type === 'integer' && current.type === 'number')) return 'retyped';
  if (isSmaller(current, old) || (old.converts === 'quoted' && !current.converts)) return 'narrowed';
  if (!current.format || current.format === old.format || (old.format === 'date' && current.format === 'date-time'))
    return undefined;
  return old.format ? 'retyped' : 'narrowed';
}

function changeToEnum({ type, format }: Scalar, { refuses }: EnumShape): 'retyped' | 'narrowed' | undefined {
  if (type === 'integer' && refuses !== 'number') return undefined;
  return type === 'string' && !format && refuses !== 'name' ? 'narrowed' : 'retyped';
}

function enumDifferences(direction: Direction, old: EnumShape, current: EnumShape): ValueDifference[] {
  const isOtherForm =
    direction === 'request' ? current.refuses === old.form : old.form !== current.form && current.form !== undefined;
  if (old.form && isOtherForm) return [{ change: 'retyped', from: describe(old), to: describe(current) }];
  const byName = new Map(current.values.map((value) => [value.name, value]));
  const oldNames = new Set(old.values.map(({ name }) => name));
  const added = new Map(
    current.values.flatMap((value) => (oldNames.has(value.name) ? [] : [[value.number, value] as const])),
  );
  const spelled = (name: string): string => (current.exactCase ? name : name.toLowerCase());
  const spellings = new Set(
    current.values.flatMap(({ name, wireName, takesDeclaredName }) =>
      [wireName, ...(takesDeclaredName ? [name] : [])].map(spelled),
    ),
  );
  const wireNames = new Set(current.values.map(({ wireName }) => wireName));
  const isKnown = ({ wireName }: EnumValue): boolean =>
    direction === 'request' ? spellings.has(spelled(wireName)) : wireNames.has(wireName);

  const about = (value: EnumValue, now?: EnumValue): Pick<ValueChange, 'value'> & Omit<ValueDifference, 'change'> => ({
    value: old.form === 'number' ? value.name : value.wireName,
    member: value.name,
    place: now?.place,
  });
  const counterpartOf = ({ name, number }: EnumValue): EnumValue | undefined =>
    byName.get(name) ?? (number === undefined ? undefined : added.get(number));

  const changes = old.values.flatMap((value): ValueDifference[] => {
    const same = counterpartOf(value);
    const found = { ...about(value, same), compatible: value.obsolete };
    if (!same) {
      const isStillSent = old.form !== 'number' && isKnown(value);
      return isStillSent
        ? []
        : [{ ...found, change: 'lost value', compatible: direction === 'response' || value.obsolete }];
    }
    const renumbered = value.number !== undefined && same.number !== undefined && value.number !== same.number;
    if (!old.form || !current.form)
      return (renumbered || same.name !== value.name) && !value.obsolete ? [{ change: 'unknown' }] : [];
    if (old.form !== 'number' && !isKnown(value))
      return [{ ...found, change: 'renamed value', from: value.wireName, to: same.wireName }];
    if (old.form !== 'name' && renumbered)
      return [{ ...found, change: 'renumbered value', from: value.number, to: same.number }];
    return same.obsolete && !value.obsolete ? [{ ...found, change: 'deprecated value', compatible: true }] : [];
  });
  const kept = new Set(old.values.map(counterpartOf));
  const oldWireNames = new Set(old.form === 'number' ? [] : old.values.map(({ wireName }) => wireName));
  const fresh = current.values.filter((value) => !kept.has(value) && !oldWireNames.has(value.wireName));
  return [
    ...changes,
    ...fresh.map((value) => ({ ...about(value, value), change: 'added value' as const, compatible: true })),
  ];
}
