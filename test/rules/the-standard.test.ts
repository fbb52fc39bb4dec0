import { expect, test } from 'vitest';
import { contract, exception, model, MODELS, SCHOOL, service, SERVICES } from '../support/csharp.js';
import { Repo, type Files } from '../support/repo.js';
import { audit, check, checkChange } from '../support/review.js';

function serviceVersion(folder: string, name: string) {
  const partials = ['Validations', 'Exceptions'].map((part) => service(`${folder}/${name}.${part}.cs`, []));
  return Object.assign({}, service(`${folder}/${name}.cs`), contract(`${folder}/I${name}.cs`), ...partials);
}

test("each step of The Standard's file-versioning story passes", async () => {
  const repo = Repo.released(SCHOOL, 'v1.0.0.0');
  const story: [Files, string][] = [
    [serviceVersion(SERVICES, 'StudentServiceV1'), 'v1.1.0.0'],
    [
      {
        ...model(`${MODELS}/V1/StudentV1.cs`),
        ...exception(`${MODELS}/V1/Exceptions/NullStudentV1Exception.cs`),
        ...serviceVersion(`${SERVICES}/V1`, 'StudentV1Service'),
      },
      'v2.0.0.0',
    ],
    [serviceVersion(`${SERVICES}/V1`, 'StudentV1ServiceV1'), 'v2.1.0.0'],
    [{ ...model(`${MODELS}/V2/StudentV2.cs`), ...serviceVersion(`${SERVICES}/V2`, 'StudentV2Service') }, 'v3.0.0.0'],
  ];
  for (const [files, version] of story) {
    const report = await check(repo.write(files), { title: 'RELEASES: Next', failOn: 'warning' });
    expect([report.conclusion, report.packages[0].release.next]).toEqual(['success', version]);
    repo.commit({}).git('tag', version);
  }
  expect((await audit(repo, { failOn: 'warning' })).conclusion).toBe('success');
});

function entityAt(folder: string, marker: string): Files {
  const exceptions = Array.from({ length: 17 }, (_, index) =>
    exception(`${MODELS}/${folder}/Exceptions/Fault${index}Student${marker}Exception.cs`),
  );
  const services = ['', 'Processing', 'Orchestration'].map((layer) =>
    serviceVersion(`School/Services/${layer || 'Foundation'}s/Students/${folder}`, `Student${marker}${layer}Service`),
  );
  return Object.assign({}, model(`${MODELS}/${folder}/Student${marker}.cs`), ...exceptions, ...services);
}

test.each([
  ['V2', 'V2', ['version-removed', 'obsolete-missing', 'obsolete-missing']],
  ['V2', 'V1', ['exception-location', 'public-api-broken', 'version-folder']],
])('moving 30 released files to %s/ with the marker %s reads as a few findings', async (folder, marker, rules) => {
  const before = entityAt('V1', 'V1');
  expect(Object.keys(before)).toHaveLength(30);
  const removed = Object.fromEntries(Object.keys(before).map((path) => [path, null]));
  const { findings } = await checkChange({ ...SCHOOL, ...before }, { ...removed, ...entityAt(folder, marker) });
  expect(findings.map(({ rule }) => rule).sort()).toEqual(rules.sort());
});
