import { createServer, type AddressInfo } from 'node:net';
import { createEmulator } from 'emulate';
import { expect, onTestFinished, test } from 'vitest';
import type { GitHubEvent } from '../support/github/fake-github.js';
import { run, type Inputs } from '../support/github/run-action.js';
import { TOKEN } from '../support/github/server.js';
import { change, model, OVERWRITE, school, STUDENT } from './school.js';

async function freePort() {
  const probe = createServer();
  await new Promise<void>((resolve) => probe.listen(0, '127.0.0.1', resolve));
  const { port } = probe.address() as AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** The API is `emulate`, a GitHub written by others. It serves no git, so that still comes from our fake. */
async function setUp() {
  const github = await school();
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const repos = [{ owner: 'acme', name: 'school', auto_init: true }];
  const seed = {
    tokens: { [TOKEN]: { login: 'acme', scopes: ['repo'] } },
    github: { users: [{ login: 'acme' }], repos },
  };
  const emulator = await createEmulator({ service: 'github', port, baseUrl: url, seed });
  onTestFinished(() => emulator.close());

  async function api(path: string, body?: object) {
    const init = {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `token ${TOKEN}` },
      body: JSON.stringify(body),
    };
    const reply = await fetch(`${url}/repos/acme/school/${path}`, init);
    expect(reply.ok, path).toBe(true);
    return (await reply.json()) as any;
  }
  const theirs = (await api('git/ref/heads/main')).object.sha;

  /** The emulator makes up its commit ids; its one commit takes the place of `ours`. Nothing else is translated. */
  function runAt(ours: string, event: GitHubEvent, inputs: Inputs) {
    const send: typeof fetch = async (address, init) => {
      const reply = await fetch(address, {
        ...init,
        body: (init?.body as string | undefined)?.replaceAll(ours, theirs),
      });
      return new Response((await reply.text()).replaceAll(theirs, ours) || null, reply);
    };
    return run(github, event, inputs, { GITHUB_API_URL: url }, send);
  }
  return { github, api, theirs, runAt };
}

test('the comment, the label and the check run', async () => {
  const { github, api, theirs, runAt } = await setUp();
  await api('git/refs', { ref: 'refs/heads/topic-1', sha: theirs });
  await api('pulls', { title: 'Change things', head: 'topic-1', base: 'main' });
  const pull = github.openPull(OVERWRITE);
  // The emulator takes no `line` in a review.
  const review = () => runAt(pull.head, github.pullEvent(pull), { 'apply-label': true, suggestions: false });

  expect((await review()).exitCode).toBe(1);
  const [{ id, body }] = await api('issues/1/comments');
  expect(body).toContain('model-overwritten');
  expect(await api('issues/1/labels')).toMatchObject([{ name: 'change: model' }]);
  const [check] = (await api(`commits/${theirs}/check-runs`)).check_runs;
  expect(check).toMatchObject({ status: 'completed', conclusion: 'failure' });
  expect((await api(`check-runs/${check.id}/annotations`)).check_annotations).toMatchObject([{ path: STUDENT }]);

  github.pushTo(pull, { [STUDENT]: model('Student'), ...change.service() });
  expect(await review()).toMatchObject({ exitCode: 0, annotations: [] });
  expect(await api('issues/1/comments')).toMatchObject([{ id, body: expect.stringContaining('v1.1.0.0') }]);
  expect(await api('issues/1/labels')).toMatchObject([{ name: 'change: service' }]);
});

test('the tag and the release, and their re-run', async () => {
  const { github, api, theirs, runAt } = await setUp();
  const push = github.push(change.service(), 'Add courses');
  const release = () => runAt(push.payload.after, push, { release: true });

  expect(await release()).toMatchObject({ exitCode: 0, outputs: { released: 'true' } });
  expect((await api('git/ref/tags/v1.1.0.0')).object.sha).toBe(theirs);

  github.repo.tag('v1.1.0.0');
  expect(await release()).toMatchObject({ exitCode: 0, outputs: { released: 'true' } });
  expect(await api('releases')).toMatchObject([{ tag_name: 'v1.1.0.0', body: expect.stringContaining('Add courses') }]);
});
