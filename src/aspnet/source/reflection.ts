import { isAssignable } from './inheritance.js';
import type { Members } from './members.js';
import {
  flatten,
  instanceOf,
  is,
  reflectedType,
  textOf,
  UNHANDLED,
  type Call,
  type Frame,
  type Outcome,
  type Value,
} from './values.js';

const CREATES = /^(?:CreateInstance|Get(?:Required)?Service(?:OrCreateInstance)?)$/;

/** A method of `System.Type`, `Activator` or the service provider, when it is about a type of the source. */
export async function reflect(members: Members, target: Value, call: Call, frame: Frame): Promise<Outcome> {
  const { name, values } = call;
  if (CREATES.test(name)) {
    const named = values.find((value) => is(value, 'symbol') && value.reflected);
    const type = await members.typeBehind(named ?? members.typeNamed(call.typeArguments[0] ?? '', frame), frame);
    if (type?.kind !== 'class' || type.modifiers.includes('abstract')) return UNHANDLED;
    // The container may hand out an object that other code has set up.
    return { ...instanceOf(type), escaped: name !== 'CreateInstance' };
  }
  if (is(target, 'member-info')) {
    const self = is(values[0], 'instance') ? values[0] : undefined;
    await members.typeBehind(self, frame);
    const member = await members.valueOf(target.overloads, frame, self);
    if (name === 'Invoke') await call.invoke(member, ...flatten(values.slice(1)));
    return name === 'GetValue' ? member : undefined;
  }
  const reflects = is(target, 'symbol') ? target.reflected : name === 'GetType';
  const type = reflects ? await members.typeBehind(target, frame) : undefined;
  if (!type) return UNHANDLED;
  if (name === 'GetType') return reflectedType(type);
  const member = /^Get(?:Method|Property|Field)$/.test(name) ? textOf(values[0]) : undefined;
  if (member !== undefined) {
    const overloads = await members.compilation.members(type, member);
    return overloads.length > 0 ? { kind: 'member-info', overloads } : null;
  }
  if (!/^Is(?:SubclassOf|Assignable(?:From|To))$/.test(name)) return UNHANDLED;
  const other = await members.typeBehind(values[0], frame);
  const [derived, base] = name === 'IsAssignableFrom' ? [other, type] : [type, other];
  return base && derived && isAssignable(members.compilation, derived, base);
}
