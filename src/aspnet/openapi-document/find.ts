import { unique } from '../../base/collections.js';
import { fileNameOf, folderOf, isInside } from '../../base/paths.js';
import type { PathMatcher } from '../../config/config.js';
import { UnreadableFile } from '../../git/blobs.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

const DATA_FILE = /\.(?:json|ya?ml)$/i;
const OTHER_DATA =
  /(?:^|\/)(?:\.|node_modules\/|Connected Services\/|OpenAPIs\/|(?:_?locales?|i18n|l10n|Localization|translations)\/|(?:appsettings|launchSettings|[jt]sconfig|docker-compose)[^/]*$|(?:global|package|[^/]*[-.]lock)\.\w+$)/i;
const OF_OTHER_CODE = /^(?:tests|benchmarks|a demo or sample|build output)$/;
const NAMED_AS_DOCUMENT = /openapi|swagger/i;
const DECLARES_VERSION = /^["']?(?:openapi|swagger)["']?\s*:\s*["']?[23]\.\d|"(?:openapi|swagger)"\s*:\s*"[23]\.\d/m;

export const REFERS_TO_FILE = /\$ref["']?\s*:\s*["']?[^#"'\s]/;

/** Whether a file of this name may be an OpenAPI document of the repository's own API, or a part of one. */
function mayBeDocument(snapshot: Snapshot, path: string): boolean {
  return DATA_FILE.test(path) && !OTHER_DATA.test(path) && !OF_OTHER_CODE.test(snapshot.role(path).detail ?? '');
}

/** The OpenAPI documents among the paths, and those that may take a part from one of them. No parser is loaded. */
export async function documentsAmong(
  snapshot: Snapshot,
  paths: readonly string[],
  isNamed?: PathMatcher,
): Promise<string[]> {
  const counts = (path: string): boolean => isNamed?.(path) === true || mayBeDocument(snapshot, path);
  const candidates = paths.filter((path) => snapshot.files.has(path) && counts(path));
  const documents = new Set(await matching(snapshot, candidates, DECLARES_VERSION));
  const parts = candidates.filter((path) => !documents.has(path));
  if (parts.length === 0) return [...documents];
  const above = snapshot
    .paths()
    .filter(
      (path) =>
        isNamed?.(path) === true ||
        (NAMED_AS_DOCUMENT.test(path) && NAMED_AS_DOCUMENT.test(fileNameOf(path) + fileNameOf(folderOf(path)))),
    )
    .filter((path) => counts(path) && parts.some((part) => isInside(part, folderOf(path))));
  const split = await matching(snapshot, await matching(snapshot, above, REFERS_TO_FILE), DECLARES_VERSION);
  return unique([...documents, ...split]);
}

/** The documents that are passed over unless they are named: those of tests and samples, and snapshots in text files. */
export function overlookedDocuments(snapshot: Snapshot): Promise<string[]> {
  const candidates = snapshot
    .paths()
    .filter((path) => DATA_FILE.test(path) || (/\.(?:txt|snap)$/i.test(path) && NAMED_AS_DOCUMENT.test(path)))
    .filter((path) => !OTHER_DATA.test(path) && !mayBeDocument(snapshot, path));
  return matching(snapshot, candidates, DECLARES_VERSION);
}

/** A file that cannot be read matches only if it is named as a document, so that it is then listed as not checked. */
async function matching(snapshot: Snapshot, paths: readonly string[], pattern: RegExp): Promise<string[]> {
  const matches = await Promise.all(
    paths.map(async (path) => {
      try {
        return pattern.test(await snapshot.text(path));
      } catch (error) {
        if (!(error instanceof UnreadableFile)) throw error;
        return NAMED_AS_DOCUMENT.test(fileNameOf(path));
      }
    }),
  );
  return paths.filter((_, index) => matches[index]);
}
