import { formatVersion, type ApiVersion } from './api-version.js';
import { addDays, httpDate } from './dates.js';

/** The text to paste that deprecates an endpoint. */

export const MARKER_NAMESPACE = 'Attrify.Attributes';
export const LINK_PLACEHOLDER = 'https://example.com/your-migration-guide';
// The notice counts from the day of each review, so the date leaves time for the pull request to be merged.
const SPARE_DAYS = 90;

export function proposedSunset(today: string, minimumNoticeDays: number): string {
  return addDays(today, Math.min(minimumNoticeDays, 36_500) + SPARE_DAYS);
}

export interface Notice {
  /** YYYY-MM-DD */
  readonly sunset: string;
  readonly link?: string;
  /** What clients should move to, such as `api/V1/Students`. */
  readonly successor?: string;
}

/** A C# string literal. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(/[\u0085\u2028\u2029]/g, ' ');
}

export function warningText(successor?: string): string {
  return `This API is deprecated.${successor ? ` Please migrate to ${successor.replace(/[^ -~]+/gu, encodeURIComponent)}.` : ''}`;
}

/** Attrify's attribute, over several lines. The file needs `using Attrify.Attributes;`. */
export function deprecatedApiMarker({ sunset, link = LINK_PLACEHOLDER, successor }: Notice): string {
  const fields = [
    `Sunset = ${literal(sunset)}`,
    `Warning = ${literal(warningText(successor))}`,
    `Link = ${literal(link)}`,
  ];
  return `[DeprecatedApi(\n    ${fields.join(',\n    ')})]`;
}

/** Statements that send the headers of a deprecation, with no package. `response` is the code for the `HttpResponse`. */
export function headerStatements(response: string, { sunset, link = LINK_PLACEHOLDER }: Notice): string[] {
  return [
    `${response}.Headers["Sunset"] = ${literal(httpDate(Date.parse(sunset)))};`,
    `${response}.Headers["Link"] = ${literal(`<${link}>; rel="sunset"`)};`,
  ];
}

/** The same as a call on a minimal API's endpoint. */
export function headerFilter(notice: Notice): string {
  const statements = [...headerStatements('context.HttpContext.Response', notice), 'return next(context);'];
  return `.AddEndpointFilter((context, next) =>\n{\n    ${statements.join('\n    ')}\n})`;
}

/** A version as the argument of `HasApiVersion` or `Sunset`. */
export function versionArgument(version: ApiVersion): string {
  const { date, major = 0, minor = 0, status } = version;
  return date || status ? `ApiVersionParser.Default.Parse(${literal(formatVersion(version))})` : `${major}, ${minor}`;
}

/** An Asp.Versioning sunset policy, for the options of `AddApiVersioning`. */
export function sunsetPolicy(name: string, version: ApiVersion, { sunset, link = LINK_PLACEHOLDER }: Notice): string {
  const subject = [...(name ? [literal(name)] : []), versionArgument(version)].join(', ');
  const day = sunset.split('-').map(Number).join(', ');
  return `options.Policies.Sunset(${subject})\n    .Effective(${day})\n    .Link(${literal(link)});`;
}
