import { simpleName } from '../../csharp/type-names.js';
import { readVersion } from '../claims.js';
import type { Place } from '../facts.js';
import {
  flatten,
  Handle,
  is,
  textOf,
  UNHANDLED,
  type Call,
  type Outcome,
  type Site,
  type Value,
} from '../source/values.js';
import { Conventions } from './conventions.js';
import { notInSource } from './known-calls.js';
import { Policies } from './policies.js';
import type { Reader, Startup } from './startup.js';

const READERS = new Map<string, Reader>([
  ['QueryStringApiVersionReader', { kind: 'query', name: 'api-version' }],
  ['HeaderApiVersionReader', { kind: 'header' }],
  ['MediaTypeApiVersionReader', { kind: 'media-type', name: 'v' }],
  ['UrlSegmentApiVersionReader', { kind: 'url' }],
]);

function readersOf(value: Value): Reader[] | undefined {
  if (is(value, 'result') && value.name === 'ApiVersionReader.Combine') {
    const all = flatten(value.arguments.map((each) => each.value)).map(readersOf);
    return all.includes(undefined) ? undefined : all.flatMap((readers) => readers ?? []);
  }
  if (!is(value, 'instance')) return undefined;
  const given = [...value.arguments.map((each) => each.value), ...value.fields.values()];
  const names = flatten(given).map(textOf);
  if (names.includes(undefined)) return undefined;
  if (simpleName(value.type) === 'QueryStringOrHeaderApiVersionReader') {
    const name = names[0] ?? 'api-version';
    return [
      { kind: 'query', name },
      { kind: 'header', name },
    ];
  }
  const reader = READERS.get(simpleName(value.type));
  return reader && (names.length > 0 ? names.map((name) => ({ ...reader, name })) : [reader]);
}

function selectorOf(value: Value, place: Place): Startup['selector'] {
  const type = is(value, 'instance') ? simpleName(value.type) : '';
  if (type === 'DefaultApiVersionSelector') return undefined;
  if (type === 'CurrentImplementationApiVersionSelector') return { ...place, picks: 'newest' };
  if (is(value, 'instance') && type === 'ConstantApiVersionSelector')
    return { ...place, picks: readVersion(value.arguments).version };
  return type === 'LowestImplementedApiVersionSelector' ? { ...place, picks: 'oldest' } : place;
}

/** `ApiVersioningOptions` and `MvcApiVersioningOptions`. */
export class VersioningOptions extends Handle {
  readonly types = /ApiVersioningOptions$/;
  private readonly assigned = new Map<string, Value>();

  constructor(private readonly startup: Startup) {
    super();
  }

  call(): Outcome {
    return UNHANDLED;
  }

  escape(call: Site & Pick<Call, 'name'>): Value {
    const { startup } = this;
    startup.hiddenServices ??= notInSource(call);
    startup.defaultVersion = startup.assumesDefault = startup.reports = startup.readers = { place: call };
    return undefined;
  }

  override get(name: string): Value {
    if (name === 'Policies') return new Policies(this.startup);
    return name === 'Conventions' ? new Conventions(this.startup) : this.assigned.get(name);
  }

  override set(name: string, written: Value, site: Site): void {
    const { startup } = this;
    const value = site.conditional ? undefined : written;
    const place = { path: site.path, line: site.line };
    const flag = typeof value === 'boolean' ? value : undefined;
    this.assigned.set(name, value);
    if (name === 'ReportApiVersions') startup.reports = { value: flag, place };
    else if (name === 'AssumeDefaultVersionWhenUnspecified') startup.assumesDefault = { value: flag, place };
    else if (name === 'ApiVersionReader') startup.readers = { value: readersOf(value), place };
    else if (name === 'ApiVersionSelector') startup.selector = selectorOf(value, place);
    else if (name === 'RouteConstraintName') startup.constraintName = textOf(value) ?? startup.constraintName;
    else if (name === 'UseApiBehavior') startup.versionsEveryController = flag !== true;
    else if (name === 'Conventions') this.escape({ ...site, name });
    else if (name === 'ControllerNameConvention' && is(value, 'symbol')) startup.naming = namingIn(value.name);
    else if (name === 'DefaultApiVersion') {
      const { version, invalid } = readVersion([{ value }]);
      startup.defaultVersion = { value: version, place };
      if (invalid !== undefined) startup.invalidVersions.push({ ...place, role: 'supported', invalid });
    }
  }
}

export function namingIn(name: string): Startup['naming'] {
  return /Original/.test(name) ? 'original' : /Grouped/.test(name) ? 'grouped' : 'default';
}
