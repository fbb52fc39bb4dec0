import { expect, test } from 'vitest';
import { PROJECT, project } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { audit, check, errorsOf } from '../support/review.js';

const part = (members: string) => `namespace School.Models;\npublic partial class Room { ${members} }`;
const property = (name: string) => `public int ${name} { get; set; }`;
const constant = (name: string) => `public const int ${name} = 1;`;
const at = (name: string) => `School/Models/${name}.cs`;

const released = () =>
  MemoryRepo.released({
    [PROJECT]: project(),
    [at('Room.Doors')]: part(property('Doors')),
    [at('Room.Seats')]: part(property('Seats')),
    [at('Room.Walls')]: part(`${property('Walls')} ${property('Height')}`),
  });

test('two parts are edited after a third was added', async () => {
  const repo = released()
    .commit({ [at('Room')]: part(constant('Floors')) })
    .write({
      [at('Room.Doors')]: part(`${property('Doors')} ${constant('MostDoors')}`),
      [at('Room.Seats')]: part(`${property('Seats')} ${constant('MostSeats')}`),
    });
  const report = await check(repo);
  expect([report.packages[0].change, report.packages[0].release.kind, errorsOf(report)]).toEqual([
    'service',
    'service',
    [],
  ]);
});

test('the main part is renamed while another is edited', async () => {
  const repo = released().write({
    [at('Room.Doors')]: null,
    [at('Room')]: part(property('Doors')),
    [at('Room.Seats')]: part('public long Seats { get; set; }'),
  });
  const report = await check(repo);
  expect([report.packages[0].reason, errorsOf(report)]).toEqual([
    'changes `Seats` from `int` to `long` in the model `Room`',
    ['model-overwritten'],
  ]);
});

test.each(['A', 'Room', 'Zone'])(
  'members move to a new part in %s.cs, whichever files are read first',
  async (name) => {
    const repo = released().commit({
      [at('Room.Doors')]: part(''),
      [at('Room.Seats')]: part(property('Height')),
      [at('Room.Walls')]: part(property('Walls')),
      [at(name)]: part(`${property('Doors')} ${property('Seats')}`),
    });
    const pending = await check(repo.write({ 'README.md': 'Rooms' }));
    expect(pending.packages[0].release.kind).toBe('build');
    expect(errorsOf(await audit(repo))).toEqual([]);
  },
);
