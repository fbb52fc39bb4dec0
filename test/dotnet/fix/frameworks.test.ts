import { expect, it } from 'vitest';
import type { Decision } from '../../../src/fix/result.js';
import { Application } from './application.js';

// The limit only stops a hang.
const EVENTUALLY = { timeout: 300_000 };

type Server = Awaited<ReturnType<Application['serve']>>;
type Request = [route: string, body?: object];

async function replay({ ask }: Server, requests: Request[]) {
  const answers = [];
  for (const request of requests) answers.push({ request, ...(await ask(...request)) });
  return answers;
}

function sqlOf({ decisions }: { decisions: Decision[] }) {
  const statements = decisions.filter(({ kind }) => kind === 'rows').map(({ snippet }) => snippet);
  expect(statements).toHaveLength(1);
  return statements[0]!;
}

it('Entity Framework and a worker go on serving the stored rows, and the next version has a table of its own', async () => {
  const depot = new Application('Depot', 'StorageBroker').release();
  const allShipped = (server: Server, route: string) =>
    expect
      .poll(
        async () => (await server.rows(route)).filter(({ isShipped }: { isShipped: boolean }) => !isShipped),
        EVENTUALLY,
      )
      .toEqual([]);
  const requests: Request[] = [['api/Crates'], ['api/Shelves/loads'], ['api/Crates', { label: '', shelfId: 1 }]];

  const released = await depot.serve();
  await replay(released, [
    ['api/Shelves', { aisle: 'North' }],
    ['api/Crates', { label: 'Tea', shelfId: 1 }],
    ['api/Crates', { label: 'Rice', shelfId: 1 }],
  ]);
  await allShipped(released, 'api/Crates');
  const answers = await replay(released, requests);
  expect(answers).toMatchObject([{ text: expect.stringContaining('Rice') }, { text: '["North: 2"]' }, { status: 400 }]);
  await released.stop();

  const result = await depot
    .edit(
      'Depot/Models/Foundations/Crates/Crate.cs',
      '    public int ShelfId',
      '    public int Weight { get; set; }\n    public int ShelfId',
    )
    .edit(
      'Depot/Services/Foundations/Crates/CrateService.cs',
      '        return storageBroker.InsertCrate',
      '        if (crate.Weight <= 0)\n            throw new InvalidCrateException("A crate needs a weight.");\n\n        return storageBroker.InsertCrate',
    )
    .edit('Depot.Tests/Services/Foundations/Crates/CrateServiceTests.cs', '"Tea"', '"Tea", Weight = 5')
    .addMigration('AddWeight')
    .repair();
  expect(depot.test()).toEqual([
    'CrateServiceTests.ShouldAddCrate',
    'CrateServiceTests.ShouldRefuseCrateWithoutLabel',
    'CrateV1ServiceTests.ShouldAddCrate',
    'CrateV1ServiceTests.ShouldRefuseCrateWithoutLabel',
  ]);

  const repaired = await depot.serve();
  expect(await replay(repaired, requests)).toEqual(answers);
  expect(await repaired.rows('api/V1/Crates')).toEqual([]);

  await depot.runSql(sqlOf(result));
  const stored = await repaired.rows('api/Crates');
  expect(await repaired.rows('api/V1/Crates')).toEqual(stored.map((crate: object) => ({ ...crate, weight: 0 })));

  const salt = { label: 'Salt', shelfId: 1 };
  expect(await repaired.ask('api/V1/Crates', salt)).toEqual({ status: 400, text: 'A crate needs a weight.' });
  expect(await repaired.ask('api/V1/Crates', { ...salt, weight: 7 })).toMatchObject({ status: 200 });
  expect(await replay(repaired, requests)).toEqual(answers);
  expect(await repaired.ask('api/Crates', salt)).toMatchObject({ status: 200 });
  for (const route of ['api/Crates', 'api/V1/Crates']) await allShipped(repaired, route);
  expect((await repaired.rows('api/V1/Crates')).at(-1)).toEqual({ id: 3, ...salt, weight: 7, isShipped: true });
});

it('OData answers the released queries as before, a second repair goes into the same version, and retiring keeps the table', async () => {
  const harbour = new Application('Harbour', 'HarbourContext', { 'Microsoft.AspNetCore.OData': '9.5.0' }).release();
  const requests: Request[] = [
    ['api/Boats?$filter=Length gt 10&$select=Name'],
    ['odata/Boats?$orderby=Name'],
    ['odata/Boats?$filter=Masts eq 2'],
  ];

  const released = await harbour.serve();
  await replay(released, [
    ['api/Boats', { name: 'Tern', length: 12, order: 'first' }],
    ['api/Boats', { name: 'Auk', length: 6, order: 'second' }],
  ]);
  const answers = await replay(released, requests.slice(0, 2));
  expect(answers).toMatchObject([
    { text: '[{"Name":"Tern"}]' },
    { text: expect.stringMatching(/odata.context.*Auk.*Tern/) },
  ]);
  await released.stop();

  const result = await harbour.edit('Harbour/Models/Boats/Boat.cs', 'Length', 'Masts').repair();
  harbour.repo.commit({});
  const second = await harbour
    .edit(
      'Harbour/Models/Boats/Boat.cs',
      '    public string Order',
      '    public string Flag { get; set; }\n    public string Order',
    )
    .edit(
      'Harbour/Services/Boats/BoatService.cs',
      '        context.Boats.Add',
      '        boat.Name = boat.Name.Trim();\n        context.Boats.Add',
    )
    .repair();
  expect(second.files.map(({ status }: { status: string }) => status)).toEqual(Array(4).fill('modified'));
  expect(harbour.test()).toEqual([
    'BoatServiceTests.ShouldRetrieveAddedBoat',
    'BoatV1ServiceTests.ShouldRetrieveAddedBoat',
  ]);

  const repaired = await harbour.serve();
  await harbour.runSql(sqlOf(result));
  expect(await repaired.ask('api/V1/Boats', { name: ' Skua ', masts: 2 })).toMatchObject({ status: 200 });
  expect(await replay(repaired, requests)).toMatchObject([...answers, { status: 400 }]);
  expect(await repaired.rows('api/V1/Boats?$orderby=Masts,Name')).toEqual([
    { id: 2, name: 'Auk', masts: 0, flag: null, order: 'second' },
    { id: 1, name: 'Tern', masts: 0, flag: null, order: 'first' },
    { id: 3, name: 'Skua', masts: 2, flag: null, order: null },
  ]);
  expect((await repaired.rows('odata/BoatV1s?$filter=Masts eq 2&$select=Name')).value).toEqual([{ Name: 'Skua' }]);
  expect((await repaired.ask('api/Boats', { name: ' Gull ' })).text).toContain('" Gull "');
  await repaired.stop();

  await harbour.retire('Boat@V0');
  expect(harbour.test()).toEqual(['BoatV1ServiceTests.ShouldRetrieveAddedBoat']);
  // It starts with `Migrate()`, which throws while a migration is missing, such as one that drops the table.
  const retired = await harbour.serve();
  expect(await replay(retired, requests.slice(0, 2))).toMatchObject([{ status: 404 }, { status: 404 }]);
  expect(await retired.rows('api/V1/Boats')).toHaveLength(3);
  await harbour.runSql('SELECT boat_name FROM moored_boats');
});
