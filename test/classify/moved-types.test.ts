import { expect, test } from 'vitest';
import { PROJECT, project, STUDENT_SERVICE } from '../support/csharp.js';
import { checkChange } from '../support/review.js';

const OTHER = 'School/Services/Foundations/Pupils/StudentService.cs';
const service = (namespace: string, name = 'StudentService') =>
  `${namespace && `namespace ${namespace};`} internal class ${name} { public int Count() => 1; }`;

test.each([
  [
    'another namespace',
    { [STUDENT_SERVICE]: service('School.Services') },
    'moves the service `StudentService` to the namespace `School.Services`',
  ],
  ['no namespace', { [STUDENT_SERVICE]: service('') }, 'moves the service `StudentService` to the global namespace'],
  [
    'another name too',
    { [STUDENT_SERVICE]: service('School.Services', 'PupilService') },
    'adds the service `PupilService`',
  ],
  ['a copy beside the old one', { [OTHER]: service('School.Services') }, 'adds the service `StudentService`'],
  [
    'two new namespaces',
    { [STUDENT_SERVICE]: service('School.Services'), [OTHER]: service('School.Pupils') },
    'adds the service `StudentService`',
  ],
])('a service with %s', async (_, after, reason) => {
  const report = await checkChange({ [PROJECT]: project(''), [STUDENT_SERVICE]: service('Old.Services') }, after);
  expect(report.packages[0]).toMatchObject({ change: 'service', reason });
});
