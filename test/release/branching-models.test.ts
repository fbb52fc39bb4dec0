import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Kind } from '../../src/version/kind.js';
import { model, PROJECT, project, service, withVersion } from '../support/csharp.js';
import type { Files } from '../support/repo.js';
import { History, METHODS, type Method } from './history-builder.js';

const SERVICES = 8;
const fees = (index: number, rate: number) =>
  service(`School/Services/Fee${index}Service.cs`, [`public int Rate() => ${rate};`]);

interface Work {
  kind: Kind;
  title: string;
  files: Files;
  /** The file that it overwrites. */
  overwrites?: string;
}

const WORK: Record<string, (serial: number) => Work> = {
  docs: (serial) => ({ kind: 'build', title: 'DOCUMENTATION: Page', files: { [`${serial}.md`]: '' } }),
  settings: (serial) => ({ kind: 'fix', title: 'Settings', files: { [`School/appsettings.${serial}.json`]: '{}' } }),
  fix: (serial) => ({ kind: 'fix', title: 'FIX: Rate', files: fees(serial % SERVICES, serial) }),
  overwrite: (serial) => {
    const files = fees(serial % SERVICES, serial);
    return { kind: 'service', title: 'FOUNDATIONS: Rate', files, overwrites: Object.keys(files)[0] };
  },
  service: (serial) => ({
    kind: 'service',
    title: 'FOUNDATIONS: New',
    files: service(`School/Services/New${serial}Service.cs`),
  }),
  model: (serial) => ({ kind: 'model', title: 'DATA: New', files: model(`School/Models/New${serial}x.cs`) }),
};

/** The Standard's arithmetic, written apart from the product's. */
function after(version: string, unreleased: Work[]) {
  const moved = Math.min(3, ...unreleased.map(({ kind }) => ['model', 'service', 'fix', 'build'].indexOf(kind)));
  const parts = version.slice(1).split('.').map(Number);
  return `v${parts.map((part, index) => (index < moved ? part : index === moved ? part + 1 : 0)).join('.')}`;
}

interface Habits {
  method: Method;
  declaresVersion: boolean;
  /** The action asks GitHub; the command line has only git. */
  asksGitHub: boolean;
}

/** A team that knows what it has released, and holds each review to that. */
class Team {
  readonly git: History;
  readonly tags = ['v1.0.0.0'];
  last = 'v1.0.0.0';
  unreleased: Work[] = [];
  private serial = 0;

  constructor(private readonly habits: Habits) {
    const services = Array.from({ length: SERVICES }, (_, index) => fees(index, 0));
    const files = Object.assign(
      { [PROJECT]: habits.declaresVersion ? withVersion('1.0.0.0') : project() },
      ...services,
    );
    this.git = new History(files).tag(this.last, 'main');
  }

  /** Reviews a pull request, merges it, and reviews the push. Only `mayBlame` may be reported. */
  async merge(head: string, base: string, title: string, next: string, mayBlame: Work[] = []) {
    const { git } = this;
    const lookUpPullRequests = this.habits.asksGitHub ? git.lookUp : undefined;
    const asked = lookUpPullRequests && { branch: base, pullRequest: { title, headBranch: head }, lookUpPullRequests };
    const before = git.id(base);
    const announced = await git.check(head, asked ? before : base, { title, ...asked });
    git.merge(head, base, title, this.habits.method);
    const pushed = await git.check(git.id(base), before, { mode: 'merged', branch: base, lookUpPullRequests });

    for (const [event, report] of Object.entries({ announced, pushed })) {
      const blamed = report.findings.filter(({ severity }) => severity === 'error').map(({ path }) => path);
      expect({ next: report.packages[0].release.next, blamed }, `${event}: "${title}", ${head} into ${base}`).toEqual({
        next,
        blamed: mayBlame.flatMap(({ overwrites }) => overwrites ?? []).sort(),
      });
    }
  }

  async work(base: string, name: string) {
    const work = this.start('work', base, name);
    this.unreleased.push(work);
    await this.merge('work', base, work.title, after(this.last, this.unreleased), [work]);
    return work;
  }

  start(branch: string, from: string, name: string) {
    const work = WORK[name](++this.serial);
    this.git.branch(branch, from).commit(branch, work.files, work.title);
    return work;
  }

  declare(branch: string, version: string) {
    if (this.habits.declaresVersion)
      this.git.commit(branch, { [PROJECT]: withVersion(version.slice(1)) }, `RELEASES: ${version}`);
  }

