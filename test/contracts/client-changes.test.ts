import { describe, expect, it } from 'vitest';
import { clientDifference } from '../../src/aspnet/clients/difference.js';
import { clientChangesOf } from '../../src/aspnet/clients/rows.js';
import { inventoryOf } from '../../src/aspnet/inventory.js';
import { readHead } from '../../src/commands/review/head.js';
import { DEFAULT_CONFIG } from '../../src/config/config.js';
import { clientChangeLines, describeChange } from '../../src/report/client-changes.js';
import { renderJson } from '../../src/report/json.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { renderReleaseNotes } from '../../src/report/release-notes.js';
import type { Report } from '../../src/report/report.js';
import { Workspace } from '../../src/snapshot/workspace.js';
import { webProject } from '../aspnet/fixtures.js';
import { CONFIG } from '../support/csharp.js';
import { MemoryRepo, withRepository } from '../support/memory-repo.js';
import { check, findingsOf } from '../support/review.js';
import { httpJson, ID, mvcJson, NAME, PROGRAM, PROJECT, returning, review, taking, TYPES, type Edit } from './edits.js';

const NAMES = mvcJson(
  'o.JsonSerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));',
);
const SNAKE = httpJson('o.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;');
const FLAG = 'public bool IsDefault { get; set; }';
const withKind = (values: string) =>
  `public class Card { public Kind Kind { get; set; } } public enum Kind { ${values} }`;
const rowsOf = ({ packages }: Report) =>
  packages[0].clientChanges.map((row) => `${row.breaking ? '! ' : ''}${describeChange(row)}`);

it.each<[string, Edit, string[]]>([
  [
    'breaks come first, in the names on the wire',
    returning(`{+${NAME}+} [-${FLAG}-]`, { style: 'minimal', services: SNAKE }),
    ['! Response field `is_default` removed', 'Response field `name` added'],
  ],
  [
    'a nested field has its path',
    returning(`public class Card { public List<Home> Homes { get; set; } } public class Home { ${ID} {+${FLAG}+} }`),
    ['Response field `homes.isDefault` added'],
  ],
  [
    'a wider number',
    taking('public [-int-]{+long+} Id { get; set; }'),
    ['Request field `id` retyped from 32 bits to 64 bits'],
  ],
  [
    'a required field',
    taking(`${ID} {+public required int Age { get; set; }+}`),
    ['! Request field `age` becomes required'],
  ],
  ['an optional field', taking('public [-required -]int Age { get; set; }'), ['Request field `age` becomes optional']],
  ['a deprecated field', returning(`{+[Obsolete]+} ${ID}`), ['Response field `id` deprecated']],
  ['a deprecated field that goes', returning(`${ID} [-[Obsolete] ${FLAG}-]`), ['Response field `isDefault` removed']],
  [
    'parameters',
    { parameters: '[-int page-]{+[FromHeader(Name = "X-Page")] int? page+}' },
    ['! Query parameter `page` removed', 'Header `X-Page` added'],
  ],
  [
    'enum values in a response',
    returning(withKind('[-SeaLion = 1-]{+BigCat = 2+}, Owl = 3'), { services: NAMES }),
    ['Value `sea_lion` of `kind` removed', 'Value `big_cat` of `kind` added'],
  ],
  [
    'an enum value in a request and in the response',
    taking(withKind('Owl[-, SeaLion-]'), { services: NAMES, result: 'Ok(card)' }),
    ['! Value `sea_lion` of `kind` removed'],
  ],
  [
    'renumbered values',
    returning(withKind('{+Bat, +}Owl')),
    ['! Value `Owl` of `kind` renumbered from 0 to 1', 'Value `Bat` of `kind` added'],
  ],
  [
    'a nested enum',
    taking(
      'public class Card { public Kind.Values A { get; set; } public Kind.Values B { get; set; } } public class Kind { public enum Values { Owl{+, Bat+} } }',
    ),
    ['Value `Bat` of `Kind.Values` added'],
  ],
  ['a route', { route: '[-/old-]{+/new+}' }, ['! Endpoint removed', 'Endpoint added']],
  ['a deprecated endpoint', { attributes: '{+[Obsolete]+}' }, ['Endpoint deprecated']],
  [
    'an edit that leaves the wire alone',
    returning('[-public int Age-]{+[JsonPropertyName("age")] public int Years+} { get; set; }'),
    [],
  ],
])('%s', async (_, edit, rows) => {
  expect(rowsOf(await review(edit))).toEqual(rows);
});

