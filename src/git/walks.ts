import { commandFailure, type Git } from './process.js';

/** The whole history of the tips, each commit after its parents. */
export async function ancestors(git: Git, tips: readonly string[]): Promise<string[]> {
  return lines(await git.run(['rev-list', '--date-order', '--reverse', '--stdin'], { input: `${tips.join('\n')}\n` }));
}

/** The first-parent commits that changed any of the paths, newest first. Git stops walking when the caller does. */
export async function* commitsTouching(git: Git, tip: string, paths: readonly string[]): AsyncGenerator<string> {
  const args = ['rev-list', '--first-parent', tip, '--', ...paths.map((path) => `:(top,literal)${path}`)];
  const child = git.start(args, { env: { GIT_FLUSH: '1' } });
  let stderr = '';
  child.stderr.on('data', (chunk: Buffer) => (stderr += chunk.toString()));
  const status = new Promise((done) => child.on('close', done).on('error', done));
  try {
    let unfinished = '';
    for await (const chunk of child.stdout) {
      const lines = (unfinished + String(chunk)).split('\n');
      unfinished = lines.pop() ?? '';
      yield* lines;
    }
    if ((await status) !== 0) throw commandFailure(args, stderr);
  } finally {
    child.kill();
  }
}

/** A commit after its first parent, if it has one. */
export type CommitPair = readonly [before: string | undefined, after: string];

/** The first-parent commits of `to` since `from`, newest first. */
export async function firstParentPairs(
  git: Git,
  from: string | undefined,
  to: string,
  most = -1,
): Promise<CommitPair[]> {
  if (from === to) return [];
  const args = [
    'rev-list',
    '--first-parent',
    '--parents',
    `--max-count=${most}`,
    to,
    ...(from ? [`^${from}`] : []),
    '--',
  ];
  return lines(await git.run(args)).map((line) => {
    const [commit = '', parent] = line.split(' ');
    return [parent, commit];
  });
}

/** Every blob that the commits added or replaced, with its path. */
export async function changedBlobs(
  git: Git,
  pairs: readonly CommitPair[],
  globs: readonly string[] = [],
): Promise<[string, string][]> {
  const raw = await diffTree(
    git,
    pairs,
    globs.map((glob) => `:(top,icase)${glob}`),
  );
  return [...raw.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w+\0([^\0]*)\0/g)].flatMap(
    ([, oldMode, newMode, oldId, newId, path]) =>
      [oldMode?.startsWith('100') && oldId, newMode?.startsWith('100') && newId].flatMap((id): [string, string][] =>
        id && path ? [[path, id]] : [],
      ),
  );
}

async function diffTree(git: Git, pairs: readonly CommitPair[], pathspecs: readonly string[]): Promise<string> {
  if (pairs.length === 0) return '';
  const input = pairs.map(([before, after]) => (before ? `${after} ${before}\n` : `${after}\n`)).join('');
  return git.run(['diff-tree', '--stdin', '-r', '-z', '--root', '--no-renames', '--', ...pathspecs], { input });
}

/** How many commits `to` has that `from` lacks. */
export async function countCommits(git: Git, from: string | undefined, to: string): Promise<number> {
  return Number(await git.run(['rev-list', '--count', to, ...(from ? [`^${from}`] : []), '--']));
}

/** The commits between two that descend from the first, with `to` itself. */
export async function descendantsUpTo(git: Git, from: string, to: string): Promise<string[]> {
  return lines(await git.run(['rev-list', '--ancestry-path', to, `^${from}`, '--']));
}

/** Whether one commit was made after the other, by their dates. */
export async function isYounger(git: Git, commit: string, other: string): Promise<boolean> {
  const listed = await git.run(['rev-list', '--no-walk=unsorted', '--timestamp', commit, other, '--']);
  const [time = 0, otherTime = 0] = lines(listed).map((line) => parseInt(line));
  return time > otherTime;
}

/** A file's blob id on each side of a commit; undefined where it does not exist. */
export interface ChangedFile {
  readonly path: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

/** The files that differ within each pair of commits, by the later commit. With `paths`, only those. */
export async function changedFiles(
  git: Git,
  pairs: readonly CommitPair[],
  paths: readonly string[] = [],
): Promise<Map<string, ChangedFile[]>> {
  const raw = await diffTree(
    git,
    pairs,
    paths.map((path) => `:(top,literal)${path}`),
  );
  const changed = new Map<string, ChangedFile[]>();
  const blob = (id: string | undefined): string | undefined => (/^0+$/.test(id ?? '') ? undefined : id);
  let files: ChangedFile[] = [];
  for (const [, commit, before, after, path = ''] of raw.matchAll(/(\w+)\0|:\d+ \d+ (\w+) (\w+) \w+\0([^\0]*)\0/gy)) {
    if (commit) changed.set(commit, (files = []));
    else files.push({ path, before: blob(before), after: blob(after) });
  }
  return changed;
}

/** The first-parent commits of the matching branches, local or remote, that `excluded` lacks: by tree, the newest. */
export async function commitsByTree(
  git: Git,
  branchPatterns: readonly string[],
  excluded: string,
): Promise<Map<string, string>> {
  const branches = branchPatterns.flatMap((pattern) => [`--branches=${pattern}`, `--remotes=*/${pattern}`]);
  const args = ['rev-list', '--first-parent', '--reverse', '--format=%T', ...branches, `^${excluded}`, '--'];
  const listed = (await git.run(args)).matchAll(/^commit (\w+)\n(\w+)$/gm);
  return new Map([...listed].map(([, commit = '', tree = '']) => [tree, commit]));
}

/** The names of the branches, local or remote, whose tip is the commit. The one that is checked out comes first. */
export async function branchesAt(git: Git, commit: string): Promise<string[]> {
  const args = ['for-each-ref', `--points-at=${commit}`, '--sort=-HEAD', '--format=%(refname)'];
  return lines(await git.run([...args, 'refs/heads', 'refs/remotes'])).map(branchName);
}

/** `develop` for `refs/heads/develop` and `refs/remotes/origin/develop`. */
export function branchName(ref: string): string {
  return ref.replace(/^refs\/(?:heads|remotes\/[^/]+)\//, '');
}

function lines(text: string): string[] {
  return text.split('\n').filter(Boolean);
}