  tag(version: string, branch: string) {
    this.git.tag(version, branch);
    this.tags.push(version);
    this.last = version;
  }

  async expectHistoryToAgree(branch: string) {
    const releases = (await this.git.releases(branch))
      .slice(1)
      .map(({ previous, actual, required }) => [previous, actual, required]);
    expect(releases).toEqual(this.tags.slice(1).map((tag, index) => [this.tags[index], tag, tag]));
  }
}

interface Round {
  work: string[];
  /** Merged while the release is under way. */
  meanwhile: string;
  hasHotfix: boolean;
}

const MODELS: Record<string, (team: Team, rounds: Round[]) => Promise<void>> = {
  async trunk(team, rounds) {
    for (const { work } of rounds) {
      for (const name of work) await team.work('main', name);
      const version = after(team.last, team.unreleased);
      team.git.branch('bump', 'main').commit('bump', { 'CHANGELOG.md': version });
      team.declare('bump', version);
      await team.merge('bump', 'main', `RELEASES: ${version}`, version);
      team.tag(version, 'main');
      team.unreleased = [];
    }
    await team.expectHistoryToAgree('main');
  },

  async GitFlow(team, rounds) {
    team.git.branch('develop', 'main');
    for (const { work, meanwhile, hasHotfix } of rounds) {
      for (const name of work) await team.work('develop', name);
      const shipped = [...team.unreleased];
      const version = after(team.last, shipped);
      const branch = `release/${version.slice(1)}`;
      team.git.branch(branch, 'develop').commit(branch, { 'CHANGELOG.md': version });
      team.declare(branch, version);
      const later = await team.work('develop', meanwhile);
      await team.merge(branch, 'main', `RELEASES: ${version}`, version, shipped);
      team.tag(version, 'main');
      team.unreleased = [later];
      await team.merge(branch, 'develop', `RELEASES: ${version}`, after(version, [later]));
      if (!hasHotfix) continue;

      const patch = after(version, [team.start('hotfix/rate', 'main', 'fix')]);
      team.declare('hotfix/rate', patch);
      await team.merge('hotfix/rate', 'main', 'HOTFIX: Rate', patch);
      team.tag(patch, 'main');
      await team.merge('main', 'develop', 'Sync', after(patch, [later]));
    }
    await team.expectHistoryToAgree('main');
  },

  async 'release branches'(team, rounds) {
    let older: { branch: string; version: string } | undefined;
    for (const { work, meanwhile, hasHotfix } of rounds) {
      for (const name of [...work, 'service']) await team.work('main', name);
      const version = after(team.last, team.unreleased);
      const branch = `release/${version.slice(1, -4)}`;
      team.git.branch(branch, 'main').branch('bump', branch).commit('bump', { 'CHANGELOG.md': version });
      team.declare('bump', version);
      await team.merge('bump', branch, `RELEASES: ${version}`, version);
      team.tag(version, branch);
      team.unreleased = [];
      const fix = await team.work('main', hasHotfix ? 'fix' : meanwhile);
      if (hasHotfix && older) {
        const patch = after(older.version, [fix]);
        team.git.branch('backport', older.branch).commit('backport', fix.files, fix.title);
        team.declare('backport', patch);
        await team.merge('backport', older.branch, `[Backport ${older.branch}] ${fix.title}`, patch);
        team.git.tag(patch, older.branch);
      }
      older = { branch, version };
    }
    await team.expectHistoryToAgree('main');
  },
};

// A model or service change hides a lost fix, so most work is fixes.
const work = fc.constantFrom('fix', 'fix', 'fix', ...Object.keys(WORK));
const round = fc.record({
  work: fc.array(work, { minLength: 1, maxLength: 2 }),
  meanwhile: work,
  hasHotfix: fc.boolean(),
});

test.each(Object.keys(MODELS).flatMap((name) => METHODS.map((method) => [name, method] as const)))(
  'on %s by %s, the version announced is the one tagged, and released code is not blamed again',
  (name, method) =>
    fc.assert(
      fc.asyncProperty(fc.tuple(round, round), fc.boolean(), fc.boolean(), (rounds, declaresVersion, asksGitHub) =>
        MODELS[name](new Team({ method, declaresVersion, asksGitHub }), rounds),
      ),
      {
        seed: name.length + METHODS.indexOf(method),
        numRuns: Number(process.env.PROPERTY_RUNS ?? 1),
        endOnFailure: true,
      },
    ),
);
