import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { HostedRepo, type Files, type MergeMethod, type ObjectFormat } from './hosted-repo.js';
import { Server } from './server.js';
import { pullJson, type Permissions, type Pull, type Settings, type State } from './state.js';

export interface GitHubEvent {
  readonly name: string;
  readonly payload: any;
  readonly env?: Record<string, string>;
}

export const NO_COMMIT = '0'.repeat(40);
const repository = { default_branch: 'main', full_name: 'acme/school' };

/** GitHub with one repository, `acme/school`, for the length of a test. */
export class FakeGitHub implements State {
  readonly folder = mkdtempSync(join(tmpdir(), 'fake-github-'));
  readonly repo: HostedRepo;
  readonly server = new Server(this);
  readonly pulls: Pull[] = [];
  comments: any[] = [];
  readonly reviews: any[] = [];
  readonly reviewComments: any[] = [];
  readonly checkRuns: any[] = [];
  readonly releases: any[] = [];
  readonly commits: string[] = [];
  login = 'github-actions[bot]';
  permissions: Permissions = { contents: 'write', 'pull-requests': 'write', checks: 'write' };
  readonly settings: Settings = {
    roles: { admin: 'admin', maintainer: 'maintain', writer: 'write', triager: 'triage', reader: 'read' },
    usedTags: [],
    actionsMayOpenPulls: true,
    commitsPerQuery: Infinity,
    apiVersionRetired: false,
  };
  private lastId = 1000;
  readonly nextId = () => ++this.lastId;

  private constructor(format: ObjectFormat) {
    this.repo = new HostedRepo(join(this.folder, 'acme/school.git'), format);
  }

  static async start(format: ObjectFormat = 'sha1'): Promise<FakeGitHub> {
    const github = new FakeGitHub(format);
    await github.server.listen();
    onTestFinished(() => {
      github.server.close();
      rmSync(github.folder, { recursive: true, force: true, maxRetries: 3 });
      expect(github.server.violations).toEqual([]);
    });
    return github;
  }

  get url(): string {
    return `http://127.0.0.1:${this.server.port}`;
  }

  /** Gives a function that puts everything back as it is now. */
  checkpoint(): () => void {
    const { pulls, comments, reviews, reviewComments, checkRuns, releases, commits, repo } = this;
    const lists: unknown[][] = [pulls, comments, reviews, reviewComments, checkRuns, releases, commits];
    const [saved, refs] = [structuredClone(lists), repo.refs('refs')];
    return () => {
      lists.forEach((list, index) => list.splice(0, list.length, ...structuredClone(saved[index])));
      for (const name of Object.keys({ ...repo.refs('refs'), ...refs }))
        repo.setRef(`refs/${name}`, refs[name] ?? null);
    };
  }

  openPull(files: Files, fields: Partial<Pull> = {}, message?: string): Pull {
    const pull = this.addPull(fields);
    this.pushTo(pull, files, message);
    return pull;
  }

  addPull(fields: Partial<Pull>): Pull {
    const number = this.pulls.length + 1;
    const { base = 'main', branch = `topic-${number}`, owner = 'acme' } = fields;
    const baseSha = this.repo.tip(base)!;
    const defaults = { title: 'Change things', body: '', labels: [], state: 'open' as const, landed: [] };
    const pull = { ...defaults, ...fields, number, base, branch, owner, baseSha, head: baseSha };
    this.pulls.push(pull);
    this.moveHead(pull, this.repo.tip(branch) ?? baseSha);
    return pull;
  }

  pushTo(pull: Pull, files: Files, message?: string) {
    const branch = pull.owner === 'acme' ? pull.branch : 'in-a-fork';
    this.moveHead(pull, this.repo.commit(branch, files, message, pull.head));
    this.repo.setRef('refs/heads/in-a-fork', null);
  }

  moveHead(pull: Pull, commit: string) {
    pull.head = commit;
    this.repo.setRef(`refs/pull/${pull.number}/head`, commit);
    for (const comment of this.reviewComments.filter((candidate) => candidate.pull === pull.number)) {
      follow(comment, this.repo.read(pull.head, comment.path)?.split('\n') ?? []);
    }
  }

  pullEvent(pull: Pull, name = 'pull_request'): GitHubEvent {
    // GITHUB_SHA is a test merge, or the default branch; it is never the head.
    const env = { GITHUB_REF: `refs/pull/${pull.number}/merge`, GITHUB_SHA: pull.baseSha };
    return { name, env, payload: { number: pull.number, pull_request: pullJson(pull), repository } };
  }

  /** Adds a label as `sender`, and gives the event that follows. */
  label(pull: Pull, name: string, sender = 'writer', eventName?: string): GitHubEvent {
    pull.labels = [...pull.labels, name];
    const event = this.pullEvent(pull, eventName);
    return { ...event, payload: { ...event.payload, action: 'labeled', label: { name }, sender: { login: sender } } };
  }

  /** Presses the merge button, and gives the push that follows. */
  merge(pull: Pull, method: MergeMethod = 'merge', { keepBranch = false } = {}): GitHubEvent {
    const before = this.repo.tip(pull.base)!;
    pull.landed = this.repo.land(pull.base, pull.head, method, pull);
    pull.state = 'closed';
    if (!keepBranch) this.repo.setRef(`refs/heads/${pull.branch}`, null);
    return this.pushEvent(pull.base, before);
  }

  /** Commits straight to the branch. */
  push(files: Files, message?: string, branch = 'main'): GitHubEvent {
    const before = this.repo.tip(branch) ?? NO_COMMIT;
    this.repo.commit(branch, files, message);
    return this.pushEvent(branch, before);
  }

  pushEvent(branch: string, before: string): GitHubEvent {
    const [ref, after] = [`refs/heads/${branch}`, this.repo.tip(branch)!];
    const payload = { ref, before, after, created: before === NO_COMMIT, deleted: false, repository };
    return { name: 'push', payload, env: { GITHUB_REF: ref, GITHUB_SHA: after } };
  }

  /** Puts the pull request in the merge queue, behind the entry of the event `behind`. */
  enqueue(pull: Pull, method: MergeMethod, behind?: GitHubEvent): GitHubEvent {
    const base_sha = behind?.payload.merge_group.head_sha ?? this.repo.tip(pull.base);
    const branch = `gh-readonly-queue/${pull.base}/pr-${pull.number}-${base_sha}`;
    const head_ref = `refs/heads/${branch}`;
    this.repo.setRef(head_ref, base_sha);
    const head_sha = this.repo.land(branch, pull.head, method, pull).at(-1)!;
    const merge_group = { base_sha, head_sha, head_ref, base_ref: `refs/heads/${pull.base}` };
    return {
      name: 'merge_group',
      payload: { merge_group, repository },
      env: { GITHUB_REF: head_ref, GITHUB_SHA: head_sha },
    };
  }

  tipEvent(name: 'workflow_dispatch' | 'schedule'): GitHubEvent {
    const payload = name === 'schedule' ? { schedule: '0 3 * * *' } : { repository };
    return { name, payload, env: { GITHUB_REF: 'refs/heads/main', GITHUB_SHA: this.repo.tip('main')! } };
  }
}

/** As on GitHub, a review comment moves with its lines, and is outdated once they change. */
function follow(comment: any, lines: string[]) {
  const { anchored } = comment;
  const at = lines.findIndex((_, start) =>
    anchored.every((text: string, offset: number) => lines[start + offset] === text),
  );
  comment.line = at < 0 ? null : at + anchored.length;
  comment.start_line = at < 0 || anchored.length === 1 ? null : at + 1;
}
