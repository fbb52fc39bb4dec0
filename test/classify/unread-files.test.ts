import { expect, test } from 'vitest';
import { renderMarkdown } from '../../src/report/markdown.js';
import { CONFIG, SCHOOL } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import type { Files } from '../support/repo.js';
import { check, checkChange } from '../support/review.js';

const PROTO = 'syntax = "proto3";\noption csharp_namespace = "a//b";\nmessage Seat { int32 row = 1; }\n';
const outcome = async (before: Files, after: Files) => {
  const { packages, notChecked } = await checkChange({ ...SCHOOL, ...before }, after, { title: 'FIX: Tidy' });
  return [packages[0].change, notChecked.map(({ path }) => path)];
};

test.each([
  ['School/Protos/seats.proto', 'service'],
  ['protos/seats.proto', 'service'],
  ['School/Models/seats.proto', 'model'],
])('an edit of %s is a %s change under any title, and is not checked', async (path, kind) => {
  for (const edited of [PROTO.replace('= 1', '= 2'), PROTO.replace('a//b', 'a//c'), null])
    expect(await outcome({ [path]: PROTO }, { [path]: edited })).toEqual([kind, [path]]);
  const commented = `// Seats.\n${PROTO.replace('{ ', '{\n  /* From the "front". */ ')}`;
  expect(await outcome({ [path]: PROTO }, { [path]: commented })).toEqual(['build', []]);
});

test('a protocol file outside the project counts when the project names it', async () => {
  const project =
    '<Project Sdk="Microsoft.NET.Sdk"><ItemGroup><Protobuf Include="../seats.proto" /></ItemGroup></Project>';
  const before = { 'School/School.csproj': project, 'seats.proto': PROTO };
  expect(await outcome(before, { 'seats.proto': '' })).toEqual(['service', ['seats.proto']]);
});

test('`paths.config` makes a protocol file configuration', async () => {
  const before = { [CONFIG]: 'paths: { config: ["**/*.proto"] }', 'School/seats.proto': PROTO };
  expect(await outcome(before, { 'School/seats.proto': '' })).toEqual(['fix', []]);
});

test.each([
  ['Fees/Fees.fsproj', 'Fees/Models/Fee.fs', true],
  ['Fees/Fees.fsproj', 'Fees/Domain.fs', true],
  ['Fees/Fees.vbproj', 'Fees/Services/FeeService.vb', true],
  ['Fees.Tests/Fees.Tests.vbproj', 'Fees.Tests/Models/Fee.vb', false],
])('beside %s, %s is listed as not checked: %s', async (project, path, isListed) => {
  const [, listed] = await outcome({ [project]: '<Project Sdk="Microsoft.NET.Sdk" />', [path]: 'a' }, { [path]: 'b' });
  expect(listed).toEqual(isListed ? [path] : []);
});

test('with no release, the comment says once, and not in small print, that nothing is protected', async () => {
  const comment = async (files: Files) =>
    renderMarkdown(await check(new MemoryRepo().commit({ ...SCHOOL, ...files }).write({ 'README.md': 'Notes' })));
  expect((await comment({})).match(/.*no code is protected.*/g)).toEqual([
    expect.stringMatching(/^> Nothing is released yet.*tag its commit.*protect: base/),
  ]);
  expect(await comment({ [CONFIG]: 'protect: base' })).not.toContain('is protected');
});
