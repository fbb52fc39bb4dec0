import { Handle, UNHANDLED, type Call, type Outcome, type Site, type Value } from '../source/values.js';

interface Members {
  readonly properties?: Readonly<Record<string, () => Value>>;
  readonly methods?: Readonly<Record<string, (call: Call) => Outcome | Promise<Outcome>>>;
  readonly item?: (key: Value) => Value;
  readonly compare?: (other: Value) => number | undefined;
  readonly set?: (name: string, site: Site) => void;
  /** It is an argument of a call that is not followed. */
  readonly passed?: (call: Call) => void;
}

/** An object of the framework, of which these members are known. */
export class KnownObject extends Handle {
  constructor(
    readonly types: RegExp,
    private readonly members: Members,
  ) {
    super();
  }

  override get(name: string): Value {
    const { properties = {} } = this.members;
    return Object.hasOwn(properties, name) ? properties[name]?.() : undefined;
  }

  override set(name: string, _: Value, site: Site): void {
    this.members.set?.(name, site);
  }

  override item(key: Value): Value {
    return this.members.item?.(key);
  }

  override compare(other: Value): number | undefined {
    return this.members.compare?.(other);
  }

  call(call: Call): Outcome | Promise<Outcome> {
    const { methods = {} } = this.members;
    return Object.hasOwn(methods, call.name) ? methods[call.name]?.(call) : UNHANDLED;
  }

  escape(call: Call): Value {
    if (call.values.includes(this)) this.members.passed?.(call);
    return undefined;
  }
}
