/** A .NET date: its type's name, and milliseconds since 1970 and ahead of UTC. */
export interface Moment {
  readonly type: string;
  readonly instant: number;
  readonly offset: number;
  /** It is a `DateTime` of the kind `Utc`. */
  readonly isUtc?: boolean;
}

const TOKEN = /'[^']*'|"[^"]*"|\\.|([a-zA-Z])\1*/g;
// The letters that .NET replaces in a custom format.
const SPECIFIER = /^[dfFghHKmMstyz]/;

function named(moment: Date, part: 'weekday' | 'month', length: 'short' | 'long'): string {
  return moment.toLocaleString('en-US', { [part]: length, timeZone: 'UTC' });
}

/** As `ToString(format)` writes a date in the invariant culture. Undefined for a format that is not known. */
export function formatInstant({ type, instant, offset, isUtc }: Moment, format: string): string | undefined {
  const hasTime = type !== 'DateOnly';
  const inUtc = { type, instant, offset: 0 };
  if (/^r$/i.test(format))
    return formatInstant(inUtc, hasTime ? "ddd, dd MMM yyyy HH:mm:ss 'GMT'" : 'ddd, dd MMM yyyy');
  if (format === 'u') return formatInstant(inUtc, 'yyyy-MM-dd HH:mm:ssZ');
  const standard = new Map([
    ['s', 'yyyy-MM-ddTHH:mm:ss'],
    [
      'o',
      hasTime ? `yyyy-MM-ddTHH:mm:ss.fffffff${type === 'DateTimeOffset' ? 'zzz' : isUtc ? 'Z' : ''}` : 'yyyy-MM-dd',
    ],
  ]);
  const pattern = format.length > 1 ? format : standard.get(format === 'O' ? 'o' : format);
  const moment = new Date(instant + offset);
  const [year = '', month = '', day = '', hour, minute, second, millisecond] = moment.toISOString().split(/\D/);
  const parts: Record<string, string | undefined> = {
    yyyy: year,
    MM: month,
    M: String(Number(month)),
    MMM: named(moment, 'month', 'short'),
    MMMM: named(moment, 'month', 'long'),
    dd: day,
    d: String(Number(day)),
    ddd: named(moment, 'weekday', 'short'),
    dddd: named(moment, 'weekday', 'long'),
    HH: hour,
    mm: minute,
    ss: second,
    fff: millisecond,
    fffffff: `${millisecond}0000`,
    zzz: (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16),
  };
  if (pattern?.match(TOKEN)?.some((token) => SPECIFIER.test(token) && !parts[token])) return undefined;
  return pattern?.replace(TOKEN, (token) => {
    if (SPECIFIER.test(token)) return parts[token] ?? '';
    return /^['"]/.test(token) ? token.slice(1, -1) : token.replace(/^\\/, '');
  });
}
