import { writeFileSync } from 'node:fs';

import { join } from 'node:path';
import { groupBy, once } from '../base/collections.js';
import { decode } from '../base/encoding.js';
import { fileNameOf } from '../base/paths.js';
import { withTemporaryFolder } from '../base/temporary-folder.js';
import type { Repository } from './repository.js';
import { differingPaths, withChanges, type FileMap } from './file-map.js';

export interface MergeSides {
  readonly ancestor: FileMap;
  readonly base: FileMap;
  readonly head: FileMap;
}

/**
 * The files as if the head were merged into the base, without writing to the repository. Where both sides changed
 * a file, those that `worthMerging` accepts are merged line by line; the head wins the others and every conflict.
 */
export async function mergeFiles(
  repository: Repository,
  { ancestor, base, head }: MergeSides,
  worthMerging: (path: string) => boolean,
): Promise<FileMap> {
  const placeInBase = movesBetween(ancestor, base);
  const placeInAncestor = movesBetween(head, ancestor);
  const changes = new Map<string, string | undefined>();
  const contested: { path: string; ids: [string, string, string] }[] = [];
  for (const path of differingPaths(ancestor, head))
    if (!head.has(path)) changes.set(placeInBase(path) ?? path, undefined);
  for (const headPath of differingPaths(head, ancestor)) {
    const id = head.get(headPath) ?? '';
    const origin = ancestor.has(headPath) ? headPath : placeInAncestor(headPath);
    const path = (origin === headPath && placeInBase(headPath)) || headPath;
    const original = origin && ancestor.get(origin);
    const theirs = origin && (base.get(origin) ?? base.get(path));
    changes.set(path, original === id && theirs ? theirs : id);
    if (original && theirs && new Set([original, theirs, id]).size === 3 && worthMerging(path)) {
      contested.push({ path, ids: [id, original, theirs] });
    }
  }

  const texts = await Promise.all(
    contested.map(({ path, ids }) => Promise.all(ids.map(async (id) => decode(await repository.blobs.read(id, path))))),
  );
  for (const [index, { path, ids }] of contested.entries()) {
    const content = await mergeText(repository, texts[index] ?? []);
    if (!content) continue;
    const id = `merge:${ids.join(':')}`;
    repository.blobs.register(id, () => content);
    changes.set(path, id);
  }
  return withChanges(base, changes);
}

/** Finds where `to` has the file that `from` has at a path: the one new file of that name, if `to` lacks the path. */
function movesBetween(from: FileMap, to: FileMap): (path: string) => string | undefined {
  const added = once(() =>
    groupBy(
      differingPaths(to, from).filter((path) => !from.has(path)),
      fileNameOf,
    ),
  );
  return (path) => {
    const namesakes = to.has(path) ? undefined : added().get(fileNameOf(path));
    return namesakes?.length === 1 ? namesakes[0] : undefined;
  };
}

function mergeText(repository: Repository, texts: readonly string[]): Promise<Buffer | undefined> {
  return withTemporaryFolder(async (folder) => {
    const paths = texts.map((text, index) => {
      const path = join(folder, String(index));
      writeFileSync(path, text.replaceAll('\r\n', '\n'));
      return path;
    });
    const result = await repository.git.attempt(['merge-file', '--stdout', '--ours', ...paths]);
    return result.status === 0 ? result.stdout : undefined;
  });
}
