import type { Expression } from '../../csharp/expressions.js';
import type { Framework } from './methods.js';
import { blockIn } from './frames.js';
import { is, type Frame, type Value } from './values.js';

/** What statements need from the evaluator. */
interface Executor {
  readonly framework?: Framework;
  evaluate(code: Expression, frame: Frame, expected?: string): Promise<Value>;
  each(items: readonly Expression[], frame: Frame): Promise<Value[]>;
}

type Of<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

/** Follows declarations, blocks, loops and conditions. Only `?:` and a `switch` expression have a value. */
export async function execute(evaluator: Executor, code: Expression, frame: Frame): Promise<Value> {
  if (code.kind === 'choice') return choose(evaluator, code, frame);
  if (code.kind === 'declare') {
    frame.variables.set(code.name, code.value && (await evaluator.evaluate(code.value, frame, code.type)));
  } else if (code.kind === 'return') {
    frame.returned.push(await evaluator.evaluate(code.value, frame, frame.returnType));
  } else if (code.kind === 'each') {
    await loop(evaluator, code, frame);
  } else if (code.kind === 'block') {
    const inner = blockIn(frame);
    // A local function can be called above its declaration.
    const functions = code.items.filter((item) => item.kind === 'declare' && item.value?.kind === 'method');
    await evaluator.each([...functions, ...code.items], inner);
  }
  return undefined;
}

async function choose(evaluator: Executor, { test, branches, boolean }: Of<'choice'>, frame: Frame): Promise<Value> {
  const outcome = await evaluator.evaluate(test, frame);
  if (boolean && typeof outcome === 'boolean') {
    const taken = branches[outcome ? 0 : 1];
    return taken && evaluator.evaluate(taken, frame);
  }
  const values = await evaluator.each(branches, { ...frame, conditions: frame.conditions + 1 });
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}

async function loop(evaluator: Executor, { name, source, body }: Of<'each'>, frame: Frame): Promise<void> {
  const collection = await evaluator.evaluate(source, frame);
  const listed = is(collection, 'list') && collection.items.length > 0 ? collection.items : undefined;
  const items = listed ?? (await evaluator.framework?.itemsFor(name, body, frame));
  for (const item of items ?? [undefined]) {
    const inner = blockIn(frame, items ? 0 : 1);
    inner.variables.set(name, item);
    await evaluator.evaluate(body, inner);
  }
}
