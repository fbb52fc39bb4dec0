import { code } from '../base/wording.js';
import type { Report } from '../report/report.js';
import { versionFormat } from '../rules/release/version-format.js';
import { versionMismatch } from '../rules/release/version-mismatch.js';
import { applySuggestion } from './suggestion.js';
import type { Draft } from './tree/draft.js';

/** Declares the versions that the findings ask for, or the next one of a package that is being tagged. Gives what it did, by path. */
export async function repairDeclaredVersions(
  draft: Draft,
  { findings, packages }: Report,
  onlyPackage?: string,
): Promise<Map<string, string>> {
  const edits = packages.flatMap(({ name, versionEdits = [] }) =>
    onlyPackage === undefined || name === onlyPackage ? versionEdits : [],
  );
  const suggestions = findings.flatMap(({ rule, suggestion }) =>
    onlyPackage === undefined && (rule === versionMismatch.id || rule === versionFormat.id) ? (suggestion ?? []) : [],
  );
  await draft.originals.load([...edits, ...suggestions].map(({ path }) => path));
  const done = new Map<string, string>();
  for (const edit of [...edits, ...suggestions.map((each) => ({ ...each, version: each.replacement.trim() }))]) {
    if (!done.has(edit.path) && applySuggestion(draft, edit))
      done.set(edit.path, `Declared ${code(edit.version)} in ${code(edit.path)}.`);
  }
  return done;
}
