import { execFileSync } from 'node:child_process';
import { history } from '../../src/commands/history.js';
import { nextReleases } from '../../src/commands/next.js';
import type { PullRequestLookUp, PullRequestText } from '../../src/commands/review/request.js';
import { withRepository } from '../support/memory-repo.js';
import { GIT_ENV, Repo, type Files } from '../support/repo.js';
import { check, TODAY, type Options } from '../support/review.js';

export const METHODS = ['merge', 'squash', 'rebase'] as const;
export type Method = (typeof METHODS)[number];

interface Commit {
  mark: number;
  parents: Commit[];
  files: Files;
  message: string;
  pullRequest?: PullRequestText;
  source?: Commit;
}

/** Branches, merges and tags, worked out in memory and written by one `git fast-import` when they are asked about. */
export class History {
  private readonly repo = new Repo();
  private readonly tips = new Map<string, Commit>();
  private readonly commits: Commit[] = [];
  private readonly ids: string[] = [];
  private stream = '';
  private pullRequests = 0;

  constructor(files: Files) {
    this.add('main', { parents: [], files, message: 'Start' });
  }

  branch(name: string, from: string) {
    return this.point(name, `refs/heads/${name}`, this.tip(from));
  }

  tag(name: string, on: string) {
    return this.point(name, `refs/tags/${name}`, this.tip(on));
  }

  commit(branch: string, files: Files, message = 'Work') {
    const parent = this.tip(branch);
    return this.add(branch, { parents: [parent], files: { ...parent.files, ...files }, message });
  }

  /** Merges a pull request as GitHub does. The head wins a conflict, unless `resolved` has the file. */
  merge(
    head: string,
    base: string,
    title: string,
    method: Method = 'merge',
    labels: string[] = [],
    resolved: Files = {},
  ) {
    const [source, target] = [this.tip(head), this.tip(base)];
    const number = ++this.pullRequests;
    const pullRequest = { number, title, labels, headBranch: head };
    const inBase = this.ancestors(target);
    const ancestor = [...this.ancestors(source)].filter((each) => inBase.has(each)).sort((a, b) => b.mark - a.mark)[0];
    const files = { ...target.files, ...changesBetween(ancestor, source), ...resolved };
    if (method === 'merge') {
      const message = `Merge pull request #${number} from team/${head}\n\n${title}`;
      return this.add(base, { parents: [target, source], files, message, pullRequest });
    }
    const own: Commit[] = [];
    for (let each = source; !inBase.has(each); each = each.parents[0]) own.unshift(each);
    if (method === 'squash' || own.length === 0)
      return this.add(base, { parents: [target], files, message: `${title} (#${number})`, pullRequest, source });
    // Like git, it leaves out the commits whose changes the base has had.
    const has = (path: string, content: unknown) => [...inBase].some((each) => each.files[path] === content);
    for (const each of own) {
      const changes = changesBetween(each.parents[0], each);
      if (each !== source && Object.entries(changes).every(([path, content]) => has(path, content))) continue;
      const parent = this.tip(base);
      const rebased = each === source ? files : { ...parent.files, ...changes };
      this.add(base, { parents: [parent], files: rebased, message: each.message, pullRequest, source });
    }
    return this;
  }

  /** A pull request of one commit, opened and merged. */
  pull(base: string, title: string, files: Files, method: Method = 'merge', labels: string[] = []) {
    return this.branch('work', base).commit('work', files, title).merge('work', base, title, method, labels);
  }

  id(ref: string) {
    this.write();
    return this.ids[this.tip(ref).mark];
  }

  /** What GitHub knows of the merged pull requests. */
  readonly lookUp: PullRequestLookUp = async (commits) =>
    new Map(
      commits.flatMap(({ id }) => {
        const { pullRequest, source } = this.commits[this.ids.indexOf(id) - 1];
        return pullRequest ? [[id, { ...pullRequest, headCommit: source && this.ids[source.mark] }] as const] : [];
      }),
    );

  check(head: string, base: string, options: Options = {}) {
    return check(this.write(), { head, base, title: 'Change', ...options });
  }

  async next(head: string) {
    const [{ current, next }] = await withRepository(this.write(), (repository) =>
      nextReleases(repository, { head, today: TODAY }),
    );
    return `${current} ${next}`;
  }

  async releases(head: string) {
    return (await withRepository(this.write(), (repository) => history(repository, { head }))).releases;
  }

  private tip(name: string) {
    return this.tips.get(name)!;
  }

  private ancestors(tip: Commit) {
    const found = new Set([tip]);
    for (const each of found) for (const parent of each.parents) found.add(parent);
    return found;
  }

  private point(name: string, ref: string, commit: Commit) {
    this.tips.set(name, commit);
    this.stream += `reset ${ref}\nfrom :${commit.mark}\n\n`;
    return this;
  }

  private add(branch: string, made: Omit<Commit, 'mark'>) {
    const commit = { ...made, mark: this.commits.length + 1 };
    const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
    this.commits.push(commit);
    this.tips.set(branch, commit);
    this.stream += [
      `commit refs/heads/${branch}\nmark :${commit.mark}\n`,
      `committer Test <test@example.com> ${1_700_000_000 + commit.mark} +0000\n${data(commit.message)}`,
      ...commit.parents.map(({ mark }, index) => `${index ? 'merge' : 'from'} :${mark}\n`),
      'deleteall\n',
      ...Object.entries(commit.files).map(([path, text]) =>
        text === null ? '' : `M 100644 inline ${path}\n${data(String(text))}`,
      ),
    ].join('');
    return this;
  }

  private write() {
    if (!this.stream) return this.repo;
    const flags = ['--quiet', '--force', '--import-marks-if-exists=.git/marks', '--export-marks=.git/marks'];
    execFileSync('git', ['fast-import', ...flags], { cwd: this.repo.folder, env: GIT_ENV, input: this.stream });
    this.stream = '';
    for (const [, mark, id] of this.repo.read('.git/marks').matchAll(/:(\d+) (\w+)/g)) this.ids[Number(mark)] = id;
    return this.repo;
  }
}

function changesBetween(before: Commit, after: Commit): Files {
  return Object.fromEntries(Object.entries(after.files).filter(([path, text]) => before.files[path] !== text));
}
