import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { descendants, returnedBy, typeText } from '../../csharp/tree/walk.js';
import { simpleName } from '../../csharp/type-names.js';
import { isSpeltAlike } from '../../symbols/compare/code-comparer.js';
import { NO_CAUSE, WHOLE_ENDPOINT, type ContractChange } from '../contracts/compare/change.js';
import { changesBetween, RESPONSE, typesRouteText } from '../contracts/compare/contracts.js';
import type { ContractEquality } from '../contracts/compare/equality.js';
import type { Contract } from '../contracts/contract.js';
import { contractOf } from '../contracts/read.js';
import { resultOf, resultSentBy, sendsIn } from '../contracts/responses/results.js';
import type { Endpoint, EndpointVersion } from '../model.js';

const CONVERTS = /^(?:(?:Try)?Parse(?:Exact)?|ToInt\d+|ToDateTime)$/;

/** Only the handler's code shows what it sends, and that was not read. */
function hasUnreadResponse({ response }: Contract): boolean {
  return !response || (response.kind === 'unread' && /^(?:object|dynamic)$/.test(response.type));
}

export async function haveSameContract(
  old: EndpointVersion,
  current: EndpointVersion,
  equality: ContractEquality,
): Promise<boolean> {
  const [before, after] = [await contractOf(old.host, old.endpoint), await contractOf(current.host, current.endpoint)];
  const sameCode = old.endpoint.handler?.fingerprint === current.endpoint.handler?.fingerprint;
  // These are judged together with the code behind them.
  const dependsOnCode = after && (after.annotated ?? hasUnreadResponse(after));
  return (sameCode || !dependsOnCode) && equality.holds(before, after);
}

/** What changes in the inputs, the response, the status and the authorisation of one endpoint. */
export async function endpointChanges(old: EndpointVersion, current: EndpointVersion): Promise<ContractChange[]> {
  const [before, after] = [await contractOf(old.host, old.endpoint), await contractOf(current.host, current.endpoint)];
  if (!before || !after) {
    const reason = 'its handler is not in the source';
    return before === after ? [] : [{ ...WHOLE_ENDPOINT, change: 'unknown', reason }];
  }
  const changes: ContractChange[] = [];
  for (const each of await changesBetween(before, after, {
    before: old.served?.version,
    after: current.served?.version,
  })) {
    if (typesRouteText(each) && (await parses(old.endpoint, each.name))) continue;
    const mayBeInRoute = old.endpoint.routeCode !== undefined && each.part === 'query' && !each.compatible;
    changes.push(
      mayBeInRoute
        ? { ...each, change: 'unknown', reason: 'it may be a parameter of the route, which is not known' }
        : each,
    );
  }
  if (hasUnreadResponse(before) && hasUnreadResponse(after) && !(await returnAlike(old.endpoint, current.endpoint))) {
    const reason = 'the handler returns something else, whose type is not known';
    changes.push({ ...RESPONSE, ...NO_CAUSE, change: 'unknown', wasUnread: true, reason });
  }
  // `Produces` only describes a response, so naming another type in it changes nothing that the same code sends.
  const isOfAnnotation = ({ part, owner }: ContractChange): boolean => part === 'response' && !owner;
  if (!(before.annotated ?? after.annotated) || !changes.some(isOfAnnotation)) return changes;
  const [was, is] = [await old.endpoint.handler?.code(), await current.endpoint.handler?.code()];
  if (was && is ? !isSpeltAlike(was, is) : was !== is) return changes;
  return changes.flatMap((each) =>
    !isOfAnnotation(each) ? each : each.compatible || 'wasUnread' in each ? [] : { ...each, change: 'unknown' },
  );
}

/** Whether the handler converts a parameter itself, as in `Guid.Parse(id)` and `new Guid(id)`. */
async function parses({ handler }: Endpoint, parameter: string): Promise<boolean> {
  const method = await handler?.code();
  const conversions = (method ? descendants(method.body) : []).flatMap((node) =>
    (node.kind === 'call' && CONVERTS.test(node.name)) ||
    (node.kind === 'new' && simpleName(typeText(node.type)) === 'Guid')
      ? node.arguments
      : [],
  );
  return conversions.some(({ value }) => value.kind === 'name' && value.name.toLowerCase() === parameter.toLowerCase());
}

/** Whether each value that the new handler gives for a success is made as one of the old handler's was. */
async function returnAlike(old: Endpoint, current: Endpoint): Promise<boolean> {
  const before = new Set((await returnedValues(old)).map(originOf));
  return (await returnedValues(current)).every((value) => before.has(originOf(value)));
}

/** The calls and the new objects in an expression, which decide its type. */
function originOf(value: SyntaxNode): string {
  const parts = descendants(value).flatMap((node) => {
    if (node.kind === 'call') return [node.name, ...node.typeArguments.map(typeText)];
    if (node.kind !== 'new') return [];
    return node.form === 'anonymous' ? node.fields.map(({ name }) => name) : typeText(node.type);
  });
  return parts.join();
}

async function returnedValues({ handler, style }: Endpoint): Promise<SyntaxNode[]> {
  const method = await handler?.code();
  if (!method) return [];
  const isSent = style === 'fast-endpoints';
  const results = isSent
    ? sendsIn(method.body).map((value) => ({ value, result: resultSentBy(value) }))
    : returnedBy(method.body).map((value) => ({ value, result: resultOf(value) }));
  return results.flatMap(({ value, result }) => (result ? (result.payload ?? []) : value));
}
