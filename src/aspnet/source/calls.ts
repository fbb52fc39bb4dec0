import { simpleName } from '../../csharp/type-names.js';
import type { Invocation } from '../../csharp/tree/nodes.js';
import { isWord, typeText } from '../../csharp/tree/walk.js';
import { constantValue, NO_NAMES } from '../../symbols/constant-values.js';
import { blockIn, siteOf } from './frames.js';
import { libraryMethod } from './library.js';
import { forgetItems, itemsOf, listMethod } from './lists.js';
import { enter, invoke, type Caller } from './methods.js';
import { valueOfConstant } from './operators.js';
import { choose } from './overloads.js';
import { reflect } from './reflection.js';
import {
  Handle,
  holdsHandle,
  is,
  UNHANDLED,
  type Call,
  type Frame,
  type Given,
  type Outcome,
  type Value,
} from './values.js';

const INSPECTS_ONLY = /^(?:ThrowIfNull|NotNull|Null|WriteLine|Log\w*)$/;

/** Follows one call: into a framework object, a lambda, or a method of the source. */
export async function callIn(evaluator: Caller, code: Invocation, frame: Frame): Promise<Value> {
  const { name } = code;
  const constant = constantValue(code, NO_NAMES);
  if (constant) return valueOfConstant(constant);
  const target = code.target && (await evaluator.evaluate(code.target, frame));
  if (target === null) return null;
  const given = await evaluator.arguments(code.arguments, frame);
  const call = callAt(evaluator, { ...code, typeArguments: code.typeArguments.map(typeText) }, given, frame);
  const known = libraryMethod(target, call);
  if (known !== UNHANDLED) return known;

  const result = evaluator.framework ? await follow(evaluator, code, target, call, frame) : UNHANDLED;
  if (result !== UNHANDLED) return result;
  for (const value of INSPECTS_ONLY.test(name) ? [] : call.values) escape(value, call);
  if (target instanceof Handle) return target.escape(call);
  return is(target, 'symbol')
    ? { kind: 'result', name: `${simpleName(target.name)}.${name}`, arguments: given }
    : undefined;
}

export function callAt(
  evaluator: Caller,
  code: Pick<Call, 'name' | 'typeArguments' | 'span'>,
  given: readonly Given[],
  frame: Frame,
): Call {
  const run = (callback: Value, values: Value[]): Promise<Outcome> =>
    invoke(
      evaluator,
      callback,
      { ...call, typeArguments: [], arguments: values.map((value) => ({ value })), values },
      frame,
    );
  const call: Call = {
    ...siteOf(code, frame),
    name: code.name,
    typeArguments: code.typeArguments.map((each) => evaluator.members.typeNamed(each, frame).name),
    arguments: given,
    values: given.map(({ value }) => value),
    invoke: async (callback, ...values) => (await run(callback, values)) !== UNHANDLED,
    resultOf: (callback, ...values) =>
      run(callback, values).then((result) => (result === UNHANDLED ? undefined : result)),
  };
  return call;
}

function escape(value: Value, call: Call): void {
  if (value instanceof Handle) value.escape(call);
  else if (is(value, 'instance')) value.escaped = true;
  else if (is(value, 'list') && value.isDictionary) forgetItems(value);
}

async function follow(evaluator: Caller, code: Invocation, target: Value, call: Call, frame: Frame): Promise<Outcome> {
  const { members, framework } = evaluator;
  const written = { ...call, typeArguments: code.typeArguments.map(typeText) };
  let result =
    target instanceof Handle
      ? await callHandle(evaluator, target, call, written, frame)
      : await callSource(evaluator, code, target, written, frame);
  const self = !code.target || isWord(code.target, 'base') ? frame.self : target;
  if (result === UNHANDLED && is(self, 'instance') && self.base) result = await self.base.call(call);
  if (result === UNHANDLED) result = await reflect(members, code.target ? target : self, written, frame);
  if (result === UNHANDLED && framework) result = await framework.call(call, target);
  if (result !== UNHANDLED || target instanceof Handle) return result;

  const callbacks = call.values.filter((value) => is(value, 'closure'));
  const apply = async (callback: Value, value: Value, around = frame): Promise<Value> => {
    const returned = await invoke(evaluator, callback, { ...call, arguments: [{ value }] }, around);
    return returned === UNHANDLED ? undefined : returned;
  };
  if (is(target, 'list') && itemsOf(target) && call.values.length === callbacks.length) {
    const [lambda] = callbacks;
    result = await listMethod(target, call.name, lambda && ((item) => apply(lambda, item)));
    if (result !== UNHANDLED) return result;
  }
  // As in `modules.ForEach(module => module.Map(app))`: the lambda may run any number of times.
  for (const callback of callbacks) {
    const { parameters, body } = callback.method;
    const items = await framework?.itemsFor(parameters[0]?.name ?? '', body, frame);
    const around = items ? frame : blockIn(frame, 1);
    for (const value of items ?? [undefined]) await apply(callback, value, around);
  }
  return UNHANDLED;
}

function withReceiver(target: Value, call: Call): Call {
  return { ...call, arguments: [{ value: target }, ...call.arguments] };
}

/** Teams name their own extension methods after the framework's, so one that fits the arguments comes first. */
async function callHandle(
  evaluator: Caller,
  target: Handle,
  call: Call,
  written: Call,
  frame: Frame,
): Promise<Outcome> {
  const { compilation, active } = evaluator;
  const extended = withReceiver(target, written);
  const extensions = (await compilation.extensionMethods(call.name)).filter(({ member }) => !active.has(member));
  const chosen = await choose(compilation, extensions, extended.arguments, frame);
  const known = chosen?.fits ? UNHANDLED : await target.call(call);
  return known === UNHANDLED && chosen
    ? enter(evaluator, chosen, extended.arguments, frame, { call: extended })
    : known;
}

async function callSource(
  evaluator: Caller,
  code: Invocation,
  target: Value,
  call: Call,
  frame: Frame,
): Promise<Outcome> {
  const { members, compilation } = evaluator;
  const { name, target: written } = code;
  if (name === 'Invoke') return invoke(evaluator, target, call, frame);
  const callee = !written
    ? await members.named(name, frame)
    : await (isWord(written, 'base') ? members.inherited(name, frame) : members.of(target, name, frame));
  const result = await invoke(evaluator, callee, call, frame);
  const passesHandle = call.values.some((value) => value instanceof Handle);
  const mayExtend = evaluator.framework?.request
    ? written && (passesHandle || (target !== undefined && !is(target, 'symbol')))
    : holdsHandle(target) || (is(target, 'instance') && passesHandle);
  if (result !== UNHANDLED || !mayExtend) return result;
  const extended = withReceiver(target, call);
  const chosen = await choose(compilation, await compilation.extensionMethods(name), extended.arguments, frame);
  return chosen ? enter(evaluator, chosen, extended.arguments, frame, { call: extended }) : UNHANDLED;
}
