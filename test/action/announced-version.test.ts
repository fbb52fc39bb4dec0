import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { FakeGitHub } from '../support/github/fake-github.js';
import type { Files } from '../support/github/hosted-repo.js';
import { run } from '../support/github/run-action.js';
import { change, model, school, service, SERVICE, STUDENT } from './school.js';

const EDITS: Record<string, (serial: number) => Files> = {
  docs: (serial) => change.build(`page${serial}`),
  settings: (serial) => change.fix(`Site${serial}`),
  body: (serial) => ({ [SERVICE]: service('StudentService', serial + 1) }),
  revertBody: () => ({ [SERVICE]: service('StudentService') }),
  broker: (serial) => ({ 'School/Brokers/Clock.cs': service('Clock', serial + 1) }),
  newService: (serial) => change.service(`Kind${serial}x`),
  shape: (serial) => ({ [STUDENT]: model('Student', `Field${serial}`) }),
};

// Fixes are the hard case, and any model or service change hides them, so most edits are bodies.
const edit = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom('body', 'broker') },
  { weight: 3, arbitrary: fc.constantFrom(...Object.keys(EDITS)) },
);
const pullRequest = fc.record({
  commits: fc.array(fc.tuple(edit, fc.constantFrom('Work', 'fix: a step', 'See the other one (#1)')), {
    minLength: 1,
    maxLength: 2,
  }),
  title: fc.constantFrom('FIX: Count', 'MINOR CODE RUB: Tidy', 'fix(core): count', 'FOUNDATIONS: Count'),
  labels: fc.constantFrom([], [], ['versioning: fix'], ['versioning: fix'], ['versioning: service']),
  method: fc.constantFrom('merge', 'squash', 'rebase'),
  releases: fc.constantFrom(false, false, true),
});

test.each(['merge', 'squash', 'rebase'] as const)(
  'the version announced is the version pushed, by %s',
  async (method) => {
    const kinds = new Set<string>();
    const history = fc.tuple(fc.array(pullRequest, { maxLength: 2 }), pullRequest, fc.boolean());

    await fc.assert(
      fc.asyncProperty(history, async ([earlier, last, branchedEarly]) => {
        const github = await school('tag', { 'School/Brokers/Clock.cs': service('Clock') });
        let serial = 0;
        const open = (github: FakeGitHub, { commits, title, labels }: typeof last) => {
          const [first, ...rest] = commits.map(([name, message]) => [EDITS[name](++serial), message] as const);
          const pull = github.openPull(first[0], { title, labels: [...labels] }, first[1]);
          for (const [files, message] of rest) github.pushTo(pull, files, message);
          return pull;
        };
        for (const [index, plan] of earlier.entries()) {
          github.merge(open(github, plan), plan.method);
          if (plan.releases) github.repo.tag(`v${index + 2}.0.0.0`);
        }
        const pull = open(github, last);
        if (branchedEarly) github.push(change.build('meanwhile'));

        const quiet = { comment: 'never', suggestions: false, 'check-run': false };
        const announced = await run(github, github.pullEvent(pull), quiet);
        const pushed = await run(github, github.merge(pull, method), quiet);

        expect(announced.exitCode).not.toBe(2);
        for (const name of ['next-version', 'release-type', 'change-type', 'conclusion']) {
          expect(pushed.outputs[name], name).toBe(announced.outputs[name]);
        }
        kinds.add(pushed.outputs['release-type']);
      }),
      { seed: 5 + method.length, numRuns: Number(process.env.PROPERTY_RUNS ?? 6), endOnFailure: true },
    );

    expect([...kinds]).toEqual(expect.arrayContaining(['fix', 'service']));
  },
);
