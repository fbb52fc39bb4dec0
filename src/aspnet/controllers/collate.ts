import { hasVersion, namespaceVersions, sortVersions, type ApiVersion } from '../api-version.js';
import { versionsOf, withRole } from '../claims.js';
import type { VersionClaim } from '../facts.js';
import type { VersionGroup, Versions } from '../model.js';
import { servedBy } from '../served.js';
import type { ReadContext } from '../styles/style.js';
import type { Declared } from './declared.js';
import { typeAddedBy } from '../startup/pipeline.js';
import type { Action } from './discover.js';

/** The controllers of one name, whose versions are reported together. */
export class NameGroup {
  private readonly claims: VersionClaim[];
  private readonly group: VersionGroup;
  private readonly implemented: ApiVersion[];
  private readonly certain: boolean;

  constructor(
    private readonly host: ReadContext,
    name: string,
    members: readonly Declared[],
  ) {
    this.certain = members.every(({ state }) => state !== 'unknown');
    this.claims = members
      .filter(({ state, claims }) => state === 'on' && withRole(claims, 'neutral').length === 0)
      .flatMap(({ claims, actions, fallback, controller: { type } }): VersionClaim[] => [
        ...claims,
        ...(fallback ? [{ role: 'supported' as const, version: fallback, path: type.path, line: type.line }] : []),
        // An action that maps to a version loses its own declarations.
        ...[...actions.values()].flatMap((own) => (withRole(own, 'mapped', 'neutral').length > 0 ? [] : own)),
      ]);
    this.implemented = sortVersions(versionsOf(withRole(this.claims, 'supported', 'deprecated')));
    const supporting = withRole(this.claims, 'supported', 'advertised');
    const supported = sortVersions(versionsOf(supporting));
    const deprecated = sortVersions(versionsOf(withRole(this.claims, 'deprecated', 'advertised-deprecated')));
    const erases = host.library.release >= 5.1;
    this.group = {
      name,
      supported,
      deprecated: deprecated.filter((version) => !erases || !hasVersion(supported, version)),
      erasedBy: supporting.filter(({ version }) => erases && version && hasVersion(deprecated, version)),
    };
  }

  versionsOf(declared: Declared, action: Action): Versions {
    const { startup, library, found } = this.host;
    const { controller, claims, fallback, state } = declared;
    if (state !== 'on')
      return {
        state: state === 'off' ? 'unversioned' : 'unknown',
        served: [],
        reports: state === 'off' ? false : undefined,
      };
    const own = declared.actions.get(action) ?? [];
    const { implemented } = this;
    const mapped = withRole(own, 'mapped');
    if (
      withRole([...claims, ...own], 'neutral').length > 0 ||
      (implemented.length + mapped.length === 0 && this.certain)
    )
      return { state: 'neutral', served: [], reports: false };

    const { member } = action;
    const about = { owner: controller.type.fullName, action: `${controller.type.name}.${member.name}` };
    const known = [...implemented, ...this.group.supported, ...this.group.deprecated];
    const stray = mapped.filter(({ version }) => version && !hasVersion(known, version));
    // Conventions outside the source could declare more. That is likely only where attributes declare nothing, or the namespace spells a version.
    const byConvention = implemented.length === 0 || fallback || namespaceVersions(controller.type.fullName).length > 0;
    const hidden = byConvention && !startup.versioning ? startup.unresolvedServices(member.path) : undefined;
    const provable = this.certain && !hidden && !(fallback && !startup.known(startup.defaultVersion));
    if (hidden && stray.length > 0) found.unresolved.push(hidden);
    for (const claim of provable ? stray : []) {
      const declaration = controller.type.parts[0].facts.span;
      found.faults.push({ ...about, kind: 'undeclared', path: claim.path, line: claim.line, claim, declaration });
    }
    const reachable = library.release < 5.1 || !provable ? own : own.filter((claim) => !stray.includes(claim));
    const lost = mapped.length > 0 && withRole(reachable, 'mapped').length === 0;
    const served = lost ? [] : servedBy(reachable, claims, this.claims, fallback);
    if (served.length === 0 && !lost && provable)
      found.faults.push({
        ...about,
        kind: 'stranded',
        path: member.path,
        line: member.nameSpan.line,
        declaration: member.span,
      });
    if (served.length === 0 && !provable) return { state: 'unknown', served, reports: undefined };
    const attribute = [...action.levels, ...controller.levels].flat().some(({ name }) => name === 'ReportApiVersions');
    const everywhere =
      startup.filters.some((call) => typeAddedBy(call) === 'ReportApiVersionsAttribute') ||
      startup.known(startup.reports);
    const reports = attribute || (everywhere === false && controller.unknownBase ? undefined : everywhere);
    return { state: 'versioned', served, group: this.group, reports };
  }
}
