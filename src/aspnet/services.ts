import { simpleName } from '../csharp/type-names.js';
import { parseServiceName } from '../layout/names.js';
import type { Service } from './model.js';
import { entityKey, resourceOf } from './routes.js';

export interface Dependency {
  readonly name: string;
  readonly type: string;
}

/**
 * The services for an endpoint's own resource among its dependencies.
 * Where there are several, such as two versions of one service, those that its body names.
 */
export function servicesBehind(
  route: string,
  controller: string,
  dependencies: readonly Dependency[],
  body: string,
): Service[] {
  const services = dependencies.filter(({ type }) => type.includes('Service'));
  if (services.length === 0) return [];
  const resources = [entityKey(resourceOf(route) ?? ''), entityKey(controller)];
  const all = services.flatMap((dependency) => {
    const type = simpleName(dependency.type);
    const name = parseServiceName(type);
    return name && resources.includes(entityKey(name.entity)) ? [{ ...name, type, variable: dependency.name }] : [];
  });
  const words = new Set(all.length > 0 ? body.match(/[\p{L}\p{N}_]+/gu) : []);
  const used = all.filter(({ variable }) => words.has(variable));
  // A service that the action does not name is behind it only when the route is that service's resource.
  const assumed = all.filter(({ entity }) => entityKey(entity) === resources[0]);
  return [...new Map((used.length > 0 ? used : assumed).map((service) => [service.type, service])).values()];
}
