import { describe, expect, test } from 'vitest';
import { renderJson } from '../../src/report/json.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { differenceLines } from '../../src/report/version-differences.js';
import { model, service } from '../support/csharp.js';
import { check } from '../support/review.js';
import { repoFor, type Example } from '../support/rules.js';
import { pots } from './pots.js';

const reportOf = (example: Example) => check(repoFor({ ...example, released: { ...pots(), ...example.released } }));
const linesOf = async (example: Example) =>
  differenceLines((await reportOf(example)).packages[0]!.versionDifferences, false).map((line) => line.trim());
const v1 = (from: string | RegExp, to: string) => ({ change: pots('V1', (text) => text.replace(from, to)) });
const copies = (count: number) => `${count} files are plain copies: only the version in the names differs.`;

describe('no difference', () => {
  test.each([
    ['a plain copy', '', ''],
    ['another name for a local', /storedPotV1/g, 'kept'],
    ['other wrapping and comments', ' = storageBroker', ' = // Here.\n storageBroker'],
    ['a block for an expression', '=> 1;', '{ return 1; }'],
    ['[Obsolete]', 'public int Count', '[System.Obsolete("No.")] public int Count'],
  ])('%s', async (_, from, to) => expect(await linesOf(v1(from, to))).toEqual([copies(4)]));

  test('plurals, and a private member with another name', async () => {
    const boxes = (path: string, plural: string, helper: string) =>
      service(path, [
        `public int Count${plural}() => ${helper}("${plural}");`,
        `private int ${helper}(string text) => 1;`,
      ]);
    const lines = await linesOf({
      released: boxes('School/Services/Boxes/BoxService.cs', 'Boxes', 'Measure'),
      change: boxes('School/Services/Boxes/V1/BoxV1Service.cs', 'BoxV1s', 'Weigh'),
    });
    expect(lines).toEqual(['1 file is a plain copy: only the version in the names differs.']);
  });

  test('a released version, and a marker that is no version', async () => {
    const change = { ...v1('=> 1', '=> 2').change, ...model('School/Models/Ids/UuidV7.cs', ['public int Time;']) };
    expect(await linesOf({ released: { ...pots('V1'), ...model('School/Models/Ids/UuidV4.cs') }, change })).toEqual([]);
  });
});

