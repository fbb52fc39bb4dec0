import { simpleName } from '../../csharp/type-names.js';
import { formatInstant, type Moment } from '../date-format.js';
import { effectiveDate, isFromNow, offsetOf } from './effective-date.js';
import {
  FROM_NOW,
  integer,
  is,
  textOf,
  UNHANDLED,
  type Call,
  type DateValue,
  type Outcome,
  type Value,
} from './values.js';

// The server's time zone is taken to be UTC, and its culture the invariant one.

const DATE_TYPE = /^Date(?:Time|TimeOffset|Only)$/;
const UNITS = new Map([
  ['AddSeconds', 1000],
  ['AddMinutes', 60_000],
  ['AddHours', 3_600_000],
  ['AddDays', 86_400_000],
]);

/** A date like another, at an instant. Undefined when that is not known. */
function dateAt(like: Omit<Moment, 'instant' | 'offset'> & Partial<Moment>, instant: number): DateValue | undefined {
  const { type, offset = 0, isUtc } = like;
  return Number.isNaN(new Date(instant + offset).getTime())
    ? undefined
    : { kind: 'date', type, instant, offset, isUtc };
}

function isUtcKind(value: Value): boolean {
  return is(value, 'symbol') && value.name.endsWith('DateTimeKind.Utc');
}

/** The fixed date that a value is, however it was made. */
export function dateOf(value: Value): DateValue | undefined {
  if (is(value, 'date')) return value;
  const type = is(value, 'instance') ? simpleName(value.type) : is(value, 'result') ? value.name.split('.')[0] : '';
  if (!type || !DATE_TYPE.test(type)) return undefined;
  const { date, instant = Date.parse(date ?? ''), offset } = effectiveDate([value]);
  const isUtc = is(value, 'instance') && isUtcKind(value.arguments.at(-1)?.value);
  return dateAt({ type, isUtc, offset: type === 'DateTimeOffset' ? offset : 0 }, instant);
}

/** A date as `ToString(format)` writes it. */
export function formatDate(value: Value, format: string): Value {
  const date = dateOf(value);
  return isFromNow(value) ? FROM_NOW : date && formatInstant(date, format);
}

export function dateProperty(value: Value, name: string): Outcome {
  if (isFromNow(value)) return FROM_NOW;
  const date = dateOf(value);
  if (!date) return UNHANDLED;
  const { instant, offset } = date;
  if (name === 'UtcDateTime') return dateAt({ type: 'DateTime', isUtc: true }, instant);
  if (name === 'DateTime') return dateAt({ type: 'DateTime' }, instant + offset);
  return name === 'Date' ? dateAt({ type: 'DateTime' }, new Date(instant + offset).setUTCHours(0, 0, 0, 0)) : UNHANDLED;
}

/** The last day of a shorter month stands in for a day that it lacks. */
function addMonths(date: DateValue, months: number): Value {
  const { instant, offset } = date;
  const moment = new Date(instant + offset);
  const day = moment.getUTCDate();
  moment.setUTCMonth(moment.getUTCMonth() + months + 1, 0);
  return dateAt(date, moment.setUTCDate(Math.min(day, moment.getUTCDate())) - offset);
}

/** `date + span`. */
export function addSpan(value: Value, span: Value): Value {
  const date = dateOf(value);
  return isFromNow(value) ? FROM_NOW : date && dateAt(date, date.instant + offsetOf(span));
}

export function dateMethod(value: Value, { name, values }: Call): Outcome {
  if (isFromNow(value)) return /^(?:Add|To)/.test(name) ? FROM_NOW : UNHANDLED;
  const date = dateOf(value);
  if (!date) return UNHANDLED;
  const { type, instant } = date;
  const [first] = values;
  const amount = is(first, 'number') ? Number(first.constant.value) : NaN;
  const unit = UNITS.get(name);
  if (unit) return dateAt(date, instant + amount * unit);
  if (name === 'AddMonths' || name === 'AddYears') return addMonths(date, amount * (name === 'AddYears' ? 12 : 1));
  if (name === 'Add') return addSpan(date, first);
  if (name === 'ToUniversalTime') return dateAt({ type, isUtc: true }, instant);
  if (name === 'ToUnixTimeSeconds') return integer(Math.floor(instant / 1000));
  if (name === 'ToUnixTimeMilliseconds') return integer(instant);
  if (name === 'ToDateTime' && is(first, 'symbol') && first.name.endsWith('TimeOnly.MinValue'))
    return dateAt({ type: 'DateTime' }, instant);
  return name === 'ToString' && typeof first === 'string' ? formatInstant(date, first) : UNHANDLED;
}

/** A static method that makes or formats a date. `Parse` is left as a result, which keeps its text. */
export function staticDateMethod(type: string, { name, values, arguments: given }: Call): Outcome {
  const [first, format] = values;
  if (type === 'HeaderUtilities' && name === 'FormatDate') return formatDate(first, 'R');
  if (!DATE_TYPE.test(type)) return UNHANDLED;
  if (name === 'FromUnixTimeSeconds' && is(first, 'number'))
    return dateAt({ type }, Number(first.constant.value) * 1000);
  if (name === 'SpecifyKind' || name === 'FromDateTime') {
    const date = dateOf(first);
    return isFromNow(first) ? FROM_NOW : date && dateAt({ type, isUtc: isUtcKind(values[1]) }, date.instant);
  }
  if (!/^(?:TryParse(?:Exact)?|ParseExact)$/.test(name)) return UNHANDLED;
  const text = textOf(first);
  const parsed = dateOf({ kind: 'result', name: `${type}.Parse`, arguments: [{ value: text }] });
  const fits = !name.endsWith('Exact') || (parsed && formatInstant(parsed, textOf(format) ?? '') === text);
  const date = fits ? parsed : undefined;
  if (name === 'ParseExact') return date;
  given.at(-1)?.assign?.(date);
  const fails = first === null || (text !== undefined && !/\d/.test(text));
  return date ? true : fails ? false : undefined;
}
