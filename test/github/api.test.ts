import { expect, test } from 'vitest';
import { readPullRequest } from '../../src/github/pull-request.js';
import { clientFor } from '../support/github/client.js';
import { FakeGitHub } from '../support/github/fake-github.js';
import { DENIED } from '../support/github/rest/replies.js';
import { BAD_GATEWAY, type Fault } from '../support/github/server.js';

async function setUp(faults: Fault[], timeoutMs?: number) {
  const github = await FakeGitHub.start();
  github.repo.commit('main', { 'a.txt': 'a' });
  github.openPull({ 'a.txt': 'b' }, { title: 'The title' });
  github.server.intercept = (_, index) => faults[index];
  return { github, ...clientFor(github.url, timeoutMs) };
}

const limited = (status: number, headers: Record<string, string>) => ({
  status,
  headers,
  body: { message: 'You have exceeded a secondary rate limit' },
});

test.each<[string, Fault, number]>([
  ['a 502', BAD_GATEWAY, 1000],
  ['a dropped connection', 'lost', 1000],
  ['a reply cut short', 'cut', 1000],
  ["a gateway's page with status 200", { status: 200, body: Buffer.from('<html>') }, 1000],
  ['a 429 that names its wait', limited(429, { 'retry-after': '7' }), 7000],
  ['a secondary limit that names none', limited(403, {}), 60_000],
])('a read survives %s', async (_, fault, wait) => {
  const { api, waits } = await setUp([fault]);

  expect((await readPullRequest(api, 1)).title).toBe('The title');
  expect(waits).toEqual([wait]);
});

test('a server that never answers is given up on', async () => {
  const { api, waits } = await setUp(['hang', 'hang', 'hang'], 50);

  await expect(readPullRequest(api, 1)).rejects.toMatchObject({ kind: 'transient' });
  expect(waits).toEqual([1000, 4000]);
});

test('the waits of a whole run are bounded', async () => {
  const { api, waits } = await setUp(Array(9).fill(limited(403, { 'retry-after': '50' })));

  for (let read = 0; read < 3; read++)
    await expect(readPullRequest(api, 1)).rejects.toMatchObject({ kind: 'rate-limit' });
  expect(waits).toEqual([50_000, 50_000]);
});

test('no quota left on page 2 is a rate limit, not a denial or a shorter list', async () => {
  const { github, api, waits } = await setUp([]);
  github.comments = Array.from({ length: 150 }, (_, id) => ({ id, pull: 1, body: 'Hello' }));
  const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.floor(Date.now() / 1000) + 3600) };
  github.server.intercept = ({ params }) => (params.page === 2 ? { ...DENIED, headers } : undefined);

  const comments = api.list('read the comments', (paging) =>
    api.rest.issues.listComments({ ...api.repo, ...paging, issue_number: 1 }),
  );

  await expect(comments).rejects.toThrow('Could not read the comments: the rate limit is used up.');
  expect(waits).toEqual([]);
});

test('a denial is not retried', async () => {
  const { api, waits } = await setUp([DENIED]);

  await expect(readPullRequest(api, 1)).rejects.toMatchObject({ kind: 'denied' });
  expect(waits).toEqual([]);
});

test.each([
  ['RATE_LIMITED', 60_000],
  [undefined, 1000],
])('partial GraphQL data (error type %s) is asked for again', async (type, wait) => {
  const { api, waits } = await setUp([
    { status: 200, body: { data: { viewer: null }, errors: [{ type, message: 'Something went wrong' }] } },
  ]);

  expect(await api.query('ask', 'query { viewer { login } }')).toEqual({ viewer: { login: 'github-actions[bot]' } });
  expect(waits).toEqual([wait]);
});

test("the fake refuses what GitHub's descriptions do not allow", async () => {
  const { github, api } = await setUp([]);

  await expect(api.rest.issues.createComment({ ...api.repo, issue_number: 1, body: 7 as any })).rejects.toThrow();
  await expect(api.query('ask', 'query { viewer { nickname } }')).rejects.toThrow();
  expect(github.server.violations.splice(0)).toEqual([
    expect.stringContaining('body must be string'),
    expect.stringContaining('nickname'),
  ]);
});