describe('a difference', () => {
  test.each([
    ['string Glaze', 'int Size', '`PotV1` adds `int Size`; removes `Glaze`.'],
    ['string Glaze', 'string Colour', '`PotV1` adds `string Colour`; removes `Glaze`.'],
    ['int Id', 'long Id', '`PotV1` has `long Id` for `int Id`.'],
    ['public string', '[Required] public string', '`PotV1` changes `Glaze`.'],
    ['Glaze { get; set; }', 'Glaze { get; set; } = "blue";', '`PotV1` changes `Glaze`.'],
    ['class PotV1\n', 'class PotV1 : Vessel\n', '`PotV1` is `public class PotV1 : Vessel`, not `public class Pot`.'],
    ['Count()', 'Total()', '`PotV1Service` has `int Total()` for `int Count()`.'],
    ['Count()', 'Count(int most)', '`PotV1Service` has `int Count(int most)` for `int Count()`.'],
    ['public int Count', 'internal int Count', '`PotV1Service` changes `Count`.'],
    ['is null', 'is missing', '`NullPotV1Exception` changes the constructor.'],
    ['Update(potV1)', 'Save(potV1)', '`StorageBroker` changes `UpdatePotV1`.'],
    ['public int Id', 'public enum Kind { Tall } public int Id', 'Only V1 has `Kind`.'],
  ])('%s to %s', async (from, to, sentence) => {
    const lines = await linesOf(v1(from, to));
    expect([lines[0], lines[1], lines.at(-1)]).toEqual(['Pot V0 → V1', sentence, copies(3)]);
  });

  test('a method shows only the lines that differ', async () => {
    expect((await linesOf(v1('return storedPotV1', 'return potV1'))).slice(2, -1)).toEqual([
      '@@ PotV1Service.AddPotV1 @@',
      'PotV1 storedPotV1 = storageBroker.InsertPotV1(potV1);',
      '-    return storedPot;',
      '+    return potV1;',
      '}',
    ]);
  });

  test.each([
    ['Uuid.CreateV4()', 'Uuid.CreateV7()'],
    ['client.ListObjects()', 'client.ListObjectsV1()'],
    ['Get("https://partner.example/api/v0")', 'Get("https://partner.example/api/v1")'],
  ])("another's version counts: %s", async (before, after) => {
    const released = pots('', (text) => text.replace('=> 1', `=> ${before}`));
    expect(await linesOf({ released, ...v1('=> 1', `=> ${after}`) })).toContain('`PotV1Service` changes `Count`.');
  });

  test('a broker member that only one version has', async () => {
    expect(await linesOf(v1('UpdatePotV1(PotV1 potV1) => Update', 'DeletePotV1(PotV1 potV1) => Delete'))).toEqual([
      'Pot V0 → V1',
      '`StorageBroker` adds `DeletePotV1`; has no V1 of `UpdatePot`.',
      copies(3),
    ]);
  });

  test("a broker's missing member, where another entity has that version already", async () => {
    const cups = Object.entries({ ...pots(), ...pots('V1') }).map((entry) =>
      entry.map((text) => text.replaceAll('Pot', 'Cup')),
    );
    const lines = await linesOf({ released: Object.fromEntries(cups), ...v1(/.*UpdatePotV1.*/, '') });
    expect(lines).toEqual(['Pot V0 → V1', '`StorageBroker` has no V1 of `UpdatePot`.', copies(3)]);
  });

  test('a behaviour version is compared with the one before it', async () => {
    const path = 'School/Services/Pots/V1/PotV1Service.cs';
    const text = pots('V1')[path]!.replace('PotV1Service', 'PotV1ServiceV1').replace('=> 1', '=> 2');
    const lines = await linesOf({ released: pots('V1'), change: { [path.replace('.cs', 'V1.cs')]: text } });
    expect(lines.slice(0, 2)).toEqual(['Pot V1 → V1.1', '`PotV1ServiceV1` changes `Count`.']);
  });
});

test('moving an unreleased version brings no difference', async () => {
  const path = 'School/Models/Pots/V1/PotV1.cs';
  const merged = pots('V1');
  merged[path] = pots('V1')[path]!.replace('string Glaze', 'int Size').replace('public class', 'internal class');
  const moved = merged[path].replace('Models.Pots', 'Models.Clay.Pots');
  expect(await linesOf({ merged, change: { [path]: null, [path.replace('Pots', 'Clay/Pots')]: moved } })).toEqual([]);
});

test('the comment names, folded, all that its short list leaves out', async () => {
  const properties = Array.from({ length: 12 }, (_, at) => `int Size${at} { get; set; } public`).join(' ');
  const [open, folded] = renderMarkdown(await reportOf(v1('string Glaze', `${properties} string Glaze`))).split(
    '<details>',
  );
  expect([open, folded]).toEqual([
    expect.stringContaining('`int Size7` and 4 more'),
    expect.stringContaining('`int Size11`'),
  ]);
});

test('an edit of an unreleased version leads with what it brings, and the JSON has all', async () => {
  const report = await reportOf({
    merged: v1('string Glaze', 'int Size').change,
    ...v1('string Glaze', 'int Size { get; set; } public int Weight'),
  });
  const [open, folded] = renderMarkdown(report).split('Differences from earlier changes');
  expect(open).toContain('- `PotV1` adds `int Weight`.');
  expect(folded).toContain('- `PotV1` adds `int Size`; removes `Glaze`.');
  expect(JSON.parse(renderJson(report)).packages[0].versionDifferences).toMatchObject([
    {
      entity: 'Pot',
      from: 'V0',
      to: 'V1',
      types: [
        { name: 'PotV1', members: [{ name: 'Size', isInBase: true }, { name: 'Weight' }, { change: 'removed' }] },
      ],
    },
  ]);
});
