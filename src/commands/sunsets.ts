import { addressOf } from '../aspnet/clients/difference.js';
import { addDays, daysBetween } from '../aspnet/dates.js';
import { inventoryOf } from '../aspnet/inventory.js';
import type { Endpoint } from '../aspnet/model.js';
import { endpointsOfVersion, exposedVersions } from '../aspnet/superseded.js';
import { mayHaveEndpoints } from '../aspnet/web-projects.js';
import { cached, compareText, groupBy } from '../base/collections.js';
import type { Repository } from '../git/repository.js';
import { entityNamed, entityOf } from '../layout/entity-versions.js';
import { compareVersionNumbers, formatVersionNumber } from '../layout/version-numbers.js';
import { NOTICE_DAYS, type DueSunset } from '../report/sunsets.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { openHead, type HeadOptions } from './review/head.js';

/** The sunsets that have passed and those that are near, the earliest first. */
export async function dueSunsets(
  repository: Repository,
  request: HeadOptions & { readonly today: string },
): Promise<DueSunset[]> {
  const snapshot = await openHead(repository, request);
  if (!mayHaveEndpoints(snapshot)) return [];
  const last = addDays(request.today, NOTICE_DAYS);
  const known = new Map<string, Promise<boolean>>();
  const due = [];
  for (const each of (await inventoryOf(snapshot)).endpointVersions) {
    const date = each.deprecation.sunset?.date;
    if (date && date <= last)
      due.push({
        date,
        address: addressOf(each),
        version: await versionToRetire(snapshot, each.endpoint, date, known),
      });
  }
  return [...groupBy(due, ({ date, version }) => `${date} ${version}`).values()]
    .map((alike) => {
      const [{ date, version }] = alike;
      return { date, days: daysBetween(request.today, date), version, endpoints: alike.map(({ address }) => address) };
    })
    .sort((left, right) => compareText(left.date, right.date));
}

/** Such as `Student@V0`, if a later version takes its place and none of its endpoints is promised for longer. */
async function versionToRetire(
  snapshot: Snapshot,
  endpoint: Endpoint,
  date: string,
  known: Map<string, Promise<boolean>>,
): Promise<string | undefined> {
  const entity = endpoint.services[0]?.entity ?? (await entityOf(snapshot, endpoint.owner.split('.').at(-1) ?? ''));
  const [version] = exposedVersions(endpoint, entity);
  if (!version) return undefined;
  const name = `${entity}@${formatVersionNumber(version)}`;
  const tied = await endpointsOfVersion(snapshot, version);
  const canGo = async (): Promise<boolean> =>
    tied
      .flatMap((each) => each.host.endpointVersions.filter((served) => served.endpoint === each.endpoint))
      .every(({ deprecation }) => (deprecation.sunset?.date ?? '9999') <= date) &&
    (await entityNamed(snapshot, entity)).versions.some((each) => compareVersionNumbers(each, version) > 0);
  return tied.some((each) => each.endpoint === endpoint) && (await cached(known, `${name} ${date}`, canGo))
    ? name
    : undefined;
}
