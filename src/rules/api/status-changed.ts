import { groupBy } from '../../base/collections.js';
import type { Rule } from '../rule.js';
import { changesForClients } from './client-changes.js';
import { aboutEndpoints } from './contract-findings.js';

export const statusChanged: Rule = {
  id: 'status-changed',
  severity: 'warning',
  summary: 'A released endpoint version answers a success with another status code.',
  async check(context) {
    const found = (await changesForClients(context)).changes.flatMap((each) =>
      each.change === 'changed' && !each.compatible ? each : [],
    );
    return [...groupBy(found, ({ from, to }) => `${from} to ${to}`)].map(([key, all]) => ({
      ...aboutEndpoints(key, all, `changes the status of a success from ${all[0].from} to ${all[0].to}`),
      remedy: `Keep ${all[0].from} for the clients that test for it, and send ${all[0].to} in a new version of the endpoint.`,
    }));
  },
};
