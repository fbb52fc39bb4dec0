import { expect, it } from 'vitest';
import { ASSUME, controller, GET, PLAIN, POST, PROGRAM, students, versioned } from '../aspnet/fixtures.js';
import { Repo, type Files } from '../support/repo.js';
import { check, checkChange, rulesOf } from '../support/review.js';

const API = students([GET], '[ApiVersion("1.0")][ApiVersion("2.0")]');
const reader = (code: string) => `options.ApiVersionReader = ${code};`;
const header = (name: string) => `new HeaderApiVersionReader("${name}")`;
const QUERY = 'new QueryStringApiVersionReader()';
const change = (before: string, after: string, api: Files = API) =>
  checkChange({ ...versioned(before), ...api }, versioned(after));

it.each([
  ['the default readers are replaced', '', reader(header('X-Version')), 'query parameter `api-version`'],
  ['a header is renamed', reader(header('X-Version')), reader(header('Version')), 'header `X-Version`'],
  [
    'one of several readers goes',
    reader(`ApiVersionReader.Combine(${QUERY}, ${header('V')})`),
    reader(QUERY),
    'header `V`',
  ],
  ['the default version moves', ASSUME, `${ASSUME} options.DefaultApiVersion = new(2, 0);`, 'from 1.0 to 2.0'],
  ['the default is no longer assumed', ASSUME, '', 'without a version'],
])('fires when %s', async (_, before, after, words) => {
  expect((await change(before, after)).findings).toMatchObject([
    { rule: 'api-default-changed', severity: 'error', path: PROGRAM, problem: expect.stringContaining(words) },
  ]);
});

it.each([
  ['a reader is added', '', reader(`ApiVersionReader.Combine(${QUERY}, ${header('V')})`)],
  ['a name changes its letter case', reader(header('X-Version')), reader(header('x-version'))],
  ['the default is spelled out', ASSUME, `${ASSUME} options.DefaultApiVersion = new ApiVersion(1);`],
  ['a default that nothing uses moves', '', 'options.DefaultApiVersion = new ApiVersion(2, 0);'],
])('is silent when %s', async (_, before, after) => {
  expect(rulesOf(await change(before, after))).toEqual([]);
});

it('does not block a reader change when every route carries its version', async () => {
  const inUrl = controller('Students', 'api/v{version:apiVersion}/students', [GET], '[ApiVersion("1.0")]');
  const url = reader('new UrlSegmentApiVersionReader()');
  expect(rulesOf(await change('', url, inUrl))).toEqual([]);
  const combined = reader(`ApiVersionReader.Combine(new UrlSegmentApiVersionReader(), ${header('V')})`);
  expect((await change(combined, url, inUrl)).findings).toMatchObject([
    { rule: 'api-default-changed', severity: 'warning' },
  ]);
});

it('names a moved default as the one cause when controllers declare no version', async () => {
  expect(rulesOf(await change('', 'options.DefaultApiVersion = new ApiVersion(2, 0);', students()))).toEqual([
    'api-default-changed',
  ]);
});

it('reports versioning introduced without a default, and its snippet fixes it', async () => {
  const repo = Repo.released({ ...PLAIN, ...students([GET, POST]) }).write(versioned(''));
  const { findings } = await check(repo);
  expect(findings).toMatchObject([{ rule: 'api-default-changed', path: PROGRAM }]);
  const mended = await check(repo.write(versioned(findings[0]!.snippet)));
  expect([rulesOf(mended), mended.packages[0]!.apiChanges]).toEqual([[], []]);
});

it('leaves a custom reader unchecked', async () => {
  const report = await change('', reader('new CookieReader()'));
  expect(rulesOf(report)).toEqual([]);
  expect(report.notChecked).toMatchObject([{ path: PROGRAM, line: 3 }]);
});

it.each([
  ['CurrentImplementation', ['api-default-changed']],
  ['LowestImplemented', []],
  ['Default', []],
])('knows which version the %s selector gives to clients that send none', async (name, expected) => {
  const report = await change(ASSUME, `${ASSUME} options.ApiVersionSelector = new ${name}ApiVersionSelector(options);`);
  expect([rulesOf(report), report.notChecked]).toEqual([expected, []]);
});
