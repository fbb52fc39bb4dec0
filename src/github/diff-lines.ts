import type { Scratch } from '../git/scratch.js';

/** Lines of a file at the head, both ends included. */
export interface LineRange {
  readonly line: number;
  readonly endLine: number;
}

interface Change {
  readonly status: string;
  readonly blobs: readonly string[];
  readonly path: string;
}

/** Bounds the blobs fetched. */
const MAX_PATHS = 100;
/** A command line on Windows ends at 32,767 characters. */
const MAX_PATHS_LENGTH = 30_000;

/**
 * The lines of each file that GitHub's diff of a pull request shows, and so takes comments on. A range ends with its
 * hunk and at each deleted line, which a suggestion may not span. A file whose hunks are not certain is left out.
 */
export async function commentableLines(
  scratch: Scratch,
  base: string,
  head: string,
  paths: readonly string[],
): Promise<Map<string, LineRange[]>> {
  const ranges = new Map<string, LineRange[]>();
  if (paths.length === 0) return ranges;
  const mergeBase = await scratch.mergeBase(base, head);
  if (!mergeBase) return ranges;
  const diff = (options: readonly string[], within: readonly string[]): Promise<string> =>
    scratch.git.run(['diff-tree', '-r', ...options, mergeBase, head, '--', ...within], {
      env: { GIT_LITERAL_PATHSPECS: '1', GIT_DIFF_OPTS: '' },
    });

  const wanted = new Set(paths.slice(0, MAX_PATHS));
  const changes = parseChanges(await diff(['-z', '--no-renames'], []));
  const compared = comparedFiles(changes, wanted);
  if (compared.length === 0) return ranges;
  await fetchMissing(
    scratch,
    compared.flatMap((change) => change.blobs),
  );
  const within = compared.map((change) => change.path);
  const [paired, patch] = await Promise.all([
    diff(['-z', '--find-renames', '-l0'], within),
    diff(['--patch', '--unified=3', '--find-renames', '-l0', '--no-textconv'], within),
  ]);
  // The patch has a part for each file, in the same order.
  const parts = patch.split('\ndiff --git ');
  for (const [index, { path }] of parseChanges(paired).entries())
    if (wanted.has(path)) ranges.set(path, rangesOfPatch(parts[index] ?? ''));
  return ranges;
}

/** GitHub shows only the hunks of an added file that resembles a deleted one, so the deleted ones are compared too. */
function comparedFiles(changes: readonly Change[], wanted: ReadonlySet<string>): Change[] {
  const withStatus = (status: string): Change[] =>
    changes.filter((change) => change.status === status && wanted.has(change.path));
  const added = withStatus('A');
  const extensions = new Set(added.map((change) => extensionOf(change.path)));
  const deleted = changes.filter((change) => change.status === 'D' && extensions.has(extensionOf(change.path)));
  const all = [...withStatus('M'), ...added, ...deleted];
  const fits = deleted.length <= MAX_PATHS && all.map(({ path }) => path).join('" "').length <= MAX_PATHS_LENGTH;
  return fits ? all : withStatus('M');
}

function extensionOf(path: string): string {
  return path.slice(path.lastIndexOf('.'));
}

async function fetchMissing(scratch: Scratch, ids: readonly string[]): Promise<void> {
  const answers = await scratch.git.run(['cat-file', '--batch-check'], { input: ids.map((id) => `${id}\n`).join('') });
  await scratch.fetchBlobs(answers.match(/^\w+(?= missing$)/gm) ?? []);
}

function parseChanges(raw: string): Change[] {
  const fields = raw.split('\0');
  const changes: Change[] = [];
  for (let at = 0; at < fields.length - 1;) {
    const [oldMode, mode, oldId = '', id = '', status = ''] = (fields[at++] ?? '').slice(1).split(' ');
    const oldPath = fields[at++] ?? '';
    const path = status.startsWith('R') ? (fields[at++] ?? '') : oldPath;
    const isSubmodule = oldMode === '160000' || mode === '160000';
    if (!isSubmodule) changes.push({ status, blobs: [oldId, id].filter((blob) => /[^0]/.test(blob)), path });
  }
  return changes;
}

function rangesOfPatch(patch: string): LineRange[] {
  const ranges: { line: number; endLine: number }[] = [];
  let next = 0;
  let open: (typeof ranges)[number] | undefined;
  for (const text of patch.split('\n')) {
    const hunk = /^@@ -\S+ \+(\d+)/.exec(text);
    if (hunk) next = Number(hunk[1]);
    if (hunk || text.startsWith('-')) open = undefined;
    else if (next > 0 && (text.startsWith('+') || text.startsWith(' '))) {
      if (!open) ranges.push((open = { line: next, endLine: next }));
      open.endLine = next++;
    }
  }
  return ranges;
}
