import { expect, test } from 'vitest';
import { CONFIG, EMAIL, ID, model, PROJECT, project, STUDENT } from '../support/csharp.js';
import type { Files } from '../support/repo.js';
import { check, errorsOf, rulesOf } from '../support/review.js';
import { repoFor, ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('project-unshipped');
const referencing = (name: string) =>
  `<Project Sdk="Microsoft.NET.Sdk"><ItemGroup><PackageReference Include="${name}" /></ItemGroup></Project>`;
const BENCHMARK = { [PROJECT]: referencing('BenchmarkDotNet') };
const OVERWRITE = model(STUDENT, [ID, EMAIL]);

test.each<[string, Files]>([
  ['a reference', BENCHMARK],
  ['a property', { [PROJECT]: project('<IsTestProject>true</IsTestProject>') }],
  ['an inherited reference', { 'Directory.Build.props': referencing('xunit') }],
  ['a new name', { [PROJECT]: null, 'School/School.Tests.csproj': project('') }],
])('%s hides no overwrite, in the same change or a later one', async (_, disguise) => {
  const together = await check(repoFor({ change: { ...disguise, ...OVERWRITE } }));
  expect(rulesOf(together)).toEqual(expect.arrayContaining(['model-overwritten', 'project-unshipped']));
  const later = await check(repoFor({ merged: disguise, change: OVERWRITE }));
  expect([rulesOf(later), later.packages[0].change]).toEqual([['model-overwritten'], 'model']);
});

test('`protect: base` keeps what the base ships', async () => {
  const merged = { 'Fees/Fees.csproj': project(''), ...model('Fees/Models/Fee.cs', [ID]) };
  const change = { 'Fees/Fees.csproj': referencing('NUnit'), ...model('Fees/Models/Fee.cs', [EMAIL]) };
  const report = await check(repoFor({ released: { [CONFIG]: 'protect: base' }, merged, change }));
  expect(errorsOf(report)).toEqual(['model-overwritten']);
});

test('the setting that it offers frees the project', async () => {
  const report = await check(
    repoFor({ merged: { [CONFIG]: 'paths: { unshipped: ["School/**"] }' }, change: { ...BENCHMARK, ...OVERWRITE } }),
  );
  expect([report.findings, report.packages[0].change]).toEqual([[], 'build']);
});

fires('a benchmark', { change: BENCHMARK }, 'undo the reference', {
  path: PROJECT,
  alternatives: [expect.stringContaining('["School/**"]')],
});
silent('a project that the release did not ship', { released: BENCHMARK, change: OVERWRITE });
silent('a project that is new since the release', {
  merged: { 'Load/Load.csproj': project('') },
  change: { 'Load/Load.csproj': referencing('BenchmarkDotNet') },
});
silent('new tests in the same folder', { change: { 'School/School.Tests.csproj': referencing('xunit') } });

const NOT_PACKED = { [PROJECT]: project('<IsPackable>false</IsPackable>') };
fires(
  'a tool that is no longer packed',
  {
    released: { [PROJECT]: project('<OutputType>Exe</OutputType><PackAsTool>true</PackAsTool>') },
    change: { [PROJECT]: project('<OutputType>Exe</OutputType><IsPackable>false</IsPackable>') },
  },
  'Keep it packable',
);
test.each([
  ['', 'public-api-broken'],
  ['rules: { public-api-broken: off }', 'project-unshipped'],
])('a library that is no longer packed is one finding, under "%s"', async (settings, rule) => {
  const released = { [CONFIG]: settings, [PROJECT]: project('<IsPackable>true</IsPackable>') };
  const { findings } = await check(repoFor({ released, change: NOT_PACKED }));
  expect(findings).toMatchObject([{ rule, remedy: expect.stringContaining('To retire it') }]);
});
silent('a project that was never a package', { change: NOT_PACKED });

test('among several packages, the one that holds the project judges it', async () => {
  const released = {
    [CONFIG]: 'packages: [{ name: school, path: School, tag-prefix: v }, { name: fees, path: Fees }]',
    'Fees/Fees.csproj': project(''),
  };
  const { findings } = await check(repoFor({ released, change: { ...BENCHMARK, ...OVERWRITE } }));
  expect(findings.map((each) => `${each.package} ${each.rule}`)).toEqual([
    'school model-overwritten',
    'school project-unshipped',
  ]);
});
