import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Rule } from '../rule.js';
import { changesForClients } from './client-changes.js';
import { aboutEndpoints } from './contract-findings.js';

export const authorizationAdded: Rule = {
  id: 'authorization-added',
  severity: 'warning',
  summary: 'A released endpoint version refuses callers that it let in.',
  async check(context) {
    const { changes } = await changesForClients(context);
    const found = changes.filter(({ part, compatible }) => part === 'authorization' && !compatible);
    return [...groupBy(found, ({ name }) => name)].map(([name, all]) => ({
      ...aboutEndpoints(name || 'authentication', all, `requires ${name ? code(name) : 'an authenticated caller'}`),
      remedy:
        'If it closes a security hole, keep it and tell your clients, who may get 401 or 403. Otherwise require it in a new version of the endpoint.',
    }));
  },
};
