import type { Choice, NodeOf, SyntaxNode, Try } from '../../csharp/tree/nodes.js';
import { childrenOf, descendants, typeText } from '../../csharp/tree/walk.js';
import { declare, forget } from './assignments.js';
import { blockIn } from './frames.js';
import { itemsOf } from './lists.js';
import { matchesLabels } from './patterns.js';
import type { Runner } from './runner.js';
import { IN_CATCH, is, type Frame, type Jump, type Value } from './values.js';

type Branch = (frame: Frame) => Promise<Value>;

/** Follows statements, and the code inside whatever has no value that the source decides. */
export async function execute(runner: Runner, code: SyntaxNode, frame: Frame, expected = ''): Promise<Value> {
  const { flow } = frame;
  if (code.kind === 'choice') return choose(runner, code, frame, expected);
  if (code.kind === 'declare') {
    declare(code, code.value && (await runner.evaluate(code.value, frame, typeText(code.type))), frame);
  } else if (code.kind === 'return') {
    frame.returned.push(code.value && (await runner.evaluate(code.value, frame, frame.returnType)));
    flow.jump ??= runner.framework?.request?.refuses(code, frame) ? 'throw' : 'return';
  } else if (code.kind === 'each') {
    await loop(runner, code, frame);
  } else if (code.kind === 'block') {
    // A local function can be called above its declaration.
    const functions = code.items.filter((item) => item.kind === 'declare');
    await inTurn(runner, [...functions, ...code.items], blockIn(frame), (item, inner) => runner.evaluate(item, inner));
  } else if (code.kind === 'try') {
    await attempt(runner, code, frame);
  } else if (code.kind === 'other' && /^(?:break|continue);$/.test(code.form)) {
    flow.jump = code.form === 'break;' ? 'break' : 'continue';
  } else if (code.kind !== 'type') {
    await runner.each(childrenOf(code), frame);
    if (code.kind === 'throw') flow.jump = 'throw';
  }
  return undefined;
}

/** Runs one step after another until one jumps. In a request, the steps after one that may have jumped are conditional. */
async function inTurn<Item>(
  runner: Runner,
  items: readonly Item[],
  frame: Frame,
  step: (item: Item, frame: Frame) => Promise<unknown>,
): Promise<void> {
  const { flow } = frame;
  const before = flow.possibleJumps.size;
  for (const item of items) {
    if (flow.jump) return;
    const mayBeSkipped = runner.framework?.request && flow.possibleJumps.size > before;
    await step(item, mayBeSkipped ? { ...frame, conditions: frame.conditions + 1 } : frame);
  }
}

/** Runs code, and ends there the jumps of one kind that it makes. */
async function stopping(jump: Jump, { flow }: Frame, run: () => Promise<unknown>): Promise<void> {
  const wasPossible = flow.possibleJumps.has(jump);
  await run();
  if (flow.jump === jump) flow.jump = undefined;
  if (!wasPossible) flow.possibleJumps.delete(jump);
}

/** Follows all the branches, of which one runs. There is a value when those that do not throw agree on it. */
export async function anyOf(branches: readonly Branch[], frame: Frame): Promise<Value> {
  const { flow } = frame;
  const [values, jumps]: [Value[], (Jump | undefined)[]] = [[], []];
  for (const branch of branches) {
    const value = await branch(blockIn(frame, 1));
    const { jump } = flow;
    flow.jump = undefined;
    if (jump === 'throw') continue;
    values.push(value);
    jumps.push(jump);
  }
  if (jumps.every((jump) => jump === jumps[0])) flow.jump = jumps.length > 0 ? jumps[0] : 'throw';
  else for (const jump of jumps) if (jump) flow.possibleJumps.add(jump);
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}

const nothing: Branch = () => Promise.resolve(undefined);

/** Only `?:` and a `switch` expression have a value. */
async function choose(runner: Runner, code: Choice, frame: Frame, expected: string): Promise<Value> {
  const { test, branches, form } = code;
  const outcome = test && (await runner.evaluate(test, frame));
  if (form === 'switch') return switchOn(runner, outcome, branches, frame, expected);
  const all = branches.map(
    (branch): Branch =>
      (inner) =>
        runner.evaluate(branch, inner, expected),
  );
  if (form === 'loop') return repeat(code, frame, all[0] ?? nothing);
  if (typeof outcome === 'boolean') return all[outcome ? 0 : 1]?.(frame);
  return anyOf(all.length > 1 && form !== '#if' ? all : [...all, nothing], frame);
}

