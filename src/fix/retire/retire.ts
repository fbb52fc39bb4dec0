import { endpointName } from '../../aspnet/endpoint-versions.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { groupBy, unique } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { lineAt } from '../../base/span.js';
import { code, countOf, listOf } from '../../base/wording.js';
import type { Repository } from '../../git/repository.js';
import type { Finding } from '../../rules/finding.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Reference } from '../../symbols/references.js';
import {
  isSameVersion,
  namedVersions,
  namesOf,
  openCode,
  partsOf,
  type Code,
  type VersionParts,
} from '../deprecate/old-versions.js';
import { planChanges, type FixRequest, type OpenContext } from '../fix.js';
import { listInProjects } from '../project-items.js';
import type { FixResult, ManualStep } from '../result.js';
import { StoredModels } from '../storage/stored-models.js';
import type { Originals } from '../tree/originals.js';
import { planAndWrite, type WriteOptions } from '../tree/write.js';
import { isTestMethod } from '../versions/kinds.js';
import { Dependents } from './dependents.js';
import { Namespaces } from './namespaces.js';
import { Ownership } from './ownership.js';
import { requireRetirable } from './released.js';
import { Removals } from './removals.js';
import { removeStatement } from './statements.js';
import { stepsForUsers } from './still-needed.js';
import { keepTables } from './tables.js';
import { unusedBrokerMembers, unusedTypes } from './unused.js';
import { writeRemovals } from './write.js';

export interface RetireRequest extends FixRequest {
  /** Such as `Student@V0`. */
  readonly versions: readonly string[];
}

/** Removes deprecated versions with all that only they use, or else nothing. */
export function retire(repository: Repository, request: RetireRequest & WriteOptions<FixResult>): Promise<FixResult> {
  return planAndWrite(repository, (originals) => planRetirement(repository, originals, request), request);
}

/** A refusal changes no file, not even the declared version. A removal that `check` would not allow is refused too. */
export async function planRetirement(
  repository: Repository,
  originals: Originals,
  request: RetireRequest,
): Promise<FixResult> {
  const plan = await planChanges(repository, originals, request, (open) => removeVersions(open, request.versions));
  const refused = { ...plan, changes: [], done: [], decisions: [] };
  if (plan.left.some(({ blocks }) => blocks === 'retiring')) return refused;
  const errorsOf = ({ report }: FixResult): Finding[] =>
    // The title is for the pull request to give.
    report.findings.filter(({ severity, rule }) => severity === 'error' && rule !== 'change-understated');
  if (plan.report.conclusion === 'success' || errorsOf(plan).length === 0) return plan;
  const known = errorsOf(await planChanges(repository, originals, request, () => Promise.resolve()));
  const isNew = (error: Finding): boolean =>
    !known.some(({ rule, path }) => rule === error.rule && path === error.path);
  return errorsOf(plan).some(isNew) ? { ...refused, left: [] } : plan;
}

async function removeVersions(open: OpenContext, operands: readonly string[]): Promise<void> {
  const source = await openCode(await open());
  const { log } = source.fix;
  const versions = await partsToRetire(source, operands);
  const removals = new Removals(source.binder);
  const stored = new StoredModels(source.references, source.kinds);
  const ownership = new Ownership(source, versions, removals);
  const dependents = new Dependents(source, stored, ownership, removals);

  for (const { symbol } of versions.flatMap(({ types }) => types)) removals.addType(symbol);
  const endpoints = versions.flatMap((each) => each.endpoints);
  const steps = removeEndpoints(endpoints, dependents, removals);
  let uses: Reference[] = [];
  for (let size = -1; size !== removals.size;) {
    size = removals.size;
    for (const type of testClassesOf(source, ownership, removals)) removals.addType(type);
    uses = dependents.removeAll();
    for (const member of unusedBrokerMembers(source, ownership, removals)) dependents.removeMember(member);
    for (const type of await unusedTypes(source, versions, removals)) removals.addType(type);
  }
  const namespaces = new Namespaces(source, removals);
  steps.push(
    ...(await stepsForUsers(source, versions, [...uses, ...namespaces.usesInMigrations()])),
    ...(await namespaces.otherUsers()),
  );
  if (steps.length > 0) return void log.left.push(...steps);

  removePolicies(source, endpoints, removals);
  namespaces.removeUsings();
  log.done.push(...describe(source, versions, removals));
  keepTables(source, stored, versions, removals);
  writeRemovals(source, removals);
  await listInProjects(await open());
}

