import type { ApiCoverage } from '../../aspnet/clients/coverage.js';
import { classifyCode } from '../../classify/classify.js';
import { memoize, type RuleContext } from '../rule.js';
import { changedDocuments } from './contract-changes.js';
import type { FoundChange } from './contract-findings.js';
import type { SourceChanges } from './contract-source.js';
import { touchesApi } from './subjects.js';

/** What a change does to the clients of the API. The findings, the table, the release notes and the JSON all read it. */
export interface ChangesForClients {
  /** From the base to the head. Only what breaks the clients of the release counts as a break. */
  readonly changes: readonly FoundChange[];
  readonly gone: SourceChanges['gone'];
  readonly coverage?: ApiCoverage;
}

export const changesForClients = memoize(async (context): Promise<ChangesForClients> => {
  const inSource = (await touchesApi(context))
    ? await (await import('./contract-source.js')).sourceChanges(context)
    : { changes: [], gone: [] };
  const documents = await changedDocuments(context);
  if (documents.length === 0) return inSource;
  const { documentChanges } = await import('./contract-documents.js');
  return {
    ...inSource,
    changes: [...inSource.changes, ...(await documentChanges(context, documents, inSource.changes))],
  };
});

/** The same for the whole pending release. */
export async function pendingChangesForClients(context: RuleContext): Promise<ChangesForClients> {
  const { lastRelease, head } = context;
  return changesForClients({
    ...context,
    cache: new Map(),
    audit: false,
    released: lastRelease,
    base: lastRelease,
    change: await classifyCode(lastRelease, head),
    notChecked: () => undefined,
  });
}
