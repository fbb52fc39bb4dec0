import type { ParameterFacts } from '../../csharp/facts.js';
import type { Place } from '../facts.js';
import type { Template } from '../model.js';
import { joinRoute, parameterNames, segmentsOf, withoutOptional } from '../routes.js';
import { argument, is, textOf, type Call } from '../source/values.js';
import type { Startup } from '../startup/startup.js';

const DEFAULT_PATTERN = '{controller=Home}/{action=Index}/{id?}';
const ROUTE_VALUE = /\{(controller|action|area)(?:[:=?][^{}]*)?\}/gi;

/** What `MapControllerRoute` and its kind register. */
export interface ConventionalRoute extends Place {
  /** Undefined when it or its defaults are computed at run time. */
  readonly pattern?: string;
  /** The values that it gives to `controller`, `action` and `area`, in lower case. */
  readonly defaults: ReadonlyMap<string, string>;
  /** What a transformer such as the one in `{controller:slugify}` makes of a name. */
  readonly transform?: (name: string) => string;
}

function routeOf({ name, path, line, arguments: given }: Call): ConventionalRoute | undefined {
  if (/^(?:MapDefaultControllerRoute|UseMvcWithDefaultRoute)$/.test(name))
    return { path, line, pattern: DEFAULT_PATTERN, defaults: new Map() };
  if (!/^Map(?:Area)?(?:Controller)?Route$/.test(name)) return undefined;
  const first = name.includes('Area') ? 2 : 1;
  const pattern = argument(given, first, 'pattern') ?? argument(given, first, 'template');
  const { value: written } = argument(given, first + 1, 'defaults') ?? { value: null };
  const values = [...(is(written, 'instance') ? written.fields : [])].filter(([key]) =>
    /^(?:controller|action|area)$/i.test(key),
  );
  if (first === 2) values.push(['area', argument(given, 1, 'areaName')?.value]);
  const known = (written === null || is(written, 'instance')) && values.every(([, value]) => typeof value === 'string');
  const defaults = new Map(values.map(([key, value]) => [key.toLowerCase(), textOf(value)?.toLowerCase() ?? '']));
  return { path, line, pattern: known ? textOf(pattern?.value) : undefined, defaults };
}

export function conventionalRoutes({ calls }: Startup, transform: ConventionalRoute['transform']): ConventionalRoute[] {
  return calls.flatMap((call) => routeOf(call) ?? []).map((route) => ({ ...route, transform }));
}

/**
 * The route by which a conventional route reaches an action, if it does. `values` are the action's `controller`,
 * `action` and `area`. An optional parameter that the action does not take is left out.
 */
export function conventionalTemplate(
  { path, line, pattern = '', defaults, transform }: ConventionalRoute,
  values: ReadonlyMap<string, string | undefined>,
  parameters: readonly ParameterFacts[],
): Template | undefined {
  const inPattern = parameterNames(pattern);
  const reaches = [...values].every(([name, value]) =>
    inPattern.includes(name) ? value !== undefined : defaults.get(name) === value?.toLowerCase(),
  );
  if (!reaches) return undefined;
  const fill = (written: string, name: string): string => {
    const value = values.get(name.toLowerCase()) ?? '';
    return transform && /:(?!exists|regex)/.test(written) ? transform(value) : value;
  };
  const route = joinRoute(pattern.replace(ROUTE_VALUE, fill));
  const [last] = parameterNames(segmentsOf(route).at(-1) ?? '');
  const taken = parameters.some(({ name }) => name.toLowerCase() === last);
  return { path, line, text: pattern, route: taken ? route : (withoutOptional(route) ?? route) };
}
