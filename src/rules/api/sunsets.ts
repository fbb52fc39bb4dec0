import { httpDate } from '../../aspnet/dates.js';
import { literal } from '../../aspnet/markers.js';
import type { Sunset } from '../../aspnet/facts.js';
import type { EndpointVersion, OwnHeader } from '../../aspnet/model.js';
import { stringValue } from '../../csharp/code.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Suggestion } from '../finding.js';
import type { RuleContext } from '../rule.js';
import { suggestReplacing } from '../suggest.js';

export type WithSunset = EndpointVersion & { readonly sunset: Sunset };

export function withSunsets(endpointVersions: readonly EndpointVersion[]): WithSunset[] {
  return endpointVersions.flatMap((endpointVersion) =>
    endpointVersion.deprecation.sunset ? [{ ...endpointVersion, sunset: endpointVersion.deprecation.sunset }] : [],
  );
}

export function isFromMarker({ endpoint, sunset }: WithSunset): boolean {
  return endpoint.marker?.key === sunset.key;
}

/** The `Sunset` header of the team's own code, when that is what announces the date. */
export function ownSunset({ deprecation, sunset }: WithSunset): OwnHeader | undefined {
  return deprecation.own.find(({ header, key }) => header === 'Sunset' && key === sunset.key);
}

export async function deprecationCodeMentions(compilation: Compilation, names: readonly string[]): Promise<boolean> {
  return (await compilation.snapshot.containing(await compilation.mentioning(names), /sunset|deprecat/i)).length > 0;
}

export async function suggestCode(
  { head }: RuleContext,
  { host: { compilation } }: EndpointVersion,
  place: OwnHeader['literal'],
  replacement: string,
): Promise<Suggestion | undefined> {
  if (!place || compilation.snapshot.files.get(place.path) !== head.files.get(place.path)) return undefined;
  return suggestReplacing(head, place.path, place, replacement);
}

/** Puts another string in the place of a literal. Code that parses dates in one exact form may depend on it. */
export async function suggestLiteral(
  context: RuleContext,
  endpointVersion: EndpointVersion,
  place: OwnHeader['literal'],
  text: string,
): Promise<Suggestion | undefined> {
  const isParsed = await deprecationCodeMentions(endpointVersion.host.compilation, [
    'ParseExact',
    'TryParseExact',
    'DateOnly',
  ]);
  return isParsed ? undefined : suggestCode(context, endpointVersion, place, literal(text));
}

/** Puts another date in a header's literal, or in a `[DeprecatedApi]` whose warning does not repeat its date. */
export async function suggestSunset(
  context: RuleContext,
  endpointVersion: WithSunset,
  date: string,
): Promise<Suggestion | undefined> {
  const own = ownSunset(endpointVersion);
  if (own) return suggestLiteral(context, endpointVersion, own.literal, httpDate(Date.parse(date)));
  const { head } = context;
  const { marker } = endpointVersion.endpoint;
  const written = isFromMarker(endpointVersion)
    ? marker?.attribute?.arguments.find(({ name }) => name === 'Sunset')
    : undefined;
  const text = written && stringValue(written.code);
  if (
    !marker ||
    !written ||
    !text ||
    marker.warning?.includes(text) ||
    endpointVersion.host.compilation.snapshot.files.get(marker.path) !== head.files.get(marker.path)
  )
    return undefined;
  return suggestReplacing(head, marker.path, written.span, `Sunset = ${literal(date)}`);
}
