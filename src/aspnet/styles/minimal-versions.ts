import { hasVersion, sortVersions } from '../api-version.js';
import { isUnknown, versionsOf, withRole } from '../claims.js';
import type { Place, VersionClaim } from '../facts.js';
import type { VersionFault, Versions } from '../model.js';
import { servedBy } from '../served.js';
import type { RouteBuilder } from '../startup/route-builder.js';
import type { Startup } from '../startup/startup.js';
import type { VersionSet } from '../startup/version-set.js';
import type { Found } from './style.js';

export interface VersionedMapping {
  readonly site: Place;
  /** From the application down to the endpoint. */
  readonly chain: readonly RouteBuilder[];
  readonly claims: readonly VersionClaim[];
  readonly set?: VersionSet;
}

/** `everyClaim` holds those of the endpoint's version set and of all its endpoints. */
export function versionsOfEndpoint(
  startup: Startup,
  { chain, site, claims, set }: VersionedMapping,
  everyClaim: readonly VersionClaim[],
  { faults, unresolved, owner, action }: Pick<Found, 'faults' | 'unresolved'> & { owner: string; action: string },
): Versions {
  const fault = (kind: VersionFault['kind'], claim?: VersionClaim): void => {
    const { path, line } = claim ?? site;
    faults.push({ kind, path, line, owner, claim, action: kind === 'undeclared' ? action : undefined });
  };
  const unknown: Versions = { state: 'unknown', served: [], reports: undefined };
  const own = [...(set?.claims ?? []), ...claims];
  for (const claim of own) if (claim.invalid !== undefined) fault('invalid', claim);
  const computed = own.find((claim) => isUnknown(claim) && claim.invalid === undefined);
  const hidden = chain.find((each) => each.unresolved)?.unresolved ?? set?.unresolved;
  if (computed)
    unresolved.push({ path: computed.path, line: computed.line, reason: 'This version is computed at run time.' });
  if (hidden) unresolved.push(hidden);
  if (own.some(isUnknown) || (hidden && !set) || set?.unresolved) return unknown;
  if (!set) {
    if (claims.length === 0) return { state: 'unversioned', served: [], reports: false };
    if (startup.entry) fault('no-set', claims[0]);
    return unknown;
  }
  if (!startup.versioning && !startup.unresolvedServices(site.path)) fault('unregistered', own[0]);
  if (withRole(own, 'neutral').length > 0) return { state: 'neutral', served: [], reports: false };

  const declared = withRole(everyClaim, 'supported', 'deprecated');
  const fallback =
    withRole(set.shared ? everyClaim : set.claims, 'supported', 'deprecated').length > 0
      ? undefined
      : startup.defaultVersion.value;
  const implemented = [...versionsOf(declared), ...(fallback ? [fallback] : [])];
  const stray = withRole(claims, 'mapped').filter(({ version }) => version && !hasVersion(implemented, version));
  const isProvable = !hidden && !everyClaim.some(isUnknown) && (!fallback || startup.known(startup.defaultVersion));
  if (isProvable) for (const claim of stray) fault('undeclared', claim);
  const mapped = withRole(claims, 'mapped');
  // It answers in no version: mapping it to one has taken it out of the others.
  const isUnreachable = isProvable && mapped.length > 0 && stray.length === mapped.length;
  const served = isUnreachable
    ? []
    : servedBy(
        claims.filter((claim) => !stray.includes(claim)),
        set.claims,
        everyClaim,
        fallback,
      );
  if (served.length === 0 && !isUnreachable) return unknown;
  const group = {
    name: set.name,
    supported: sortVersions([
      ...versionsOf(withRole(everyClaim, 'supported', 'advertised')),
      ...(fallback ? [fallback] : []),
    ]),
    deprecated: sortVersions(versionsOf(withRole(everyClaim, 'deprecated', 'advertised-deprecated'))),
    erasedBy: [],
  };
  const reports =
    set.reports || chain.some((each) => each.reports) || (hidden ? undefined : startup.known(startup.reports));
  return { state: 'versioned', served, group, reports };
}
