import { code } from '../base/wording.js';
import type { Report } from '../report/report.js';
import { versionFormat } from '../rules/release/version-format.js';
import { versionMismatch } from '../rules/release/version-mismatch.js';
import { applySuggestion } from './suggestion.js';
import type { Draft } from './tree/draft.js';

/** Declares the versions that the repaired code requires, and says so in `done`, by path. Tells whether it changed any. */
export function repairDeclaredVersions(draft: Draft, { findings }: Report, done: Map<string, string>): boolean {
  const mended = findings.flatMap(({ rule, suggestion }) =>
    (rule === versionMismatch.id || rule === versionFormat.id) && suggestion && applySuggestion(draft, suggestion)
      ? [suggestion]
      : [],
  );
  for (const { path, replacement } of mended) done.set(path, `Declared ${code(replacement.trim())} in ${code(path)}.`);
  return mended.length > 0;
}
