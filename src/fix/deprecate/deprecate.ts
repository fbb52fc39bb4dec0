import { addDays, daysBetween } from '../../aspnet/dates.js';
import { endpointKey, endpointName } from '../../aspnet/endpoint-versions.js';
import { inventoryOf } from '../../aspnet/inventory.js';
import { proposedSunset } from '../../aspnet/markers.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { mayHaveEndpoints } from '../../aspnet/web-projects.js';
import { unique } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { code, countOf, listOf } from '../../base/wording.js';
import { unversionedName } from '../../layout/unversioned.js';
import { formatVersionNumber } from '../../layout/version-numbers.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { placeOfOffset, placeOfType } from '../code/source.js';
import type { FixContext } from '../context.js';
import { listInProjects } from '../project-items.js';
import { Edits } from './edits.js';
import { deprecateEndpoints, type Announcement } from './endpoints.js';
import {
  actionsOf,
  isDeprecated,
  isSameVersion,
  namedVersions,
  namesOf,
  openCode,
  partsOf,
  type Code,
  type EntityType,
  type OldVersion,
  type VersionParts,
} from './old-versions.js';
import { markObsolete, warningsAsErrors } from './types.js';

export interface DeprecateRequest {
  /** Such as `Student@V0`. */
  readonly versions: readonly string[];
  readonly link: string;
  /** YYYY-MM-DD */
  readonly sunset?: string;
}

/** The command `deprecate`. `open` gives a new look at the draft. */
export async function deprecateNamed(open: () => Promise<FixContext>, request: DeprecateRequest): Promise<void> {
  const source = await openCode(await open());
  const all = partsToDeprecate(source, await namedVersions(source, request.versions));
  const { log } = source.fix;
  const announced = unique(
    all.flatMap(({ endpoints }) => endpoints.flatMap(({ deprecation }) => deprecation.sunset?.date ?? [])),
  );
  const parts = all.map((each) => ({
    ...each,
    endpoints: each.endpoints.filter(({ deprecation }) => !deprecation.sunset),
  }));
  const isUnmarked = ({ entity, types, endpoints }: VersionParts): boolean =>
    endpoints.length > 0 || types.some((type) => !isDeprecated(source, entity, type));
  if (request.sunset && parts.some(isUnmarked)) requireNotice(source.fix, request.sunset);
  const hasHeaders = all.some(({ endpoints }) => endpoints.length > 0);
  const sunset = request.sunset ?? defaultSunset(source.fix);
  const announcement = { link: request.link, sunset, onlyAttrify: false };
  await deprecateParts(source, parts, announcement, hasHeaders ? undefined : request.sunset);

  const others = announced.filter((date) => date !== sunset);
  if (others.length > 0 && (request.sunset ?? parts.some(({ endpoints }) => endpoints.length > 0))) {
    const message = `The endpoints that were deprecated before keep their sunset, ${listOf(others)}. To move it, edit the date in the code.`;
    log.left.push({ kind: 'deprecation', message });
  }
  for (const each of all) listOtherUsers(source, each, all);
  for (const each of all) listMissingMethods(source, each);
  const result = await open();
  await listInProjects(result);
  await requireHeaders(
    result,
    parts.flatMap(({ endpoints }) => endpoints),
  );
}

export function defaultSunset({ inputs }: FixContext): string {
  return proposedSunset(inputs.request.today, inputs.workspace.config.minimumNoticeDays);
}

/** A type that a version still uses is not marked, unless that version is deprecated too. */
export function partsToDeprecate(source: Code, olds: readonly OldVersion[]): VersionParts[] {
  return olds.map((old) => {
    const { entity } = old;
    const ends = (type: EntityType): boolean =>
      isDeprecated(source, entity, type) ||
      olds.some((each) => each.entity.name === entity.name && isSameVersion(each.version, type.version));
    return partsOf(source, old, (type) => !ends(type));
  });
}

