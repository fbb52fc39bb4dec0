import { expect, test } from 'vitest';
import { check, errorsOf } from '../support/review.js';
import { repoFor } from '../support/rules.js';

async function errorsAfterEditing(path: string) {
  const name = /(\w+)[\w.]*$/.exec(path)![1];
  const file = (member: string) => ({ [path]: `namespace School; internal partial class ${name} { ${member} }` });
  const released = {
    'School.Foundations/School.Foundations.csproj': '<Project />',
    ...file('public int Seats => 1; public int Count() => 1;'),
  };
  return errorsOf(await check(repoFor({ released, change: file('public long Seats => 1; public int Count() => 2;') })));
}

test.each([
  ['School/Foundations/Rooms/RoomService.cs', 'service-overwritten'],
  ['School/Core/Processings/Rooms/RoomProcessingService.Validations.cs', 'service-overwritten'],
  ['School/Orchestrations/RoomOrchestrationService.cs', 'service-overwritten'],
  ['School/Views/Rooms/RoomViewService.cs', 'service-overwritten'],
  ['School.Foundations/Rooms/RoomService.cs', 'service-overwritten'],
  ['School/Foundations/Entities/EntityService.cs', 'service-overwritten'],
  ['School/Foundations/Rooms/Models/Room.cs', 'model-overwritten'],
  ['School/Brokers/Rooms/Models/Room.cs', 'model-overwritten'],
  ['School/Clients/Models/OAuthClient.cs', 'model-overwritten'],
  ['School/Foundations/Rooms/RoomMapper.cs', undefined],
  ['School/Helpers/RoomService.cs', undefined],
  ['School/Brokers/Entities/EntityBroker.cs', undefined],
  ['School/Clients/Models/ModelsClient.cs', undefined],
])('an edit of %s gives the error %s', async (path, rule) => {
  expect(await errorsAfterEditing(path)).toEqual(rule ? [rule] : []);
});
