import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { propose } from '../../src/commands/init.js';
import { configFile } from '../../src/commands/init/config-file.js';
import { describeChange } from '../../src/report/client-changes.js';
import { CONFIG } from '../support/csharp.js';
import { MemoryRepo, withRepository } from '../support/memory-repo.js';
import { check, errorsOf, findingsOf, TODAY } from '../support/review.js';
import { effectsOf, PROGRAM, PROJECT, returning, review, sidesOf, TYPES, type Edit } from './edits.js';

const DOCUMENT = 'docs/openapi.yaml';
const UPGRADE = {
  [PROJECT]: `<Project Sdk="Microsoft.NET.Sdk.Web"><ItemGroup>
    <PackageReference Include="Acme.Cards" Version="[-1-]{+2+}.0.0" /></ItemGroup></Project>`,
};
const FROM_PACKAGE: Edit = {
  verb: 'Post',
  parameters: '[FromQuery] Acme.Filter filter, Acme.Card card',
  returns: 'Acme.Card',
  result: 'card',
};
const CARD = "{ $ref: '#/components/schemas/Card' }";
const LOSES_NAME = 'properties: { id: { type: integer }[-, name: { type: string }-] }';

const sends = (schema: string) => `responses: { '200': { content: { application/json: { schema: ${schema} } } } }`;
const takes = (schema: string, type = 'application/json') =>
  `requestBody: { content: { ${type}: { schema: ${schema} } } }`;

function document(operation: string, card = 'type: object', { verb = 'post', paths = '' } = {}) {
  return `openapi: 3.0.1
paths:
  /cards:
    ${verb}: { ${operation} }
  ${paths}
components:
  schemas:
    Card:
      ${card}
`;
}

const effects = (text: string, more = {}) => effectsOf(FROM_PACKAGE, { ...UPGRADE, [DOCUMENT]: text, ...more });

it.each([
  [sends(CARD), LOSES_NAME, 'drops the response field `name`'],
  [
    sends(`{ type: array, items: ${CARD} }`),
    'properties: { id: { type: [-integer-]{+string+} } }',
    'changes the response field `id` from an integer to a string',
  ],
  [
    sends(`{ allOf: [${CARD}, { properties: { age: { type: integer } } }] }`),
    LOSES_NAME,
    'drops the response field `name`',
  ],
  [sends(`{ oneOf: [{ type: 'null' }, ${CARD}] }`), LOSES_NAME, 'drops the response field `name`'],
  [sends(CARD), `properties: { next: ${CARD}[-, name: { type: string }-] }`, 'drops the response field `name`'],
  [
    takes(CARD),
    '{ properties: { id: { type: integer } }{+, required: [id]+} }',
    'requires the request body field `id`',
  ],
  [
    takes(CARD),
    'properties: { kind: { enum: [deep[-, wide-]] } }',
    'drops the value `wide` of the request body field `kind`',
  ],
  [takes(CARD, 'multipart/form-data'), LOSES_NAME, 'drops the form parameter `name`'],
  [
    'parameters: [{ name: [-page-]{+index+}, in: query, schema: { type: integer } }]',
    undefined,
    'drops the query parameter `page`',
  ],
  ['parameters: [{ name: X-Campus, in: header{+, required: true+} }]', undefined, 'requires the header `X-Campus`'],
])('reports what a type from a package does in %s %s', async (operation, card, effect) => {
  expect(await effects(document(operation, card))).toEqual([effect]);
});

it.each([
  [sends(CARD), 'properties: { id: { type: integer }{+, name: { type: string }+} }'],
  [sends(CARD), 'properties: { id: { type: integer }[-, name: { deprecated: true }-] }'],
  [sends(CARD), 'properties: { id: { type: integer }[-, secret: { writeOnly: true }-] }'],
  [sends(CARD), "properties: { id: { type: [-integer-]{+[integer, string, 'null']+} } }"],
  [sends(CARD), 'properties: { kind: { enum: [deep[-, wide-]] } }'],
  [sends(`[-${CARD}-]{+{ properties: { id: { type: integer } } }+}`), 'properties: { id: { type: integer } }'],
  [sends(CARD), `{ type: array, items: ${CARD}{+, description: Endless+} }`],
  [takes(CARD), 'properties: { name: { type: string }[-, id: { readOnly: true }-] }'],
  [takes(CARD), 'properties: { id: { type: integer, format: int[-32-]{+64+} } }'],
])('accepts %s %s', async (operation, card) => {
  expect(await effects(document(operation, card))).toEqual([]);
});

