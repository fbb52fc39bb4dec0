import { groupBy, unique } from '../../base/collections.js';
import { formatVersion } from '../api-version.js';
import type { ContractChange } from '../contracts/compare/change.js';
import { isRead, looseName, type Contract, type Shape } from '../contracts/contract.js';
import { contractOf } from '../contracts/read.js';
import { Counterparts } from '../counterparts.js';
import type { EndpointVersion, Inventory } from '../model.js';
import { withVersion } from '../routes.js';
import { addressKey } from './compare.js';
import type { Operation } from './operations.js';

type Finder = (operation: Operation) => EndpointVersion[];

/** What the source, at the release and now, says about the operations of a document. */
export class SourceEvidence {
  /** The released endpoints that an operation describes. */
  readonly endpointsOf: Finder;
  /** The release had endpoints that were not read. */
  readonly mayLackEndpoints: boolean;
  private readonly currentEndpointsOf: Finder;
  private readonly counterparts: Counterparts;

  constructor(
    private readonly before: Inventory,
    after: Inventory,
    private readonly today: string,
  ) {
    this.endpointsOf = endpointFinder(before);
    this.currentEndpointsOf = endpointFinder(after);
    this.counterparts = new Counterparts(before, after);
    this.mayLackEndpoints =
      before.comparable.length > before.endpointVersions.length ||
      before.hosts.some(({ unresolved }) => unresolved.some(({ hides }) => hides));
  }

  /** Whether a document describes the repository's own API, or one that the repository calls. */
  ownershipOf(operations: readonly Operation[]): 'own' | 'foreign' | 'unknown' {
    if (operations.some((each) => this.endpointsOf(each).length > 0)) return 'own';
    const hasOnlyUnread = this.before.hosts.length > 0 && this.before.comparable.length === 0;
    if (hasOnlyUnread && this.mayLackEndpoints) return 'own';
    return hasOnlyUnread || this.mayLackEndpoints ? 'unknown' : 'foreign';
  }

  /** Whether the source answers the question that a change of a document raises, either way. */
  async decides(operation: Operation, found: ContractChange): Promise<boolean> {
    if (found.part === 'endpoint' && this.currentEndpointsOf(operation).length > 0) return true;
    for (const old of this.endpointsOf(operation)) {
      const current = this.counterparts.of(old);
      if ((old.deprecation.sunset?.date ?? '9999') <= this.today) return true;
      // `route-removed` judges the endpoints of the source.
      if (!current || found.part === 'endpoint') return current !== undefined || !this.counterparts.unresolvedFor(old);
      const contracts = [await contractOf(old.host, old.endpoint), await contractOf(current.host, current.endpoint)];
      if (!(await Promise.all(contracts.map((contract) => showsPart(contract, found)))).includes(false)) return true;
    }
    return false;
  }
}

function endpointFinder({ endpointVersions }: Inventory): Finder {
  const addressed = endpointVersions.flatMap((each) => {
    const { endpoint, served } = each;
    const full = served ? formatVersion(served.version) : '';
    // A document may spell the version `1`, `1.0` or as a parameter.
    const spellings = served ? [full, full.replace(/\.0$/, '')] : [];
    const routes = [
      endpoint.route,
      withVersion(endpoint.route, served?.version),
      ...spellings.map((text) => endpoint.route.replace(/\{\w+:apiVersion\??\}/i, text)),
    ];
    return unique(routes.map((route) => addressKey(endpoint.method, route))).map((key) => ({ key, each }));
  });
  const byAddress = groupBy(addressed, ({ key }) => key);
  return ({ method, route, fullRoute }) => {
    const keys = [method, 'ANY'].flatMap((verb) => [fullRoute, route].map((each) => addressKey(verb, each)));
    return (
      keys
        .map((key) => byAddress.get(key))
        .find(Boolean)
        ?.map(({ each }) => each) ?? []
    );
  };
}

/** Whether a contract that was read from the source shows the part that a change of a document is about. */
async function showsPart(contract: Contract | undefined, found: ContractChange): Promise<boolean> {
  if (!contract) return false;
  const { request, response } = contract;
  const { part, path, change } = found;
  if (part === 'status') return Boolean(contract.statuses?.length);
  if (part === 'authorization') return contract.access !== undefined;
  const needsValue = !/^(?:lost|required|added|optional|deprecated)$/.test(change);
  if (part === 'response') return shows(response, path, needsValue);
  if (part === 'body' && !request.body) return !request.open;
  if (part === 'body') return (path.length === 0 && !needsValue) || shows(request.body?.shape, path, needsValue);
  const input = [...request.inputs.values()].find(({ name }) => looseName(name) === looseName(path[0] ?? ''));
  return input ? !needsValue || shows(input.shape, [], true) : !request.open;
}

async function shows(shape: Shape, [name, ...rest]: readonly string[], needsValue: boolean): Promise<boolean> {
  if (!isRead(shape)) return false;
  if ('item' in shape) return shows(shape.item, name === undefined ? [] : [name, ...rest], needsValue);
  if (shape.kind === 'scalar') return shape.type !== undefined;
  if (shape.kind === 'enum') return shape.form !== undefined;
  if (shape.kind === 'empty' || name === undefined) return shape.kind === 'empty' || !shape.convertible;
  const field = shape.fields.find(({ wireName }) => looseName(wireName) === looseName(name));
  if (!field) return !shape.open;
  if (rest.length === 0 && !needsValue) return shape.spelling !== 'unknown';
  return shows(await field.shape(), rest, needsValue);
}
