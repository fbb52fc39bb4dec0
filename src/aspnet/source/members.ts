import type { Compilation, OwnedMember } from '../../symbols/compilation.js';
import type { Member, Type } from '../../symbols/types.js';
import { methodOf } from './bodies.js';
import { construct } from './constructors.js';
import { frameAt, frameWith } from './frames.js';
import { interfaceDefaults } from './inheritance.js';
import { libraryProperty } from './library.js';
import type { Runner } from './runner.js';
import { Handle, is, UNHANDLED, type Frame, type Instance, type NamedSymbol, type Value } from './values.js';

const OVERRIDABLE = /^(?:virtual|abstract|override)$/;

function isSettable({ kind, modifiers, accessors }: Member): boolean {
  return kind === 'field'
    ? modifiers.includes('public') && !modifiers.includes('readonly')
    : accessors.some((accessor) => /^(?:set|init)$/.test(accessor));
}

/** What a field or a property holds until it is set. */
function defaultOf({ type, modifiers }: Member): Value {
  if (modifiers.includes('abstract')) return undefined;
  return type === 'bool' ? false : type === 'string' || type.endsWith('?') ? null : undefined;
}

/** Gives names, fields and properties their values. */
export class Members {
  readonly compilation: Compilation;

  constructor(
    private readonly evaluator: Runner,
    readonly statics: Map<Member, Value>,
  ) {
    this.compilation = evaluator.compilation;
  }

  /** A name with nothing before it. */
  async named(name: string, frame: Frame): Promise<Value> {
    const { self } = frame;
    if (name === 'this') return self;
    const home = frameWith(name, frame);
    if (home) return home.variables.get(name);
    if (self?.fields.has(name)) return self.fields.get(name);
    const found = await this.compilation.membersInScope(name, frame);
    if (found.length === 0) return self?.base?.get?.(name) ?? { kind: 'symbol', name };
    const overridable =
      self &&
      found.some(
        ({ type, member }) => type.kind === 'interface' || member.modifiers.some((word) => OVERRIDABLE.test(word)),
      );
    return overridable ? this.of(self, name, frame) : this.valueOf(found, frame, self);
  }

  /** `base.Name`. */
  async inherited(name: string, frame: Frame): Promise<Value> {
    const [, base] = frame.type ? (await this.compilation.baseClasses(frame.type)).types : [];
    const found = base ? await this.compilation.members(base, name) : [];
    return found.length > 0 ? this.valueOf(found, frame, frame.self) : undefined;
  }

  /** A type as code writes it, or the argument of the type parameter of that name. */
  typeNamed(name: string, frame: Frame): NamedSymbol {
    const bound = frameWith(name, frame)?.variables.get(name);
    return is(bound, 'symbol') ? bound : { kind: 'symbol', name, origin: frame };
  }

  async of(target: Value, name: string, frame: Frame): Promise<Value> {
    if (target instanceof Handle) return target.get?.(name);
    if (target === undefined) return this.evaluator.framework?.request?.property(name);
    if (is(target, 'symbol') && target.reflected) return this.ofSystemType(target, name, frame);
    const known = libraryProperty(target, name);
    if (known !== UNHANDLED) return known;
    const self = is(target, 'instance') ? target : undefined;
    const type = await this.typeBehind(target, frame);
    const found = type && type.kind !== 'enum' ? await this.compilation.members(type, name) : [];
    if (self?.escaped && found[0] && isSettable(found[0].member)) return undefined;
    if (self?.fields.has(name)) return self.fields.get(name);
    const members = self && type && found.length === 0 ? await interfaceDefaults(this.compilation, type, name) : found;
    if (members.length > 0) return this.valueOf(members, frame, self);
    return is(target, 'symbol') ? { kind: 'symbol', name: `${target.name}.${name}` } : self?.base?.get?.(name);
  }

  async set(owner: Value, name: string, assigned: Value, frame: Frame): Promise<void> {
    const type = await this.typeBehind(owner, frame);
    const value = frame.conditions > ((is(owner, 'instance') && owner.conditions) || 0) ? undefined : assigned;
    if (is(owner, 'instance')) {
      owner.fields.set(name, value);
      return;
    }
    const [found] = type
      ? await this.compilation.members(type, name)
      : owner
        ? []
        : await this.compilation.membersInScope(name, frame);
    if (found) this.statics.set(found.member, value);
  }

  /** The source's type that a symbol names or an object has. An object is constructed when it is first looked into. */
  async typeBehind(target: Value, frame: Frame): Promise<Type | undefined> {
    const { compilation } = this;
    if (is(target, 'symbol')) return target.resolved ?? compilation.resolve(target.name, target.origin ?? frame);
    if (!is(target, 'instance')) return undefined;
    const type = target.resolved ?? (await compilation.resolve(target.type, target.origin));
    if (type && !target.constructed) await construct(this.evaluator, target, type, frame);
    return type;
  }

  async valueOf(found: readonly OwnedMember[], caller: Frame, self?: Instance): Promise<Value> {
    const [first] = found;
    if (!first || first.member.kind === 'method') return { kind: 'methods', overloads: found, self };
    const { member, type } = first;
    if (this.statics.has(member)) return this.statics.get(member);
    const frame = { ...frameAt({ path: member.path, type }, caller), self };
    const getter = await methodOf(this.compilation, member);
    if (getter) return this.evaluator.run(getter, [], { ...frame, returnType: member.type });
    const shared = member.modifiers.some((word) => word === 'const' || word === 'static');
    const followed = self?.constructed && !self.escaped;
    // Options classes give defaults that configuration then replaces.
    if (!shared && !followed && isSettable(member)) return undefined;
    if (!member.value) {
      // Start-up code hands its objects to binders of configuration in ways that are not all seen.
      if (followed && !shared && this.evaluator.framework?.request) return defaultOf(member);
      const unset = followed && !shared && !isSettable(member) && member.kind === 'property';
      return unset && !member.body && !member.modifiers.includes('abstract') && member.type.endsWith('?')
        ? null
        : undefined;
    }
    const value = await this.evaluator.constant(member.value, frame, member.type);
    const fixed = member.modifiers.some((word) => word === 'const' || word === 'readonly');
    // Any code may switch a static flag.
    if (shared && !fixed && (value === null || typeof value === 'boolean')) return undefined;
    if (shared) this.statics.set(member, value);
    return value;
  }

  private async ofSystemType(symbol: NamedSymbol, name: string, frame: Frame): Promise<Value> {
    if (!/^(?:Name|Namespace|FullName|Is(?:Abstract|Interface|Class))$/.test(name)) return undefined;
    const type = await this.typeBehind(symbol, frame);
    if (name === 'Name') return type?.name;
    if (name === 'Namespace') return type?.parts[0].facts.namespace;
    if (name === 'FullName') return type?.fullName;
    return type?.kind === 'class' && !type.modifiers.includes('abstract') ? name === 'IsClass' : undefined;
  }
}
