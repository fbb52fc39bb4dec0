import { compareVersions, sortVersions, type ApiVersion } from './api-version.js';
import { versionsOf, withRole } from './claims.js';
import type { VersionClaim } from './facts.js';
import type { ServedVersion } from './model.js';

/**
 * The versions that an endpoint serves: those it maps to, else those it declares, else those of its controller or
 * set (`outer`), else the fallback. `group` holds the claims of everything that it reports together with.
 */
export function servedBy(
  own: readonly VersionClaim[],
  outer: readonly VersionClaim[],
  group: readonly VersionClaim[],
  fallback?: ApiVersion,
): ServedVersion[] {
  const declared = (claims: readonly VersionClaim[]): VersionClaim[] => withRole(claims, 'supported', 'deprecated');
  const mapped = withRole(own, 'mapped');
  const explicit = mapped.length > 0 ? mapped : declared(own);
  const versions = sortVersions(versionsOf(explicit.length > 0 ? explicit : declared(outer)));
  if (versions.length === 0) return fallback ? [{ version: fallback, source: 'default' }] : [];
  return versions.map((version) => {
    const about = (claims: readonly VersionClaim[]): VersionClaim[] =>
      declared(claims).filter((claim) => claim.version && compareVersions(claim.version, version) === 0);
    const near = about([...own, ...outer]);
    const [deprecatedBy] = withRole(near.length > 0 ? near : about(group), 'deprecated');
    const [declaredBy] = deprecatedBy ? [] : near;
    return { version, deprecatedBy, declaredBy, source: explicit.length > 0 ? 'own' : 'inherited' };
  });
}
