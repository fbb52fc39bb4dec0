import { isUtf8 } from 'node:buffer';
import type { Commit } from '../git/repository.js';
import type { Content, FileChange } from '../fix/tree/originals.js';
import type { Api } from './api.js';

export interface NewCommit {
  readonly parent: Commit;
  readonly changes: readonly FileChange[];
  readonly message: (tree: string) => string;
}

/** A workflow file can give its author the repository's secrets, so the action writes none, whatever its token allows. */
export function workflowFileIn(changes: readonly FileChange[]): string | undefined {
  return changes.find(({ path }) => /^\.github\/workflows\//i.test(path))?.path;
}

/**
 * Makes a commit that no branch has yet, so every request may be repeated. It names no author: GitHub then signs it
 * for an app's token.
 */
export async function createCommit(api: Api, { parent, changes, message }: NewCommit): Promise<string> {
  const entries = [];
  for (const { path, before, after } of changes) {
    const mode = ((after ?? before)?.mode ?? 0) & 0o100 ? '100755' : '100644';
    entries.push({ path, mode, type: 'blob', ...(after ? await blobOf(api, after) : { sha: null }) } as const);
  }
  const tree = { ...api.repo, base_tree: parent.tree, tree: entries };
  const { sha } = await api.send('store the changed files', () => api.rest.git.createTree(tree));
  const commit = { ...api.repo, tree: sha, parents: [parent.id], message: message(sha) };
  return (await api.send('create the commit', () => api.rest.git.createCommit(commit))).sha;
}

/** Plain UTF-8 goes inside the tree's request, since GitHub allows 80 writes a minute. Only base64 keeps other bytes. */
async function blobOf(api: Api, { bytes }: Content): Promise<{ content: string } | { sha: string }> {
  const text = isUtf8(bytes) ? bytes.toString() : '';
  if (text && !text.includes('\0') && !text.startsWith('\ufeff')) return { content: text };
  const blob = { ...api.repo, content: bytes.toString('base64'), encoding: 'base64' };
  return { sha: (await api.send('store a changed file', () => api.rest.git.createBlob(blob))).sha };
}
