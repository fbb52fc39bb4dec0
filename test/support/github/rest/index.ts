import type { Permissions, Reply, State } from '../state.js';
import { checks } from './checks.js';
import { conversation } from './conversation.js';
import { gitData } from './git-data.js';
import { pulls } from './pulls.js';
import { releases } from './releases.js';
import { allows, DENIED, ok, refused, type Handler } from './replies.js';

const PERMISSION_OF_ROLE = { admin: 'admin', maintain: 'write', write: 'write', triage: 'read', read: 'read' };

/** What every token may ask. */
const metadata: Record<string, Handler> = {
  'users/get-authenticated': ({ login }) => (login.endsWith('[bot]') ? DENIED : ok({ login })),
  'repos/get-collaborator-permission-level': ({ settings }, { username }) => {
    const role = settings.roles[username];
    return ok({ permission: role ? PERMISSION_OF_ROLE[role] : 'none', role_name: role ?? '' });
  },
};
const SCOPES = { 'pull-requests': { ...pulls, ...conversation }, checks, contents: { ...gitData, ...releases } };

export function answerRest(state: State, id: string, method: string, params: any, body: any): Reply {
  if (state.settings.apiVersionRetired) return refused(410, 'The API version is no longer supported');
  if (id in metadata) return metadata[id](state, params, body);
  const [scope, handlers] = Object.entries(SCOPES).find(([, group]) => id in group)!;
  if (!allows(state, scope as keyof Permissions, method === 'GET' ? 'read' : 'write')) return DENIED;
  return handlers[id](state, params, body);
}
