import { createHash } from 'node:crypto';
import type { HostedRepo } from '../hosted-repo.js';
import type { Reply, State } from '../state.js';
import { DENIED, NO_CONTENT, NOT_FOUND, ok, refused, type Handler } from './replies.js';

const BOT = { NAME: 'github-actions[bot]', EMAIL: 'bot@example.com' };
const RULESET_REFUSAL = refused(422, 'Reference update failed');
const NO_SUCH_REF = refused(422, 'Reference does not exist');

function writeBlob(repo: HostedRepo, bytes: Buffer): string {
  return repo.once(['hash-object', '-w', '--stdin'], bytes).trim();
}

function refJson(ref: string, sha: string) {
  return { ref, object: { type: 'commit', sha } };
}

function moveRef(state: State, ref: string, sha: string, status: number): Reply {
  const { repo, settings, pulls } = state;
  if (settings.protectedRefs?.test(ref) || settings.usedTags.includes(ref.replace('refs/tags/', ''))) {
    return RULESET_REFUSAL;
  }
  repo.setRef(ref, sha);
  for (const pull of pulls.filter((pull) => pull.state === 'open' && `refs/heads/${pull.branch}` === ref)) {
    state.moveHead(pull, sha);
    // GitHub closes a pull request that has no commits left.
    if (repo.isAncestor(sha, repo.tip(pull.base)!)) pull.state = 'closed';
  }
  return ok(refJson(ref, sha), status);
}

export const gitData: Record<string, Handler> = {
  'git/create-blob': ({ repo }, _, { content, encoding }) =>
    ok({ sha: writeBlob(repo, Buffer.from(content, encoding)) }, 201),
  'git/create-tree': ({ repo }, _, { base_tree, tree }) => {
    if (tree.some(({ path }: any) => path.startsWith('.github/workflows/'))) return DENIED;
    const entries: string[] = [];
    for (const { path, mode, sha, content } of tree) {
      if (sha === null && repo.read(base_tree, path) === undefined) return refused(422, 'GitRPC::BadObjectState');
      const id = content === undefined ? sha : writeBlob(repo, Buffer.from(content));
      entries.push(id ? `${mode} ${id}\t${path}\0` : `0 ${'0'.repeat(base_tree.length)}\t${path}\0`);
    }
    const env = {
      GIT_INDEX_FILE: `index-${createHash('sha1')
        .update(base_tree + entries.join())
        .digest('hex')}`,
    };
    repo.once(['read-tree', base_tree], undefined, env);
    repo.once(['update-index', '-z', '--index-info'], entries.join(''), env);
    return ok({ sha: repo.once(['write-tree'], undefined, env).trim() }, 201);
  },
  'git/create-commit': ({ repo, commits }, _, { tree, parents, message }) => {
    // No two requests make the same commit.
    const identity = Object.entries({ ...BOT, DATE: `${1_800_000_000 + commits.length} +0000` });
    const env = ['AUTHOR', 'COMMITTER'].flatMap((role) =>
      identity.map(([key, value]) => [`GIT_${role}_${key}`, value]),
    );
    const args = ['commit-tree', tree, ...parents.flatMap((parent: string) => ['-p', parent])];
    commits.push(repo.once(args, message, Object.fromEntries(env)).trim());
    return ok({ sha: commits.at(-1) }, 201);
  },
  'git/get-ref': ({ repo }, { ref }) => {
    const sha = repo.ref(`refs/${ref}`);
    return sha ? ok(refJson(`refs/${ref}`, sha)) : NOT_FOUND;
  },
  'git/create-ref': (state, _, { ref, sha }) =>
    state.repo.ref(ref) ? refused(422, 'Reference already exists') : moveRef(state, ref, sha, 201),
  'git/update-ref': (state, { ref }, { sha, force }) => {
    const tip = state.repo.ref(`refs/${ref}`);
    if (!tip) return NO_SUCH_REF;
    if (!force && !state.repo.isAncestor(tip, sha)) return refused(422, 'Update is not a fast forward');
    return moveRef(state, `refs/${ref}`, sha, 200);
  },
  'git/delete-ref': ({ repo, pulls }, { ref }) => {
    if (!repo.ref(`refs/${ref}`)) return NO_SUCH_REF;
    repo.setRef(`refs/${ref}`, null);
    for (const pull of pulls) if (`heads/${pull.branch}` === ref) pull.state = 'closed';
    return NO_CONTENT;
  },
};
