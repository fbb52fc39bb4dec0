import { expect, test } from 'vitest';
import { METADATA, runBundle } from '../support/github/run-action.js';
import { BODY_EDIT, OVERWRITE, project, PROJECT, school, SERVICE, STUDENT } from './school.js';

// What version 1.0.0 declared and wrote. Pull requests that it has reviewed are still open.
const INPUTS = {
  'github-token': '${{ github.token }}',
  'config-file': '',
  'fail-on': 'error',
  comment: 'always',
  suggestions: 'true',
  'check-run': 'true',
  'apply-label': 'false',
  release: 'false',
  'release-branches': 'main, master, release/**, releases/**',
  capabilities: 'false',
  'current-version': '',
};
const VERSIONS = {
  'change-type': 'model',
  'release-type': 'model',
  'current-version': 'v1.0.0.0',
  'next-version': 'v2.0.0.0',
  'next-version-number': '2.0.0.0',
};
const OUTPUTS = {
  ...VERSIONS,
  conclusion: 'failure',
  'error-count': '3',
  'warning-count': '0',
  'report-path': expect.stringMatching(/report\.json$/),
  'sarif-path': expect.stringMatching(/report\.sarif$/),
  'capabilities-path': '',
  released: 'false',
};
const PACKAGES = [{ name: 'default', ...VERSIONS, changed: true, tag: 'v2.0.0.0', released: false }];
const COMMENT = '<!-- standard-versioning -->\n### ❌ Versioning fails: 3 errors\n';
const INLINE = [
  { path: STUDENT, line: 6, rule: 'model-overwritten', fingerprint: '9464f15e6c0ccfa13043' },
  { path: PROJECT, line: 4, rule: 'version-mismatch', fingerprint: '4b71c420bc8f32a50c37' },
  { path: SERVICE, line: 5, rule: 'service-overwritten', fingerprint: '848b26748ddcaf9b63ff' },
];

test('every input of 1.0.0 has its default, and every input since is off', () => {
  const defaults = Object.fromEntries(
    Object.entries<any>(METADATA.inputs).map(([name, input]) => [name, input.default]),
  );

  expect(defaults).toMatchObject(INPUTS);
  const isOff = (name: string) => ['false', ''].includes(defaults[name]);
  expect(Object.keys(defaults).filter((name) => !(name in INPUTS) && !isOff(name))).toEqual([]);
});

test('it gives the outputs of 1.0.0, and edits the comments that 1.0.0 wrote', async () => {
  const github = await school('project');
  const pull = github.openPull({ ...OVERWRITE, ...BODY_EDIT, [PROJECT]: project('1.1.0.0') });
  const own = { pull: pull.number, user: { login: github.login } };
  github.comments.push({ ...own, id: 1, body: COMMENT });
  for (const { fingerprint, rule, ...place } of INLINE) {
    // The last was closed, and its finding has come back.
    const marker = `<!-- standard-versioning:finding ${fingerprint}${rule === 'service-overwritten' ? ' closed' : ''} -->`;
    github.reviewComments.push({ ...own, ...place, id: github.nextId(), body: `${marker}\nEarlier`, anchored: [] });
  }

  const { outputs } = await runBundle(github, github.pullEvent(pull));

  expect(outputs).toMatchObject(OUTPUTS);
  expect(JSON.parse(outputs.packages)).toMatchObject(PACKAGES);
  expect(github.comments).toMatchObject([{ id: 1, body: expect.stringContaining('model-overwritten') }]);
  expect(github.reviews).toEqual([]);
  expect(github.reviewComments.map(({ body }) => body)).toEqual(
    INLINE.map(({ fingerprint, rule }) => expect.stringMatching(`^<!-- \\S+ ${fingerprint} -->\n.*${rule}`)),
  );
});
