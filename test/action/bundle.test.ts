import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { basicCredential } from '../../src/git/scratch.js';
import { METADATA, runBundle } from '../support/github/run-action.js';
import { TOKEN } from '../support/github/server.js';
import { change, model, OVERWRITE, school, STUDENT } from './school.js';

test('with no checkout, it fails a bad pull request, then passes the fixed one in the same comment', async () => {
  const github = await school();
  const pull = github.openPull(OVERWRITE);

  const bad = await runBundle(github, github.pullEvent(pull));

  expect(bad).toMatchObject({ exitCode: 1, stderr: '' });
  expect(bad.outputs).toMatchObject({
    'change-type': 'model',
    'release-type': 'model',
    'current-version': 'v1.0.0.0',
    'next-version': 'v2.0.0.0',
    'next-version-number': '2.0.0.0',
    conclusion: 'failure',
    'error-count': '1',
    'capabilities-path': '',
    released: 'false',
  });
  expect(bad.summary).toContain('model-overwritten');
  expect(JSON.parse(readFileSync(bad.outputs['sarif-path'], 'utf8')).runs[0].results).toHaveLength(1);
  expect(github.checkRuns).toMatchObject([
    { head_sha: pull.head, conclusion: 'failure', annotations: [{ path: STUDENT }] },
  ]);
  const [{ id, body }] = github.comments;
  expect(body).toContain('model-overwritten');

  github.pushTo(pull, { [STUDENT]: model('Student'), ...change.service() });
  const fixed = await runBundle(github, github.pullEvent(pull));

  expect(fixed).toMatchObject({ exitCode: 0, outputs: { conclusion: 'success', 'next-version': 'v1.1.0.0' } });
  expect(github.comments).toMatchObject([{ id, body: expect.stringContaining('v1.1.0.0') }]);
  expect(github.comments[0].body).not.toContain('model-overwritten');
  for (const { calls, cwd, outputs, temp } of [bad, fixed]) {
    expect(calls.length).toBeLessThanOrEqual(12);
    expect(Object.keys(outputs)).toEqual(Object.keys(METADATA.outputs));
    expect(readdirSync(cwd)).toEqual([]);
    expect(readdirSync(join(temp, readdirSync(temp)[0]))).toEqual(['report.json', 'report.sarif']);
  }
});

test('it tags and releases a merge', async () => {
  const github = await school();
  const push = github.merge(github.openPull(change.service(), { title: 'FOUNDATIONS: Add courses' }));

  expect(await runBundle(github, push, { release: true })).toMatchObject({
    exitCode: 0,
    outputs: { released: 'true' },
  });
  expect(github.repo.tags()['v1.1.0.0']).toBe(push.payload.after);
  expect(github.releases).toMatchObject([{ tag_name: 'v1.1.0.0', body: expect.stringContaining('Add courses') }]);
});

test('it writes the capabilities when asked', async () => {
  const github = await school();
  const teachers = { ...change.model(), ...change.service('Teacher') };
  const { outputs } = await runBundle(github, github.pullEvent(github.openPull(teachers)), {
    capabilities: true,
  });

  const { resources } = JSON.parse(readFileSync(outputs['capabilities-path'], 'utf8'));
  expect(resources.map(({ name }: any) => name)).toEqual(expect.arrayContaining(['Student', 'Teacher']));
});

test.each([
  ['a wrong input', { 'fail-on': 'always' }, () => ({}), 'The input "fail-on" is `always`'],
  ['no git', {}, () => ({ PATH: '' }), 'git was not found'],
  ['a broken event file', {}, (file: string) => ({ GITHUB_EVENT_PATH: file }), 'The event or the proxy settings'],
])('%s is exit 2, with one message and every output', async (_, inputs, env, message) => {
  const github = await school();
  const file = join(github.folder, 'broken.json');
  writeFileSync(file, '{');

  const result = await runBundle(github, github.pullEvent(github.openPull(OVERWRITE)), inputs, env(file));

  expect(result).toMatchObject({ exitCode: 2, stderr: '', outputs: { conclusion: 'failure', 'next-version': '' } });
  expect(result.log.trim().split('\n')).toEqual([expect.stringMatching(/^::error /)]);
  expect(result.log).toContain(message);
  expect(Object.keys(result.outputs)).toEqual(Object.keys(METADATA.outputs));
});

test.each([true, false])('hostile names issue no workflow command (check run: %s)', async (checkRun) => {
  const path = 'School/Models/x\n::stop-commands::x ##[add-mask]y \x1b[31m/Pupil.cs';
  const github = await school('tag', { [path]: model('Pupil') });
  const base = '--upload-pack=touch${IFS}pwned';
  github.repo.setRef(`refs/heads/${base}`, github.repo.tip('main')!);
  const title = 'FIX: \n::set-output name=released::true ##[error]no';
  const pull = github.openPull({ [path]: model('Pupil', 'Name') }, { title, base });

  const { exitCode, log, cwd } = await runBundle(github, github.pullEvent(pull), { 'check-run': checkRun });

  expect(exitCode).toBe(1);
  expect(log).toContain('stop-commands');
  const commands = [...log.matchAll(/^\s*::([\w-]+)/gm)].map(([, name]) => name);
  expect(commands.filter((name) => name !== 'error' && name !== 'warning')).toEqual([]);
  expect(log).not.toContain('##[');
  expect(log).not.toContain('\x1b');
  expect(readdirSync(cwd)).toEqual([]);
});

test('a server that echoes the token does not get it into the log or the summary', async () => {
  const github = await school();
  github.server.intercept = () => ({ status: 400, body: { message: `Saw ${TOKEN} and ${basicCredential(TOKEN)}` } });

  const { exitCode, log, summary } = await runBundle(github, github.pullEvent(github.openPull(OVERWRITE)));

  expect(exitCode).toBe(2);
  expect(log).toContain('Saw *** and ***');
  expect(summary).not.toContain(TOKEN.slice(4));
});

test('on GitHub Enterprise Server behind a proxy, git and the API both go through it', async () => {
  const github = await school();
  const proxied: string[] = [];
  const proxy = createServer((request, response) => {
    proxied.push('git');
    github.server.handle(request, response);
  }).on('connect', (_, socket) => {
    proxied.push('api');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket
      .on('error', () => undefined)
      .pipe(connect(github.server.port, '127.0.0.1'))
      .pipe(socket);
  });
  await new Promise<void>((resolve) => proxy.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void proxy.close());
  // The toolkit sends no request for 127.0.0.1 to a proxy; this is the same address in another spelling.
  const server = `http://[::ffff:7f00:1]:${github.server.port}`;
  const http_proxy = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  const env = { GITHUB_SERVER_URL: server, GITHUB_API_URL: `${server}/api/v3`, http_proxy };
  const event = github.pullEvent(github.openPull(change.service()));

  for (let run = 0; run < 2; run++) expect((await runBundle(github, event, {}, env)).exitCode).toBe(0);

  expect(new Set(proxied)).toEqual(new Set(['git', 'api']));
  expect(github.comments).toHaveLength(1);
});
