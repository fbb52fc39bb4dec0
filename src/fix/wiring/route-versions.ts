import { entityKey, resourceOf } from '../../aspnet/routes.js';
import { groupBy } from '../../base/collections.js';
import { contains } from '../../base/span.js';
import type { BoundFile } from '../../symbols/binding.js';
import type { TextEdit } from '../code/text.js';
import { resourceOfController } from '../versions/naming.js';
import type { VersionPlan } from '../versions/plan.js';
import { codeIn, type Code } from '../versions/selection.js';
import { NO_VERSION, type Version } from '../../layout/spelling.js';
import { controllerEdits, routesOf } from './controllers.js';
import type { HostPlan } from './host-plan.js';
import { routePlaceOf, versionIn } from './routes.js';
import type { Site } from './sites.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';

/** The endpoints of one group share the newest of their versions. */
export function routeVersions({ versions, selection }: VersionPlan, { file, copies }: HostPlan): Map<Site, Version> {
  const endpoints = copies.flatMap(({ site }) => (site?.kind === 'endpoint' ? [site] : []));
  const codeBehind = (site: Site): Code[] => {
    const behind = [codeIn(file, site)];
    const seen = new Set<unknown>();
    for (const { file: home, uses } of behind) {
      const locals =
        home === file
          ? uses.flatMap((use) => copies.filter((copy) => contains(copy, file.localOf(use)?.start ?? -1)))
          : [];
      const members = uses.flatMap((use) => home.membersOf(use) ?? []).filter((each) => selection.members.has(each));
      for (const each of [...locals, ...members].filter((one) => !seen.has(one) && seen.add(one)))
        behind.push('statement' in each ? codeIn(file, each) : selection.codeOfMember(each));
    }
    return behind;
  };
  const found = new Map<Site, Version>();
  for (const sites of groupBy(endpoints, (site) => routePlaceOf(site)?.start).values()) {
    const route = routePlaceOf(sites[0])?.route ?? '';
    const version = versions.ofRoute(sites.flatMap(codeBehind), entityKey(resourceOf(route) ?? ''), versionIn(route));
    for (const site of sites) found.set(site, version);
  }
  return found;
}

/** A controller that is not released yet moves to the route of the version that it now serves. */
export function switchedRoutes({ selection, versions }: VersionPlan, file: BoundFile): TextEdit[] {
  const { binder, kinds } = selection;
  return binder.index
    .declaredIn(file.path)
    .filter((type) => selection.switched.has(type) && kinds.of(type) === 'controller')
    .flatMap((type) => {
      const current = versionIn(routesOf(binder, type)[0] ?? '');
      const version = versions.ofRoute(selection.codeOf(type), resourceOfController(type), NO_VERSION);
      const servesOwn = selection
        .codeOf(type)
        .some((each) => selection.copiedIn(each).some((one) => kinds.of(one) === 'service'));
      return servesOwn && compareVersionNumbers(version, current) > 0 ? controllerEdits(file, type, version) : [];
    });
}
