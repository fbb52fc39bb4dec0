import { returnedBy } from '../../../csharp/tree/walk.js';
import { simpleName } from '../../../csharp/type-names.js';
import type { Endpoint, Handler } from '../../model.js';
import { integerOf, is, typeOf } from '../../source/values.js';
import { anyOf, EMPTY, type Contract, type Shape } from '../contract.js';
import { typeIn } from '../json/attributes.js';
import type { JsonShapes } from '../json/shapes.js';
import { unwrapped } from '../type-references.js';
import { typeArgumentsOf, type Bindings, type TypeReference } from '../../../symbols/type-references.js';
import { isErrorResult } from './results.js';
import { ReturnedShapes } from './returned-shapes.js';

const NO_BODY = /^(?:void|(?:Value)?Task|NoContent|Ok|Created|Accepted)$/;
const NO_SUCCESS = /(?:^|Status|\))[3-5]\d\d|HttpStatusCode\.(?!OK|Created|Accepted)/;
const CREATED_IN_RETURN = /(?:\breturn|= ?>) ?new (\w+)/g;

/** What a successful call sends: what the handler returns, else what it declares, else what `Produces` says. */
export async function responseOf(
  json: JsonShapes,
  endpoint: Endpoint,
  handler: Handler,
  bindings: Bindings,
): Promise<Pick<Contract, 'response' | 'annotated'>> {
  const returnType = { text: handler.returnType, origin: handler, bindings };
  const declared = handler.returnType ? await declaredShape(json, returnType) : undefined;
  if (endpoint.style === 'fast-endpoints' || (declared && !maySendOtherType(handler, returnType)))
    return { response: declared };

  const method = await handler.code();
  const binder = await json.compilation.binder();
  const { path, type } = handler;
  const returned = method
    ? await new ReturnedShapes(json, binder.bindCode(method, { path, type, bindings })).of(returnedBy(method.body))
    : [];
  const found = anyOf(returned);
  const isWhole = found && !returned.includes(undefined) && !(found.kind === 'list' && !found.item);
  if (isWhole && (found.kind !== 'empty' || !declared)) return { response: found };
  if (declared) return { response: declared };
  const produced = await Promise.all(producedTypes(endpoint, handler, bindings).map((each) => json.of(each)));
  const annotated = anyOf(produced);
  return annotated ? { response: annotated, annotated: true } : { response: found };
}

async function declaredShape(json: JsonShapes, written: TypeReference): Promise<Shape> {
  const reference = unwrapped(written);
  const name = simpleName(reference.text);
  if (NO_BODY.test(name)) return EMPTY;
  if (name !== 'Results') return json.of(reference);
  const successes = typeArgumentsOf(reference).filter(({ text }) => !isErrorResult(text));
  return anyOf(await Promise.all(successes.map((each) => declaredShape(json, each))));
}

/** `ActionResult<T>` lets any object through, and a derived class is sent with its own members. */
function maySendOtherType({ returnType, fingerprint }: Handler, declared: TypeReference): boolean {
  const name = simpleName(unwrapped(declared).text);
  return (
    /\bActionResult</.test(returnType) || [...fingerprint.matchAll(CREATED_IN_RETURN)].some(([, type]) => type !== name)
  );
}

/** The types that `[ProducesResponseType]`, `.Produces<T>()` and their kind give for a success. */
function producedTypes({ conventions }: Endpoint, handler: Handler, bindings: Bindings): TypeReference[] {
  const ofAttributes = handler.attributes.flatMap((attribute) => {
    const describes = /^(?:Produces(?:ResponseType)?|SwaggerResponse)$/.test(attribute.name);
    const text = describes && !attribute.arguments.some(({ code }) => NO_SUCCESS.test(code)) && typeIn(attribute);
    return text ? [{ text, origin: handler, bindings }] : [];
  });
  const ofCalls = conventions.flatMap(({ name, typeArguments, values, origin }) => {
    const [status] = values;
    const isSuccess = !NO_SUCCESS.test(is(status, 'symbol') ? status.name : String(integerOf(status)));
    const text = name === 'Produces' && isSuccess && (typeArguments[0] ?? typeOf(values[1]));
    return text ? [{ text, origin }] : [];
  });
  return [...ofAttributes, ...ofCalls];
}
