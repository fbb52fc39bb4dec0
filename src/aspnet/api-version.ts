import { compareText } from '../base/collections.js';
import { calendarDate } from './dates.js';

/** A version as Asp.Versioning has it. A part that was not written is left out. */
export interface ApiVersion {
  /** YYYY-MM-DD */
  readonly date?: string;
  readonly major?: number;
  readonly minor?: number;
  readonly status?: string;
}

export const FIRST_VERSION: ApiVersion = { major: 1, minor: 0 };

const NUMBERS = /^(\d{1,10})(?:\.(\d{1,10}))?$/;
const MAX_INT = 2 ** 31 - 1;

export function isValidStatus(status: string): boolean {
  return /^\p{L}[\p{L}\p{Nd}.]*$/u.test(status) && !status.endsWith('.');
}

/** Undefined for text on which the library throws. */
export function parseApiVersion(text: string): ApiVersion | undefined {
  const dated = /^(\d{4})-(\d\d)-(\d\d)(?=$|[.-].)/.exec(text);
  const date = dated ? calendarDate(Number(dated[1]), Number(dated[2]), Number(dated[3])) : undefined;
  if (dated && !date) return undefined;
  const rest = dated ? text.slice(10) : `.${text}`;
  const dash = rest.includes('-') ? rest.indexOf('-') : rest.length;
  const status = dash < rest.length ? rest.slice(dash + 1) : undefined;
  if (status !== undefined && !isValidStatus(status)) return undefined;
  if (dash === 0) return { date, status };
  const [, major, minor] = NUMBERS.exec(rest.slice(1, dash)) ?? [];
  if (major === undefined || Number(major) > MAX_INT || Number(minor) > MAX_INT) return undefined;
  return { date, major: Number(major), minor: minor === undefined ? undefined : Number(minor), status };
}

/** The versions that a namespace's segments spell: `V1`, `v2_1`, `v2_0_Beta`, `v2016_07_01`. */
export function namespaceVersions(namespace: string): ApiVersion[] {
  return namespace.split('.').flatMap((segment) => {
    const [match, year, month, day, major, minor, status] =
      /^[vV_](?:(\d{4})_?(\d\d)_?(\d\d))?(?:_?(\d{1,7})(?:_(\d{1,7}))?)?_?([A-Za-z][A-Za-z\d]*)?$/.exec(segment) ?? [];
    if (!match || !(year ?? major)) return [];
    const numbers = [year && `${year}-${month}-${day}`, major, minor].filter(Boolean).join('.');
    return parseApiVersion(status ? `${numbers}-${status}` : numbers) ?? [];
  });
}

/** As the library prints it in a header: an omitted minor stays omitted. */
export function printVersion({ date, major, minor, status }: ApiVersion): string {
  const numbers = [date, major, minor].filter((part) => part !== undefined).join('.');
  return status ? `${numbers}-${status}` : numbers;
}

/** With its minor: `1.0` for `1`. */
export function formatVersion(version: ApiVersion): string {
  return printVersion(version.major === undefined ? version : { ...version, minor: version.minor ?? 0 });
}

/** Equal for equal versions. */
export function versionKey(version: ApiVersion | undefined): string {
  return version ? formatVersion(version).toLowerCase() : '';
}

export function compareVersions(left: ApiVersion, right: ApiVersion): number {
  return (
    compareText(left.date ?? '', right.date ?? '') ||
    (left.major ?? -1) - (right.major ?? -1) ||
    (left.minor ?? 0) - (right.minor ?? 0) ||
    Number(!left.status) - Number(!right.status) ||
    compareText(left.status?.toLowerCase() ?? '', right.status?.toLowerCase() ?? '')
  );
}

export function hasVersion(versions: readonly ApiVersion[], version: ApiVersion): boolean {
  return versions.some((each) => compareVersions(each, version) === 0);
}

/** Ascending, each once. */
export function sortVersions(versions: readonly ApiVersion[]): ApiVersion[] {
  return [...new Map(versions.toReversed().map((each) => [versionKey(each), each])).values()].sort(compareVersions);
}
