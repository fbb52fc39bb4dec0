import { code } from '../../base/wording.js';
import type { Contract, Shape } from '../contracts/contract.js';
import { contractOf } from '../contracts/read.js';
import { endpointName } from '../endpoint-versions.js';
import type { Place } from '../facts.js';
import type { EndpointVersion, Host } from '../model.js';
import type { ClientDifference } from './difference.js';

/** How much of an API a comparison saw. Each version of an endpoint counts as one. */
export interface ApiCoverage {
  readonly compared: number;
  readonly total: number;
  readonly gaps: readonly Gap[];
}

export interface Gap extends Place {
  /**
   * `endpoint`: it counts in the total, and not as compared. `body`: the endpoint was compared without its request body,
   * its response or its route. `code`: it may declare endpoints, which are not counted.
   */
  readonly kind: 'endpoint' | 'body' | 'code';
  readonly endpoint?: string;
  readonly reason: string;
}

/** `hosts` are those of the later state. */
export async function coverageOf(difference: ClientDifference, hosts: readonly Host[]): Promise<ApiCoverage> {
  const { pairs, added, removed, hidden, unsure } = difference;
  const gaps: Gap[] = [];
  const addGap = (
    kind: Gap['kind'],
    subject: EndpointVersion,
    reason: string,
    { path, line }: Place = subject.endpoint,
  ): void => void gaps.push({ kind, endpoint: endpointName(subject), path, line, reason });

  const paired = [...pairs.values()];
  const kept = new Set(paired.filter(({ endpoint }) => !endpoint.routeCode));
  const withoutRoute = new Set(
    paired.flatMap(({ endpoint: { routeCode, handler, path, line } }) =>
      routeCode && handler ? `${path}:${line}` : [],
    ),
  );
  for (const current of kept) {
    const contract = current.endpoint.page ? undefined : await contractOf(current.host, current.endpoint);
    if (current.endpoint.page) addGap('endpoint', current, 'It serves a view, which changes together with its forms.');
    else if (!contract) addGap('endpoint', current, 'Its handler is not in the source.');
    else if (unreadParts(contract)) addGap('body', current, unreadParts(contract));
  }
  for (const [old, current] of unsure)
    addGap('endpoint', current ?? old, 'Several handlers serve its route, and their versions are not known.');
  for (const [old, cause] of hidden)
    addGap('endpoint', old, `It may have moved to code that was not read. ${cause.reason}`, cause);

  const explained = new Set(hidden.values());
  const unread = hosts.flatMap(({ unresolved }) => unresolved).filter((each) => !explained.has(each));
  let unrouted = 0;
  for (const { path, line, reason, hides } of unread) {
    if (!hides || hides.relativeTo || hides.isOtherCall) continue;
    if (hides.method && withoutRoute.has(`${path}:${line}`))
      gaps.push({ kind: 'body', path, line, reason: `${reason} Only its contract is compared.` });
    else gaps.push({ kind: hides.method ? 'endpoint' : 'code', path, line, reason });
    if (hides.method) unrouted++;
  }
  const total = kept.size + added.length + removed.length + hidden.size + unsure.size + unrouted;
  return { compared: total - gaps.filter(({ kind }) => kind === 'endpoint').length, total, gaps };
}

function unreadParts({ request, response }: Contract): string {
  const sentence = (part: string, whole: Shape): string => {
    const shape = whole && 'item' in whole ? whole.item : whole;
    if (!shape) return `The source does not show the type of its ${part}.`;
    return shape.kind === 'unread' ? `The JSON of its ${part}, ${code(shape.type)}, is not known.` : '';
  };
  return [request.body && sentence('request body', request.body.shape), sentence('response', response)]
    .filter(Boolean)
    .join(' ');
}
