import { documentsAmong } from '../../aspnet/openapi-document/find.js';
import { unique } from '../../base/collections.js';
import { fileChanges } from '../../classify/changes.js';
import { CONFIG_PATH } from '../../config/config.js';
import { memoize } from '../rule.js';

/** The OpenAPI documents that the change edits, by their paths in the head. A named one may lie outside the package. */
export const changedDocuments = memoize(async (context): Promise<string[]> => {
  const { base, head, change, config } = context;
  const isNamed = config.openApiDocuments;
  const named = isNamed ? fileChanges(base.whole, head.whole).filter(({ path }) => isNamed(path)) : [];
  const edited = [
    ...change.files.filter(({ before, after, identical }) => before && after && !identical),
    ...named.filter(({ before, after }) => before && after),
  ];
  const documents = await documentsAmong(isNamed ? head.whole : head, unique(edited.map(({ path }) => path)), isNamed);
  for (const { path, before, after } of documents.length === 0 ? named : []) {
    const reason = after
      ? '`openapi-documents` names this file, but it is no OpenAPI 2.0 or 3.x document in JSON or YAML.'
      : 'This change removes a file that `openapi-documents` names, so what it described is not compared.';
    if (before) context.notChecked({ path, reason });
  }
  if (isNamed && named.length === 0 && ![...head.whole.files.keys()].some((path) => isNamed(path))) {
    const reason = '`openapi-documents` matches no file. Write its paths from the root of the repository.';
    context.notChecked({ path: CONFIG_PATH, reason });
  }
  return documents;
});
