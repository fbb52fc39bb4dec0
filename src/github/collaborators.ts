import type { Api } from './api.js';
import { failedAs } from './failure.js';

/** Whether someone may push to the repository. Undefined when this token may not ask. */
export async function mayWrite(api: Api, username: string): Promise<boolean | undefined> {
  try {
    const answer = await api.find(`read the permission of ${username}`, () =>
      api.rest.repos.getCollaboratorPermissionLevel({ ...api.repo, username }),
    );
    // GitHub gives the role "maintain" as `write`, and "triage" as `read`.
    return answer?.permission === 'write' || answer?.permission === 'admin';
  } catch (error) {
    if (failedAs(error, 'denied')) return undefined;
    throw error;
  }
}
