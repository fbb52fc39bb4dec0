import { offerKey, offerName } from '../../aspnet/endpoint-versions.js';
import { code } from '../../base/wording.js';
import type { Rule } from '../rule.js';
import { inventoryAt, settle, touchesApi } from './subjects.js';
import { hastySunsets } from './sunset-too-soon.js';
import { withSunsets, type WithSunset } from './sunsets.js';

function codeOf(endpointVersion: WithSunset): string {
  const { handler, marker } = endpointVersion.endpoint;
  return JSON.stringify([
    offerKey(endpointVersion),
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
    const endpointVersions = (await touchesApi(context)) ? (await inventoryAt(head)).withUnrouted : [];
    const expired = withSunsets(endpointVersions).filter(({ sunset: { date } }) => date && date <= today);
    if (expired.length === 0) return [];
    const untouched = new Set(audit ? [] : withSunsets((await inventoryAt(base)).withUnrouted).map(codeOf));
    const hasty = new Set(context.isEnabled('sunset-too-soon') ? (await hastySunsets(context)).map(offerKey) : []);
    const cases = expired
      .filter((endpointVersion) => !untouched.has(codeOf(endpointVersion)) && !hasty.has(offerKey(endpointVersion)))
      .map((endpointVersion) => ({
        key: endpointVersion.sunset.key,
        subject: offerName(endpointVersion),
        path: endpointVersion.endpoint.path,
        line: endpointVersion.endpoint.line,
        otherPaths: [endpointVersion.sunset.path],
        problem: `${code(offerName(endpointVersion))} is still here after its sunset, ${endpointVersion.sunset.date}.`,
        remedy: 'Remove it once a release has announced that date, or announce a later one.',
      }));
    return settle(context, cases);
  },
};
