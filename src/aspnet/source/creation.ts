import type { Argument, Creation, NodeOf, SyntaxNode } from '../../csharp/tree/nodes.js';
import { typeText } from '../../csharp/tree/walk.js';
import { simpleName, splitType, tupleNames } from '../../csharp/type-names.js';
import { itemsOf } from './lists.js';
import type { Runner } from './runner.js';
import { ignoresCase } from './strings.js';
import { is, type Frame, type Given, type Instance, type Value } from './values.js';

const COLLECTION = /^(?:List|(?:Hash|Sorted)Set|(?:Concurrent|Sorted)?Dictionary)$/;
/** These convert to and from their text. */
const WRAPS_TEXT = /^(?:PathString|StringValues)$/;

/** `new T(…) { … }`. `expected` is the type that a `new(…)` here would have. */
export async function create(runner: Runner, code: Creation, frame: Frame, expected: string): Promise<Value> {
  const written = code.form === 'new' ? typeText(code.type) || expected.replace(/\?$/, '') : '';
  const given = await runner.arguments(code.arguments, frame);
  const values = given.map(({ value }) => value);
  const [name, types] = [simpleName(written), splitType(written).arguments];
  if (WRAPS_TEXT.test(name) && typeof values[0] === 'string') return values[0];
  if (COLLECTION.test(name) && types.length > 0 && (values.length === 0 || isComparer(values[0]))) {
    const items: Value[] = [];
    for (const { value } of code.fields)
      items.push(await (types[1] ? entry(runner, value, frame, types[1]) : runner.evaluate(value, frame, types[0])));
    return { kind: 'list', items, isDictionary: types.length > 1, ignoresCase: ignoresCase(values) };
  }
  const fields = await runner.arguments(code.fields, frame);
  const { name: type, origin = frame } = runner.members.typeNamed(written, frame);
  runner.created.add(simpleName(type));
  const named = fields.map(({ name: field, value }): [string, Value] => [field ?? '', value]);
  return { kind: 'instance', type, origin, arguments: given, fields: new Map(named) };
}

function isComparer(value: Value): boolean {
  return is(value, 'symbol') && value.name.includes('StringComparer.');
}

/** `[key] = value` or `{ key, value }`. */
async function entry(runner: Runner, code: SyntaxNode, frame: Frame, valueType: string): Promise<Value> {
  const [key, value] =
    code.kind === 'assign' && code.target.kind === 'index'
      ? [code.target.arguments[0]?.value, code.value]
      : code.kind === 'list'
        ? code.items
        : [];
  if (!key || !value) return undefined;
  const parts = [
    { name: 'Key', value: await runner.evaluate(key, frame) },
    { name: 'Value', value: await runner.evaluate(value, frame, valueType) },
  ];
  return tupleOf(parts, frame);
}

function tupleOf(parts: readonly Given[], origin: Frame): Instance {
  const fields = parts.flatMap(({ name = '', value }, at): [string, Value][] => [
    [name, value],
    [`Item${at + 1}`, value],
  ]);
  return { kind: 'instance', type: '()', origin, arguments: parts, fields: new Map(fields) };
}

export async function createTuple(
  runner: Runner,
  items: readonly Argument[],
  frame: Frame,
  expected: string,
): Promise<Value> {
  const names = tupleNames(expected);
  const parts = await runner.arguments(items, frame);
  return tupleOf(
    parts.map(({ name, value }, at) => ({ name: names[at] ?? name, value })),
    frame,
  );
}

/** An array or a collection expression. */
export async function createList(runner: Runner, code: NodeOf<'list'>, frame: Frame, expected: string): Promise<Value> {
  const [itemType] = splitType(typeText(code.type) || expected).arguments;
  const items: Value[] = [];
  for (const item of code.items) {
    const [spread] = item.kind === 'other' && item.form === '..§' ? item.items : [];
    const value = await runner.evaluate(spread ?? item, frame, spread ? '' : itemType);
    items.push(...(!spread ? [value] : ((is(value, 'list') ? itemsOf(value) : undefined) ?? [undefined])));
  }
  return { kind: 'list', items };
}
