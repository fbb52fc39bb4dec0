import { WHOLE_ENDPOINT, type ContractChange } from '../contracts/compare/change.js';
import { changesBetween, typesRouteText } from '../contracts/compare/contracts.js';
import { segmentsOf } from '../routes.js';
import type { OpenApiDocument } from './document.js';
import { Operations, type Operation } from './operations.js';

export interface OperationChanges {
  /** As the old document has it, unless it is new. */
  readonly operation: Operation;
  /** Undefined when the document no longer has it. */
  readonly current?: Operation;
  readonly changes: readonly ContractChange[];
}

/** Equal for routes that differ only in letter case and in the names and constraints of their parameters. */
export function addressKey(method: string, route: string): string {
  return `${method} ${segmentsOf(route)
    .map((segment) => segment.replace(/\{.*\}/, '{}').toLowerCase())
    .join('/')}`;
}

/** Each operation of either document, with what changes for its clients. One that was deprecated may go. */
export async function compareDocuments(before: OpenApiDocument, after: OpenApiDocument): Promise<OperationChanges[]> {
  const operations = new Operations(after);
  const all = operations.all();
  const byAddress = new Map(
    all.flatMap((each) => [each.route, each.fullRoute].map((route) => [addressKey(each.method, route), each])),
  );
  const unread = new Set(operations.unreadRoutes().map((route) => addressKey('', route)));
  const compared: OperationChanges[] = [];
  for (const old of new Operations(before).all()) {
    const current =
      byAddress.get(addressKey(old.method, old.fullRoute)) ?? byAddress.get(addressKey(old.method, old.route));
    const change = unread.has(addressKey('', old.route)) ? 'unknown' : 'lost';
    const removal: ContractChange = { ...WHOLE_ENDPOINT, change, compatible: old.deprecated };
    compared.push({ operation: old, current, changes: current ? await changesOf(old, current) : [removal] });
  }
  const kept = new Set(compared.map(({ current }) => current));
  const addition: ContractChange = { ...WHOLE_ENDPOINT, change: 'added', compatible: true };
  const added = all.filter((each) => !kept.has(each));
  return [...compared, ...added.map((current) => ({ operation: current, current, changes: [addition] }))];
}

async function changesOf(old: Operation, current: Operation): Promise<ContractChange[]> {
  const changes = await changesBetween(await old.contract(), await current.contract());
  if (current.deprecated && !old.deprecated)
    changes.push({ ...WHOLE_ENDPOINT, change: 'deprecated', compatible: true });
  // A document that describes more than it did says nothing new about the API. Only the source shows whether the
  // handler parsed a route parameter already.
  return changes.filter((each) => !('wasUnread' in each) && !typesRouteText(each));
}