/** Marks the types and the endpoints. `sunsetOfTypes` goes into the message of each `[Obsolete]`. */
export async function deprecateParts(
  source: Code,
  parts: readonly VersionParts[],
  announcement: Announcement,
  sunsetOfTypes?: string,
): Promise<void> {
  const { log } = source.fix;
  const edits = new Edits(source);
  const marked: EntityType[] = [];
  for (const old of parts) {
    const { entity, newest } = old;
    const types = old.types.filter(
      (type) =>
        actionsOf(entity, type.symbol).length === 0 &&
        !isDeprecated(source, entity, type) &&
        marked.every(({ symbol }) => symbol !== type.symbol),
    );
    for (const type of types) markObsolete(edits, old, type, { link: announcement.link, sunset: sunsetOfTypes });
    marked.push(...types);
    if (types.length > 0)
      log.done.push(`Marked ${namesOf(types)} \`[Obsolete]\`, in favour of ${formatVersionNumber(newest)}.`);
  }
  const endpoints = parts.flatMap((old) => old.endpoints.map((endpointVersion) => ({ endpointVersion, old })));
  const wirings = await deprecateEndpoints(source, edits, endpoints, announcement);
  edits.write();
  for (const wire of wirings) await wire();
  log.left.push(
    ...warningsAsErrors(
      source,
      marked.map(({ symbol }) => symbol),
    ),
  );
}

function requireNotice({ inputs }: FixContext, sunset: string): void {
  const { today } = inputs.request;
  const { minimumNoticeDays } = inputs.workspace.config;
  if (daysBetween(today, sunset) >= minimumNoticeDays) return;
  throw new UserError(
    `--sunset ${sunset} gives less notice than the ${countOf(minimumNoticeDays, 'day')} of \`minimum-notice-days\`.`,
    `Give ${addDays(today, Math.min(minimumNoticeDays, 36_500))} or later, with time to spare for the review, or leave --sunset out.`,
  );
}

/** Says what is not marked, and which other entities' code will keep the version from being retired. */
function listOtherUsers({ fix, kinds, references }: Code, parts: VersionParts, all: readonly VersionParts[]): void {
  const { label, shared, types } = parts;
  if (shared.length > 0)
    fix.log.done.push(
      `Left ${namesOf(shared)} unmarked, since another version uses ${shared.length > 1 ? 'them' : 'it'}.`,
    );
  const ending = all.flatMap((each) => each.types.map(({ symbol }) => symbol));
  const uses = types
    .flatMap(({ symbol }) => references.toType(symbol))
    .filter(({ user }) => user && !ending.includes(user) && /model|service/.test(kinds.of(user)));
  const [first] = uses;
  if (!first) return;
  const users = unique(uses.flatMap(({ user }) => (user ? code(user.name) : [])));
  fix.log.left.push({
    kind: 'caller',
    ...placeOfOffset(first.file, first.use.start),
    message: `${label} cannot be retired while ${listOf(users)} ${users.length > 1 ? 'use' : 'uses'} it. Give ${users.length > 1 ? 'them' : 'that'} a next version, and deprecate both.`,
  });
}

/** Some teams add a version for its new methods alone, and then it does not replace the old one. */
function listMissingMethods({ fix, binder }: Code, { entity, types }: VersionParts): void {
  const methodsOf = (type: TypeSymbol): string[] =>
    binder.withAncestors(type).flatMap((each) => binder.membersOf(each).map(({ name }) => name));
  for (const { symbol, successor } of types.filter((type) => type.symbol.kind === 'interface')) {
    const next = entity.types.find((type) => type.symbol.name === successor?.name)?.symbol;
    if (!next) continue;
    const offered = methodsOf(next).map(unversionedName);
    const missing = unique(methodsOf(symbol).filter((name) => !offered.includes(unversionedName(name))));
    if (missing.length === 0) continue;
    const message = `${code(next.name)} has nothing like ${listOf(missing.map(code))} of ${code(symbol.name)}. Add what callers need before the old version is retired.`;
    fix.log.left.push({ kind: 'service', ...placeOfType(binder, next), message });
  }
}

/** Reads the result as `check` does: every endpoint that was marked must send its sunset. */
async function requireHeaders({ packages, log }: FixContext, marked: readonly EndpointVersion[]): Promise<void> {
  if (marked.length === 0 || log.left.some(({ blocks }) => blocks === 'announcing')) return;
  const keyOf = (each: EndpointVersion): string => `${each.host.name} ${endpointKey(each)}`;
  const keys = new Set(marked.map(keyOf));
  const inventories = packages.filter(({ head }) => mayHaveEndpoints(head)).map(({ head }) => inventoryOf(head));
  for (const each of (await Promise.all(inventories)).flatMap(({ withUnrouted }) => withUnrouted)) {
    if (!keys.has(keyOf(each)) || each.deprecation.headers.has('Sunset')) continue;
    const { path, line } = each.endpoint;
    const message = `${code(endpointName(each))} was marked, but is not seen to send a \`Sunset\` header. Try a request.`;
    log.left.push({
      kind: 'deprecation',
      blocks: each.deprecation.unresolved ? undefined : 'announcing',
      path,
      line,
      message,
    });
  }
}
