import { expect, test } from 'vitest';
import {
  contract,
  EMAIL,
  exception,
  ID,
  model,
  MODELS,
  project,
  SCHOOL,
  service,
  SERVICES,
  source,
  STUDENT,
} from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { audit, check, errorsOf, findingsOf } from '../support/review.js';
import { ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('version-folder');

const RIGHT = `${MODELS}/V1/StudentV1.cs`;

fires('beside the original', { change: model(`${MODELS}/StudentV1.cs`) }, `Move it to \`${RIGHT}\`.`, {
  path: `${MODELS}/StudentV1.cs`,
  line: 5,
});
fires(
  'inside the original file',
  { change: source(STUDENT, `public class Student { ${ID} } public class StudentV1 { }`) },
  RIGHT,
);
fires('another number', { change: model(`${MODELS}/V1/StudentV2.cs`) }, `${MODELS}/V2/StudentV2.cs`);
fires(
  'a behaviour version in a folder',
  { change: service(`${SERVICES}/V1/StudentServiceV1.cs`) },
  `${SERVICES}/StudentServiceV1.cs`,
);
fires('V0', { change: model('School/Models/Cards/V0/Card.cs') }, '`School/Models/Cards/Card.cs`');
fires('lower case', { change: model(`${MODELS}/v1/StudentV1.cs`) }, RIGHT);
fires(
  'an exception in a lower-case folder',
  { change: exception(`${MODELS}/v1/Exceptions/NullStudentV1Exception.cs`) },
  `${MODELS}/V1/Exceptions/NullStudentV1Exception.cs`,
);
fires(
  'nested folders',
  { released: model(RIGHT), change: model(`${MODELS}/V1/V2/StudentV2.cs`) },
  `${MODELS}/V2/StudentV2.cs`,
);
fires('away from the original', { change: model('School/Models/V1/Students/StudentV1.cs') }, RIGHT);
fires(
  'a service with its partial and interface',
  {
    merged: model(RIGHT),
    change: {
      ...service(`${SERVICES}/StudentV1Service.cs`),
      ...service(`${SERVICES}/StudentV1Service.Rules.cs`, []),
      ...contract(`${SERVICES}/IStudentV1Service.cs`),
    },
  },
  `${SERVICES}/V1/StudentV1Service.cs`,
);
fires(
  'a service whose number no model has',
  { merged: model(RIGHT), change: service(`${SERVICES}/V1/StudentV2Service.cs`) },
  `${SERVICES}/V1/StudentV1Service.cs`,
);
fires(
  'a released file moved into the wrong folder',
  { released: model(RIGHT), change: { [RIGHT]: null, [`${MODELS}/V2/StudentV1.cs`]: model(RIGHT)[RIGHT] } },
  RIGHT,
);
silent('a name that only looks versioned', {
  change: {
    ...model('School/Models/Ids/UuidV7.cs'),
    ...model('School/Models/Ids/UuidV4.cs'),
    ...service('School/Services/SigV4Service.cs'),
  },
});
silent('a new entity at any version', { change: model('School/Models/Cards/V3/CardV3.cs') });
silent('clients and controllers', {
  change: {
    ...service('School/Clients/V2/StudentV1sClient.cs'),
    ...service('School/Controllers/v1/StudentsController.cs'),
  },
});
silent('a version folder above the project', {
  change: { 'v2/Web/Web.csproj': project(), ...model('v2/Web/Models/Card.cs') },
});
silent('an edit of a file that was misplaced before', {
  merged: model(`${MODELS}/StudentV1.cs`),
  change: model(`${MODELS}/StudentV1.cs`, [EMAIL]),
});
silent('a new partial of a service that was misplaced before', {
  released: service(`${SERVICES}/StudentV1Service.cs`),
  change: service(`${SERVICES}/StudentV1Service.Rules.cs`, []),
});

test('released code is told to add the right one and deprecate the old, which then passes', async () => {
  const wrong = `${MODELS}/StudentV1.cs`;
  const repo = Repo.released({ ...SCHOOL, ...model(wrong) });
  expect(findingsOf(await audit(repo), 'version-folder')).toMatchObject([
    { remedy: expect.stringContaining(`add \`StudentV1\` in \`${RIGHT}\``) },
  ]);
  repo.write({ ...model(RIGHT), ...model(wrong, [ID], '[Obsolete("Moved.")] ') });
  expect([errorsOf(await check(repo)), errorsOf(await audit(repo))]).toEqual([[], []]);
});
silent('a marker inside a name', {
  released: model('School/Models/IpAddress.cs'),
  change: model('School/Models/IpV4Address.cs'),
});

fires(
  'as a warning, in a folder whose name ends with the version',
  { change: model('School/Models/StudentV1s/StudentV1.cs') },
  'V1/StudentV1.cs',
  { severity: 'warning' },
);
