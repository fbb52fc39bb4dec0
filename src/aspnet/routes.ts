import { parseApiVersion, printVersion, versionKey, type ApiVersion } from './api-version.js';

/** Routes have no outer slashes, and `{version:apiVersion}` marks the segment that Asp.Versioning reads. */

const PARAMETER = /\{(?:[^{}]|\{\{|\}\}){1,400}\}/g;
const VERSION_PARAMETER = /\{\w{1,100}:apiVersion\??\}/i;
const OPTIONAL = /^\{[^(]{1,200}(?:\?\}|=.*)$/;
const VERSION_SEGMENT = /^v(\d{1,4}(?:[._-]\d{1,4}){0,3})$/i;

/** Begins a route whose prefix is not known. */
export const UNKNOWN_PREFIX = '…';

export function joinRoute(...templates: readonly string[]): string {
  return templates.flatMap((template) => segmentsOf(template.replace(/^~(?=\/)/, ''))).join('/');
}

/** A slash inside a parameter's constraint divides nothing. */
export function segmentsOf(route: string): string[] {
  const segments = [''];
  let depth = 0;
  for (const character of route) {
    depth = Math.max(0, depth + (character === '{' ? 1 : character === '}' ? -1 : 0));
    if (character === '/' && depth === 0) segments.push('');
    else segments[segments.length - 1] += character;
  }
  return segments.filter(Boolean);
}

/** Fills in `[controller]` and its kind. Undefined when a token has no value. */
export function replaceTokens(template: string, tokens: ReadonlyMap<string, string | undefined>): string | undefined {
  let known = true;
  const route = template.replace(/\[\[|\]\]|\[(\w{1,100})\]/g, (match, name: string | undefined) => {
    const value = name === undefined ? match.charAt(0) : tokens.get(name.toLowerCase());
    known &&= value !== undefined;
    return value ?? '';
  });
  return known ? route : undefined;
}

/** The route with `apiVersion` in place of a host's own name for that constraint. */
export function withStandardConstraint(route: string, name: string): string {
  return route.replace(/(?<=\{\w{1,100}:)\w+(?=\??\})/g, (written) =>
    written.toLowerCase() === name.toLowerCase() && name !== 'apiVersion' ? 'apiVersion' : written,
  );
}

export function hasVersionParameter(route: string): boolean {
  return VERSION_PARAMETER.test(route);
}

/** In lower case. */
export function parameterNames(route: string): string[] {
  return (route.match(PARAMETER) ?? []).map((parameter) => /\w+/.exec(parameter)?.[0].toLowerCase() ?? '');
}

/** The C# type of the values that a parameter's constraint lets through: `Guid` for `{id:guid}`. */
export function constrainedType(route: string, name: string): string | undefined {
  const parameter = (route.match(PARAMETER) ?? []).find((each) => parameterNames(each)[0] === name.toLowerCase());
  const constraint = /:(guid|datetime|int|long|bool|decimal|double|float)[:?=}]/.exec(
    parameter?.toLowerCase() ?? '',
  )?.[1];
  return constraint === 'guid' ? 'Guid' : constraint === 'datetime' ? 'DateTime' : constraint;
}

/** Equal for routes that match the same addresses: letter case and the names of parameters are left out. */
export function routeKey(route: string): string {
  return route.toLowerCase().replace(/\{(\*{0,2})\w+(?=[:?=}])/g, '{$1');
}

/** Equal for the versions of one route: `api/Students`, `api/V1/Students`, `api/v{version:apiVersion}/Students`. */
export function familyKey(route: string): string {
  return segmentsOf(route)
    .filter((segment) => !VERSION_SEGMENT.test(segment) && !hasVersionParameter(segment))
    .map((segment) => segment.replace(PARAMETER, '{}').toLowerCase())
    .join('/');
}

/** The version that a literal segment such as `V1.1` spells. */
export function segmentVersion(segment: string): ApiVersion | undefined {
  const [major, minor] = VERSION_SEGMENT.exec(segment)?.[1]?.split(/[._-]/).map(Number) ?? [];
  return major === undefined ? undefined : { major, minor: minor ?? 0 };
}

export function literalVersion(route: string): ApiVersion | undefined {
  return segmentsOf(route).map(segmentVersion).find(Boolean);
}

/** The Standard's segment for a model and behaviour version: '', `V1`, `V0.1`. */
export function standardSegment(model: number, behavior: number): string {
  return behavior ? `V${model}.${behavior}` : model ? `V${model}` : '';
}

