import type { RuleContext } from '../rule.js';
import { changedDocuments } from './contract-changes.js';
import { mayHaveEndpoints } from '../../aspnet/web-projects.js';
import { touchesProvider } from './providers.js';
import { touchesApi } from './subjects.js';

/** Whether any API rule can fire. */
export async function concernsApi(context: RuleContext): Promise<boolean> {
  const { release, head } = context;
  return (
    (await touchesApi(context)) ||
    (await touchesProvider(context)) ||
    (await changedDocuments(context)).length > 0 ||
    (release.releasing && mayHaveEndpoints(head))
  );
}
