import { groupBy, unique } from '../../base/collections.js';
import { changeKey, type ContractChange } from '../contracts/compare/change.js';
import { ownerName } from '../contracts/contract.js';
import type { EndpointAddress } from './difference.js';

/** One row of the table of what changed for clients, as the JSON report has it. */
export interface ClientChange {
  /** A client of the released endpoint may fail. */
  readonly breaking: boolean;
  readonly change:
    | 'added'
    | 'removed'
    | 'renamed'
    | 'retyped'
    | 'narrowed'
    | 'renumbered'
    | 'changed'
    | 'required'
    | 'optional'
    | 'not-nullable'
    | 'deprecated';
  readonly part: ContractChange['part'];
  /** The field or parameter as it is on the wire, with as much of its path as the endpoints share. For authorisation, what is demanded. */
  readonly name?: string;
  /** Set when the change is to one value of an enum. */
  readonly value?: string;
  readonly from?: string;
  readonly to?: string;
  /** YYYY-MM-DD */
  readonly sunset?: string;
  /** The C# type, or the schema of an OpenAPI document, that holds the field or the value. */
  readonly type?: string;
  readonly endpoints: readonly EndpointAddress[];
}

type Addressed = ContractChange & { readonly address: EndpointAddress };
type Known = Exclude<ContractChange['change'], 'unknown'>;

const CHANGES: Readonly<Record<Known, ClientChange['change']>> = {
  lost: 'removed',
  'lost value': 'removed',
  renamed: 'renamed',
  'renamed value': 'renamed',
  retyped: 'retyped',
  narrowed: 'narrowed',
  'renumbered value': 'renumbered',
  changed: 'changed',
  required: 'required',
  'refuses null': 'not-nullable',
  deprecated: 'deprecated',
  'deprecated value': 'deprecated',
  optional: 'optional',
  added: 'added',
  'added value': 'added',
};

/** One row for each endpoint that comes or goes, and one for all the endpoints that share any other change. Breaks come first. */
export function clientChangesOf(changes: readonly Addressed[]): ClientChange[] {
  const known = changes.filter((each): each is Addressed & { change: Known } => each.change !== 'unknown');
  const rows = [...groupBy(known, rowKey).values()].map((alike): ClientChange => {
    const breaks = alike.filter(({ compatible }) => !compatible);
    const first = breaks[0] ?? alike[0];
    const { from, to, value, sunset }: Pick<ClientChange, 'from' | 'to' | 'value' | 'sunset'> & { part: string } =
      first;
    const name = first.path.length > 0 ? commonEnd(alike.map(({ path }) => path)).join('.') : first.name;
    const types = unique(alike.map(({ owner }) => owner && ownerName(owner)));
    const endpoints = new Map(alike.map(({ address }) => [JSON.stringify(address), address]));
    return {
      breaking: breaks.length > 0,
      change: CHANGES[first.change],
      part: first.part,
      name: name || undefined,
      value,
      from,
      to,
      sunset,
      type: types.length === 1 ? types[0] : first.replacement?.name,
      endpoints: [...endpoints.values()],
    };
  });
  const rank = ({ breaking, part }: ClientChange): number => (breaking ? 0 : 2) + (part === 'endpoint' ? 0 : 1);
  return rows.sort((left, right) => rank(left) - rank(right));
}

function commonEnd([first = [], ...others]: readonly (readonly string[])[]): readonly string[] {
  const differs = first.findLastIndex((name, index) => others.some((path) => path.at(index - first.length) !== name));
  return first.slice(differs + 1);
}

function rowKey(found: Addressed): string {
  const { owner, inEveryUse, replacement, part, path, address, compatible = false } = found;
  if (part === 'endpoint') return JSON.stringify([found.change, address]);
  if (inEveryUse) return `${owner?.fullName} ${changeKey({ ...found, part: 'body', name: '' })}`;
  const name = !replacement ? found.name : replacement.isInside ? (path.at(-1) ?? '') : '';
  return `${replacement?.key} ${compatible} ${changeKey({ ...found, name })} ${'from' in found ? found.from : ''}`;
}
