import { expect, test } from 'vitest';
import { SCHOOL } from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { check, rulesOf } from '../support/review.js';

function withForeignTags(...tags: string[]) {
  const repo = Repo.released(SCHOOL, 'v1.3.1.0').branch({}, 'side');
  for (const tag of tags) repo.git('tag', tag);
  repo.git('checkout', '--quiet', 'main');
  return repo.commit({ 'School/appsettings.json': '{}' });
}

test('the first free number in the segment is next, and the tags are named', async () => {
  const report = await check(withForeignTags('v1.3.2.0', '1.3.3'));
  expect(report.packages[0].release.next).toBe('v1.3.4.0');
  expect(report.findings).toMatchObject([
    { rule: 'version-taken', severity: 'notice', problem: expect.stringContaining('`v1.3.2.0`') },
  ]);
  expect(report.conclusion).toBe('success');
});

test('a foreign tag of another number is silent', async () => {
  expect(rulesOf(await check(withForeignTags('v1.4.0.0')))).toEqual([]);
});

test("the tag that this change's own merge got is not foreign", async () => {
  const repo = Repo.released(SCHOOL).merged('CONFIG: a', { 'School/appsettings.json': '{}' });
  repo.git('tag', 'v1.2.4.0');
  const report = await check(repo, { base: 'HEAD^1', head: 'HEAD^2' });
  expect([report.packages[0].release.next, rulesOf(report)]).toEqual(['v1.2.4.0', []]);
});
