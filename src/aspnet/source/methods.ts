import type { MemberFacts } from '../../csharp/facts.js';
import { typeParameterNames } from '../../csharp/generics.js';
import type { OwnedMember } from '../../symbols/compilation.js';
import { methodOf } from './bodies.js';
import { frameAt } from './frames.js';
import { forgetItems } from './lists.js';
import type { Members } from './members.js';
import { choose } from './overloads.js';
import type { Runner } from './runner.js';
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

/** What following a call needs from the evaluator. */
export interface Caller extends Runner {
  readonly members: Members;
  readonly active: Set<MemberFacts>;
  exhausted: boolean;
}

/** Runs a lambda or a method group. */
export async function invoke(evaluator: Caller, callee: Value, call: Call, caller: Frame): Promise<Outcome> {
  if (is(callee, 'closure')) {
    const { self, calledAt } = callee.frame;
    const frame = { ...frameAt(callee.frame, caller), parent: callee.frame, self, calledAt };
    return evaluator.run(callee.method, call.arguments, frame);
  }
  if (callee instanceof Handle && evaluator.framework?.request) return callee.call({ ...call, name: 'Invoke' });
  if (!is(callee, 'methods')) return UNHANDLED;
  const chosen = await choose(evaluator.compilation, callee.overloads, call.arguments, caller);
  return chosen ? enter(evaluator, chosen, call.arguments, caller, { call, self: callee.self }) : UNHANDLED;
}

/** Runs a method of the source. `call` has its type arguments as the caller writes them. */
export async function enter(
  evaluator: Caller,
  { member, type }: OwnedMember,
  given: readonly Given[],
  caller: Frame,
  { call, self }: { readonly call?: Call; readonly self?: Instance } = {},
): Promise<Value> {
  const values = [self, ...given.map(({ value }) => value)];
  const handles = values.some((value) => holdsHandle(value));
  const recursive = evaluator.active.has(member);
  const request = evaluator.framework?.request;
  const matters =
    handles ||
    (request
      ? values.some((value) => is(value, 'closure') || is(value, 'methods')) || request.needs(member)
      : USEFUL_RESULT.test(member.type) || BUILDS_HOST.test(member.body) || type === caller.type);
  const method = matters && !recursive ? await methodOf(evaluator.compilation, member) : undefined;
  if (!method) {
    evaluator.exhausted ||= handles && (recursive || member.body !== '');
    for (const value of values) {
      if (is(value, 'instance')) value.escaped = true;
      else if (request && is(value, 'list')) forgetItems(value);
    }
    return undefined;
  }
  const frame = { ...frameAt({ path: member.path, type }, caller), self, calledAt: call };
  const typeParameters = typeParameterNames(member);
  for (const [at, name] of typeParameters.entries()) {
    const written = call?.typeArguments[at];
    if (written) frame.variables.set(name, evaluator.members.typeNamed(written, caller));
  }
  evaluator.active.add(member);
  const result = await evaluator.run(method, given, frame, member.parameters);
  evaluator.active.delete(member);
  return result;
}
