import type { Member, Type } from '../../symbols/types.js';
import { methodOf } from './bodies.js';
import { frameAt } from './frames.js';
import { bestFor } from './overloads.js';
import type { Runner } from './runner.js';
import type { Frame, Given, Instance } from './values.js';

/** Runs the constructors of an object, its base classes' first. What its initialiser sets comes last. */
export async function construct(runner: Runner, self: Instance, type: Type, caller: Frame): Promise<void> {
  self.constructed = true;
  self.conditions = caller.conditions;
  const initialised = [...self.fields];
  const { types } = await runner.compilation.baseClasses(type);
  const entered = new Set<Member>();

  const run = async (level: number, given: readonly Given[]): Promise<void> => {
    const owner = types[level];
    if (!owner) {
      self.baseArguments = given;
      return;
    }
    const overloads = [...owner.members.values()]
      .filter((each) => each.kind === 'constructor' && !each.modifiers.includes('static') && !entered.has(each))
      .map((each) => ({ type: owner, member: each }));
    const member = ((await bestFor(runner.compilation, overloads, given))[0] ?? overloads[0])?.member;
    if (!member) return run(level + 1, []);
    entered.add(member);
    const frame = { ...frameAt({ path: member.path, type: owner }, caller), self };
    await runner.bind(member.parameters, given, frame);
    const method = await methodOf(runner.compilation, member);
    // The parameters of a primary constructor are in scope in all the members.
    if (member.positional) for (const [name, value] of frame.variables) self.fields.set(name, value);
    const initializer = method?.initializer;
    const passed = await runner.arguments(initializer?.arguments ?? [], frame);
    await run(initializer?.name === 'this' ? level : level + 1, passed);
    if (method) await runner.evaluate(method.body, frame);
  };
  await run(0, self.arguments);
  for (const [name, value] of initialised) self.fields.set(name, value);
}
