import { unique } from '../../../base/collections.js';
import { returnedBy } from '../../../csharp/tree/walk.js';
import { simpleName } from '../../../csharp/type-names.js';
import type { Endpoint, Handler } from '../../model.js';
import { integerOf, is, typeOf } from '../../source/values.js';
import { anyOf, EMPTY, isRead, type Contract, type Shape } from '../contract.js';
import { typeIn } from '../json/attributes.js';
import type { JsonShapes } from '../json/shapes.js';
import { unwrapped } from '../type-references.js';
import {
  argumentsIf,
  TASK,
  typeArgumentsOf,
  type Bindings,
  type TypeReference,
} from '../../../symbols/type-references.js';
import { isErrorResult, resultSentBy, sendsIn, successStatus } from './results.js';
import { ReturnedShapes, type Answer } from './returned-shapes.js';

const NO_BODY = /^(?:void|(?:Value)?Task|NoContent|Ok|Created|Accepted)$/;
const ANY_RESULT = /^(?:I?ActionResult|IResult)$/;
const TYPED_RESULT = /^(?:NoContent|(?:Created|Accepted)(?:AtRoute)?)$/;
// Where a handler may set the status itself, it counts as not known.
const SETS_STATUS = /\bResponse\s?\.\s?StatusCode\b/;
const NO_SUCCESS = /(?:^|Status|\))[3-5]\d\d|HttpStatusCode\.(?!OK|Created|Accepted)/;
const CREATED_IN_RETURN = /(?:\breturn|= ?>) ?new (\w+)/g;

type Response = Pick<Contract, 'response' | 'annotated' | 'statuses'>;

/** What a successful call sends: what the handler returns, else what it declares, else what `Produces` says. */
export async function responseOf(
  json: JsonShapes,
  endpoint: Endpoint,
  handler: Handler,
  bindings: Bindings,
): Promise<Response> {
  const returnType = { text: handler.returnType, origin: handler, bindings };
  const inSignature = handler.returnType ? await declaredAnswers(json, returnType) : [];
  const declared = shapeOf(inSignature);
  const isFastEndpoint = endpoint.style === 'fast-endpoints';
  const declaresResults = [/^(?:Results|Ok)$/, TYPED_RESULT].some((each) => each.test(simpleName(handler.returnType)));
  const isSettled = isRead(declared) && (isFastEndpoint ? declaresResults : !maySendOtherType(handler, returnType));
  const answers = isSettled ? inSignature : await answersIn(json, handler, bindings, isFastEndpoint);
  const statuses = SETS_STATUS.test(handler.fingerprint) ? undefined : statusesOf(answers);
  if (isSettled || (isFastEndpoint && declared)) return { response: declared, statuses };

  const found = shapeOf(answers);
  const isWhole =
    isRead(found) && answers.every(({ shape }) => isRead(shape)) && !(found.kind === 'list' && !isRead(found.item));
  if (isWhole && (found.kind !== 'empty' || !isRead(declared))) return { response: found, statuses };
  if (isRead(declared)) return { response: declared, statuses };
  const produced = await Promise.all(producedTypes(endpoint, handler, bindings).map((each) => json.of(each)));
  const annotated = anyOf(produced);
  if (isRead(annotated)) return { response: annotated, annotated: true, statuses };
  return { response: found ?? declared ?? annotated, statuses };
}

function shapeOf(answers: readonly Answer[]): Shape {
  return anyOf(answers.map(({ shape }) => shape));
}

function statusesOf(answers: readonly Answer[]): number[] | undefined {
  const known = answers.flatMap(({ status }) => status ?? []);
  return known.length === answers.length ? unique(known).sort((left, right) => left - right) : undefined;
}

async function answersIn(json: JsonShapes, handler: Handler, bindings: Bindings, sends: boolean): Promise<Answer[]> {
  const method = await handler.code();
  if (!method) return [];
  const { path, type } = handler;
  const shapes = new ReturnedShapes(json, (await json.compilation.binder()).bindCode(method, { path, type, bindings }));
  if (!sends) return shapes.of(returnedBy(method.body));
  return (await Promise.all(sendsIn(method.body).map((call) => shapes.ofResult(resultSentBy(call))))).flat();
}

async function declaredAnswers(json: JsonShapes, written: TypeReference): Promise<Answer[]> {
  const reference = unwrapped(written);
  const name = simpleName(reference.text);
  if (ANY_RESULT.test(name)) return [];
  if (name !== 'Results') {
    const [result = written] = argumentsIf(TASK, written);
    const status = TYPED_RESULT.test(simpleName(result.text)) ? successStatus(simpleName(result.text)) : 200;
    const shape = NO_BODY.test(name) ? EMPTY : await json.of(reference);
    return [{ shape, status: simpleName(result.text) === 'JsonHttpResult' ? undefined : status }];
  }
  const successes = typeArgumentsOf(reference).filter(({ text }) => !isErrorResult(text));
  const answers = await Promise.all(successes.map((each) => declaredAnswers(json, each)));
  return answers.flatMap((each) => (each.length > 0 ? each : [{}]));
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
