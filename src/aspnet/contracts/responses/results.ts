import { isOwnName } from '../../../csharp/name-uses.js';
import { descendants, innerValue, typeText } from '../../../csharp/tree/walk.js';
import { simpleName } from '../../../csharp/type-names.js';
import type { NodeOf, SyntaxNode } from '../../../csharp/tree/nodes.js';

/** What one of the framework's action results sends. Only a success has a payload, and not every success. */
export interface Result {
  readonly success: boolean;
  readonly payload?: SyntaxNode;
  readonly status?: number;
  /** It is given serialiser options of its own. */
  readonly ownOptions?: boolean;
}

type Creation = Extract<SyntaxNode, { kind: 'call' | 'new' }>;

const SUCCESS = /^(?:Ok|Json|Created\w*|Accepted\w*|(?:Ok)?ObjectResult|JsonResult|NoContent(?:Result)?|OkResult)$/;
const CANCELLATION = /^(?:c|ct|token|cancellation\w*|None)$/i;
const FAILURE =
  /^(?:NotFound|BadRequest|Conflict|Unauthorized|Forbid|Forbidden|Challenge|Problem|ValidationProblem|Unprocessable|InternalServerError|Locked|FailedDependency|Gone|TooManyRequests|ServiceUnavailable|BadGateway|NotImplemented|PreconditionFailed)/;

/** Undefined for code that is no such result, or whose status is computed. */
export function resultOf(code: SyntaxNode): Result | undefined {
  if (code.kind !== 'call' && code.kind !== 'new') return undefined;
  const name = code.kind === 'call' ? code.name : simpleName(typeText(code.type));
  const target = code.kind === 'call' ? code.target : undefined;
  if (target && !(target.kind === 'name' && /^(?:this|(?:Typed)?Results)$/.test(target.name))) return undefined;
  if (FAILURE.test(name)) return { success: false };
  if (!SUCCESS.test(name) && name !== 'StatusCode') return undefined;
  const status = statusOf(code, name);
  if (isFailure(status)) return { success: false };
  if (!isSuccess(status)) return undefined;
  const ownOptions =
    name.startsWith('Json') &&
    code.arguments.slice(1).some((each) => !/^(?:statusCode|contentType)$/.test(each.name ?? ''));
  return { success: true, payload: payloadOf(code, name), ownOptions, status: successStatus(status) };
}

/** The status that a number, a constant or the name of a result stands for. */
export function successStatus(name: string): number {
  const byName = name.startsWith('Created')
    ? 201
    : name.startsWith('Accepted')
      ? 202
      : name.startsWith('NoContent')
        ? 204
        : 200;
  return Number(/2\d\d/.exec(name)?.[0] ?? byName);
}

/** The calls with which a FastEndpoints handler answers: `Send.OkAsync(…)`, or `SendOkAsync(…)` before its version 7. */
export function sendsIn(body: SyntaxNode): NodeOf<'call'>[] {
  return descendants(body).filter(
    (node): node is NodeOf<'call'> => node.kind === 'call' && sentName(node) !== undefined,
  );
}

function sentName(call: NodeOf<'call'>): string | undefined {
  const { target, name } = call;
  if (target?.kind === 'name' && target.name === 'Send') return /^(\w+)Async$/.exec(name)?.[1];
  return isOwnName(call) ? /^Send(\w*)Async$/.exec(name)?.[1] : undefined;
}

/** Undefined for a file, a stream, a redirect, and a status that is computed. */
export function resultSentBy(call: NodeOf<'call'>): Result | undefined {
  const name = sentName(call) ?? '';
  if (FAILURE.test(name) || name === 'Errors') return { success: false };
  const given = (named: string, position: number): SyntaxNode | undefined =>
    (call.arguments.find((each) => each.name === named) ?? call.arguments.filter((each) => !each.name)[position])
      ?.value;
  const unlessToken = (value: SyntaxNode | undefined): SyntaxNode | undefined =>
    value?.kind === 'name' && CANCELLATION.test(value.name) ? undefined : value;
  if (/^(?:Created|Accepted)At$/.test(name))
    return {
      success: true,
      status: successStatus(name),
      payload: given('responseBody', call.typeArguments.length > 0 ? 1 : 2),
    };
  if (name === 'NoContent') return { success: true, status: 204 };
  if (!/^(?:Ok|Response|)$/.test(name)) return undefined;
  const code = name === 'Ok' ? undefined : given('statusCode', 1);
  const status = code ? spellingOf(code) : '200';
  if (isFailure(status)) return { success: false };
  return isSuccess(status)
    ? { success: true, status: successStatus(status), payload: unlessToken(given('response', 0)) }
    : undefined;
}

function isFailure(status: string): boolean {
  return /[45]\d\d/.test(status) || FAILURE.test(status);
}

function isSuccess(status: string): boolean {
  return /2\d\d/.test(status) || SUCCESS.test(status) || status === 'OK';
}

/** Whether a type of `TypedResults`, such as `NotFound<T>`, is an error. */
export function isErrorResult(type: string): boolean {
  return FAILURE.test(simpleName(type));
}

/** The number or the constant's name as it is written, else the name of the result. */
function statusOf(code: Creation, name: string): string {
  const given = [...code.arguments, ...(code.kind === 'new' ? code.fields : [])];
  const named = given.find((each) => /^statusCode$/i.test(each.name ?? ''));
  const written = (named ?? (name === 'StatusCode' ? given[0] : undefined))?.value;
  return written ? spellingOf(written) : name;
}

function spellingOf(written: SyntaxNode): string {
  const value = innerValue(written);
  return value.kind === 'literal' ? String(value.constant.value) : value.kind === 'name' ? value.name : '';
}

/** The results that link to an action or a route take route values too, which are not sent in the body. */
function payloadOf(code: Creation, name: string): SyntaxNode | undefined {
  const named = code.arguments.find((each) => /^(?:value|data)$/.test(each.name ?? ''));
  if (named) return named.value;
  const given = code.arguments.filter((each) => !each.name).map(({ value }) => value);
  if (name.startsWith('Json')) return given[0];
  const last = given.at(-1);
  // With one argument, these take only a status or an address.
  if (
    given.length === 1 &&
    (name === 'StatusCode' || (code.kind === 'call' && code.target && /^(?:Created|Accepted)$/.test(name)))
  )
    return undefined;
  const isText = (value: SyntaxNode | undefined): boolean =>
    (value?.kind === 'literal' && typeof value.constant.value !== 'bigint') ||
    (value?.kind === 'call' && value.name === 'nameof');
  const minimal = code.kind === 'call' && code.target?.kind === 'name' && code.target.name === 'Results';
  const typed = code.kind === 'call' && code.target?.kind === 'name' && code.target.name === 'TypedResults';
  if (typed && name.endsWith('AtRoute')) return isText(given[0]) ? undefined : given[0];
  if (minimal && name.endsWith('AtRoute')) return given[2];
  if (name === 'AcceptedAtRoute')
    return given.length === 3 || (given.length === 2 && !isText(given[0])) ? last : undefined;
  return name === 'AcceptedAtAction' && given.length === 3 && isText(given[1]) ? undefined : last;
}
