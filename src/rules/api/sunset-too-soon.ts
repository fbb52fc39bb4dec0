import { addDays, daysBetween, httpDate } from '../../aspnet/dates.js';
import { endpointKey, endpointName } from '../../aspnet/endpoint-versions.js';
import { groupBy } from '../../base/collections.js';
import { code, countOf } from '../../base/wording.js';
import { memoize, type Rule, type RuleContext } from '../rule.js';
import { noticeFor } from './deprecation-remedy.js';
import { reachedInventory } from './reach.js';
import { violationsOf, touchesApi, type Case } from './subjects.js';
import { isFromMarker, ownSunset, suggestSunset, withSunsets, type WithSunset } from './sunsets.js';

/** The sunsets that the change announces or brings forward, and that give too little notice. */
export const hastySunsets = memoize(async (context): Promise<WithSunset[]> => {
  const { today, config, audit, head, base, released } = context;
  const near = withSunsets(
    (await touchesApi(context)) ? (await reachedInventory(context, head)).withUnrouted : [],
  ).filter(
    // An audit cannot tell when a date that has passed was announced.
    ({ sunset: { date } }) => date && daysBetween(today, date) < config.minimumNoticeDays && !(audit && date <= today),
  );
  if (near.length === 0) return [];
  const earlier = withSunsets(
    (await Promise.all([base, released].map((each) => reachedInventory(context, each)))).flatMap(
      ({ withUnrouted }) => withUnrouted,
    ),
  );
  const [byEndpoint, byKey] = [groupBy(earlier, endpointKey), groupBy(earlier, ({ sunset }) => sunset.key)];
  const existed = new Set((await reachedInventory(context, released)).endpointVersions.map(endpointKey));
  return near.filter((endpointVersion) => {
    // A new endpoint under an old marker was never promised more; a released one was.
    const known =
      byEndpoint.get(endpointKey(endpointVersion)) ??
      (existed.has(endpointKey(endpointVersion)) ? [] : byKey.get(endpointVersion.sunset.key));
    return !known?.some(({ sunset }) => !sunset.fault && (sunset.date ?? '') <= (endpointVersion.sunset.date ?? ''));
  });
});

export const sunsetTooSoon: Rule = {
  id: 'sunset-too-soon',
  severity: 'error',
  summary: 'A new or advanced sunset is less than minimum-notice-days away.',
  async check(context) {
    return violationsOf(
      context,
      await Promise.all((await hastySunsets(context)).map((endpointVersion) => caseOf(context, endpointVersion))),
    );
  },
};

async function caseOf(context: RuleContext, endpointVersion: WithSunset): Promise<Case> {
  const { today, config } = context;
  const { path, line, key, date = today } = endpointVersion.sunset;
  const days = daysBetween(today, date);
  const gone = isFromMarker(endpointVersion) ? ', so Attrify answers 410 Gone at once' : '';
  const when = days > 0 ? `is only ${countOf(days, 'day')} away` : `has been reached already${gone}`;
  const proposed = noticeFor(context).sunset;
  return {
    key: ownSunset(endpointVersion) ? `${key} ${date}` : key,
    path,
    line,
    subject: endpointName(endpointVersion),
    problem: `The sunset of ${code(endpointName(endpointVersion))}, ${date}, ${when}.`,
    remedy: `Give clients at least ${countOf(config.minimumNoticeDays, 'day')}: ${addDays(today, Math.min(config.minimumNoticeDays, 36_500))} or later, such as ${ownSunset(endpointVersion)?.literal ? code(httpDate(Date.parse(proposed))) : proposed}.`,
    suggestion: await suggestSunset(context, endpointVersion, proposed),
  };
}
