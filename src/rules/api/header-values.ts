import { httpDate, isHttpDate, readAnnouncedDate } from '../../aspnet/dates.js';
import { computedSunset } from '../../aspnet/deprecation/run-time-values.js';
import { endpointName } from '../../aspnet/endpoint-versions.js';
import { literal } from '../../aspnet/markers.js';
import type { EndpointVersion, OwnHeader } from '../../aspnet/model.js';
import { announcedInstant } from '../../aspnet/source/effective-date.js';
import { code } from '../../base/wording.js';
import type { Suggestion } from '../finding.js';
import type { RuleContext } from '../rule.js';
import { noticeFor } from './deprecation-remedy.js';
import { unchecked, type Result } from './subjects.js';
import { deprecationCodeMentions, suggestCode, suggestLiteral } from './sunsets.js';

/** What is wrong with a header's value, and a value that is right. */
interface Fault {
  readonly problem: string;
  readonly remedy: string;
  readonly value: string;
  /** The value means what the author's does, so it can be suggested. */
  readonly isSameDate?: boolean;
}

function seconds(instant: number): string {
  return `@${Math.floor(instant / 1000)}`;
}

function sunsetFault(context: RuleContext, { text, isFromNow }: OwnHeader): Fault | undefined {
  const proposed = httpDate(Date.parse(noticeFor(context).sunset));
  if (isFromNow)
    return {
      problem: 'is counted from the current time, so it never comes',
      remedy: 'Send a fixed date, such as',
      value: proposed,
    };
  if (text === undefined || isHttpDate(text)) return undefined;
  const instant = announcedInstant(text);
  if (instant === undefined)
    return {
      problem: `is ${code(text)}, which is not an HTTP-date (RFC 8594)`,
      remedy: 'Send a date in this form:',
      value: proposed,
    };
  const value = httpDate(instant);
  const why =
    value.slice(3) === text.slice(3)
      ? 'whose weekday is wrong, so clients cannot parse it'
      : 'which is not an HTTP-date (RFC 8594)';
  return { problem: `is ${code(text)}, ${why}`, remedy: 'Send', value, isSameDate: true };
}

function deprecationFault({ today }: RuleContext, { text, isFromNow }: OwnHeader, sunset?: string): Fault | undefined {
  const latest = seconds(Date.parse(sunset && sunset < today ? sunset : today));
  const remedy = 'Send the day of the deprecation, such as';
  if (isFromNow) return { problem: 'is counted from the current time, so it keeps changing', remedy, value: latest };
  if (text === undefined) return undefined;
  const { date } = readAnnouncedDate(text);
  if (date && sunset && date > sunset)
    return {
      problem: `is ${date}, after the sunset on ${sunset}, which RFC 9745 forbids`,
      remedy: 'Move the sunset, or send a day that is not after it, such as',
      value: latest,
    };
  if (/^@\d{13}$/.test(text)) {
    const problem = `is ${code(text)}, in milliseconds, and RFC 9745 asks for seconds`;
    return { problem, remedy: 'Send', value: text.slice(0, -3), isSameDate: true };
  }
  if (/^@-?\d+$/.test(text)) return undefined;
  const instant = announcedInstant(text);
  const problem = `is ${code(text)}, and RFC 9745 asks for \`@\` and the seconds since 1970`;
  return instant === undefined
    ? { problem, remedy, value: latest, isSameDate: text === 'true' }
    : { problem, remedy: 'Send', value: seconds(instant), isSameDate: true };
}

/** Mends the header in a way that changes no other value. */
async function suggestValue(
  context: RuleContext,
  endpointVersion: EndpointVersion,
  own: OwnHeader,
  value: string,
): Promise<Suggestion | undefined> {
  const { header, format, formattedDate, expression, constant } = own;
  const { compilation } = endpointVersion.host;
  const replace = (place: OwnHeader['literal'], text: string): Promise<Suggestion | undefined> =>
    suggestCode(context, endpointVersion, place, text);
  if (format) {
    // A `DateOnly` has no format and no conversion that gives either value.
    if (await deprecationCodeMentions(compilation, ['DateOnly'])) return undefined;
    if (header === 'Sunset') return replace(format, literal('R'));
    return formattedDate
      ? replace(expression, `"@" + ((DateTimeOffset)${formattedDate}).ToUnixTimeSeconds()`)
      : undefined;
  }
  const isShared = constant && (await compilation.referencesTo(constant)).length > 1;
  return isShared ? replace(expression, literal(value)) : suggestLiteral(context, endpointVersion, own.literal, value);
}

/** Judges the `Sunset` and `Deprecation` headers that a team's own code sends. */
export function judgeOwnHeaders(context: RuleContext, endpointVersion: EndpointVersion): Result[] {
  const { own, possibleOwn, sunset, possibleSunset } = endpointVersion.deprecation;
  const dates = possibleOwn.map(({ text }) => text).join();
  const unread = possibleSunset && !sunset ? [unchecked(`${possibleSunset.reason} ${dates}`, possibleSunset)] : [];
  const judged = [...own, ...possibleOwn].flatMap((header): Result[] => {
    const subject = own.includes(header) ? endpointName(endpointVersion) : undefined;
    const { path, line, key, text } = header;
    const isSunset = header.header === 'Sunset';
    const fault = isSunset ? sunsetFault(context, header) : deprecationFault(context, header, sunset?.date);
    if (!fault)
      return isSunset && subject && text === undefined
        ? [unchecked(key, { path, line, reason: computedSunset(header.settings) })]
        : [];
    const { problem, remedy, value, isSameDate } = fault;
    return [
      {
        severity: 'warning',
        key: `${key} ${header.header} ${text}`,
        cause: `${path}:${line} ${header.header}`,
        subject,
        path,
        line,
        problem: `The ${code(header.header)} header ${subject ? `of ${code(subject)}` : 'that is set here'} ${problem}.`,
        remedy: `${remedy} ${code(value)}.`,
        advise: async () => {
          const suggestion = isSameDate ? await suggestValue(context, endpointVersion, header, value) : undefined;
          const snippet = suggestion ? undefined : `Response.Headers[${literal(header.header)}] = ${literal(value)};`;
          return { remedy: `${remedy} ${code(value)}.`, suggestion, snippet };
        },
      },
    ];
  });
  return [...judged, ...unread];
}
