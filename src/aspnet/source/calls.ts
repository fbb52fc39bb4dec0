import { simpleName, splitType, type Argument, type Expression, type Invocation } from '../../csharp/expressions.js';
import type { MemberFacts } from '../../csharp/facts.js';
import { frameAt, frameWith, siteOf } from './frames.js';
import type { Members, Runner } from './members.js';
import type { Origin, OwnedMember } from '../../symbols/compilation.js';
import {
  Handle,
  holdsHandle,
  is,
  UNHANDLED,
  type Call,
  type Frame,
  type Given,
  type Instance,
  type Outcome,
  type Value,
} from './values.js';

// A method that is given nothing of the framework's is entered only if its result or its body can matter.
const USEFUL_RESULT = /^string\b|Builder|Application|Host|ApiVersion|^Date|Action</;
const BUILDS_HOST = /\b(?:WebApplication|(?:Web)?Host)\.Create|\bUseStartup\b|HostBuilder\b/;
const INSPECTS_ONLY = /^(?:ThrowIfNull|NotNull|Null|WriteLine|Log\w*)$/;

/** What following a call needs from the evaluator. */
export interface Caller extends Runner {
  readonly members: Members;
  readonly active: Set<MemberFacts>;
  readonly foreign?: (call: Call, target: Value) => Promise<Value>;
  exhausted: boolean;
  evaluate(code: Expression, frame: Frame): Promise<Value>;
  arguments(list: readonly Argument[], frame: Frame): Promise<Given[]>;
}

/** Follows one call: into a framework object, a lambda, or a method of the source. */
export async function callIn(evaluator: Caller, code: Invocation, frame: Frame): Promise<Value> {
  const { name, typeArguments } = code;
  if (name === 'nameof' && !code.target) {
    const named = code.arguments[0]?.value;
    return named?.kind === 'name' ? named.name : undefined;
  }
  const target = code.target && (await evaluator.evaluate(code.target, frame));
  const given = await evaluator.arguments(code.arguments, frame);
  const call: Call = {
    ...siteOf(code, frame),
    name,
    typeArguments,
    arguments: given,
    values: given.map(({ value }) => value),
    invoke: async (callback, ...values) =>
      (await invoke(
        evaluator,
        callback,
        values.map((value) => ({ value })),
        frame,
      )) !== UNHANDLED,
  };
  if (typeof target === 'string') return stringMethod(target, call);
  if (is(target, 'list') && /^(?:Add|Insert|Remove|Clear)/.test(name) && code.target?.kind === 'name')
    frameWith(code.target.name, frame)?.variables.set(code.target.name, undefined);

  if (evaluator.foreign) {
    const result =
      target instanceof Handle
        ? await callHandle(evaluator, target, call, frame)
        : await callSource(evaluator, code, target, given, frame);
    if (result !== UNHANDLED) return result;
    const told = await evaluator.foreign(call, target);
    if (told !== undefined) return told;
    // As in `modules.ForEach(module => module.Map(app))`: the lambda may run any number of times.
    for (const value of target instanceof Handle ? [] : call.values) {
      if (is(value, 'closure')) await invoke(evaluator, value, [], { ...frame, conditions: frame.conditions + 1 });
    }
  }
  for (const value of INSPECTS_ONLY.test(name) ? [] : call.values) if (value instanceof Handle) value.escape(call);
  if (target instanceof Handle) return target.escape(call);
  return is(target, 'symbol')
    ? { kind: 'result', name: `${simpleName(target.name)}.${name}`, arguments: given }
    : undefined;
}

/** Teams name their own extension methods after the framework's, so one that fits the arguments comes first. */
async function callHandle(evaluator: Caller, target: Handle, call: Call, frame: Frame): Promise<Outcome> {
  const given = [{ value: target }, ...call.arguments];
  const extensions = (await evaluator.compilation.extensionMethods(call.name)).filter(
    ({ member }) => !evaluator.active.has(member),
  );
  const chosen = await choose(evaluator, extensions, given, frame);
  if (chosen && (await accepts(evaluator, chosen, given))) return enter(evaluator, chosen, given, frame);
  const known = await target.call(call);
  return known === UNHANDLED && chosen ? enter(evaluator, chosen, given, frame) : known;
}

function stringMethod(text: string, { name, values }: Call): Value {
  if (values.length > 0) return undefined;
  return /^ToLower/.test(name) ? text.toLowerCase() : /^ToUpper/.test(name) ? text.toUpperCase() : undefined;
}

