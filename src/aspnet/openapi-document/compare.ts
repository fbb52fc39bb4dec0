import { NO_CAUSE, type Break } from '../contracts/compare/break.js';
import { breaksBetween } from '../contracts/compare/contracts.js';
import { segmentsOf } from '../routes.js';
import type { OpenApiDocument } from './document.js';
import { Operations, type Operation } from './operations.js';

export interface OperationBreaks {
  readonly old: Operation;
  /** Undefined when the document no longer has it. */
  readonly current?: Operation;
  readonly breaks: readonly Break[];
}

/** Equal for routes that differ only in letter case and in the names and constraints of their parameters. */
export function addressKey(method: string, route: string): string {
  return `${method} ${segmentsOf(route)
    .map((segment) => segment.replace(/\{.*\}/, '{}').toLowerCase())
    .join('/')}`;
}

/** Each operation of the old document, with what breaks its clients. One that it deprecates may go. */
export async function compareDocuments(before: OpenApiDocument, after: OpenApiDocument): Promise<OperationBreaks[]> {
  const operations = new Operations(after);
  const byAddress = new Map(
    operations
      .all()
      .flatMap((each) => [each.route, each.fullRoute].map((route) => [addressKey(each.method, route), each])),
  );
  const unread = new Set(operations.unreadRoutes().map((route) => addressKey('', route)));
  const compared: OperationBreaks[] = [];
  for (const old of new Operations(before).all()) {
    const current =
      byAddress.get(addressKey(old.method, old.fullRoute)) ?? byAddress.get(addressKey(old.method, old.route));
    const change = unread.has(addressKey('', old.route)) ? 'unknown' : 'lost';
    const removal: Break[] = old.deprecated ? [] : [{ ...NO_CAUSE, part: 'endpoint', path: [], name: '', change }];
    const breaks = current ? await breaksBetween(await old.contract(), await current.contract()) : removal;
    compared.push({ old, current, breaks });
  }
  return compared;
}
