import { cachedPerKey } from '../../base/cache.js';
import { cached } from '../../base/collections.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Endpoint, Handler, Host } from '../model.js';
import { accessOf } from './access.js';
import { parametersOf } from './binding/bindables.js';
import { ParameterBinder } from './binding/binder.js';
import { readsRequestItself } from './binding/inference.js';
import type { Contract } from './contract.js';
import { settingsOf, type HostSettings } from './host-settings.js';
import type { Direction } from './json/members.js';
import type { Serializer } from './json/serializer.js';
import { JsonShapes } from './json/shapes.js';
import { responseOf } from './responses/response.js';
import { hierarchyOf } from './type-references.js';
import type { Bindings } from '../../symbols/type-references.js';
import type { Validation } from './validation.js';

const HTTP_RESULT = /^(?:(?:Value)?Task<)?(?:IResult\b|(?:Results|Ok|Created\w*|Accepted\w*|JsonHttpResult)<)/;

const shapesOf: (host: Host, serializer: Serializer) => Map<string, JsonShapes> = cachedPerKey(() => new Map());

/** Undefined when the endpoint's handler is not in the source. */
export const contractOf = cachedPerKey(
  async (host: Host, endpoint: Endpoint): Promise<Contract | undefined> =>
    endpoint.handler && readContract(host, endpoint, endpoint.handler),
);

async function readContract(host: Host, endpoint: Endpoint, handler: Handler): Promise<Contract> {
  const settings = await settingsOf(host);
  const { style } = endpoint;
  const reading = style === 'controller' ? settings.mvc : style === 'minimal' ? settings.http : settings.fastEndpoints;
  const writing = style === 'controller' && HTTP_RESULT.test(handler.returnType) ? settings.http : reading;
  const bindings = await inheritedBindings(host, endpoint, handler);

  const requests = shapesFor(host, reading, 'request', validationOf(host, settings, endpoint, handler));
  const binder = new ParameterBinder(host, endpoint, requests, settings.mvcFlags);
  for (const parameter of parametersOf(handler, endpoint, bindings))
    await (style === 'fast-endpoints' ? binder.bindRequestObject(parameter) : binder.bind(parameter));
  binder.request.open ||= readsRequestItself(handler);
  const response = await responseOf(shapesFor(host, writing, 'response'), endpoint, handler, bindings);
  return { request: binder.request, ...response, access: await accessOf(host, settings, endpoint, handler) };
}

/** Endpoints share the shapes of the types that they have in common. */
function shapesFor(
  host: Host,
  serializer: Serializer,
  direction: Direction,
  validation: Validation = 'none',
): JsonShapes {
  const known = shapesOf(host, serializer);
  return cached(
    known,
    `${direction} ${validation}`,
    () => new JsonShapes(host.compilation, serializer, direction, validation),
  );
}

function validationOf({ compilation }: Host, settings: HostSettings, endpoint: Endpoint, handler: Handler): Validation {
  const { mvcFlags, checksModelState, validatingProjects } = settings;
  if (endpoint.style !== 'controller') {
    const calls = endpoint.conventions.map(({ name }) => name);
    if (calls.includes('WithParameterValidation')) return 'attributes';
    const isSeen =
      endpoint.style === 'minimal' && validatingProjects.has(compilation.snapshot.projectOf(endpoint.path)?.path);
    return isSeen && !calls.includes('DisableValidation') ? 'generated' : 'none';
  }
  const automatic = endpoint.validates && !mvcFlags.has('SuppressModelStateInvalidFilter');
  if (!automatic && !checksModelState && !handler.fingerprint.includes('ModelState.IsValid')) return 'none';
  return mvcFlags.has('SuppressImplicitRequiredAttributeForNonNullableReferenceTypes') ? 'attributes' : 'implicit';
}

/** For an action of a generic base class, the type arguments that the controller gives it. */
async function inheritedBindings({ compilation }: Host, { owner }: Endpoint, { type }: Handler): Promise<Bindings> {
  if (!type?.parts[0].facts.typeParameters) return new Map();
  const controller = (await compilation.typesNamed(simpleName(owner))).find(({ fullName }) => fullName === owner);
  const levels = controller ? (await hierarchyOf(compilation, controller, [])).levels : [];
  return levels.find((level) => level.type.fullName === type.fullName)?.bindings ?? new Map();
}
