import type { Creation, SyntaxNode } from '../../csharp/tree/nodes.js';
import { dottedName, typeText } from '../../csharp/tree/walk.js';
import { simpleName } from '../../csharp/type-names.js';
import { ancestorsOf, isAssignable } from './inheritance.js';
import { equal, operate } from './operators.js';
import type { Runner } from './runner.js';
import { Handle, is, type Frame, type Value } from './values.js';

/** Whether a value matches a pattern, whose variables it sets. Undefined when only the running program knows. */
export async function matches(runner: Runner, value: Value, pattern: SyntaxNode, frame: Frame): Promise<Value> {
  const inner = (part: SyntaxNode): Promise<Value> => matches(runner, value, part, frame);
  if (pattern.kind === 'unary' && /^(?:not|\(\))$/.test(pattern.operator))
    return operate(pattern.operator === 'not' ? '!' : '()', [await inner(pattern.operand)]);
  if (pattern.kind === 'declare') {
    frame.variables.set(pattern.name, value);
    return !pattern.type || isOfType(runner, value, typeText(pattern.type), frame);
  }
  if (pattern.kind === 'new' && pattern.form === 'pattern') return matchesProperties(runner, value, pattern, frame);
  if (pattern.kind === 'other') {
    const { form, items } = pattern;
    const [first, second] = items;
    if (form === '_') return true;
    if (first && second && /^§(?:or|and)§$/.test(form))
      return operate(form === '§or§' ? '||' : '&&', [await inner(first), await inner(second)]);
    if (first && /^[<>]=?§$/.test(form))
      return operate(form.slice(0, -1), [value, await runner.evaluate(first, frame)]);
  }
  const constant = await runner.evaluate(pattern, frame);
  const isType = is(constant, 'symbol') && (value instanceof Handle || is(value, 'instance') || value === null);
  return isType ? isOfType(runner, value, dottedName(pattern) ?? '', frame) : equal(value, constant);
}

/** A pattern and its `when`. `default` has neither. */
export async function matchesLabels(
  runner: Runner,
  value: Value,
  labels: readonly SyntaxNode[],
  frame: Frame,
): Promise<Value> {
  const outcomes: Value[] = [];
  for (const label of labels) {
    const [guard] = label.kind === 'other' && label.form === 'when§' ? label.items : [];
    outcomes.push(await (guard ? runner.evaluate(guard, frame) : matches(runner, value, label, frame)));
  }
  return operate('&&', outcomes);
}

async function matchesProperties(runner: Runner, value: Value, pattern: Creation, frame: Frame): Promise<Value> {
  const outcomes = [
    pattern.type ? await isOfType(runner, value, typeText(pattern.type), frame) : operate('!=', [value, null]),
  ];
  for (const { name = '', value: part } of pattern.fields)
    outcomes.push(await matches(runner, await runner.members.of(value, name, frame), part, frame));
  for (const { value: part } of pattern.arguments)
    outcomes.push(part.kind === 'declare' ? await matches(runner, value, part, frame) : undefined);
  return operate('&&', outcomes);
}

/** `value is T`. */
export async function isOfType(
  { compilation, members }: Runner,
  value: Value,
  written: string,
  frame: Frame,
): Promise<boolean | undefined> {
  const name = simpleName(written);
  if (value === null) return false;
  if (value instanceof Handle) return value.types.test(name) || undefined;
  if (typeof value === 'string') return name === 'string' || undefined;
  if (!is(value, 'instance')) return undefined;
  const type = await members.typeBehind(value, frame);
  const wanted = await compilation.resolve(written, frame);
  if (!type) {
    // A package's attributes hardly ever derive from each other, and none derives from a class of the source.
    const isOtherAttribute = value.type.endsWith('Attribute') && (wanted !== undefined || /.Attribute$/.test(name));
    return simpleName(value.type) === name || (isOtherAttribute ? false : undefined);
  }
  if (wanted) return isAssignable(compilation, type, wanted);
  // A package's type is known only by its name.
  const bases = (await ancestorsOf(compilation, type)).flatMap((each) => each.bases.map(simpleName));
  return bases.includes(name) || (/.Attribute$/.test(name) && bases.includes('Attribute') ? false : undefined);
}
