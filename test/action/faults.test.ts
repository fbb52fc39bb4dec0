import { describe, expect, test } from 'vitest';
import type { FakeGitHub, GitHubEvent } from '../support/github/fake-github.js';
import { run, type Inputs } from '../support/github/run-action.js';
import { BAD_GATEWAY, isWrite, type Fault, NO_FAULTS } from '../support/github/server.js';
import { BODY_EDIT, change, FIX_LABEL, OVERWRITE, project, PROJECT, school } from './school.js';

interface Scenario {
  readonly inputs: Inputs;
  setUp(): Promise<{ github: FakeGitHub; event: GitHubEvent }>;
  /** What must be there in the end, exactly once. */
  readonly counts: object;
}

const QUIET = { suggestions: false, 'check-run': false };

const SCENARIOS: Record<string, Scenario> = {
  'a pull request': {
    inputs: { 'apply-label': true },
    counts: { comments: 1, reviews: 1, inline: 2, tags: 0, releases: 0 },
    async setUp() {
      const github = await school('project');
      const pull = github.openPull({ ...OVERWRITE, [PROJECT]: project('1.1.0.0') }, { labels: ['change: fix'] });
      return { github, event: github.pullEvent(pull) };
    },
  },
  'a release': {
    inputs: { release: true },
    counts: { comments: 0, reviews: 0, inline: 0, tags: 2, releases: 1 },
    async setUp() {
      const github = await school();
      // Only the API knows that this is a fix, so a verdict from partial data would show as another version.
      const pull = github.openPull({ ...BODY_EDIT, ...change.build() }, { labels: ['versioning: fix'] });
      return { github, event: github.merge(pull, 'rebase') };
    },
  },
  'a draft release': {
    inputs: { ...QUIET, release: true, 'release-draft': true },
    counts: { tags: 2, releases: 1 },
    async setUp() {
      const github = await school();
      return { github, event: github.push(change.fix()) };
    },
  },
  'the label that asks for a repair': {
    inputs: { ...QUIET, 'apply-fix': true },
    counts: { comments: 1, pulls: 1, commits: 2 },
    async setUp() {
      const github = await school('project');
      // With a byte-order mark, the file goes in a request of its own.
      const pull = github.openPull({ ...change.fix(), [PROJECT]: `\ufeff${project('7.0.0.0')}` });
      return { github, event: github.label(pull, FIX_LABEL) };
    },
  },
  'a new release pull request': {
    inputs: { ...QUIET, 'release-pull-request': true },
    counts: { pulls: 1, commits: 1 },
    async setUp() {
      const github = await school('project');
      return { github, event: github.push(change.fix()) };
    },
  },
  'a release pull request whose version changes': {
    inputs: { ...QUIET, 'release-pull-request': true },
    counts: { pulls: 1, commits: 1 },
    async setUp() {
      const github = await school('project');
      await run(github, github.push(change.fix()), this.inputs);
      return { github, event: github.push(change.service()) };
    },
  },
};

/** Without what differs between attempts: the ids of runs, releases and the action's commits. */
function stateOf({ repo, pulls, ...github }: FakeGitHub) {
  const bodies = (list: any[]) => list.map(({ body }) => body.replace(/:run \d+|\b[0-9a-f]{7,40}\b/g, ''));
  const open = pulls.filter(({ state }) => state === 'open');
  return {
    comments: bodies(github.comments),
    reviews: bodies(github.reviews),
    inline: bodies(github.reviewComments),
    tags: Object.entries(repo.tags()),
    releases: bodies(github.releases),
    branches: Object.keys(repo.refs('refs/heads')),
    pulls: pulls.map(({ title, body, state, labels }) => ({ title, body, state, labels })),
    commits: open.flatMap(({ head }) =>
      repo
        .once(['log', '--format=%T %s', head, `^${repo.tip('main')}`])
        .trim()
        .split('\n'),
    ),
  };
}

function resultOf({ exitCode, outputs }: Awaited<ReturnType<typeof run>>) {
  return [exitCode, outputs.packages.replace(/"release-id":"\d+"/, 'an id')];
}

const FAULTS: [string, Fault][] = [
  ['before', BAD_GATEWAY],
  ['after', 'lost'],
];

describe.each(Object.entries(SCENARIOS))('%s', (_, scenario) => {
  const { inputs, counts } = scenario;

  async function rehearse() {
    const { github, event } = await scenario.setUp();
    const { server } = github;
    const reset = github.checkpoint();
    const clean = await run(github, event, inputs);
    const [state, checkRuns] = [stateOf(github), github.checkRuns.length];
    expect(Object.fromEntries(Object.entries(state).map(([name, list]) => [name, list.length]))).toMatchObject(counts);

    /** Runs from the first state. Request number `failing` gets `fault`, and each later one `later`. */
    async function faulty(failing: number, fault: Fault, later?: Fault) {
      reset();
      const first = server.requests.length + failing;
      server.spares = (index) => index < first || (index > first && !later);
      server.intercept = (_, index) => (index === first ? fault : index > first ? later : undefined);
      return run(github, event, inputs).finally(() => (server.intercept = NO_FAULTS));
    }
    return { github, event, clean, state, checkRuns, faulty };
  }

  /** A read has no effect to come before or after, so it fails one way in one test, and the other way in the other. */
  function placesIn({ requests }: Awaited<ReturnType<typeof run>>, withReads: boolean) {
    return [...requests.entries()].filter(([, request]) => withReads || isWrite(request));
  }

  test.each(FAULTS)('one run gets over each request failing once, %s it takes effect', async (_, fault) => {
    const { github, clean, state, checkRuns, faulty } = await rehearse();
    for (const [failing, { operation }] of placesIn(clean, fault === 'lost')) {
      const found = [resultOf(await faulty(failing, fault)), github.checkRuns.length, stateOf(github)];
      expect(found, `${failing}: ${operation}`).toEqual([resultOf(clean), checkRuns, state]);
    }
  });

  test.each(FAULTS)('a re-run repairs an outage that starts at each request, %s it takes effect', async (_, fault) => {
    const { github, event, clean, state, faulty } = await rehearse();
    for (const [failing, { operation }] of placesIn(clean, fault !== 'lost')) {
      const broken = await faulty(failing, fault, BAD_GATEWAY);
      const where = `${failing}: ${operation}`;
      expect([clean.exitCode, 2], where).toContain(broken.exitCode);
      expect([clean.outputs['next-version'], ''], where).toContain(broken.outputs['next-version']);
      expect(broken.log, where).not.toContain('Unexpected failure');
      // After a run that sent no write, the re-run is the rehearsal itself.
      if (broken.writes.length === 0) continue;

      const again = await run(github, event, inputs, { GITHUB_RUN_ATTEMPT: '2' });
      expect([resultOf(again), stateOf(github)], where).toEqual([resultOf(clean), state]);
    }
  });
});