describe('a type that 23 others hold', () => {
  const many = (text: (index: number) => string) => Array.from({ length: 23 }, (_, index) => text(index)).join('\n');
  const reviewOf = (used: string, shared: string) =>
    review(
      { style: 'minimal', types: shared },
      {
        [PROGRAM]: `var app = WebApplication.Create(args); ${many((n) => `app.MapGet("p${n}", () => new Pen${n}());`)}`,
        'Zoo/Pens.cs': many((n) => `public class Pen${n} { public ${used} Size { get; set; } }`),
      },
    );

  it.each([
    ['becomes an enum', 'Size', `public [-class Size { ${ID} }-]{+enum Size { Small }+}`],
    ['becomes a list', 'Size', `public class Size [-{ ${ID} }-]{+: List<int> { }+}`],
    ['is replaced by a string', '[-Size-]{+string+}', `public class Size { ${ID} }`],
    [
      'is replaced by a smaller type',
      '[-Size-]{+Brief+}',
      `public class Size { ${ID} ${NAME} } public class Brief { ${ID} }`,
    ],
    ['is a number that becomes text in each', '[-int-]{+string+}', ''],
    ['is an alias of another type', 'Size', 'global using Size = System.[-Int32-]{+String+};'],
  ])('%s: one finding and one row', async (_, used, shared) => {
    const report = await reviewOf(used, shared);
    expect(findingsOf(report, 'contract-broken').map(({ problem }) => problem)).toEqual([
      expect.stringContaining('21 more'),
    ]);
    expect(report.packages[0].clientChanges.map(({ endpoints }) => endpoints.length)).toEqual([23]);
  });
});

describe('with changes that are merged and not released', () => {
  const card = (members: string) => ({ [TYPES]: `public class Card { ${ID} ${members} }` });
  const released = () =>
    MemoryRepo.released({
      [CONFIG]: 'preset: aspnet',
      [PROJECT]: webProject(),
      [PROGRAM]: 'var app = WebApplication.Create(args); app.MapGet("cards", () => new Card()); app.Run();',
      ...card(NAME),
    });

  it('only what is released can break', async () => {
    const report = await check(
      released()
        .commit(card(NAME + FLAG))
        .write(card('')),
    );
    expect(rowsOf(report)).toEqual(['! Response field `name` removed', 'Response field `isDefault` removed']);
  });

  it('the table has this change, and the release notes have the whole release', async () => {
    const report = await check(released().commit(card('')).write(card(FLAG)), { tagging: true });
    expect([rowsOf(report), report.findings]).toEqual([['Response field `isDefault` added'], []]);
    expect(renderReleaseNotes(report.packages[0])).toContain(
      '### Breaking for clients\n\n- Response field `name` removed: `GET cards`\n\n### Other changes for clients\n\n- Response field `isDefault` added: `GET cards`',
    );
  });
});

it('opens the comment with the table under `preset: aspnet` only', async () => {
  const edit = returning(`${ID} [-${FLAG}-]`);
  const table = `| Breaking | What changed for clients | Endpoints |
| --- | --- | --- |
| **Yes** | Response field \`isDefault\` removed | \`GET cards\` |

The check compared 1 of 1 endpoint.`;
  expect(
    renderMarkdown(await review(edit))
      .split('\n\n')
      .slice(1, 3)
      .join('\n\n'),
  ).toBe(table);
  const standard = renderMarkdown(await review(edit, { [CONFIG]: 'preset: standard' }));
  expect(standard.indexOf(table)).toBeGreaterThan(standard.indexOf('→'));
});

it('gives the rows and the count in the JSON', async () => {
  const { packages } = JSON.parse(renderJson(await review(returning(`${ID} [-${FLAG}-]`))));
  expect(packages[0].clientChanges).toEqual([
    {
      breaking: true,
      change: 'removed',
      part: 'response',
      name: 'isDefault',
      type: 'Card',
      endpoints: [{ method: 'GET', route: 'cards' }],
      message: 'Response field `isDefault` removed',
    },
  ]);
  expect(packages[0].apiCoverage).toMatchObject({ compared: 1, total: 1, gaps: [] });
});

it('compares two versions of one API', async () => {
  const repo = MemoryRepo.released({
    [PROJECT]: webProject(),
    [TYPES]: `public class Card { ${ID} ${NAME} } public class CardV1 { ${ID} ${FLAG} }`,
    [PROGRAM]: `var app = WebApplication.Create(args);
        app.MapGet("api/cards/{id}", (int id) => new Card()); app.MapDelete("api/cards", () => 1);
        app.MapGet("api/V1/cards/{key}", (int key) => new CardV1());`,
  });
  const { changes } = await withRepository(repo, async (repository) => {
    const snapshot = await new Workspace(repository, DEFAULT_CONFIG).of((await readHead(repository, undefined)).files);
    const { endpointVersions: all } = await inventoryOf(snapshot);
    return clientDifference(all.slice(0, 2), all.slice(2), { acrossVersions: true });
  });
  expect(clientChangeLines(clientChangesOf(changes))).toEqual([
    'breaking  Endpoint removed: `DELETE api/cards`',
    'breaking  Response field `name` removed: `GET api/V1/cards/{key}`',
    '          Response field `isDefault` added: `GET api/V1/cards/{key}`',
  ]);
});
