import { createHash } from 'node:crypto';
import { MAX_FILE_BYTES } from '../../src/base/limits.js';
import { fileTooLarge } from '../../src/git/blobs.js';
import { Git } from '../../src/git/process.js';
import { openRepository, Repository, type Commit } from '../../src/git/repository.js';
import { GIT_ENV, Repo, type Files } from './repo.js';

type Tree = Record<string, string | Buffer>;

interface State {
  files: Tree;
  message: string;
  tag?: string;
}

/** A straight history on `main` and a working tree, without git. For the tests that are about code, not history. */
export class MemoryRepo {
  readonly history: State[] = [];
  files: Tree = {};

  /** The files committed and tagged. */
  static released(files: Files, tag = 'v1.2.3.4') {
    return new MemoryRepo().commit(files, 'Release').tag(tag);
  }

  write(files: Files) {
    this.files = Object.fromEntries(Object.entries({ ...this.files, ...files }).filter(([, each]) => each !== null));
    return this;
  }

  read(path: string) {
    return String(this.files[path]);
  }

  commit(files: Files, message = 'Change') {
    this.history.push({ files: this.write(files).files, message });
    return this;
  }

  /** Squashes a pull request into `main`. */
  merged(title: string, files: Files) {
    return this.commit(files, `${title} (#${this.history.length})`);
  }

  tag(name: string) {
    this.history.at(-1)!.tag = name;
    return this;
  }

  /** The same history and working tree in a real repository. */
  toGit() {
    const repo = new Repo();
    let previous = {};
    const changesTo = (files: Tree) => ({
      ...Object.fromEntries(Object.keys(previous).map((path) => [path, null])),
      ...(previous = files),
    });
    for (const { files, message, tag } of this.history) {
      repo.commit(changesTo(files), message);
      if (tag) repo.git('tag', tag);
    }
    return repo.write(changesTo(this.files));
  }
}

/** Opens either kind of repository. Work that turns out to need a git command is done again on a real one. */
export async function withRepository<Result>(
  repo: Repo | MemoryRepo,
  work: (repository: Repository) => Promise<Result>,
): Promise<Result> {
  if (repo instanceof MemoryRepo) {
    const git = new AbsentGit('.');
    const result = work(new MemoryRepository(repo, git));
    await result.catch(() => undefined);
    return git.wanted ? withRepository(repo.toGit(), work) : result;
  }
  const repository = await openRepository(repo.folder, { env: GIT_ENV });
  try {
    return await work(repository);
  } finally {
    repository.close();
  }
}

class AbsentGit extends Git {
  wanted = false;

  override start(): never {
    this.wanted = true;
    throw new Error('A repository in memory has no git.');
  }
}

const hash = (content: string | Buffer) => createHash('sha1').update(content).digest('hex');

class MemoryRepository extends Repository {
  private readonly line: Commit[] = [];
  private readonly maps = new Map<string, Map<string, string>>();

  constructor(
    private readonly repo: MemoryRepo,
    git: Git,
  ) {
    super(git, true);
    for (const { files, message } of repo.history) {
      const parents = this.line.slice(-1).map(({ id }) => id);
      this.line.push({ id: hash(`${parents}${message}`), tree: this.store(files), parents, message });
    }
  }

  override readonly tags = async () =>
    this.repo.history.flatMap(({ tag }, index) => (tag ? [{ name: tag, commit: this.line[index].id }] : []));

  override async find(ref: string) {
    if (ref === 'HEAD' || ref === 'main') return this.line.at(-1)?.id;
    return (await this.tags()).find(({ name }) => name === ref)?.commit ?? this.line[this.position(ref)]?.id;
  }

  override async commit(id: string) {
    return this.line[this.position(id)];
  }

  override async files(commit: string) {
    return this.maps.get((await this.commit(commit)).tree)!;
  }

  override async fileAt(commit: string, path: string) {
    return (await this.files(commit)).get(path);
  }

  override async targetAt(_: string, path: string) {
    return path;
  }

  override async workingTree() {
    return this.maps.get(this.store(this.repo.files))!;
  }

  override async tagsReachableFrom(commit: string) {
    const reachable = (await this.tags()).filter((tag) => this.position(tag.commit) <= this.position(commit));
    return new Set(reachable.map(({ name }) => name));
  }

  override async mergeBase(left: string, right: string) {
    return this.position(left) < this.position(right) ? left : right;
  }

  private position(commit: string | undefined) {
    return this.line.findIndex(({ id }) => id === commit);
  }

  /** Gives the id of the tree. Equal trees share one map, as they do in a real repository. */
  private store(files: Tree) {
    const entries = Object.keys(files)
      .sort()
      .map((path): [string, string] => [path, hash(files[path])]);
    for (const [path, id] of entries) {
      this.blobs.register(id, () => {
        if (files[path].length > MAX_FILE_BYTES) throw fileTooLarge(path);
        return Buffer.from(files[path]);
      });
    }
    const tree = hash(entries.join('\n'));
    if (!this.maps.has(tree)) this.maps.set(tree, new Map(entries));
    return tree;
  }
}
