import type { Method } from '../../csharp/expressions.js';
import type { ParameterFacts } from '../../csharp/facts.js';
import type { Member, Type } from '../../symbols/types.js';
import { frameAt, frameWith } from './frames.js';
import type { OwnedMember, Compilation } from '../../symbols/compilation.js';
import { argument, Handle, is, type Frame, type Given, type Instance, type Value } from './values.js';

/** What `Members` needs from the evaluator. */
export interface Runner {
  readonly compilation: Compilation;
  constant(code: string, frame: Frame, expected?: string): Promise<Value>;
  run(routine: Method, given: readonly Given[], frame: Frame, parameters?: readonly ParameterFacts[]): Promise<Value>;
}

/** Gives names, fields and properties their values. */
export class Members {
  private readonly statics = new Map<Member, Value>();

  constructor(private readonly evaluator: Runner) {}

  /** A name with nothing before it. */
  async named(name: string, frame: Frame): Promise<Value> {
    if (name === 'this') return frame.self;
    const home = frameWith(name, frame);
    if (home) return home.variables.get(name);
    if (frame.self?.fields.has(name)) return frame.self.fields.get(name);
    const found = await this.evaluator.compilation.membersInScope(name, frame);
    return found.length > 0 ? this.valueOf(found, frame, frame.self) : { kind: 'symbol', name };
  }

  async of(target: Value, name: string, frame: Frame): Promise<Value> {
    if (target instanceof Handle) return target.get?.(name);
    if (is(target, 'symbol') && /^(?:System\.)?string$/i.test(target.name) && name === 'Empty') return '';
    const self = is(target, 'instance') ? target : undefined;
    const type = await this.typeBehind(target, frame);
    if (self?.fields.has(name)) return self.fields.get(name);
    const found = type && type.kind !== 'enum' ? await this.evaluator.compilation.members(type, name) : [];
    if (found.length > 0) return this.valueOf(found, frame, self);
    return is(target, 'symbol') ? { kind: 'symbol', name: `${target.name}.${name}` } : undefined;
  }

  async set(owner: Value, name: string, value: Value, frame: Frame): Promise<void> {
    if (is(owner, 'instance')) {
      owner.fields.set(name, value);
      return;
    }
    const { compilation } = this.evaluator;
    const type = await this.typeBehind(owner, frame);
    const [found] = type
      ? await compilation.members(type, name)
      : owner
        ? []
        : await compilation.membersInScope(name, frame);
    if (found) this.statics.set(found.member, value);
  }

  /** The source's type that a symbol names or an object has. An object is constructed when it is first looked into. */
  async typeBehind(target: Value, frame: Frame): Promise<Type | undefined> {
    const { compilation } = this.evaluator;
    if (is(target, 'symbol')) return compilation.resolve(target.name, frame);
    if (!is(target, 'instance')) return undefined;
    const type = await compilation.resolve(target.type, target.origin);
    if (type && !target.constructed) await this.construct(target, type, frame);
    return type;
  }

  private async construct(self: Instance, type: Type, caller: Frame): Promise<void> {
    self.constructed = true;
    const initialised = [...self.fields];
    for (const owner of (await this.evaluator.compilation.baseClasses(type)).types.toReversed()) {
      const constructors = [...owner.members.values()].filter(({ key }) => key.startsWith('.ctor'));
      const chosen =
        constructors.find(({ parameters }) => parameters.length === self.arguments.length) ?? constructors[0];
      if (!chosen) continue;
      // A base gets the same arguments only when the type hands on exactly its own parameters.
      if (owner !== type && !handsOn(type)) continue;
      const routine = chosen.positional ? undefined : await this.evaluator.compilation.routine(chosen);
      if (routine) {
        await this.evaluator.run(routine, self.arguments, {
          ...frameAt({ path: chosen.path, type: owner }, caller),
          self,
        });
      } else {
        chosen.parameters.forEach(({ name }, at) => self.fields.set(name, argument(self.arguments, at, name)?.value));
      }
    }
    for (const [name, value] of initialised) self.fields.set(name, value);
  }

  private async valueOf(found: readonly OwnedMember[], caller: Frame, self?: Instance): Promise<Value> {
    const [first] = found;
    if (!first || first.member.kind === 'method') return { kind: 'methods', overloads: found, self };
    const { member, type } = first;
    if (this.statics.has(member)) return this.statics.get(member);
    const frame = { ...frameAt({ path: member.path, type }, caller), self };
    const routine = await this.evaluator.compilation.routine(member);
    if (routine) return this.evaluator.run(routine, [], frame);
    const shared = member.modifiers.some((word) => word === 'const' || word === 'static');
    // Options classes give defaults that configuration then replaces.
    const replaceable = !shared && member.accessors.some((accessor) => /^(?:set|init)$/.test(accessor));
    const value =
      member.value && !replaceable ? await this.evaluator.constant(member.value, frame, member.type) : undefined;
    if (shared) this.statics.set(member, value);
    return value;
  }
}

function handsOn(type: Type): boolean {
  return [...type.members.values()].some(
    ({ kind, parameters, body }) =>
      kind === 'constructor' &&
      body.replace(/^:base/, '').startsWith(`(${parameters.map(({ name }) => name).join(', ')})`),
  );
}