async function switchOn(
  runner: Runner,
  value: Value,
  branches: readonly SyntaxNode[],
  frame: Frame,
  expected: string,
): Promise<Value> {
  const cases = casesOf(branches);
  const scope = blockIn(frame);
  const possible = new Map<SyntaxNode, Branch>();
  let isCovered = branches[0]?.kind === 'arm';
  for (const { labels, body } of cases) {
    const matches = await matchesLabels(runner, value, labels, scope);
    if (matches === false) continue;
    possible.set(body, async (inner) => {
      let result: Value;
      await stopping('break', inner, async () => (result = await runner.evaluate(body, inner, expected)));
      return result;
    });
    isCovered ||= matches === true;
    if (matches) break;
  }
  const all = [...possible.values(), ...(isCovered ? [] : [nothing])];
  return all.length > 1 ? anyOf(all, scope) : all[0]?.(scope);
}

/** The arms or the sections of a `switch`, with `default` last. Labels that share their statements share a body. */
function casesOf(branches: readonly SyntaxNode[]): { labels: readonly SyntaxNode[]; body: SyntaxNode }[] {
  const sections = branches.flatMap((branch) => (branch.kind === 'other' ? branch.items : [branch]));
  const parts = sections.map((each) => (each.kind === 'arm' ? [...each.tests, each.value] : childrenOf(each)));
  const hasCode = (body: SyntaxNode | undefined): boolean => body?.kind !== 'block' || body.items.length > 0;
  const cases = parts.flatMap((own, at) => {
    const body = parts
      .slice(at)
      .map((each) => each.at(-1))
      .find(hasCode);
    return body ? [{ labels: own.slice(0, -1), body }] : [];
  });
  return [...cases.filter(({ labels }) => labels.length > 0), ...cases.filter(({ labels }) => labels.length === 0)];
}

/** A loop that runs any number of times. What it assigns is not known at the start of a round. */
async function repeat(code: SyntaxNode, frame: Frame, round: Branch): Promise<undefined> {
  for (const each of descendants(code)) {
    if (each.kind === 'assign') forget(each.target, frame);
    else if (each.kind === 'unary' && /\+\+|--/.test(each.operator)) forget(each.operand, frame);
  }
  await stopping('break', frame, () => stopping('continue', frame, () => anyOf([round, nothing], frame)));
  return undefined;
}

async function loop(runner: Runner, { variable, body }: NodeOf<'each'>, frame: Frame): Promise<void> {
  const collection = variable.source && (await runner.evaluate(variable.source, frame));
  const items =
    (is(collection, 'list') ? itemsOf(collection) : undefined) ??
    (await runner.framework?.itemsFor(variable.name, body, frame));
  const round = (item: Value, around: Frame): Promise<Value> => {
    const inner = blockIn(around);
    declare(variable, item, inner);
    return runner.evaluate(body, inner);
  };
  if (!items) return repeat(body, frame, (inner) => round(undefined, inner));
  await stopping('break', frame, () =>
    inTurn(runner, items, frame, (item, inner) => stopping('continue', inner, () => round(item, inner))),
  );
}

async function attempt(runner: Runner, code: Try, frame: Frame): Promise<void> {
  const { flow } = frame;
  await runner.evaluate(code.body, frame);
  const { jump } = flow;
  const possibleJumps = new Set(flow.possibleJumps);
  for (const clause of code.catches) {
    flow.jump = undefined;
    await runner.evaluate(clause, blockIn({ ...frame, branches: [...frame.branches, IN_CATCH] }, 1));
  }
  flow.jump = undefined;
  flow.possibleJumps = possibleJumps;
  if (code.finally) await runner.evaluate(code.finally, frame);
  flow.jump = jump === 'throw' && code.catches.length > 0 ? undefined : jump;
}
