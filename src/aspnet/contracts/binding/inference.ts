import { escapeRegExp } from '../../../base/wording.js';
import { simpleName } from '../../../csharp/type-names.js';
import { isPublic } from '../../../csharp/modifiers.js';
import { isInterfaceName, withoutVersionSuffix } from '../../../csharp/naming.js';
import type { Endpoint, Handler, Host } from '../../model.js';
import { routePosition } from '../contract.js';
import { dataMembersOf, hasPublicSetter } from '../data-members.js';
import { hasSourceAttribute, propertiesOf, type Bindable, type Source } from './bindables.js';
import type { TextType } from './text-types.js';

const FROM_FRAMEWORK =
  /^(?:CancellationToken|ApiVersion|ClaimsPrincipal|Http(?:Context|Response)|LinkGenerator|TimeProvider)$/;
const NAMED_AS_SERVICE =
  /(?:Service|Services|Broker|Repository|Context|Db|Client|Handler|Manager|Factory|Provider|Store)$/;
const WHOLE_REQUEST = /^(?:HttpRequest|Stream|PipeReader|IFormCollection|ODataQueryOptions|)$/;
const READS_REQUEST = /\bRequest\.(?:Query|Headers|Form|Body|Read)|\b(?:Query|Route)</;
const BESIDE_REQUEST = 'User|Response|RequestAborted|RequestServices|Items|Connection|TraceIdentifier|Sign\\w+';

/** Whether the handler may read parts of the request that none of its parameters names. */
export function readsRequestItself({ parameters, fingerprint }: Handler): boolean {
  const passesOn = (context: string): boolean =>
    new RegExp(`(?<!HttpContext |[\\w.])${escapeRegExp(context)}\\b(?!\\.(?:${BESIDE_REQUEST})\\b)`).test(fingerprint);
  return (
    READS_REQUEST.test(fingerprint) ||
    parameters.some(({ name, type }) =>
      simpleName(type) === 'HttpContext' ? passesOn(name) : WHOLE_REQUEST.test(simpleName(type)),
    )
  );
}

/**
 * Where the framework looks for a value that has no binding attribute.
 * Undefined when MVC looks in the form, the route and the query alike.
 */
export function inferredSource(
  host: Host,
  { style, method, route, validates }: Endpoint,
  mvcFlags: ReadonlySet<string>,
  target: Bindable,
  bound: TextType,
): Source | undefined {
  const minimal = style === 'minimal';
  if (bound.kind === 'file') return 'form';
  if (bound.kind !== 'complex' && routePosition(route, target.name)) return 'route';
  if (target.property && !minimal) return undefined;
  const service = serviceSource(host, target.type.text, bound);
  if (service) return service;
  if (bound.kind === 'foreign' || bound.kind === 'custom') return 'custom';
  if (minimal && bound.kind === 'simple') return 'query';
  // Only these verbs get a body by inference; for the others, an object can only be a service.
  if (minimal) return /^P/.test(method) ? 'body' : bound.kind === 'simple list' ? 'query' : 'nowhere';
  if (!validates || mvcFlags.has('SuppressInferBindingSourcesForParameters')) return undefined;
  if (bound.kind === 'complex' && propertiesOf(bound.type, bound.hierarchy).some(hasSourceAttribute)) return undefined;
  return bound.kind === 'simple' ? 'query' : 'body';
}

/** `nowhere` for a service, and `custom` for a class that only looks like one: it has methods, and no data to bind. */
function serviceSource({ startup }: Host, written: string, bound: TextType): Source | undefined {
  const name = simpleName(written);
  if (bound.kind !== 'foreign' && bound.kind !== 'complex') return undefined;
  const isInterface = bound.kind === 'complex' ? bound.type.kind === 'interface' : isInterfaceName(name);
  const isNamedAsService = NAMED_AS_SERVICE.test(withoutVersionSuffix(name));
  if (FROM_FRAMEWORK.test(name) || isInterface || startup.services.has(name)) return 'nowhere';
  if (bound.kind !== 'complex') return isNamedAsService ? 'nowhere' : undefined;
  if (/DbContext\b/.test(bound.hierarchy.foreign?.text ?? '')) return 'nowhere';
  if (dataMembersOf(bound.hierarchy).some(hasPublicSetter)) return undefined;
  if (isNamedAsService) return 'nowhere';
  return [...bound.type.members.values()].some(
    (each) => each.kind === 'method' && isPublic(each, bound.type) && !each.explicitInterface,
  )
    ? 'custom'
    : undefined;
}
