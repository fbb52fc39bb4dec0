import { formatVersion } from '../api-version.js';
import { WHOLE_ENDPOINT, type ContractChange } from '../contracts/compare/change.js';
import { ContractEquality } from '../contracts/compare/equality.js';
import { versionOf, isAnnounced } from '../endpoint-versions.js';
import type { EndpointVersion, Host } from '../model.js';
import { endpointChanges, haveSameContract } from './endpoint-changes.js';
import { pairAcrossVersions, pairByAddress, type Pairing } from './pairing.js';

/** An endpoint version as its clients know it. */
export interface EndpointAddress {
  readonly method: string;
  readonly route: string;
  readonly version?: string;
}

/** One change for the clients of one endpoint version. An endpoint that comes or goes has one side only. */
export type EndpointChange = ContractChange & {
  readonly address: EndpointAddress;
  readonly old?: EndpointVersion;
  readonly current?: EndpointVersion;
};

export interface ClientDifference extends Pairing {
  readonly changes: readonly EndpointChange[];
}

export interface DifferenceOptions {
  /** The lists hold two versions of one API, so an endpoint is paired whatever version its route spells. */
  readonly acrossVersions?: boolean;
  /** The hosts of the two states. Default: those of the endpoints. */
  readonly hosts?: { readonly before: readonly Host[]; readonly after: readonly Host[] };
  /** False for a pair that is known to have one contract. Default: the contracts are read to find out. */
  readonly mayDiffer?: (old: EndpointVersion, current: EndpointVersion) => boolean | Promise<boolean>;
  /** YYYY-MM-DD. An endpoint whose sunset has come by then may change or go. */
  readonly today?: string;
}

export function addressOf(endpointVersion: EndpointVersion): EndpointAddress {
  const { method, route } = endpointVersion.endpoint;
  const version = versionOf(endpointVersion);
  return { method, route, ...(version && { version: formatVersion(version) }) };
}

/** All that is different for the clients of the endpoints `before` when the endpoints `after` answer them. */
export async function clientDifference(
  before: readonly EndpointVersion[],
  after: readonly EndpointVersion[],
  options: DifferenceOptions = {},
): Promise<ClientDifference> {
  const equality = new ContractEquality();
  const { today = '', mayDiffer = async (old, current) => !(await haveSameContract(old, current, equality)) } = options;
  const pairing = options.acrossVersions
    ? pairAcrossVersions(before, after)
    : pairByAddress(before, after, options.hosts);
  const hasEnded = ({ deprecation }: EndpointVersion): boolean => (deprecation.sunset?.date ?? '9999') <= today;
  const changes: EndpointChange[] = [];

  const added = new Set(pairing.added);
  for (const current of after) {
    const about = { ...WHOLE_ENDPOINT, address: addressOf(current), current, compatible: true };
    const old = pairing.earlier.get(current);
    const sunset = current.deprecation.sunset?.date;
    if (added.has(current)) changes.push({ ...about, change: 'added' });
    if (isAnnounced(current) && !(old && isAnnounced(old) && old.deprecation.sunset?.date === sunset))
      changes.push({ ...about, old, change: 'deprecated', sunset });
  }
  for (const old of pairing.removed) {
    const compatible = hasEnded(old) || old.endpoint.conditional;
    changes.push({ ...WHOLE_ENDPOINT, address: addressOf(old), old, change: 'lost', compatible });
  }
  for (const [old, current] of pairing.pairs) {
    if (old.endpoint.page || !(await mayDiffer(old, current))) continue;
    const about = { address: addressOf(current), old, current, ...(hasEnded(old) && { compatible: true }) };
    for (const each of await endpointChanges(old, current)) changes.push({ ...each, ...about });
  }
  for (const [old, current] of pairing.unsure) {
    if (current && !(await mayDiffer(old, current))) continue;
    const reason = 'several handlers serve its route, and their versions are not known';
    changes.push({ ...WHOLE_ENDPOINT, address: addressOf(old), old, current, change: 'unknown', reason });
  }
  return { ...pairing, changes };
}