it('reads OpenAPI 2.0 as JSON under any name, and points at the line', async () => {
  const text = `\ufeff{
  "swagger": "2.0",
  "basePath": "/cards",
  "paths": { "/": { "post": { "parameters": [{ "in": "body", "name": "card", "schema": { "$ref": "#/definitions/Card" } }] } } },
  "definitions": {
    "Holder": {
      "properties": {
        "Card": { "type": "string" }
      }
    },
    "Card": {
      "properties": {
        "id": { "type": "[-integer-]{+boolean+}" }
      }
    }
  }
}`;
  expect((await review(FROM_PACKAGE, { ...UPGRADE, 'Zoo/Zoo.json': text })).findings).toMatchObject([
    {
      path: 'Zoo/Zoo.json',
      line: 13,
      severity: 'error',
      problem:
        '`POST /` is released, and this changes the request body field `id` from an integer to a boolean, through `Card`.',
    },
  ]);
});

it('reports a break that the source shows too once, in the source', async () => {
  const edit = returning('public int Id { get; set; } [-public string? Name { get; set; }-]');
  const unread = `/other: { get: { ${sends(CARD)} } }`;
  const report = await review(edit, { [DOCUMENT]: document(sends(CARD), LOSES_NAME, { verb: 'get', paths: unread }) });
  expect(report.findings).toMatchObject([{ rule: 'contract-broken', path: TYPES }]);
});

it('reports a document that is kept as YAML twice once', async () => {
  const text = document(sends(CARD), LOSES_NAME);
  expect(await effects(text, { 'Zoo/wwwroot/openapi.yml': text })).toEqual(['drops the response field `name`']);
});

it('believes the source when a document only catches up with it', async () => {
  const edit = returning('public int Id { get; set; } {+public int Age { get; set; }+}');
  expect(await effectsOf(edit, { [DOCUMENT]: document(sends(CARD), LOSES_NAME, { verb: 'get' }) })).toEqual([]);
});

it('decides a field that moves into a base class from a package', async () => {
  const edit = returning(
    'public class Card {+: Acme.Entity+} { public int Id { get; set; } [-public string? Name { get; set; }-] }',
  );
  expect(await effectsOf(edit)).toEqual(['not checked']);
  expect(await effectsOf(edit, { [DOCUMENT]: document(sends(CARD), LOSES_NAME, { verb: 'get' }) })).toEqual([
    'drops the response field `name`',
  ]);
});

it('only warns when nothing but the document has changed since the release', async () => {
  expect(await effectsOf(FROM_PACKAGE, { [DOCUMENT]: document(sends(CARD), LOSES_NAME) })).toEqual([
    'warning: drops the response field `name`',
  ]);
});

it('leaves a removed endpoint of the source to route-removed', async () => {
  const text = document('', undefined, { paths: '[-/pots: { get: {} }-]' });
  const program =
    'var app = WebApplication.Create(); app.MapPost("cards", () => 1); [-app.MapGet("pots", () => 1);-] app.Run();';
  const report = await review({ style: 'minimal' }, { [PROGRAM]: program, [DOCUMENT]: text });
  expect(report.findings.map(({ rule }) => rule)).toEqual(['route-removed']);
});

it.each([
  ['{}', ['drops the endpoint']],
  ['{ deprecated: true }', []],
])('judges the removal of an operation %s that a package maps', async (operation, expected) => {
  const program = 'var app = WebApplication.Create(); app.MapAcmeCards(); app.Run();';
  const text = document('', undefined, { paths: `[-/pots: { get: ${operation} }-]` });
  expect(await effectsOf({ style: 'minimal' }, { ...UPGRADE, [PROGRAM]: program, [DOCUMENT]: text })).toEqual(expected);
});

it("ignores the document of somebody else's API, and a test's", async () => {
  const text = document(sends(CARD), LOSES_NAME);
  expect(await effects(text.replace('/cards', '/payments'))).toEqual([]);
  const tests = { 'Zoo.Tests/Zoo.Tests.csproj': '<Project Sdk="Microsoft.NET.Sdk" />', 'Zoo.Tests/openapi.yaml': text };
  expect(await effectsOf(FROM_PACKAGE, { ...UPGRADE, ...tests })).toEqual([]);
});

it('only warns about a document that may be for the endpoints of a package', async () => {
  const program = 'var app = WebApplication.Create(); app.MapGet("pots", () => 1); app.MapAcme(); app.Run();';
  const more = { ...UPGRADE, [PROGRAM]: program, [DOCUMENT]: document(sends(CARD), LOSES_NAME) };
  expect(await effectsOf({ style: 'minimal' }, more)).toEqual(['warning: drops the response field `name`']);
});

it('leaves an overwritten model to model-overwritten', async () => {
  const report = await review(FROM_PACKAGE, {
    [CONFIG]: 'preset: standard',
    'Zoo/Models/Card.cs':
      'namespace Zoo.Models; public class Card { public int Id { get; set; } [-public string Name { get; set; }-] }',
    [DOCUMENT]: document(sends(CARD), LOSES_NAME),
  });
  expect(errorsOf(report)).toEqual(['model-overwritten']);
});

