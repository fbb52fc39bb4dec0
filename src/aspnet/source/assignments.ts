import type { Assignment, Declaration, SyntaxNode } from '../../csharp/tree/nodes.js';
import { childrenOf } from '../../csharp/tree/walk.js';
import { frameWith, siteOf } from './frames.js';
import { forgetItems } from './lists.js';
import { operate } from './operators.js';
import type { Runner } from './runner.js';
import { Handle, is, type Frame, type Given, type Site, type Value } from './values.js';

/** Gives a new variable its value, or each variable of `var (a, b)` its part. */
export function declare({ name, items }: Declaration, value: Value, frame: Frame): void {
  frame.variables.set(name, value);
  const parts = is(value, 'instance') && !value.escaped ? value.arguments : [];
  for (const [at, each] of (name === '' && items[0] ? childrenOf(items[0]) : []).entries())
    if (each.kind === 'declare') declare(each, parts[at]?.value, frame);
}

/** False when the code names no variable. */
export function setVariable(target: SyntaxNode, value: Value, frame: Frame): boolean {
  if (target.kind !== 'declare' && (target.kind !== 'name' || target.target)) return false;
  const home = frameWith(target.name, frame);
  if (!home) return false;
  const certain = home.conditions >= frame.conditions || home.variables.get(target.name) === value;
  home.variables.set(target.name, certain ? value : undefined);
  return true;
}

export function forget(target: SyntaxNode, frame: Frame): void {
  setVariable(target, undefined, frame);
}

export async function assign(runner: Runner, code: Assignment, frame: Frame): Promise<Value> {
  const { target, operator } = code;
  const given = await runner.evaluate(code.value, frame);
  const earlier = operator === '??=' ? await runner.evaluate(target, frame) : undefined;
  const value = operator === '=' ? given : operate('??', [earlier, given]);
  await store(runner, target, { value, code: code.value }, siteOf(code, frame), frame);
  return value;
}

async function store(runner: Runner, target: SyntaxNode, given: Given, site: Site, frame: Frame): Promise<void> {
  const { value } = given;
  if (target.kind === 'tuple') {
    const parts = is(value, 'instance') && value.type === '()' ? value.arguments : [];
    for (const [at, each] of target.items.entries())
      await store(runner, each.value, parts[at] ?? { value: undefined }, site, frame);
  }
  if (setVariable(target, value, frame) || (target.kind !== 'name' && target.kind !== 'index')) return;

  const owner = target.target ? await runner.evaluate(target.target, frame) : frame.self;
  if (target.kind === 'index') {
    const [key] = await runner.arguments(target.arguments, frame);
    if (owner instanceof Handle) owner.setItem?.(key?.value, given, site);
    else if (is(owner, 'list')) forgetItems(owner);
  } else if (owner instanceof Handle) owner.set?.(target.name, value, site);
  else await runner.members.set(owner, target.name, value, frame);
}
