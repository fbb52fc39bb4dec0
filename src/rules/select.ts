import { NO_API_CHANGE, type ApiSummary } from './api-change.js';
import { RELEASE_RULES } from './release/index.js';
import type { Rule, RuleContext } from './rule.js';

export interface Selection {
  readonly rules: readonly Rule[];
  readonly api: ApiSummary;
}

/** Loads the families of rules that this change gives something to judge; compiling the others would be wasted. */
export async function selectRules(context: RuleContext, everything = context.audit): Promise<Selection> {
  const { audit, release, change, config } = context;
  // An OpenAPI document counts wherever it lies.
  const matters =
    config.openApiDocuments !== undefined ||
    change.files.some(({ role, path }) => role.name !== 'unshipped' || /\.(?:json|ya?ml)$/i.test(path));
  if (!everything && !release.releasing && !matters) return { rules: RELEASE_RULES, api: NO_API_CHANGE };

  const { CODE_RULES } = await import('./code-rules.js');
  const { concernsApi } = await import('./api/concerns.js');
  if (!everything && !(await concernsApi(context)))
    return { rules: [...RELEASE_RULES, ...CODE_RULES], api: NO_API_CHANGE };

  const { RULES } = await import('./registry.js');
  const { summaryOf } = await import('./api/changes.js');
  const { changesForClients } = await import('./api/client-changes.js');
  const found = await changesForClients(context);
  return { rules: RULES, api: summaryOf(audit ? { ...found, changes: [] } : found) };
}