async function partsToRetire(source: Code, operands: readonly string[]): Promise<VersionParts[]> {
  const olds = await namedVersions(source, operands);
  const versions = olds.map((old) =>
    partsOf(
      source,
      old,
      (type) =>
        !olds.some(({ entity, version }) => entity.name === old.entity.name && isSameVersion(version, type.version)),
    ),
  );
  for (const each of versions) {
    if (each.types.length + each.endpoints.length === 0)
      throw new UserError(
        `Nothing belongs to ${each.label} alone: another version uses what is left of it.`,
        'That goes when the other version is retired.',
      );
    await requireRetirable(source, each);
  }
  return versions;
}

/** Gives a step for each endpoint that cannot be removed. */
function removeEndpoints(
  endpoints: readonly EndpointVersion[],
  dependents: Dependents,
  removals: Removals,
): ManualStep[] {
  const controllers = new Set([...removals.types].map(({ fullName }) => fullName));
  return endpoints
    .filter(({ endpoint }) => !controllers.has(endpoint.owner))
    .flatMap((each): ManualStep[] => {
      const { path, line } = each.endpoint;
      const isShared = each.host.endpointVersions.some(
        (other) => other.endpoint.path === path && other.endpoint.line === line && !endpoints.includes(other),
      );
      if (!isShared && dependents.removeEndpoint(each)) return [];
      const message = `The code of ${code(endpointName(each))} also serves other endpoints. Remove this one yourself.`;
      return [{ kind: 'controller', blocks: 'retiring', path, line, message }];
    });
}

function testClassesOf({ kinds, references }: Code, ownership: Ownership, removals: Removals): TypeSymbol[] {
  const users = [...removals.types].flatMap((type) => references.toType(type)).flatMap(({ user }) => user ?? []);
  return unique([...users, ...[...removals.members].map(({ owner }) => owner)]).filter(
    (type) => !removals.types.has(type) && kinds.of(type) === 'test' && ownership.isTestClassOfVersion(type),
  );
}

/** The sunset policies of Asp.Versioning that apply to no other endpoint. */
function removePolicies({ binder }: Code, endpoints: readonly EndpointVersion[], removals: Removals): void {
  for (const [{ host, deprecation }] of groupBy(endpoints, (each) => each.deprecation.policy).values()) {
    const { policy } = deprecation;
    if (
      !policy ||
      host.endpointVersions.some((each) => each.deprecation.policy === policy && !endpoints.includes(each))
    )
      continue;
    const file = binder.file(policy.path);
    const [statement, other] = file.statements.filter(({ start }) => lineAt(file.text, start) === policy.line);
    const isPolicy = statement?.kind === 'expression' && file.usesIn(statement)[1]?.text === 'Policies';
    if (statement && isPolicy && !other) removeStatement(removals, file, statement);
  }
}

function describe({ binder, kinds }: Code, versions: readonly VersionParts[], removals: Removals): string[] {
  const named = versions.flatMap(({ types }) => types.map(({ symbol }) => symbol));
  const others = [...removals.types].filter(
    (type) => !type.container && kinds.isShipped(type) && !named.includes(type),
  );
  const members = [...removals.members].filter(({ owner }) => !removals.types.has(owner));
  const tests = [...[...removals.types].flatMap((type) => binder.membersOf(type)), ...members].filter(isTestMethod);
  const shipped = groupBy(
    members.filter(({ owner }) => kinds.isShipped(owner)),
    ({ owner }) => owner.name,
  );
  const more = [
    ...(others.length > 0 ? [countOf(others.length, 'other type')] : []),
    ...[...shipped].map(([owner, { length }]) => `${countOf(length, 'member')} of ${code(owner)}`),
    ...(tests.length > 0 ? [countOf(tests.length, 'test')] : []),
  ];
  const routes = unique(versions.flatMap(({ endpoints }) => endpoints.map((each) => code(endpointName(each)))));
  const shared = versions.flatMap((each) => each.shared).filter(({ symbol }) => !removals.types.has(symbol));
  return [
    `Retired ${listOf(
      versions.map(({ label }) => label),
      versions.length,
    )}${named.length > 0 ? `: removed ${namesOf(versions.flatMap(({ types }) => types))}` : ''}.`,
    ...(routes.length > 0 ? [`Removed ${listOf(routes)}.`] : []),
    ...(more.length > 0 ? [`Removed what nothing else uses: ${listOf(more, 6)}.`] : []),
    ...(shared.length > 0 ? [`Kept ${namesOf(shared)} for another version.`] : []),
  ];
}
