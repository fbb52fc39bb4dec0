import { simpleName } from '../../../csharp/expressions.js';
import type { Host } from '../../model.js';
import { dataMembersOf, hasPublicSetter, isPublic } from '../data-members.js';
import type { TextType } from './text-types.js';

const FROM_FRAMEWORK = /^(?:CancellationToken|ApiVersion|ClaimsPrincipal|HttpResponse|LinkGenerator|TimeProvider)$/;
const INTERFACE = /^I[A-Z][a-z]/;
const DATA_INTERFACE = /^I(?:Form|(?:Async)?Enumerable|List|Collection|Set|ReadOnly|Dictionary)/;
const NAMED_AS_SERVICE =
  /(?:Service|Services|Broker|Repository|Context|Db|Client|Handler|Manager|Factory|Provider|Store)(?:V\d+)?$/;
const WHOLE_REQUEST = /^(?:HttpContext|HttpRequest|Stream|PipeReader|IFormCollection|ODataQueryOptions)$/;

/** Whether a parameter of this type lets the handler read any part of the request. */
export function givesWholeRequest(type: string): boolean {
  return WHOLE_REQUEST.test(simpleName(type));
}

/**
 * Whether a parameter without a binding attribute comes from the service container, and not from the client.
 * Undefined for a class that only looks like a service: it has methods, and no data to bind.
 */
export function isService({ startup }: Host, written: string, bound: TextType): boolean | undefined {
  const name = simpleName(written);
  if (FROM_FRAMEWORK.test(name) || (INTERFACE.test(name) && !DATA_INTERFACE.test(name))) return true;
  if (bound.kind === 'other') return startup.services.has(name) || NAMED_AS_SERVICE.test(name);
  if (bound.kind !== 'complex') return false;
  if (startup.services.has(name) || /DbContext\b/.test(bound.hierarchy.foreign?.text ?? '')) return true;
  if (dataMembersOf(bound.hierarchy).some(({ member }) => hasPublicSetter(member))) return false;
  const hasMethods = [...bound.type.members.values()].some((each) => each.kind === 'method' && isPublic(each));
  return NAMED_AS_SERVICE.test(name) || (hasMethods ? undefined : false);
}
