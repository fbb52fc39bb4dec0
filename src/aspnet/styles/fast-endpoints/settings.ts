import { Handle, UNHANDLED, type Site, type Value } from '../../source/values.js';

/** The argument of `UseFastEndpoints`, which records what is assigned, as `Endpoints.RoutePrefix`. */
export class Settings extends Handle {
  readonly types = /^Config$|Options$/;

  constructor(
    readonly assigned = new Map<string, Value>(),
    private readonly section = '',
  ) {
    super();
  }

  override get(name: string): Value {
    return this.section ? undefined : new Settings(this.assigned, name);
  }

  override set(name: string, value: Value, site: Site): void {
    this.assigned.set(`${this.section}.${name}`, site.conditional ? undefined : value);
  }

  call(): typeof UNHANDLED {
    return UNHANDLED;
  }

  escape(): Value {
    if (!this.section) this.assigned.set('Endpoints.RoutePrefix', undefined);
    return undefined;
  }

  /** Undefined when it is computed at run time. */
  read(name: string, fallback: Value): Value {
    const value = this.assigned.has(name) ? this.assigned.get(name) : null;
    return value === null ? fallback : value;
  }
}
