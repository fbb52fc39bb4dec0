import type { ApiChange } from './api-change.js';
import { RELEASE_RULES } from './release/index.js';
import type { Rule, RuleContext } from './rule.js';

export interface Selection {
  readonly rules: readonly Rule[];
  readonly apiChanges: readonly ApiChange[];
}

/** Loads the families of rules that this change gives something to judge; compiling the others would be wasted. */
export async function selectRules(context: RuleContext, everything = context.audit): Promise<Selection> {
  const { audit, release, change } = context;
  // An OpenAPI document counts wherever it lies.
  const matters = change.files.some(({ role, path }) => role.name !== 'unshipped' || /\.(?:json|ya?ml)$/i.test(path));
  if (!everything && !release.releasing && !matters) return { rules: RELEASE_RULES, apiChanges: [] };

  const { CODE_RULES } = await import('./code-rules.js');
  const { concernsApi } = await import('./api/concerns.js');
  if (!everything && !(await concernsApi(context))) return { rules: [...RELEASE_RULES, ...CODE_RULES], apiChanges: [] };

  const { RULES } = await import('./registry.js');
  const { apiChanges } = await import('./api/changes.js');
  return { rules: RULES, apiChanges: audit ? [] : await apiChanges(context) };
}
