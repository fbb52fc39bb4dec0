import { expect, test } from 'vitest';
import { ADD, SCHOOL, service, SERVICES, STUDENT_SERVICE } from '../support/csharp.js';
import type { Files } from '../support/repo.js';
import { checkChange, errorsOf } from '../support/review.js';

const REMOVE = 'public int RemoveStudent(int id) { return id; }';
const PART = `${SERVICES}/StudentService.Removals.cs`;
const RELEASED = { ...SCHOOL, ...service(PART, [REMOVE]) };

test.each([0, 5_001])('a partial service is judged whole, beside %i other files', async (count) => {
  const others = Object.fromEntries(Array.from({ length: count }, (_, at) => [`School/Other/C${at}.cs`, '']));
  const errorsAfter = async (change: Files) => errorsOf(await checkChange({ ...RELEASED, ...others }, change));
  expect(await errorsAfter({ [PART]: null, ...service(STUDENT_SERVICE, [ADD, REMOVE]) })).toEqual([]);
  expect(await errorsAfter({ [PART]: null })).toEqual(['service-overwritten']);
  expect(await errorsAfter(service(PART, [REMOVE.replace('id;', 'id + 1;')]))).toEqual(['service-overwritten']);
});
