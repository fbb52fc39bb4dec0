import type { Place } from '../../aspnet/facts.js';
import type { Endpoint, Host, Inventory } from '../../aspnet/model.js';
import { addressOf, segmentsOf } from '../../aspnet/routes.js';
import { cached, groupBy, once } from '../../base/collections.js';
import { isCSharp } from '../../base/paths.js';
import type { RuleContext } from '../rule.js';

/** An endpoint keeps this when its route or verb changes. */
function identityOf({ style, owner, name, path, handler }: Endpoint): string {
  return style === 'minimal' ? `${path} ${handler?.fingerprint ?? name}` : `${owner} ${name}`;
}

/** What is left of the code of removed endpoints, so that a finding can say what happened and point at the edit. */
export class Survivors {
  private readonly indexes = new Map<Host, Map<string, Endpoint[]>>();
  private readonly touched: ReadonlySet<string>;

  constructor(
    private readonly context: RuleContext,
    private readonly released: Inventory,
  ) {
    this.touched = new Set(context.change.files.map(({ path }) => path));
  }

  /** The same action or handler: at its address, else at a new one. */
  successorOf(old: Endpoint, hosts: readonly Host[]): Endpoint | undefined {
    const same = this.find(hosts, identityOf(old));
    const added = same.filter((now) => !this.releasedAddresses().has(`${identityOf(now)} ${addressOf(now)}`));
    // Handlers can be spelled alike, and then none is known to be the old one.
    if (old.style === 'minimal' && added.length > 1) return undefined;
    return (
      same.find((now) => addressOf(now) === addressOf(old)) ??
      added.find(({ method }) => method === old.method) ??
      added[0]
    );
  }

  /** Whether other actions of its controller serve its route. */
  stillServe({ owner, route }: Endpoint, hosts: readonly Host[]): boolean {
    return this.find(hosts, `${owner}/${route}`).length > 0;
  }

  /** The nearest place to the endpoint that the change touches. */
  async placeOf(old: Endpoint, same: Endpoint | undefined, hosts: readonly Host[]): Promise<Place> {
    const [neighbour] = this.find(hosts, old.path);
    const inFile = neighbour && (neighbour.templates.find(({ path }) => path === old.path) ?? neighbour);
    const own = same ?? inFile ?? { path: old.path, line: 1 };
    const around = [same ?? old, old].flatMap(({ templates, mappedThrough }) => [
      ...templates.toReversed(),
      ...mappedThrough,
    ]);
    const touched = [own, { path: old.path, line: 1 }, ...around].find(({ path }) => this.touched.has(path));
    if (!touched) return (same && (await this.editedConstant(old, same))) ?? own;
    const { path, line } = touched;
    return { path, line: this.context.head.files.has(path) ? line : 1 };
  }

  /** A line of a changed file that spells the new part of the route. */
  private async editedConstant(old: Endpoint, now: Endpoint): Promise<Place | undefined> {
    const { head } = this.context;
    const segment = segmentsOf(now.route).find((each) => !segmentsOf(old.route).includes(each));
    const paths = [...this.touched].filter((path) => isCSharp(path) && head.files.has(path) && head.isSource(path));
    for (const path of segment ? paths : []) {
      const lines = (await head.text(path)).split('\n');
      const at = lines.findIndex((line) => line.includes('"') && line.includes(segment ?? ''));
      if (at >= 0) return { path, line: at + 1 };
    }
    return paths.length === 1 && paths[0] ? { path: paths[0], line: 1 } : undefined;
  }

  private find(hosts: readonly Host[], key: string): Endpoint[] {
    return hosts.flatMap((host) => cached(this.indexes, host, () => indexOf(host)).get(key) ?? []);
  }

  private readonly releasedAddresses = once(
    () => new Set(this.released.comparable.map(({ endpoint }) => `${identityOf(endpoint)} ${addressOf(endpoint)}`)),
  );
}

/** By identity, by file, and by owner and route. */
function indexOf({ endpoints, relative }: Host): Map<string, Endpoint[]> {
  const all = [...endpoints, ...new Set(relative.map(({ endpoint }) => endpoint))];
  const keys = [identityOf, ({ path }: Endpoint) => path, ({ owner, route }: Endpoint) => `${owner}/${route}`];
  return new Map(keys.flatMap((keyOf) => [...groupBy(all, keyOf)]));
}
