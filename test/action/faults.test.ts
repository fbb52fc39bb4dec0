import { describe, expect, test } from 'vitest';
import type { FakeGitHub, GitHubEvent } from '../support/github/fake-github.js';
import { run, type Inputs } from '../support/github/run-action.js';
import { BAD_GATEWAY, type Fault } from '../support/github/server.js';
import { BODY_EDIT, change, OVERWRITE, project, PROJECT, school } from './school.js';

interface Scenario {
  readonly inputs: Inputs;
  setUp(): Promise<{ github: FakeGitHub; event: GitHubEvent; reset(): void }>;
  /** What must be there in the end, exactly once. */
  readonly counts: object;
}

const pullRequest: Scenario = {
  inputs: { 'apply-label': true },
  counts: { comments: 1, reviews: 1, inline: 2, tags: 0, releases: 0 },
  async setUp() {
    const github = await school('project');
    const pull = github.openPull({ ...OVERWRITE, [PROJECT]: project('1.1.0.0') });
    const reset = () => {
      pull.labels = ['change: fix'];
      for (const list of [github.comments, github.reviews, github.reviewComments, github.checkRuns]) list.length = 0;
    };
    return { github, event: github.pullEvent(pull), reset };
  },
};

const release: Scenario = {
  inputs: { release: true },
  counts: { comments: 0, reviews: 0, inline: 0, tags: 2, releases: 1 },
  async setUp() {
    const github = await school();
    // Only the API knows that this is a fix, so a verdict from partial data would show as another version.
    const event = github.merge(
      github.openPull({ ...BODY_EDIT, ...change.build() }, { labels: ['versioning: fix'] }),
      'rebase',
    );
    const reset = () => {
      github.repo.setRef('refs/tags/v1.0.1.0', null);
      for (const list of [github.releases, github.checkRuns]) list.length = 0;
    };
    return { github, event, reset };
  },
};

function stateOf(github: FakeGitHub) {
  const bodies = (list: any[]) => list.map(({ body }) => body.replace(/:run \d+/, ''));
  return {
    comments: bodies(github.comments),
    reviews: bodies(github.reviews),
    inline: bodies(github.reviewComments),
    tags: Object.entries(github.repo.tags()),
    releases: bodies(github.releases),
    labels: github.pulls[0].labels,
  };
}

describe.each([
  ['a pull request', pullRequest],
  ['a release', release],
])('%s', (_, { setUp, inputs, counts }) => {
  async function rehearse() {
    const { github, event, reset } = await setUp();
    reset();
    const clean = await run(github, event, inputs);
    const state = stateOf(github);
    expect(Object.fromEntries(Object.entries(state).map(([name, list]) => [name, list.length]))).toMatchObject(counts);

    /** Runs from the first state, with `faultAt` asked about each request by its place in the run. */
    function faulty(faultAt: (place: number) => Fault | undefined) {
      reset();
      const start = github.server.requests.length;
      github.server.intercept = (_, index) => faultAt(index - start);
      return run(github, event, inputs).finally(() => (github.server.intercept = () => undefined));
    }
    return { github, event, clean, state, faulty };
  }

  const FAULTS: [string, Fault][] = [
    ['before', BAD_GATEWAY],
    ['after', 'lost'],
  ];

  test.each(FAULTS)('one run gets over each request failing once, %s it takes effect', async (_, fault) => {
    const { github, clean, state, faulty } = await rehearse();
    for (const [failing, { operation }] of clean.requests.entries()) {
      const { exitCode, outputs } = await faulty((place) => (place === failing ? fault : undefined));

      const found = [exitCode, outputs.packages, github.checkRuns.length, stateOf(github)];
      expect(found, `${failing}: ${operation}`).toEqual([clean.exitCode, clean.outputs.packages, 1, state]);
    }
  });

  test.each(FAULTS)('a re-run repairs an outage that starts at each request, %s it takes effect', async (_, fault) => {
    const { github, event, clean, state, faulty } = await rehearse();
    for (const [failing, { operation }] of clean.requests.entries()) {
      const broken = await faulty((place) => (place < failing ? undefined : place === failing ? fault : BAD_GATEWAY));
      const where = `${failing}: ${operation}`;
      expect([clean.exitCode, 2], where).toContain(broken.exitCode);
      expect([clean.outputs['next-version'], ''], where).toContain(broken.outputs['next-version']);
      expect(broken.log, where).not.toContain('Unexpected failure');
      // After a run that sent no write, the re-run is the rehearsal itself.
      if (broken.writes.length === 0) continue;

      const again = await run(github, event, inputs, { GITHUB_RUN_ATTEMPT: '2' });
      const found = [again.exitCode, again.outputs.packages, stateOf(github)];
      expect(found, where).toEqual([clean.exitCode, clean.outputs.packages, state]);
    }
  });
});
