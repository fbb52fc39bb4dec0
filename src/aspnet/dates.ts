/** Dates are YYYY-MM-DD, so that they compare as text. */

const DAY = 86_400_000;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ');
const TIME =
  /(?:t|\s)\s?([01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?\s?(?:[ap]m)?\s?(?:z|gmt|[+-]\d\d?(?::?\d\d)?)?$/;

/** Undefined for a day that the calendar lacks. */
export function calendarDate(year: number, month: number, day: number): string | undefined {
  const pad = (number: number, length: number): string => String(number).padStart(length, '0');
  const text = `${pad(year, 4)}-${pad(month, 2)}-${pad(day, 2)}`;
  const time = Date.parse(text);
  return year > 0 && !Number.isNaN(time) && new Date(time).toISOString().startsWith(text) ? text : undefined;
}

export function daysBetween(from: string, to: string): number {
  return Math.round((Date.parse(to) - Date.parse(from)) / DAY);
}

export function addDays(date: string, days: number): string {
  return new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
}

export function httpDate(instant: number): string {
  return new Date(instant).toUTCString();
}

export interface DateReading {
  readonly date?: string;
  /** `culture`: the order of day and month depends on the server. `from-now`: it moves with the clock. */
  readonly fault?: 'unreadable' | 'culture' | 'from-now';
}

function indexOfName(names: readonly string[], word: string): number {
  return names.findIndex((name) => name === word || name.slice(0, 3) === word);
}

/** Whether a text is the IMF-fixdate of RFC 9110, as `Sunset` must be. */
export function isHttpDate(text: string): boolean {
  return text.length < 40 && httpDate(Date.parse(text)) === text && text.endsWith('GMT');
}

/** The day that a header's value means to its author, who may have got the weekday wrong. */
export function readAnnouncedDate(text: string): DateReading {
  const seconds = /^@(\d{1,11})$/.exec(text)?.[1];
  if (seconds) return { date: new Date(Number(seconds) * 1000).toISOString().slice(0, 10) };
  const reading = readDate(text);
  return reading.date ? reading : readDate(text.replace(/^[a-z]+,/i, ''));
}

/** Reads text as .NET's `DateTime.TryParse` does, and tells when the answer depends on the server's culture. */
export function readDate(text: string): DateReading {
  const parts =
    text.length > 80
      ? []
      : text
          .trim()
          .toLowerCase()
          .replace(TIME, '')
          .split(/[\s,./-]+/)
          .filter(Boolean);
  const weekday = indexOfName(WEEKDAYS, parts[0] ?? '');
  const fields = parts.slice(weekday < 0 ? 0 : 1);
  const numbers = fields.filter((field) => /^\d{1,4}$/.test(field));
  const months = fields.map((field) => indexOfName(MONTHS, field) + 1).filter(Boolean);
  if (numbers.length + months.length < fields.length || fields.length < 2 || fields.length > 3 || months.length > 1)
    return { fault: 'unreadable' };

  const year = numbers.find((field) => field.length === 4);
  if (!year || (months.length === 0 && numbers.length === 3 && year !== numbers[0])) {
    const [first = 0, second = 0] = numbers.map(Number);
    const possible = fields.length === 3 && (months.length > 0 || Math.min(first, second) <= 12);
    return { fault: possible ? 'culture' : 'unreadable' };
  }
  const [month = 0, day = 1] = [...months, ...numbers.toSpliced(numbers.indexOf(year), 1).map(Number)];
  const date = calendarDate(Number(year), month, day);
  return date && (weekday < 0 || new Date(date).getUTCDay() === weekday) ? { date } : { fault: 'unreadable' };
}
