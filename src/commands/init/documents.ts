import { inventoryOf } from '../../aspnet/inventory.js';
import { OpenApiDocument } from '../../aspnet/openapi-document/document.js';
import { overlookedDocuments } from '../../aspnet/openapi-document/find.js';
import { Operations } from '../../aspnet/openapi-document/operations.js';
import { SourceEvidence } from '../../aspnet/openapi-document/source-evidence.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

/** The OpenAPI documents that a review reads only when `openapi-documents` names them. */
export interface Documents {
  /** They share an operation with the repository's endpoints. */
  readonly own: readonly string[];
  /** Some endpoints were not read, and these may describe them. */
  readonly possible: readonly string[];
}

export async function findDocuments(snapshot: Snapshot, today: string): Promise<Documents> {
  const found = { own: [] as string[], possible: [] as string[] };
  const paths = await overlookedDocuments(snapshot);
  if (paths.length === 0) return found;
  const inventory = await inventoryOf(snapshot);
  const source = new SourceEvidence(inventory, inventory, today);
  for (const path of paths) {
    // A test's input may be invalid on purpose.
    const document = await OpenApiDocument.load(snapshot, path).catch(() => undefined);
    const ownership = document && source.ownershipOf(new Operations(document).all());
    if (ownership === 'own') found.own.push(path);
    else if (ownership === 'unknown') found.possible.push(path);
  }
  return found;
}