it('follows references to other files of the repository, when only such a file changes', async () => {
  const report = await review(FROM_PACKAGE, {
    ...UPGRADE,
    [DOCUMENT]: document(sends("{ $ref: 'my schemas/page.yaml' }")),
    'docs/my schemas/page.yaml': "items: { $ref: './card.yaml' }\ntype: array",
    'docs/my schemas/card.yaml': LOSES_NAME,
  });
  expect(report.findings).toMatchObject([
    { path: 'docs/my schemas/card.yaml', problem: expect.stringContaining('`name`') },
  ]);
});

it('follows no reference out of the repository', async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(`{ "properties": { "n${++requests}": {} } }`));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    const remote = `http://127.0.0.1:${(server.address() as AddressInfo).port}/card.json`;
    for (const reference of [remote, import.meta.url, '../../card.yaml', '#/missing']) {
      const text = document(sends(`[-${CARD}-]{+{ $ref: '${reference}' }+}`), 'properties: { id: { type: integer } }');
      expect(await effects(text, { 'card.yaml': 'properties: { key: {} }' })).toEqual(['not checked']);
    }
    expect(requests).toBe(0);
  } finally {
    server.close();
  }
});

it('says so when a document does not parse', async () => {
  const report = await review(FROM_PACKAGE, { [DOCUMENT]: document(sends(CARD), 'type: object{+: [+}') });
  expect(report.findings).toEqual([]);
  expect(report.notChecked).toMatchObject([
    { path: DOCUMENT, reason: expect.stringContaining('is not valid JSON or YAML') },
  ]);
});

it('does not blame a change for what the document lost before it', async () => {
  const [released, merged] = sidesOf(document(sends(CARD), LOSES_NAME));
  const host = { [PROJECT]: sidesOf(UPGRADE[PROJECT])[0], [PROGRAM]: 'WebApplication.Create().MapAcmeCards();' };
  const repo = MemoryRepo.released({ ...host, [DOCUMENT]: released }).merged('Drop the name', { [DOCUMENT]: merged });
  const problems = async (text: string) =>
    findingsOf(await check(repo.write({ [DOCUMENT]: text })), 'contract-broken').map(({ problem }) => problem);
  expect(await problems(`${merged}info: { title: Zoo }\n`)).toEqual([]);
  expect(await problems(merged.replace('integer', 'string'))).toEqual([
    '`POST cards` is released, and this changes the response field `id` from an integer to a string, through `Card`.',
  ]);
});

describe('openapi-documents', () => {
  const SNAPSHOT = 'test/Zoo.Tests/swagger.verified.txt';
  const BROKEN = document(sends(CARD), LOSES_NAME);
  const named = (text: string, config = `openapi-documents: test/*/swagger.*`) =>
    effectsOf(FROM_PACKAGE, { ...UPGRADE, [SNAPSHOT]: text, [CONFIG]: `preset: aspnet\n${config}` });

  it('names a document among the tests, of any extension', async () => {
    expect(await named(BROKEN, '')).not.toContain('drops the response field `name`');
    expect(await named(BROKEN)).toEqual(['drops the response field `name`']);
  });

  it('names a document outside the package', async () => {
    const config = 'openapi-documents: test\npackages: [{ name: zoo, path: Zoo, tag-prefix: v }]';
    expect(await named(BROKEN, config)).toEqual(['drops the response field `name`']);
  });

  it('says so when the file is no document', async () => {
    const files = { [SNAPSHOT]: '[-a-]{+b+}', [CONFIG]: 'openapi-documents: test' };
    expect((await review({}, files)).notChecked).toMatchObject([
      { path: SNAPSHOT, reason: expect.stringContaining('no OpenAPI') },
    ]);
  });

  it("is written by init for the documents of the repository's own API", async () => {
    const [own] = sidesOf(BROKEN);
    const repo = MemoryRepo.released({
      [PROJECT]: sidesOf(UPGRADE[PROJECT])[0],
      [PROGRAM]: 'var app = WebApplication.Create(args); app.MapPost("cards", () => 1); app.Run();',
      [SNAPSHOT]: own,
      [DOCUMENT]: own,
      'test/Zoo.Tests/weather.yaml': own.replace('/cards', '/forecasts'),
    });
    const { survey, recommended } = await withRepository(repo, (each) => propose(each, { today: TODAY, limit: 0 }));
    expect(parse(configFile(survey, recommended))['openapi-documents']).toEqual([SNAPSHOT]);
  });
});

it('adds to the table what only the document shows', async () => {
  const text = document(`${sends(CARD)}`, 'properties: { id: { type: integer }{+, age: { type: integer }+} }');
  const { packages } = await review(FROM_PACKAGE, { ...UPGRADE, [DOCUMENT]: text });
  expect(packages[0].clientChanges.map(describeChange)).toEqual(['Response field `age` added']);
});
