import { literal } from '../../aspnet/markers.js';
import type { Sunset } from '../../aspnet/facts.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { stringValue } from '../../csharp/code.js';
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

/** Puts another date in a `[DeprecatedApi]` whose date is a plain literal that its warning does not repeat. */
export async function suggestSunset(
  { head }: RuleContext,
  endpointVersion: WithSunset,
  date: string,
): Promise<Suggestion | undefined> {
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
