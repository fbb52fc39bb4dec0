import { resolve } from 'node:path';
import type { Cache } from '../base/cache.js';
import { cached, once } from '../base/collections.js';
import { UserError } from '../base/errors.js';
import { code, printable } from '../base/wording.js';
import { BlobReader, type BlobFetcher } from './blobs.js';
import { ObjectReader } from './objects.js';
import { commandFailure, Git } from './process.js';
import { TreeReader } from './trees.js';
import { targetOf, type FileMap } from './file-map.js';
import { followLinks, LINK } from './links.js';
import { workingTreeFiles } from './working-tree.js';

export interface Commit {
  readonly id: string;
  readonly tree: string;
  readonly parents: readonly string[];
  readonly message: string;
}

export interface Tag {
  readonly name: string;
  readonly commit: string;
}

export interface RepositoryOptions {
  readonly env?: NodeJS.ProcessEnv;
}

const DEFAULT_BRANCHES = [
  'refs/remotes/origin/HEAD',
  'main',
  'master',
  'origin/main',
  'origin/master',
  'trunk',
  'develop',
];

export async function openRepository(folder: string, options: RepositoryOptions = {}): Promise<Repository> {
  const start = resolve(folder);
  const probe = ['rev-parse', '--is-shallow-repository', '--is-inside-work-tree', '--show-cdup'];
  const { status, stdout, stderr } = await new Git(start, options.env).attempt(probe);
  if (/dubious ownership|safe\.bareRepository/.test(stderr)) {
    throw new UserError(
      `git does not trust ${code(folder)}: ${printable(stderr.split('\n')[0] ?? '')}.`,
      'If you trust it, add it with "git config --global --add safe.directory".',
    );
  }
  if (status !== 0 && !/not a git repository|cannot change to/.test(stderr)) throw commandFailure(probe, stderr);
  if (status !== 0) {
    throw new UserError(
      `${code(folder)} is not a git repository.`,
      'Run this inside a clone, or name one with --repo.',
    );
  }
  const [shallow, inWorkTree, up = ''] = stdout.toString().split('\n');
  if (shallow === 'true') {
    throw new UserError(
      'This is a shallow clone, so its last release cannot be found.',
      'Run "git fetch --unshallow --tags", or check out with "fetch-depth: 0".',
    );
  }
  const hasWorkTree = inWorkTree === 'true';
  return new Repository(new Git(hasWorkTree ? resolve(start, up) : start, options.env), hasWorkTree);
}

/** Read-only access to a repository's refs, history and files. Close it when done. */
export class Repository {
  readonly cache: Cache = new Map();
  readonly blobs: BlobReader;
  private readonly objects: ObjectReader;
  private readonly trees: TreeReader;
  private readonly commits = new Map<string, Promise<Commit>>();
  private readonly fileMaps = new Map<string, Promise<FileMap>>();
  private readonly listings = new Map<string, Promise<FileMap>>();
  private readonly mergeBases = new Map<string, Promise<string | undefined>>();

  constructor(
    readonly git: Git,
    readonly hasWorkTree: boolean,
    /** Brings missing blobs into the repository. */
    fetchBlobs?: BlobFetcher,
  ) {
    this.objects = new ObjectReader(git);
    this.trees = new TreeReader(git, this.objects);
    this.blobs = new BlobReader(this.objects, fetchBlobs);
  }

  close(): void {
    this.objects.close();
  }

