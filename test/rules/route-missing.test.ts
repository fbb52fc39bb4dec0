import { expect, it } from 'vitest';
import { controller, GET, students, WEB } from '../aspnet/fixtures.js';
import { model, MODELS, SCHOOL, service, SERVICES } from '../support/csharp.js';
import { Repo, type Files } from '../support/repo.js';
import { check, findingsOf } from '../support/review.js';

const V0 = { ...SCHOOL, ...WEB, ...students(['private readonly IStudentService service;', GET]) };
const V1 = { ...model(`${MODELS}/V1/StudentV1.cs`), ...service(`${SERVICES}/V1/StudentV1Service.cs`) };
const release = async (before: Files, merged: Files, title = 'RELEASES: Next') =>
  findingsOf(await check(Repo.released(before).merged('DATA: Work', merged), { title }), 'route-missing');

it('reports a model version once, on a release', async () => {
  expect(await release(V0, V1)).toMatchObject([
    { severity: 'warning', path: `${MODELS}/V1/StudentV1.cs`, remedy: 'Add a controller at `api/V1/students`.' },
  ]);
});

it('reports a behaviour version', async () => {
  expect(await release(V0, service(`${SERVICES}/StudentServiceV1.cs`))).toMatchObject([
    { remedy: 'Add a controller at `api/V0.1/students`.' },
  ]);
});

it('is silent once the route is there', async () => {
  expect(await release(V0, { ...V1, ...controller('StudentsV1', 'api/V1/students') })).toEqual([]);
});

it('is silent before the release, and for an entity without a route', async () => {
  expect(await release(V0, V1, 'DOCUMENTATION: Notes')).toEqual([]);
  expect(await release({ ...SCHOOL, ...WEB, ...controller('Courses', 'api/courses') }, V1)).toEqual([]);
});

it('is silent for a behaviour version beneath the layer that the controller uses', async () => {
  const layered = { ...V0, ...students(['private readonly IStudentProcessingService service;', GET]) };
  expect(await release(layered, service(`${SERVICES}/StudentServiceV1.cs`))).toEqual([]);
});
