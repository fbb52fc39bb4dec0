import { simpleName } from '../../csharp/type-names.js';
import { calendarDate, readDate } from '../dates.js';
import type { Sunset } from '../facts.js';
import { FROM_NOW, integerOf, is, textOf, type Value } from './values.js';

// A time without an offset is the server's own, which is taken to be UTC.

type Effective = Pick<Sunset, 'text' | 'date' | 'instant' | 'fault'> & { readonly offset?: number };

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const TIME = /(?:T|\s)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s?([AP]M)?\s?(?:Z|GMT|([+-])(\d\d?):?(\d\d)?)?$/i;

function numberOf(value: Value): number {
  return is(value, 'number') ? Number(value.constant.value) : NaN;
}

function milliseconds([hours = 0, minutes = 0, seconds = 0]: readonly number[]): number {
  return hours * HOUR + minutes * MINUTE + seconds * SECOND;
}

/** A `TimeSpan`, in milliseconds. NaN when it is computed at run time. */
export function offsetOf(value: Value): number {
  if (is(value, 'symbol')) return /TimeSpan\.Zero$|DateTimeKind\./.test(value.name) ? 0 : NaN;
  const numbers =
    is(value, 'result') || is(value, 'instance') ? value.arguments.map((each) => numberOf(each.value)) : [];
  if (is(value, 'instance')) return numbers.length === 3 ? milliseconds(numbers) : NaN;
  if (is(value, 'result') && value.name === 'TimeSpan.FromDays') return 24 * milliseconds(numbers.slice(0, 1));
  if (is(value, 'result') && value.name === 'TimeSpan.FromHours') return milliseconds(numbers);
  return is(value, 'result') && value.name === 'TimeSpan.FromMinutes' ? milliseconds([0, ...numbers]) : NaN;
}

/** The date is that of the instant in UTC, as the header has it. */
function later(local: Effective, time: number, offset: number): Effective {
  const [effective, by] = [offset ? { ...local, offset } : local, time - offset];
  const instant = (effective.instant ?? Date.parse(effective.date ?? '')) + by;
  const moment = new Date(instant);
  if (by === 0 || Number.isNaN(moment.getTime())) return effective;
  return { ...effective, instant, date: moment.toISOString().slice(0, 10) };
}

function parsed(text: string): Effective {
  const [, hours, minutes, seconds, half, sign, offsetHours, offsetMinutes] = TIME.exec(text.trim()) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
  const offset = milliseconds([Number(offsetHours ?? 0), Number(offsetMinutes ?? 0)]) * (sign === '-' ? -1 : 1);
  return later({ text, ...readDate(text) }, milliseconds([hour, Number(minutes ?? 0), Number(seconds ?? 0)]), offset);
}

/** The instant that a header's value means to its author. */
export function announcedInstant(text: string): number | undefined {
  if (/^@\d{1,11}$/.test(text)) return Number(text.slice(1)) * 1000;
  const { date, instant } = parsed(text.replace(/^[a-z]+,/i, ''));
  return date === undefined ? undefined : (instant ?? Date.parse(date));
}

/** Whether a value is the current time, or is counted from it. */
export function isFromNow(value: Value): boolean {
  if (is(value, 'instance')) return simpleName(value.type).startsWith('Date') && isFromNow(value.arguments[0]?.value);
  return value === FROM_NOW || (is(value, 'symbol') && /\bDateTime(?:Offset)?\.(?:UtcNow|Now|Today)$/.test(value.name));
}

/** What the arguments of a date's constructor, or of a policy's `Effective`, give. Nothing is set for a date that is computed at run time. */
export function effectiveDate(values: readonly Value[]): Effective {
  const [first, second] = values;
  if (isFromNow(first)) return { fault: 'from-now' };
  if (is(first, 'date')) {
    const { instant, offset } = first;
    return later(
      { instant, offset, date: new Date(instant).toISOString().slice(0, 10) },
      0,
      values.length > 1 ? offsetOf(second) : 0,
    );
  }
  if (is(first, 'instance') && /^(?:Date\w+|var|)$/.test(simpleName(first.type)))
    return later(effectiveDate(first.arguments.map(({ value }) => value)), 0, values.length > 1 ? offsetOf(second) : 0);
  if (is(first, 'result') && /^Date\w+\.Parse$/.test(first.name)) {
    const text = textOf(first.arguments[0]?.value);
    const effective = text === undefined ? {} : parsed(text);
    // With a culture given, the text means one date, though we cannot tell which.
    return effective.fault && first.arguments.length > 1 ? {} : effective;
  }
  const [year, month, day] = values.map(integerOf);
  if (year === undefined || month === undefined || day === undefined) return {};
  const date = calendarDate(year, month, day);
  const last = values.at(-1);
  const time = milliseconds(values.slice(3, 6).map(numberOf));
  return later(
    { text: `${year}, ${month}, ${day}`, date, fault: date ? undefined : 'unreadable' },
    time,
    is(last, 'number') ? 0 : offsetOf(last),
  );
}