async function callSource(
  evaluator: Caller,
  { name, target: written }: Invocation,
  target: Value,
  given: readonly Given[],
  frame: Frame,
): Promise<Outcome> {
  if (name === 'Invoke') return invoke(evaluator, target, given, frame);
  const callee = written ? await evaluator.members.of(target, name, frame) : await evaluator.members.named(name, frame);
  const result = await invoke(evaluator, callee, given, frame);
  if (result !== UNHANDLED || !holdsHandle(target)) return result;
  const extensions = await evaluator.compilation.extensionMethods(name);
  const all = [{ value: target }, ...given];
  const chosen = await choose(evaluator, extensions, all, frame);
  return chosen ? enter(evaluator, chosen, all, frame) : UNHANDLED;
}

async function invoke(evaluator: Caller, callee: Value, given: readonly Given[], caller: Frame): Promise<Outcome> {
  if (is(callee, 'closure')) {
    const frame = { ...frameAt(callee.frame, caller), parent: callee.frame, self: callee.frame.self };
    return evaluator.run(callee.routine, given, frame);
  }
  const chosen = is(callee, 'methods') ? await choose(evaluator, callee.overloads, given, caller) : undefined;
  return chosen && is(callee, 'methods') ? enter(evaluator, chosen, given, caller, callee.self) : UNHANDLED;
}

export async function enter(
  evaluator: Caller,
  { member, type }: OwnedMember,
  given: readonly Given[],
  caller: Frame,
  self?: Instance,
): Promise<Value> {
  const handles = [self, ...given.map(({ value }) => value)].some((value) => holdsHandle(value));
  if (evaluator.active.has(member)) {
    evaluator.exhausted ||= handles;
    return undefined;
  }
  const matters = handles || USEFUL_RESULT.test(member.type) || BUILDS_HOST.test(member.body) || type === caller.type;
  const routine = matters ? await evaluator.compilation.routine(member) : undefined;
  const frame = { ...frameAt({ path: member.path, type }, caller), self };
  if (!routine) return undefined;
  evaluator.active.add(member);
  const result = await evaluator.run(routine, given, frame, member.parameters);
  evaluator.active.delete(member);
  return result;
}

/** The overload that takes these arguments. Undefined when there is none, or no telling which. */
async function choose(
  evaluator: Caller,
  overloads: readonly OwnedMember[],
  given: readonly Given[],
  caller: Frame,
): Promise<OwnedMember | undefined> {
  let fitting = overloads.filter(({ member: { parameters, body } }) => {
    const needed = parameters.filter((each) => !each.defaultValue && !each.modifiers.includes('params')).length;
    const most = parameters.at(-1)?.modifiers.includes('params') ? Infinity : parameters.length;
    return body !== '' && given.length >= needed && given.length <= most;
  });
  const { snapshot } = evaluator.compilation;
  const { usings } = await snapshot.csharp(caller.path);
  const tests: ((each: OwnedMember) => boolean | Promise<boolean>)[] = [
    (each) => accepts(evaluator, each, given),
    ({ member }) => member.parameters.length === given.length,
    ({ type }) => usings.includes(type.parts[0].facts.namespace),
    ({ member }) => snapshot.projectOf(member.path) === snapshot.projectOf(caller.path),
  ];
  for (const test of tests) {
    if (fitting.length < 2) break;
    const passed = await Promise.all(fitting.map(async (each) => test(each)));
    if (passed.includes(true)) fitting = fitting.filter((_, at) => passed[at]);
  }
  // An override comes before the method that it replaces.
  const [first] = fitting;
  return fitting.length === 1 || first?.member.modifiers.includes('override') ? first : undefined;
}

async function accepts(
  { compilation }: Caller,
  { member, type }: OwnedMember,
  given: readonly Given[],
): Promise<boolean> {
  const identity = async (written: string, origin: Origin): Promise<string> => {
    const names = [written, ...splitType(written).arguments];
    const types = await Promise.all(names.map((name) => compilation.resolve(name, origin)));
    return names.map((name, at) => types[at]?.fullName ?? simpleName(name)).join();
  };
  const fits = given.map(async ({ value, name }, at) => {
    const wanted = member.parameters[at]?.type;
    if (name || !wanted) return true;
    if (value instanceof Handle) return value.types.test(simpleName(wanted));
    if (typeof value === 'string') return wanted.startsWith('string');
    if (is(value, 'closure') || is(value, 'methods')) return /Action|Func|Delegate/.test(wanted);
    if (!is(value, 'instance')) return true;
    return (await identity(value.type, value.origin)) === (await identity(wanted, { path: member.path, type }));
  });
  return !(await Promise.all(fits)).includes(false);
}
