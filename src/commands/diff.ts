import { addressOf, clientDifference, type EndpointAddress } from '../aspnet/clients/difference.js';
import { clientChangesOf } from '../aspnet/clients/rows.js';
import { isAnnounced, versionOf } from '../aspnet/endpoint-versions.js';
import type { EndpointVersion } from '../aspnet/model.js';
import { endpointsOfVersion } from '../aspnet/superseded.js';
import { mayHaveEndpoints } from '../aspnet/web-projects.js';
import { UserError } from '../base/errors.js';
import { code } from '../base/wording.js';
import type { Repository } from '../git/repository.js';
import { entityDifference } from '../layout/difference/entity.js';
import { resolveEntity, resolveVersion, type Entity } from '../layout/entity-versions.js';
import type { Version } from '../layout/spelling.js';
import { compareVersionNumbers, formatVersionNumber } from '../layout/version-numbers.js';
import type { MigrationGuide } from '../report/migration-guide.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { openHead, type HeadOptions } from './review/head.js';

export interface DiffRequest extends HeadOptions {
  /** `Student`. `Student@V1` is short for `to`. */
  readonly entity: string;
  readonly from?: string;
  readonly to?: string;
}

/** What differs between two versions of an entity, in its code and for the clients of its endpoints. */
export async function diff(repository: Repository, request: DiffRequest): Promise<MigrationGuide> {
  const snapshot = await openHead(repository, request);
  const entity = await resolveEntity(snapshot, request.entity);
  const [from, to] = versionsToCompare(entity, request);
  const [before, after] = [await endpointsOf(snapshot, entity, from), await endpointsOf(snapshot, entity, to)];
  const { changes, pairs, added } = await clientDifference(before, after, { acrossVersions: true });
  const address = (each: EndpointVersion | undefined): EndpointAddress | undefined => each && addressOf(each);
  return {
    ...(await entityDifference(snapshot, entity, [from, to])),
    routes: [
      ...before.map((old) => ({
        before: addressOf(old),
        after: address(pairs.get(old)),
        sunset: isAnnounced(old) ? old.deprecation.sunset?.date : undefined,
      })),
      ...added.map((each) => ({ after: addressOf(each) })),
    ],
    clientChanges: clientChangesOf(changes).filter(({ part }) => part !== 'endpoint'),
    notCompared: changes.flatMap((each) =>
      each.change === 'unknown' ? { endpoint: each.address, reason: each.reason ?? 'its contract is not known' } : [],
    ),
  };
}

function versionsToCompare(entity: Entity & { readonly version?: Version }, request: DiffRequest): [Version, Version] {
  const { versions } = entity;
  const name = code(entity.entity);
  if (entity.version && request.to !== undefined)
    throw new UserError(`${code(request.entity)} and --to both name the later version.`, 'Leave out one of them.');
  const [from, named = entity.version] = [request.from, request.to].map((text) =>
    text === undefined ? undefined : resolveVersion(entity, text),
  );
  const to = named ?? versions.at(-1);
  const earlier = from ?? (to && versions.findLast((each) => compareVersionNumbers(each, to) < 0));
  if (earlier && to && compareVersionNumbers(earlier, to) !== 0) return [earlier, to];
  const all = versions.map(formatVersionNumber).join(', ');
  throw versions.length === 1
    ? new UserError(`${name} has only ${all}.`, 'Name an entity that has two versions.')
    : new UserError(
        `There is nothing to compare ${to ? formatVersionNumber(to) : ''} of ${name} with.`,
        `Give --from and --to two different versions: it has ${all}.`,
      );
}

async function endpointsOf(snapshot: Snapshot, { entity }: Entity, version: Version): Promise<EndpointVersion[]> {
  if (!mayHaveEndpoints(snapshot)) return [];
  return (await endpointsOfVersion(snapshot, { entity, ...version })).flatMap(({ host, endpoint }) => {
    const served = host.endpointVersions.filter((each) => each.endpoint === endpoint);
    // One action may serve several API versions. The one of the same number says most.
    const own = served.filter((each) => versionOf(each)?.major === version.model);
    return own.length > 0 ? own : served;
  });
}
