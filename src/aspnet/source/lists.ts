import { equal, operate } from './operators.js';
import { ignoresCase } from './strings.js';
import { integer, integerOf, is, UNHANDLED, type Call, type List, type Outcome, type Value } from './values.js';

type Apply = (item: Value) => Promise<Value>;

const KEEPS_ITEMS = /^(?:To(?:List|Array|HashSet|Immutable\w+|Frozen\w+)|AsEnumerable|AsReadOnly|Cast)$/;
const SORTS = /^(?:(?:Order|Then)By(?:Descending)?|Reverse)$/;
const PICKS = /^(?:First|Last|Single)(?:OrDefault)?$|^Find$/;

/** A list that has these items, even if they are none. */
export function listOf(items: readonly Value[]): List {
  return { kind: 'list', items, isComplete: true };
}

/** Undefined when they are not known, as for a list that starts empty and may be filled anywhere. */
export function itemsOf({ items, isComplete }: List): readonly Value[] | undefined {
  return items.length > 0 || isComplete ? items : undefined;
}

export function forgetItems(list: List): void {
  list.items = [];
  list.isComplete = false;
}

function partOf(entry: Value, name: 'Key' | 'Value'): Value {
  return is(entry, 'instance') ? entry.fields.get(name) : undefined;
}

/** An item that is not known may stand for many. */
function countOf(items: readonly Value[] | undefined): Value {
  return items && !items.includes(undefined) ? integer(items.length) : undefined;
}

export function listProperty(list: List, name: string): Value {
  const items = itemsOf(list);
  if (name === 'Key') return list.key;
  if (name === 'Count' || name === 'Length') return countOf(items);
  const part = name === 'Keys' ? 'Key' : name === 'Values' ? 'Value' : undefined;
  return part && list.isDictionary ? { kind: 'list', items: list.items.map((each) => partOf(each, part)) } : undefined;
}

/** For each item, or each key of a dictionary, whether it is this value. */
function comparedWith(list: List, wanted: Value, anyCase = list.ignoresCase): Value[] {
  const folded = (value: Value): Value => (anyCase && typeof value === 'string' ? value.toLowerCase() : value);
  return list.items.map((item) => equal(folded(list.isDictionary ? partOf(item, 'Key') : item), folded(wanted)));
}

/** `list[key]`. */
export function itemAt(list: List, key: Value): Value {
  if (list.isDictionary) return partOf(list.items[comparedWith(list, key).indexOf(true)], 'Value');
  return list.isUnordered || !countOf(list.items) ? undefined : list.items[integerOf(key) ?? -1];
}

/** A method that looks for one value in a list whose items are known. */
export function searchList(list: List, { name, values, arguments: given }: Call): Outcome {
  const [wanted] = values;
  if (!/^(?:Contains(?:Key)?|TryGetValue|GetValueOrDefault)$/.test(name)) return UNHANDLED;
  const found = operate('||', comparedWith(list, wanted, ignoresCase(values) || list.ignoresCase));
  const value = found && list.isDictionary ? itemAt(list, wanted) : undefined;
  if (name === 'TryGetValue') given[1]?.assign?.(value);
  return name !== 'GetValueOrDefault' ? found : found === false && values.length === 1 ? null : value;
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

/** A method of LINQ on a list whose items are known. `apply` calls its lambda, if it has one. */
export async function listMethod(list: List, name: string, apply: Apply | undefined): Promise<Outcome> {
  const { items, isUnordered } = list;
  if (KEEPS_ITEMS.test(name)) return { ...list };
  if (SORTS.test(name)) return { ...list, isUnordered: true };
  if (name === 'Distinct') return { ...list, items: grouped(items, items)?.map(({ key }) => key) ?? items };
  if (!PICKS.test(name) && !/^(?:ForEach|Select|GroupBy|Where|Any|Exists|All|Count)$/.test(name)) return UNHANDLED;
  const results: Value[] = [];
  for (const item of items) results.push(apply ? await apply(item) : true);
  if (name === 'Select' || name === 'ForEach') return { ...listOf(results), isUnordered };
  if (/^(?:Any|Exists|All)$/.test(name)) return operate(name === 'All' ? '&&' : '||', results);
  if (name === 'GroupBy') {
    const groups = grouped(items, results);
    return groups && { kind: 'list', items: groups.map((group) => ({ kind: 'list', ...group })) };
  }
  if (results.some((result) => typeof result !== 'boolean')) return undefined;
  const kept = items.filter((_, at) => results[at]);
  if (name === 'Where') return { ...listOf(kept), isUnordered };
  if (name === 'Count') return countOf(kept);
  if (kept.length === 0) return /Default$|^Find$/.test(name) ? null : undefined;
  return isUnordered && kept.length > 1 ? undefined : kept.at(name.startsWith('Last') ? -1 : 0);
}
