import { simpleName } from '../csharp/type-names.js';
import { FIRST_VERSION, isValidStatus, parseApiVersion, type ApiVersion } from './api-version.js';
import { argumentsOf, type Placed } from './attributes.js';
import { calendarDate } from './dates.js';
import type { VersionClaim } from './facts.js';
import type { Evaluator } from './source/evaluator.js';
import { flatten, integerOf, is, type Call, type Given, type Value } from './source/values.js';

/** Neither field is set for a version that is computed at run time. */
export type VersionReading = Pick<VersionClaim, 'version' | 'invalid'>;

const CALLS = new Map<string, VersionClaim['role']>([
  ['HasApiVersion', 'supported'],
  ['HasDeprecatedApiVersion', 'deprecated'],
  ['MapToApiVersion', 'mapped'],
  ['AdvertisesApiVersion', 'advertised'],
  ['AdvertisesDeprecatedApiVersion', 'advertised-deprecated'],
  ['IsApiVersionNeutral', 'neutral'],
]);

const VERSION_ATTRIBUTE = /^(?:ApiVersion|MapToApiVersion|AdvertiseApiVersions|ApiVersionNeutral)$/;

function fromText(text: string): VersionReading {
  const version = parseApiVersion(text);
  return version ? { version } : { invalid: text };
}

/** The version that the arguments of a constructor, an attribute or `HasApiVersion` give. */
export function readVersion(given: readonly Given[], integerIsDouble = false): VersionReading {
  const values = given.map(({ value }) => value).filter((value) => value !== null);
  const [first] = values;
  if (values.length === 1) {
    if (typeof first === 'string') return fromText(first);
    if (is(first, 'symbol')) return /\bApiVersion\.Default$/.test(first.name) ? { version: FIRST_VERSION } : {};
    if (is(first, 'result'))
      return /^(?:ApiVersion|Default)\.Parse$/.test(first.name) ? readVersion(first.arguments) : {};
    if (is(first, 'instance') && /^(?:ApiVersion|var|)$/.test(simpleName(first.type)))
      return readVersion(first.arguments);
  }
  const last = values.at(-1);
  const status = typeof last === 'string' ? last : undefined;
  const parts = status === undefined ? values : values.slice(0, -1);
  const reading = fromNumbers(parts, integerIsDouble);
  if (!status || !reading.version) return reading;
  return isValidStatus(status) ? { version: { ...reading.version, status } } : { invalid: status };
}

function fromNumbers(parts: readonly Value[], integerIsDouble: boolean): VersionReading {
  const [first, ...rest] = parts;
  if (is(first, 'instance') && /^Date(?:Only|Time)$/.test(simpleName(first.type))) {
    const day = fromNumbers(
      first.arguments.map(({ value }) => value),
      false,
    );
    const numbers = rest.length > 0 ? fromNumbers(rest, false).version : {};
    return day.version?.date && numbers
      ? { version: { ...numbers, date: day.version.date } }
      : { invalid: day.invalid };
  }
  const integers = parts.map(integerOf);
  if (parts.length === 1 && is(first, 'number') && (integerIsDouble || integers[0] === undefined)) {
    const [major, minor = 0] = String(Number(first.constant.value)).split('.').map(Number);
    return Number.isInteger(major) ? { version: { major, minor } } : {};
  }
  const [major, minor, day] = integers;
  if (major === undefined || integers.includes(undefined)) return {};
  if (minor === undefined || day === undefined) return { version: { major, minor } };
  const version: ApiVersion = { date: calendarDate(major, minor, day) };
  return version.date ? { version } : { invalid: integers.join(', ') };
}

/** Undefined for a call that says nothing about versions. */
export function claimsOfCall(call: Call): VersionClaim[] | undefined {
  const role = CALLS.get(call.name) ?? CALLS.get(call.name.replace(/s$/, ''));
  if (!role) return undefined;
  const claim = { role, path: call.path, line: call.line };
  if (role === 'neutral') return [claim];
  const versions = CALLS.has(call.name) ? [call.arguments] : flatten(call.values).map((value) => [{ value }]);
  return versions.map((given) => ({ ...claim, ...readVersion(given) }));
}

export async function claimsOfAttribute(evaluator: Evaluator, attribute: Placed): Promise<VersionClaim[]> {
  if (!VERSION_ATTRIBUTE.test(attribute.name)) return [];
  const place = { path: attribute.path, line: attribute.line, attribute: attribute.attribute };
  if (attribute.name === 'ApiVersionNeutral') return [{ ...place, role: 'neutral' }];
  const all = await argumentsOf(evaluator, attribute);
  const flag = all.find(({ name }) => name === 'Deprecated') ?? { value: false };
  const given = all.filter(({ name }) => name !== 'Deprecated');
  const read = (each: readonly Given[]): VersionReading =>
    typeof flag.value === 'boolean' ? readVersion(each, true) : {};
  if (attribute.name === 'MapToApiVersion') return [{ ...place, role: 'mapped', ...read(given) }];
  if (attribute.name === 'ApiVersion')
    return [{ ...place, role: flag.value ? 'deprecated' : 'supported', ...read(given) }];
  const role = flag.value ? 'advertised-deprecated' : 'advertised';
  return advertised(given).map((each) => ({ ...place, role, ...read(each) }));
}

/** The arguments of `[AdvertiseApiVersions]` are a list of versions, or else one date or one number with a status. */
function advertised(given: readonly Given[]): (readonly Given[])[] {
  const [first, second] = given.map(({ value }) => value);
  const one = (integerOf(first) ?? 0) > 999 ? given.length > 2 : is(first, 'number') && !is(second, 'number');
  return one ? [given] : flatten(given.map(({ value }) => value)).map((value) => [{ value }]);
}

export function withRole(claims: readonly VersionClaim[], ...roles: readonly VersionClaim['role'][]): VersionClaim[] {
  return claims.filter(({ role }) => roles.includes(role));
}

export function versionsOf(claims: readonly VersionClaim[]): ApiVersion[] {
  return claims.flatMap(({ version }) => version ?? []);
}

/** Its version is invalid, or computed at run time. */
export function isUnknown({ role, version }: VersionClaim): boolean {
  return role !== 'neutral' && !version;
}
