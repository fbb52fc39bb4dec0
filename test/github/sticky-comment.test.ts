import { expect, test } from 'vitest';
import { MAX_COMMENT_BYTES, putStickyComment } from '../../src/github/sticky-comment.js';
import { clientFor } from '../support/github/client.js';
import { FakeGitHub } from '../support/github/fake-github.js';
import { NO_FAULTS } from '../support/github/server.js';

const MARKER = '<!-- standard-versioning -->\n';

async function setUp() {
  const github = await FakeGitHub.start();
  github.repo.commit('main', { 'a.txt': 'a' });
  github.openPull({ 'a.txt': 'b' });
  const put = (text: string) => putStickyComment(clientFor(github.url).api, 1, () => text, true);
  const add = (login: string, body: string) =>
    github.comments.push({ id: github.nextId(), pull: 1, user: { login }, body });
  return { github, put, add, bodies: () => github.comments.map(({ body }) => body) };
}

test.each(['my-app[bot]', 'release-account'])(
  'as %s, comment 101 is edited and a pasted marker is left alone',
  async (login) => {
    const { github, put, add, bodies } = await setUp();
    github.login = login;
    add('visitor', `${MARKER}Pasted`);
    for (let count = 1; count < 100; count++) add('visitor', 'Hello');

    await put('First');
    await put('Second');

    expect(bodies()).toHaveLength(101);
    expect([bodies()[0], bodies()[100]]).toEqual([`${MARKER}Pasted`, `${MARKER}Second`]);
  },
);

test("another action's comment that quotes ours is not ours", async () => {
  const { github, put, add, bodies } = await setUp();
  add(github.login, `Coverage fell. See ${MARKER}`);

  await put('Report');

  expect(bodies()).toEqual([`Coverage fell. See ${MARKER}`, `${MARKER}Report`]);
});

test.each(['github-actions[bot]', 'release-account'])('without GraphQL, %s still knows its comment', async (login) => {
  const { github, put, bodies } = await setUp();
  github.login = login;
  github.server.intercept = ({ operation }) => (operation === 'graphql' ? { status: 404, body: {} } : undefined);

  await put('First');
  await put('Second');

  expect(bodies()).toEqual([`${MARKER}Second`]);
});

test('two runs that both find no comment leave one', async () => {
  const { github, put, bodies } = await setUp();
  github.server.intercept = async ({ operation }) => {
    if (operation !== 'issues/create-comment') return;
    github.server.intercept = NO_FAULTS;
    await put('Faster');
  };

  await put('Slower');

  expect(bodies()).toEqual([`${MARKER}Slower`]);
});

test('a comment that a maintainer has edited in the browser is still ours', async () => {
  const { github, put, add, bodies } = await setUp();
  add(github.login, `${MARKER}Edited`.replace('\n', '\r\n'));

  await put('Report');

  expect(bodies()).toEqual([`${MARKER}Report`]);
});

test('the longest report still fits with its marker', async () => {
  const { put, bodies } = await setUp();
  await put('x'.repeat(MAX_COMMENT_BYTES));
  expect(bodies()[0]).toHaveLength(65_536);
});