/** The route as The Standard writes it for a model and behaviour version. */
export function standardRoute(route: string, model: number, behavior: number): string {
  const rest = segmentsOf(route).filter((segment) => !VERSION_SEGMENT.test(segment));
  const api = rest.findIndex((segment) => segment.toLowerCase() === 'api');
  return joinRoute('api', standardSegment(model, behavior), ...rest.filter((_, index) => index !== api));
}

/** The first literal segment after `api` and the version. */
export function resourceOf(route: string): string | undefined {
  return segmentsOf(route).find((segment) => !/^api$|\{/i.test(segment) && !VERSION_SEGMENT.test(segment));
}

/** Equal for the spellings of one entity: `StudentCard`, `student-cards`, `StudentCardsV1`. */
export function entityKey(name: string): string {
  return name
    .replace(/(?<=[a-z])V\d{1,3}(?=s?$)/, '')
    .toLowerCase()
    .replace(/[-_]/g, '')
    .replace(/^people$/, 'person')
    .replace(/(?:ies|y|es|e|s)$/, '')
    .replace(/s{1,2}$/, '');
}

export interface Address {
  readonly route: string;
  /** Undefined for a route that answers whatever the version. */
  readonly version?: ApiVersion;
}

/** Whether `address` answers the requests that `old` did. Two constraints count as the same, unless no value meets both. */
export function covers(address: Address, old: Address): boolean {
  const [segments, wanted] = [segmentsOf(address.route), segmentsOf(old.route)];
  const inUrl = hasVersionParameter(address.route) && !hasVersionParameter(old.route);
  if (!inUrl && address.version && old.version && versionKey(address.version) !== versionKey(old.version)) return false;
  for (const [index, segment] of segments.entries()) {
    const other = wanted[index];
    if (segment.startsWith('{*')) return true;
    if (other === undefined ? !OPTIONAL.test(segment) : !sameSegment(segment, other, address, old)) return false;
  }
  return wanted.length <= segments.length;
}

/** The name of the parameter that Asp.Versioning reads. */
export function versionParameter(route: string): string | undefined {
  return VERSION_PARAMETER.exec(route)?.[0].slice(1).split(':')[0];
}

/** The path of a request. Undefined when a parameter may hold a version, and that version is not known. */
export function fillParameters(route: string, version: string | undefined, value: string): string | undefined {
  const versioned = version === undefined ? route : route.replace(VERSION_PARAMETER, version);
  return /(?:^|\/)v\{|\{\w*version/i.test(versioned) ? undefined : versioned.replace(PARAMETER, value);
}

/** No text is two of a number, a GUID and a word. */
function areDisjoint(...segments: readonly string[]): boolean {
  const kinds = segments.map((segment) => {
    const constraint = /^\{\w+:(\w+)[:?=}]/.exec(segment)?.[1]?.toLowerCase() ?? '';
    return /^(?:int|long)$/.test(constraint) ? 'number' : /^(?:guid|alpha)$/.test(constraint) ? constraint : undefined;
  });
  return !kinds.includes(undefined) && new Set(kinds).size > 1;
}

/** The route without its last segment, when a request may leave that out. */
export function withoutOptional(route: string): string | undefined {
  const segments = segmentsOf(route);
  return OPTIONAL.test(segments.at(-1) ?? '') ? segments.slice(0, -1).join('/') : undefined;
}

function sameSegment(segment: string, other: string, address: Address, old: Address): boolean {
  const plain = (text: string): string => text.replace(PARAMETER, '{}').toLowerCase();
  if (plain(segment) === plain(other)) return !areDisjoint(segment, other);
  const spells = (literal: string, template: string, version: ApiVersion | undefined): boolean => {
    const prefix = template.slice(0, template.indexOf('{')).toLowerCase();
    const spelled = literal.toLowerCase().startsWith(prefix) && parseApiVersion(literal.slice(prefix.length));
    return Boolean(spelled && (!version || versionKey(spelled) === versionKey(version)));
  };
  if (hasVersionParameter(segment)) return spells(other, segment, address.version);
  if (hasVersionParameter(other) && !segment.includes('{')) return spells(segment, other, old.version);
  return /^\{\w+\??\}$/.test(segment);
}

/** The route as a client writes it for one version. */
export function withVersion(route: string, version: ApiVersion | undefined): string {
  return version ? route.replace(VERSION_PARAMETER, printVersion(version)) : route;
}

/** The same for endpoints that answer the same requests. */
export function addressOf({ method, route }: { readonly method: string; readonly route: string }): string {
  return `${method} ${routeKey(route)}`;
}
