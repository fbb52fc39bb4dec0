import { unique } from '../../base/collections.js';
import { lineAt } from '../../base/span.js';
import { code, listOf } from '../../base/wording.js';
import { sameTokens } from '../../csharp/code.js';
import { withoutVersionSuffix } from '../../csharp/naming.js';
import { usingsFor } from '../code/rewrite.js';
import { requireParsed } from '../code/source.js';
import { applyEdits, editedSlice, textIn } from '../code/text.js';
import { missingUsings, usingInsertions } from '../code/usings.js';
import { tableEdits, type VersionPlan } from '../versions/plan.js';
import { codeIn } from '../versions/selection.js';
import { withoutSunsetFilters } from '../versions/without-deprecation.js';
import { NO_VERSION, withMarker, type Version } from '../../layout/spelling.js';
import { hostPlanOf, type Copy, type HostPlan } from './host-plan.js';
import { insertCopies } from './insert-copies.js';
import { routeVersions, switchedRoutes } from './route-versions.js';
import { locationEdits, routeEdit, routeNameEdits, routePlaceOf, versionedRoute, versionSuffix } from './routes.js';
import { sitesIn, type Site } from './sites.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';

/** Registers, maps and routes the next versions beside the old ones, and switches the code that is edited in place. */
export function writeHosts(plan: VersionPlan): void {
  const { selection } = plan;
  for (const file of selection.hosts) writeHost(plan, hostPlanOf(selection, file));
}

function writeHost(plan: VersionPlan, host: HostPlan): void {
  const { fix, translator, selection } = plan;
  const { file } = host;
  const routes = routeVersions(plan, host);
  const newest =
    [...routes.values()].sort(compareVersionNumbers).at(-1) ??
    plan.versions.ofRoute(
      host.copies.map((copy) => codeIn(file, copy)),
      '',
      NO_VERSION,
    );
  const taken = new Set(file.uses.map(({ text }) => text));
  const names = new Map(
    unique([...host.locals].map(({ text }) => text)).map((name) => [name, localName(plan, name, newest, taken)]),
  );
  const locals = new Map([...host.locals].map((local) => [local, names.get(local.text) ?? local.text]));
  const routeEdits = [...routes].flatMap(([site, version]) => {
    const place = routePlaceOf(site);
    return place ? [routeEdit(place, versionedRoute(place.route, version))] : [];
  });

  const switched = translator.renaming(file, host.switched, false, locals);
  const needed = new Set(switched.needed);
  const texts = new Map<Copy, string>();
  for (const copy of host.copies) {
    const uses = file.usesIn(copy);
    const renaming = translator.renaming(file, uses, false, locals);
    const version = (copy.site && routes.get(copy.site)) ?? newest;
    const more = [
      ...tableEdits(plan, file, copy),
      ...routeNameEdits(file, uses, version),
      ...locationEdits(file, uses, version),
      ...withoutSunsetFilters(file, uses),
    ];
    const text = editedSlice(file.text, copy, [...routeEdits, ...more, ...renaming.edits]);
    const isThere = [...file.statements, ...sitesIn(file)].some((each) => sameTokens(textIn(file.text, each), text));
    const subjects = (copy.site?.subjects ?? []).flatMap((type) => plan.versions.byType.get(type) ?? []);
    const isNeeded = !isThere && !(subjects.length > 0 && subjects.every(({ supersededBy }) => supersededBy));
    if (!isNeeded && !copy.isReverted) continue;
    texts.set(copy, isNeeded ? text : '');
    for (const namespace of renaming.needed) needed.add(namespace);
  }
  const edits = [...switched.edits, ...switchedRoutes(plan, file), ...insertCopies(file, texts)];
  const old = host.copies.some(({ released }) => released) ? selection.base.file(file.path) : undefined;
  const usings = [...usingsFor(file, needed), ...(old ? usingInsertions(file, missingUsings(old, file)) : [])];
  if (edits.length > 0) fix.draft.write(file.path, applyEdits(requireParsed(file).text, [...edits, ...usings]));
  report(
    plan,
    host,
    [...texts].flatMap(([{ site }, text]) => (text && site ? [site] : [])),
    routes,
    switched.edits.length > 0,
  );
}

function localName({ versions }: VersionPlan, name: string, version: Version, taken: Set<string>): string {
  const candidates = [versions.spellModels(name), withoutVersionSuffix(name) + versionSuffix(version)];
  let free = candidates.find((each) => !taken.has(each));
  for (let number = 1; free === undefined || taken.has(free); number++) free = withMarker(name, number);
  taken.add(free);
  return free;
}

function report(
  plan: VersionPlan,
  host: HostPlan,
  sites: readonly Site[],
  routes: ReadonlyMap<Site, Version>,
  isSwitched: boolean,
): void {
  const { done, left } = plan.fix.log;
  const { path, text } = host.file;
  const named = (kind: Site['kind']): string[] =>
    unique(
      sites
        .filter((site) => site.kind === kind)
        .flatMap(({ subjects }) => subjects.flatMap((type) => plan.versions.byType.get(type)?.name ?? [])),
    );
  const served = sites.flatMap((site) => {
    const [place, version] = [routePlaceOf(site), routes.get(site)];
    return place && version ? [versionedRoute(place.route, version)] : [];
  });
  const lines = [
    ['Registered', named('registration')],
    ['Mapped', named('mapping')],
    ['Added endpoints at', unique(served)],
  ] as const;
  for (const [verb, names] of lines)
    if (names.length > 0) done.push(`${verb} ${listOf(names.map(code))}, in ${code(path)}.`);
  if (isSwitched) done.push(`Switched ${code(path)} to the next version.`);
  for (const { start } of host.unrouted) {
    const message =
      'The next version does not run until this endpoint has a second one for it. Its route is not written out, or its version comes from Asp.Versioning.';
    left.push({ kind: 'controller', blocks: 'running', path, line: lineAt(text, start), message });
  }
}
