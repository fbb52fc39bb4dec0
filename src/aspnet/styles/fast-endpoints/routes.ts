import { joinRoute } from '../../routes.js';
import { integerOf, textOf, type Site } from '../../source/values.js';
import type { Mapping } from '../../startup/route-builder.js';
import type { Definition } from './definition.js';
import type { Settings } from './settings.js';

// Throughout, undefined is what is computed at run time.

/** Such as `v2`; '' for version 0. */
function versionSegment({ version, usesDefaultVersion }: Definition, settings: Settings): string | undefined {
  const fallback = integerOf(
    settings.read('Versioning.DefaultVersion', { kind: 'number', constant: { type: 'int', value: 0n } }),
  );
  const current = version === 0 && usesDefaultVersion ? fallback : version;
  const prefix = textOf(settings.read('Versioning.Prefix', 'v'));
  if (current === 0) return '';
  return current === undefined || prefix === undefined ? undefined : `${prefix}${current}`;
}

/** The version goes before the groups, after the route, or in place of a placeholder. */
function versionPlace(settings: Settings): 'before' | 'after' | { readonly placeholder: string } | undefined {
  const placeholder = textOf(settings.read('Versioning.RouteTemplate', ''));
  if (placeholder !== '') return placeholder === undefined ? undefined : { placeholder };
  const prepends = settings.read('Versioning.PrependToRoute', false);
  return typeof prepends === 'boolean' ? (prepends ? 'before' : 'after') : undefined;
}

/** An endpoint's routes: the groups that they are in, from the global prefix down, and their own templates. */
export function routesOf(
  definition: Definition,
  settings: Settings,
  site: Site,
): { groups: Mapping[]; templates: (string | undefined)[] } {
  const global = textOf(settings.read('Endpoints.RoutePrefix', ''));
  // An override counts only where there is a global prefix.
  const prefix = definition.prefix === null || global === '' ? global : definition.prefix;
  const version = versionSegment(definition, settings);
  const place = version === '' ? 'after' : versionPlace(settings);
  const fill = (text: string | undefined): string | undefined =>
    typeof place === 'object' ? version && text?.replace(place.placeholder, version) : text;
  const finish = (route: string | undefined): string | undefined => {
    if (place !== 'after') return place && fill(route);
    return route === undefined || version === undefined ? undefined : joinRoute(route, version);
  };
  return {
    groups: [
      { site, template: prefix },
      ...(place === 'before' ? [{ site, template: version }] : []),
      ...definition.groups.map((group) => ({ ...group, template: fill(group.template) })),
    ],
    templates: definition.routes.length > 0 ? definition.routes.map(finish) : [undefined],
  };
}
