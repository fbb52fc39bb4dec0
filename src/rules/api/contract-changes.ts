import { documentsAmong } from '../../aspnet/openapi-document/find.js';
import { memoize } from '../rule.js';

/** The OpenAPI documents that the change edits, by their paths in the head. */
export const changedDocuments = memoize(({ head, change }): Promise<string[]> => {
  const edited = change.files.filter(({ before, after, identical }) => before && after && !identical);
  return documentsAmong(
    head,
    edited.map(({ path }) => path),
  );
});
