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
  const suggestions =
    onlyPackage === undefined
      ? findings.flatMap(({ rule, suggestion }) =>
          rule === versionMismatch.id || rule === versionFormat.id ? (suggestion ?? []) : [],
        )
      : (packages.find(({ name }) => name === onlyPackage)?.versionEdits ?? []);
  await draft.originals.load(suggestions.map(({ path }) => path));
  const applied = suggestions.filter((suggestion) => applySuggestion(draft, suggestion));
  return new Map(
    applied.map(({ path, replacement }) => [path, `Declared ${code(replacement.trim())} in ${code(path)}.`]),
  );
}
