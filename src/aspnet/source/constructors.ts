import type { Method } from '../../csharp/expressions.js';
import type { Member, Type } from '../../symbols/types.js';
import { expressionOf, methodOf } from './bodies.js';
import { frameAt } from './frames.js';
import type { Runner } from './runner.js';
import type { Frame, Given, Instance } from './values.js';

/** Runs the constructors of an object, its base classes' first. What its initialiser sets comes last. */
export async function construct(runner: Runner, self: Instance, type: Type, caller: Frame): Promise<void> {
  self.constructed = true;
  const initialised = [...self.fields];
  const { types } = await runner.compilation.baseClasses(type);
  const entered = new Set<Member>();

  const run = async (level: number, given: readonly Given[]): Promise<void> => {
    const owner = types[level];
    if (!owner) {
      self.baseArguments = given;
      return;
    }
    const member = constructorFor(owner, given, entered);
    if (!member) return run(level + 1, []);
    entered.add(member);
    const frame = { ...frameAt({ path: member.path, type: owner }, caller), self };
    await runner.bind(member.parameters, given, frame);
    const method = await methodOf(runner.compilation, member);
    // The parameters of a primary constructor are in scope in all the members.
    if (member.positional) for (const [name, value] of frame.variables) self.fields.set(name, value);
    const initializer = member.positional ? await primaryInitializer(runner, member) : method?.initializer;
    const passed = await runner.arguments(initializer?.arguments ?? [], frame);
    await run(initializer?.target === 'this' ? level : level + 1, passed);
    if (method) await runner.evaluate(method.body, frame);
  };
  await run(0, self.arguments);
  for (const [name, value] of initialised) self.fields.set(name, value);
}

function constructorFor(type: Type, given: readonly Given[], entered: ReadonlySet<Member>): Member | undefined {
  const all = [...type.members.values()].filter(
    (member) => member.kind === 'constructor' && !member.modifiers.includes('static') && !entered.has(member),
  );
  const takesText = ({ parameters }: Member): boolean =>
    given.every(
      ({ name, value }, at) =>
        name ||
        value === undefined ||
        value === null ||
        (typeof value === 'string') === /^string/i.test(parameters[at]?.type ?? ''),
    );
  const exact = all.filter(({ parameters }) => parameters.length === given.length);
  return exact.find(takesText) ?? exact[0] ?? all.find(({ parameters }) => parameters.length > given.length) ?? all[0];
}

async function primaryInitializer({ compilation }: Runner, { body }: Member): Promise<Method['initializer']> {
  const call = body ? await expressionOf(compilation, `Base${body}`) : undefined;
  return call?.kind === 'call' ? { target: 'base', arguments: call.arguments } : undefined;
}
