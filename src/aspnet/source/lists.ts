import { equal } from './operators.js';
import { UNHANDLED, type Outcome, type Value } from './values.js';

type Apply = (item: Value) => Promise<Value>;

const KEEPS_ITEMS = /^(?:To(?:List|Array|Immutable\w+)|AsEnumerable|Cast|(?:Order|Then)By(?:Descending)?)$/;

async function mapped(items: readonly Value[], apply: Apply): Promise<Value[]> {
  const results: Value[] = [];
  for (const item of items) results.push(await apply(item));
  return results;
}

/** Undefined when the keys cannot be compared. */
function grouped(items: readonly Value[], keys: readonly Value[]): { key: Value; items: Value[] }[] | undefined {
  if (keys.some((key) => equal(key, key) === undefined)) return undefined;
  const groups: { key: Value; items: Value[] }[] = [];
  for (const [at, key] of keys.entries()) {
    const group = groups.find((each) => equal(each.key, key));
    if (group) group.items.push(items[at]);
    else groups.push({ key, items: [items[at]] });
  }
  return groups;
}

/** A method of LINQ on a list whose items are known. `apply` calls its lambda, if it has one. Order is not kept. */
export async function listMethod(items: readonly Value[], name: string, apply: Apply | undefined): Promise<Outcome> {
  if (KEEPS_ITEMS.test(name)) return { kind: 'list', items };
  if (name === 'Distinct') return { kind: 'list', items: grouped(items, items)?.map(({ key }) => key) ?? items };
  if (!apply || !/^(?:ForEach|Select|GroupBy|Where|First)$/.test(name)) return UNHANDLED;
  const results = await mapped(items, apply);
  if (name === 'Select' || name === 'ForEach') return { kind: 'list', items: results };
  if (name === 'GroupBy') {
    const groups = grouped(items, results);
    return groups && { kind: 'list', items: groups.map((group) => ({ kind: 'list', ...group })) };
  }
  if (results.some((result) => typeof result !== 'boolean')) return undefined;
  const kept = items.filter((_, at) => results[at]);
  return name === 'First' ? kept[0] : { kind: 'list', items: kept };
}
