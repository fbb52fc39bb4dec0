import type { Choice, SyntaxNode, NodeOf } from '../../csharp/tree/nodes.js';
import { childrenOf, typeText } from '../../csharp/tree/walk.js';
import type { Framework } from './methods.js';
import { blockIn } from './frames.js';
import { is, type Frame, type Value } from './values.js';

/** What statements need from the evaluator. */
interface Executor {
  readonly framework?: Framework;
  evaluate(code: SyntaxNode, frame: Frame, expected?: string): Promise<Value>;
  each(items: readonly SyntaxNode[], frame: Frame): Promise<Value[]>;
}

/** Follows statements, and the code inside whatever has no value that the source decides. */
export async function execute(evaluator: Executor, code: SyntaxNode, frame: Frame): Promise<Value> {
  if (code.kind === 'choice') return choose(evaluator, code, frame);
  if (code.kind === 'declare') {
    frame.variables.set(code.name, code.value && (await evaluator.evaluate(code.value, frame, typeText(code.type))));
  } else if (code.kind === 'return') {
    frame.returned.push(code.value && (await evaluator.evaluate(code.value, frame, frame.returnType)));
  } else if (code.kind === 'each') {
    await loop(evaluator, code, frame);
  } else if (code.kind === 'block') {
    // A local function can be called above its declaration.
    const functions = code.items.filter((item) => item.kind === 'declare');
    await evaluator.each([...functions, ...code.items], blockIn(frame));
  } else if (code.kind !== 'type') {
    await evaluator.each(childrenOf(code), code.kind === 'catch' ? blockIn(frame, 1) : frame);
  }
  return undefined;
}

/** Only `?:` and a `switch` expression have a value. */
async function choose(evaluator: Executor, { test, branches, form }: Choice, frame: Frame): Promise<Value> {
  const outcome = test && (await evaluator.evaluate(test, frame));
  if (form !== 'switch' && typeof outcome === 'boolean') {
    const branch = branches[outcome ? 0 : 1];
    return branch && evaluator.evaluate(branch, frame);
  }
  const values = await evaluator.each(branches, { ...frame, conditions: frame.conditions + 1 });
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}

async function loop(
  evaluator: Executor,
  { variable: { name, source }, body }: NodeOf<'each'>,
  frame: Frame,
): Promise<void> {
  const collection = source && (await evaluator.evaluate(source, frame));
  const listed = is(collection, 'list') && collection.items.length > 0 ? collection.items : undefined;
  const items = listed ?? (await evaluator.framework?.itemsFor(name, body, frame));
  for (const item of items ?? [undefined]) {
    const inner = blockIn(frame, items ? 0 : 1);
    inner.variables.set(name, item);
    await evaluator.evaluate(body, inner);
  }
}