  /** The commit id that a ref names, if it names one. The ref goes to git as input, never as an argument. */
  async find(ref: string): Promise<string | undefined> {
    if (!ref || /[\n\r\0]/.test(ref)) return undefined;
    const commit = `${ref}^{commit}`;
    if (!/@\{|:/.test(ref)) return (await this.objects.read(commit))?.id;
    // Git dies on an upstream that is not set or a path outside the tree, so these get a process of their own.
    const { status, stdout } = await this.git.attempt(['cat-file', '--batch-check'], { input: `${commit}\n` });
    return status === 0 ? /^(\w+) commit /.exec(stdout.toString())?.[1] : undefined;
  }

  async resolve(ref: string): Promise<string> {
    const id = await this.find(ref);
    if (id) return id;
    throw ref === 'HEAD'
      ? new UserError(
          'HEAD names no commit: this branch has none yet.',
          'Make a first commit, or name one with --head.',
        )
      : new UserError(
          `Unknown ref ${code(ref)}: no commit has that name here.`,
          'Check the spelling, or "git fetch" it.',
        );
  }

  async defaultBranch(): Promise<string> {
    for (const ref of this.hasWorkTree ? DEFAULT_BRANCHES : ['HEAD', ...DEFAULT_BRANCHES]) {
      const id = await this.find(ref);
      if (id) return id;
    }
    const branches = await this.git.run(['for-each-ref', '--count=2', '--format=%(objectname)', 'refs/heads']);
    const [only, other] = branches.split('\n');
    if (only && !other) return only;
    throw new UserError(
      'The default branch is unknown: there is no origin/HEAD, main or master.',
      'Name it with --base.',
    );
  }

  commit(id: string): Promise<Commit> {
    return cached(this.commits, id, async () => {
      const text = (await this.objects.read(id))?.content?.toString();
      if (!text) throw new UserError(`This clone lacks the commit ${id}.`, 'Run "git fetch", or clone it again.');
      const end = text.includes('\n\n') ? text.indexOf('\n\n') : text.length;
      const [tree = '', ...parents] = text.slice(0, end).match(/(?<=^(?:tree|parent) )[0-9a-f]+$/gm) ?? [];
      return { id, tree, parents, message: text.slice(end + 2) };
    });
  }

  /** Commits with the same tree get the same map. */
  async files(commit: string): Promise<FileMap> {
    const { tree } = await this.commit(commit);
    return cached(this.fileMaps, tree, async () => followLinks(await this.listing(tree), this.blobs));
  }

  private listing(tree: string): Promise<FileMap> {
    return cached(this.listings, tree, () => this.trees.files(tree));
  }

  forgetFiles(): void {
    this.fileMaps.clear();
    this.listings.clear();
    this.cache.clear();
  }

  async fileAt(commit: string, path: string): Promise<string | undefined> {
    const id = await this.trees.file((await this.commit(commit)).tree, path);
    return id?.startsWith(LINK) ? (await this.files(commit)).get(path) : id;
  }

  /** The file that holds a path's content at a commit: the path itself, unless it is linked. */
  async targetAt(commit: string, path: string): Promise<string> {
    const id = await this.trees.file((await this.commit(commit)).tree, path);
    return id?.startsWith(LINK) ? targetOf(await this.files(commit), path) : path;
  }

  async workingTree(head: string): Promise<FileMap> {
    const committed = this.listing((await this.commit(head)).tree);
    const onDisk = await workingTreeFiles(this.git, this.blobs, committed);
    return onDisk === (await committed) ? this.files(head) : followLinks(onDisk, this.blobs);
  }

  /** Every tag that leads to a commit. */
  readonly tags: () => Promise<Tag[]> = once(async () => {
    const format = '--format=%(refname:strip=2) %(objecttype) %(objectname) %(*objecttype) %(*objectname)';
    const tags: Tag[] = [];
    for (const line of (await this.git.run(['for-each-ref', format, 'refs/tags'])).split('\n')) {
      const [name = '', type, id, innerType, innerId] = line.split(' ');
      const nested = innerType === 'tag' ? await this.find(innerId ?? '') : undefined;
      const commit = type === 'commit' ? id : innerType === 'commit' ? innerId : nested;
      if (commit) tags.push({ name, commit });
    }
    return tags;
  });

  /** The names of the tags in a commit's history. It walks the whole history, so try `isAncestor` first. */
  async tagsReachableFrom(commit: string): Promise<Set<string>> {
    const names = await this.git.run([
      'for-each-ref',
      `--merged=${commit}`,
      '--format=%(refname:strip=2)',
      'refs/tags',
    ]);
    return new Set(names.split('\n'));
  }

  /** Takes commit ids. Undefined for unrelated histories. */
  mergeBase(left: string, right: string): Promise<string | undefined> {
    return cached(this.mergeBases, `${left} ${right}`, async () => {
      if (left === right || (await this.commit(right)).parents.includes(left)) return left;
      const args = ['merge-base', left, right];
      const { status, stdout, stderr } = await this.git.attempt(args);
      if (status !== 0 && status !== 1) throw commandFailure(args, stderr);
      return stdout.toString().trim() || undefined;
    });
  }

  /** Takes commit ids. A commit is its own ancestor. */
  async isAncestor(ancestor: string, descendant: string): Promise<boolean> {
    return (await this.mergeBase(ancestor, descendant)) === ancestor;
  }
}
