import { cachedPerKey } from '../base/cache.js';
import { once } from '../base/collections.js';
import { outlineOf } from '../csharp/file-outline.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { partsIn } from '../symbols/types.js';
import { withApiBreaks } from './api-breaks.js';
import type { ChangeSet } from './change-set.js';
import { fileChanges, type FileChange } from './changes.js';
import { apiReachOf } from './endpoints/api-reach.js';
import { editByPath, isSameContent } from './file-edits.js';
import { topLevelEdits, type ParsedChange } from './top-level-edits.js';
import { withLowerKinds } from './lower-kinds.js';
import { withMovesNamed } from './moved-types.js';
import { compareType } from './options.js';
import { modelsWithReboundNames } from './rebound-models.js';
import { isShippedCode, withRelatedFiles } from './related-files.js';
import { pairTypes } from './type-pairs.js';

export type { ChangeSet };

interface Classification {
  readonly code: () => Promise<ChangeSet>;
  readonly whole: () => Promise<ChangeSet>;
}

const classificationOf = cachedPerKey((before: Snapshot, after: Snapshot): Classification => {
  const code = once(async () =>
    withApiBreaks(before, after, await compareFiles(before, after, fileChanges(before, after))),
  );
  return { code, whole: once(async () => withEndpoints(before, after, await code())) };
});

/** Every edit between two snapshots. It reads the endpoints that the change can reach. */
export function classify(before: Snapshot, after: Snapshot): Promise<ChangeSet> {
  return classificationOf(before, after).whole();
}

/** The same without reading any endpoint: an edit that adds one may still count as behaviour or configuration. */
export function classifyCode(before: Snapshot, after: Snapshot): Promise<ChangeSet> {
  return classificationOf(before, after).code();
}

async function withEndpoints(before: Snapshot, after: Snapshot, change: ChangeSet): Promise<ChangeSet> {
  if (change.files.every(({ role }) => role.name === 'unshipped')) return change;
  const reach = apiReachOf(before, after, change);
  if (await reach.isEmpty()) return change;
  const { withEndpointKinds } = await import('./endpoints/endpoint-edits.js');
  return {
    ...change,
    edits: withEndpointKinds(change, await reach.inventoryAt(before), await reach.inventoryAt(after)),
  };
}

/**
 * Classifies some of the changed files, with those that share their types, and reads no endpoint. `alone` leaves out
 * what they do to the names in other files.
 */
export async function classifyFiles(
  before: Snapshot,
  after: Snapshot,
  files: readonly FileChange[],
  { alone = false } = {},
): Promise<ChangeSet> {
  return compareFiles(before, after, await withRelatedFiles(before, after, files), alone);
}

async function compareFiles(
  before: Snapshot,
  after: Snapshot,
  files: readonly FileChange[],
  alone = false,
): Promise<ChangeSet> {
  const shipped = files.filter(({ role }) => role.name !== 'unshipped');
  const same = await Promise.all(shipped.map((change) => isSameContent(change, before, after)));
  const changed = shipped.filter((_, index) => !same[index]);
  const read = async (change: FileChange): Promise<ParsedChange> => {
    const sides = await Promise.all([
      change.before && before.csharp(change.before),
      change.after && after.csharp(change.after),
    ]);
    return { change, before: sides[0] || undefined, after: sides[1] || undefined };
  };
  const sources = await Promise.all(changed.filter(isShippedCode).map(read));
  const others = changed.filter((change) => !isShippedCode(change));
  const broken = sources.filter(isBroken);
  const edited = sources.filter((file) => !isBroken(file));
  const inPlay = new Set(sources.map(({ change }) => change.after));

  const rebound = new Set(alone ? [] : await modelsWithReboundNames(edited, others, before, after));
  const unedited = [...rebound]
    .filter((path) => !inPlay.has(path) && before.files.get(path) === after.files.get(path))
    .map((path) => read({ path, before: path, after: path, identical: true, role: after.role(path) }));
  const parsed = [...edited, ...(await Promise.all(unedited)).filter((file) => !isBroken(file))];
  for (const { change } of parsed) inPlay.add(change.after);

  const side = (name: 'before' | 'after', snapshot: Snapshot): ReturnType<typeof partsIn> => {
    const roles = new Map(parsed.flatMap(({ change }) => (change[name] ? [[change[name], change.role] as const] : [])));
    return partsIn(snapshot, [...roles.keys()], (path) => roles.get(path) ?? snapshot.role(path));
  };
  const origins = new Map(files.map((change) => [change.after, change.before]));
  const earlierPath = (path: string): string | undefined => {
    const origin = origins.get(path) ?? path;
    return !inPlay.has(path) && before.files.has(origin) ? origin : undefined;
  };
  const types = await pairTypes(
    { before: await side('before', before), after: await side('after', after) },
    after,
    earlierPath,
  );
  // A type that seems to come or go may only have moved to or from a file that does not parse.
  const unread = await typeNamesIn(broken, before, after);
  const certain = types.filter(({ before, after }) => (before && after) ?? !unread.has((before ?? after)?.name ?? ''));
  const comparisons = certain.map((type) =>
    compareType(
      type,
      before,
      after,
      type.after?.parts.some(({ path }) => rebound.has(path)),
    ),
  );
  const found = (await Promise.all(comparisons)).flatMap(({ edits }) => edits);
  const inTypes = withMovesNamed(await withLowerKinds(found, before, after));

  const byPath = [...others, ...broken.map(({ change }) => change)].map(editByPath);
  return {
    files,
    types: certain,
    edits: [
      ...inTypes,
      ...(await topLevelEdits(edited, new Set(inTypes.flatMap(({ paths }) => paths)), { before, after })),
      ...byPath,
    ],
    unparsed: broken.map((file) => ({ path: file.change.path, line: file.after?.errorLine })),
  };
}

function isBroken({ before, after }: ParsedChange): boolean {
  return (before?.errorLine ?? after?.errorLine) !== undefined;
}

async function typeNamesIn(files: readonly ParsedChange[], before: Snapshot, after: Snapshot): Promise<Set<string>> {
  const texts = await Promise.all(
    files.flatMap(({ change }) => [
      ...(change.before ? [before.text(change.before)] : []),
      ...(change.after ? [after.text(change.after)] : []),
    ]),
  );
  return new Set(texts.flatMap((text) => outlineOf(text).types.map(({ name }) => name)));
}
