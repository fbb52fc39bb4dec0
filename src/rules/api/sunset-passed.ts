import { endpointKey, endpointName } from '../../aspnet/endpoint-versions.js';
import { code } from '../../base/wording.js';
import type { Rule } from '../rule.js';
import { reachedInventory } from './reach.js';
import { violationsOf, touchesApi } from './subjects.js';
import { hastySunsets } from './sunset-too-soon.js';
import { withSunsets, type WithSunset } from './sunsets.js';

function codeOf(endpointVersion: WithSunset): string {
  const { handler, marker } = endpointVersion.endpoint;
  return JSON.stringify([
    endpointKey(endpointVersion),
    endpointVersion.sunset.date,
    handler?.fingerprint,
    marker?.warning,
    marker?.link,
  ]);
}

export const sunsetPassed: Rule = {
  id: 'sunset-passed',
  severity: 'warning',
  summary: 'An endpoint is still there after its sunset.',
  async check(context) {
    const { today, audit, head, base } = context;
    const endpointVersions = (await touchesApi(context)) ? (await reachedInventory(context, head)).withUnrouted : [];
    const expired = withSunsets(endpointVersions).filter(({ sunset: { date } }) => date && date <= today);
    if (expired.length === 0) return [];
    const untouched = new Set(
      audit ? [] : withSunsets((await reachedInventory(context, base)).withUnrouted).map(codeOf),
    );
    const hasty = new Set(context.isEnabled('sunset-too-soon') ? (await hastySunsets(context)).map(endpointKey) : []);
    const cases = expired
      .filter((endpointVersion) => !untouched.has(codeOf(endpointVersion)) && !hasty.has(endpointKey(endpointVersion)))
      .map((endpointVersion) => ({
        key: endpointVersion.sunset.key,
        subject: endpointName(endpointVersion),
        path: endpointVersion.endpoint.path,
        line: endpointVersion.endpoint.line,
        otherPaths: [endpointVersion.sunset.path],
        problem: `${code(endpointName(endpointVersion))} is still here after its sunset, ${endpointVersion.sunset.date}.`,
        remedy: 'Remove it once a release has announced that date, or announce a later one.',
      }));
    return violationsOf(context, cases);
  },
};
