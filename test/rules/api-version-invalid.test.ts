import { expect, it } from 'vitest';
import { controller, GET, POST, REPORT, STUDENTS, students, versioned, WEB } from '../aspnet/fixtures.js';
import { Repo } from '../support/repo.js';
import { applySuggestion, check, checkChange, rulesOf } from '../support/review.js';

it.each([
  ['v1', '1.0'],
  ['1.0.0', '1.0'],
  ['1.0-rc-1', '1.0-rc.1'],
  ['2.1.0-beta', '2.1-beta'],
])('rewrites %s as %s', async (text, right) => {
  const repo = Repo.released(versioned()).write(students([GET, POST], `[ApiVersion("${text}")]`));
  const { findings } = await check(repo);
  expect(findings).toMatchObject([{ rule: 'api-version-invalid', path: STUDENTS, line: 3 }]);
  expect(applySuggestion(repo, findings[0]!).read(STUDENTS)).toContain(`ApiVersion("${right}")`);
  expect(rulesOf(await check(repo))).toEqual([]);
});

it.each(['1.2.3-alpha', '2026-02-30', '1.0-1a', '', 'latest'])(
  'guesses nothing for "%s", and needs no start-up code',
  async (text) => {
    const { findings } = await checkChange(
      WEB,
      students([`[MapToApiVersion("${text}")]${GET}`], '[ApiVersion("1.0")]'),
    );
    expect(findings).toMatchObject([{ rule: 'api-version-invalid', line: 6, suggestion: undefined }]);
  },
);

it.each(['"1"', '1.5', '"2.0-Beta.1"', '"2026-01-31"', '"2026-01-31.1.0-rc"', '2, "beta"'])(
  'accepts %s',
  async (text) => {
    expect(rulesOf(await checkChange(versioned(), students([GET], `[ApiVersion(${text})]`)))).toEqual([]);
  },
);

it('reads a constant, and does not also report the released version as removed', async () => {
  const constant = (text: string) => ({
    'School/Versions.cs': `static class Versions { public const string First = "${text}"; }`,
  });
  const before = { ...versioned(), ...constant('1.0'), ...students([GET], '[ApiVersion(Versions.First)]') };
  expect(rulesOf(await checkChange(before, constant('v1')))).toEqual(['api-version-invalid']);
});

it('reports two versions in one namespace', async () => {
  const host = versioned(REPORT, '', 'options.Conventions.Add(new VersionByNamespaceConvention());');
  expect(rulesOf(await checkChange(host, controller('V1/V2/Students', 'api/students')))).toEqual([
    'api-version-invalid',
  ]);
});
