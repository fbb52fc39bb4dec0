import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import {
  flatten,
  FROM_NOW,
  Handle,
  IN_CATCH,
  is,
  textOf,
  UNHANDLED,
  type Call,
  type Given,
  type Outcome,
  type Site,
  type Value,
} from '../source/values.js';
import { SAMPLE_VALUE } from './request.js';

const HEADERS = ['Sunset', 'Deprecation', 'Link', 'Warning'];

/** One statement's effect on one header. */
export interface HeaderWrite {
  readonly header: string;
  /** Undefined when it is computed at run time. */
  readonly text?: string;
  readonly isFromNow: boolean;
  readonly site: Site;
  /** The expression of the value. */
  readonly code?: SyntaxNode;
  /** The middleware, filter or handler that ran it. */
  readonly step: string;
  /** It is in a middleware's `OnStarting`, which runs after the callbacks of filters. */
  readonly isLast: boolean;
}

/** What the headers need from the request around them. */
export interface Surroundings {
  step(): string;
  isLast(): boolean;
  hasStarted(site: Site): boolean;
  /** A header whose name is not known is set. */
  setsUnknown(site: Site): void;
  passed(call: Call): void;
}

export function announces({ header }: Pick<HeaderWrite, 'header'>): boolean {
  return header === 'Sunset' || header === 'Deprecation';
}

/** `HeaderNames.Link` is `Link`. */
function nameOf(key: Value): string | undefined {
  return is(key, 'symbol') && /\bHeaderNames\.\w+$/.test(key.name) ? key.name.split('.').at(-1) : textOf(key);
}

function headerNamed(name: string | undefined): string | undefined {
  return HEADERS.find((each) => each.toLowerCase() === name?.toLowerCase());
}

/** Whether the value is the name `Sunset` or `Deprecation`. */
export function namesAnnouncement(value: Value): boolean {
  return announces({ header: headerNamed(textOf(value)) ?? '' });
}

function headerText(value: Value): string | undefined {
  const parts = flatten([value]).map(textOf);
  const text = parts.length === 0 || parts.includes(undefined) ? undefined : parts.join(', ');
  return text?.includes(SAMPLE_VALUE) ? undefined : text;
}

/** `Response.Headers` and `Response.GetTypedHeaders()`, as far as deprecation goes. */
export class ResponseHeaders extends Handle {
  readonly types = /^I(?:Header)?Dictionary$/;
  /** The writes that make up the headers, or that may, in order. */
  writes: HeaderWrite[] = [];
  /** Those that come after the response has started. */
  readonly late: HeaderWrite[] = [];
  /** How often one of these headers, or one whose name is not known, was set or removed. */
  changes = 0;

  constructor(private readonly around: Surroundings) {
    super();
  }

  override get(name: string): Value {
    return name === 'IsReadOnly' ? false : name === 'Headers' ? this : undefined;
  }

  override set(name: string, value: Value, site: Site): void {
    this.setItem(name, { value }, site);
  }

  override setItem(key: Value, given: Given, site: Site): void {
    if (!site.conditional && !this.around.hasStarted(site)) this.remove(key);
    this.append(key, given, site);
  }

  call(call: Call): Outcome {
    const [first] = call.values;
    const isPair = is(first, 'instance') && first.type.includes('KeyValuePair');
    const [name, given] = isPair ? first.arguments : call.arguments;
    const key = name?.value;
    if (call.name === 'ContainsKey' || call.name === 'TryGetValue') return this.has(key);
    if (call.name === 'Remove' && !call.conditional) this.remove(key);
    else if (given && /^Append(?:List|CommaSeparatedValues)?$/.test(call.name)) this.append(key, given, call);
    else if (given && /^Set(?:CommaSeparatedValues)?$/.test(call.name)) this.setItem(key, given, call);
    else if (!given || !/^(?:Try)?Add$/.test(call.name)) return UNHANDLED;
    else if (!this.has(key)) this.append(key, given, call);
    return undefined;
  }

  escape(call: Call): Value {
    this.around.passed(call);
    return undefined;
  }

  /** Drops what a branch has set, because it refuses the request. */
  forgetIn(branch: symbol): void {
    this.writes = this.writes.filter(({ site }) => !site.branches.includes(branch));
  }

  private has(key: Value): boolean | undefined {
    const header = headerNamed(nameOf(key));
    const writes = this.writes.filter((each) => each.header === header);
    if (writes.some(({ site }) => !site.conditional)) return true;
    return header && writes.length === 0 ? false : undefined;
  }

  private remove(key: Value): void {
    if (headerNamed(nameOf(key))) this.changes++;
    this.writes = this.writes.filter(({ header }) => header !== headerNamed(nameOf(key)));
  }

  private append(key: Value, { value, code }: Given, site: Site): void {
    const { around } = this;
    const name = nameOf(key);
    const header = headerNamed(name);
    if (header || name === undefined) this.changes++;
    if (name === undefined) around.setsUnknown(site);
    if (!header || value === null || value === '' || site.branches.includes(IN_CATCH)) return;
    const write = {
      header,
      text: headerText(value),
      isFromNow: value === FROM_NOW,
      site,
      code,
      step: around.step(),
      isLast: around.isLast(),
    };
    (around.hasStarted(site) ? this.late : this.writes).push(write);
  }
}
