import { describe, expect, it } from 'vitest';
import { plan } from './support.js';
import {
  CONTROLLER,
  deprecate,
  deprecated,
  LINK,
  MINIMAL,
  MIXED,
  MODEL,
  otters,
  program,
  PROGRAM,
  project,
  PROJECT,
  REGISTER,
  SERVICE,
  SUNSET,
  versioned,
  zoo,
} from './zoo.js';

const FILTER = `[Sunset("Fri, 01 Jan 2027 00:00:00 GMT", "${LINK}")]`;
const V1_MODEL = 'Zoo/Models/Foundations/Otters/V1/OtterV1.cs';
const V1_SERVICE = 'Zoo/Services/Foundations/Otters/V1/OtterV1Service.cs';
const ATTRIFY = { [PROJECT]: project('<ItemGroup><PackageReference Include="Attrify" Version="0.4.0" /></ItemGroup>') };

/** It finishes without a finding, and a second run changes nothing. */
async function marked(repo: ReturnType<typeof zoo>, versions?: string[]) {
  const result = await deprecate(repo, versions);
  expect(result.finished, result.text).toBe(true);
  expect(result.report.findings.filter(({ severity }) => severity !== 'notice')).toEqual([]);
  expect((await deprecate(repo.write(result.written), versions)).written).toEqual({});
  return result;
}

describe('the types', () => {
  it('are marked for that one version, and point to the newest', async () => {
    const { files, written } = await marked(zoo(otters(2)));
    expect(files[MODEL]).toContain(`[System.Obsolete("Use OtterV2 instead. See ${LINK}")]\npublic class Otter\n`);
    expect(files[SERVICE]).toContain('Use OtterV2Service instead.');
    expect(Object.keys(written).filter((path) => /V\d/.test(path))).toEqual([]);
  });

  it('leave out a model that a later behaviour works on, and include it with that behaviour', async () => {
    const repo = zoo({ ...otters(1, 1), ...otters(2) });
    const first = await marked(repo, ['Otter@V1']);
    expect(first.files[V1_SERVICE]).toContain('Obsolete');
    expect(first.files[V1_MODEL]).not.toContain('Obsolete');
    expect((await marked(repo, ['Otter@V1.1'])).files[V1_MODEL]).toContain('Use OtterV2 instead.');
  });

  it('leave out a model that an earlier behaviour still works on', async () => {
    const { files } = await marked(zoo({ ...otters(1, 1), ...otters(2) }), ['Otter@V1.1']);
    expect(files[V1_SERVICE.replace('.cs', 'V1.cs')]).toContain('Obsolete');
    expect(files[V1_MODEL] + files[V1_SERVICE]!).not.toContain('Obsolete');
  });

  it('are not kept by a class that is named after the entity and offers every version', async () => {
    const portal = 'public class OtterPortal { public Zoo.Models.Foundations.Otters.V1.OtterV1 First() => null; }';
    const { files } = await marked(zoo({ ...otters(2), 'Zoo/OtterPortal.cs': portal }), ['Otter@V1']);
    expect(files[V1_MODEL]).toContain('Obsolete');
  });

  it('are compared with the newest, whose missing methods are named', async () => {
    const path = V1_SERVICE.replace('OtterV1S', 'IOtterV1S');
    expect((await marked(zoo())).left).toEqual([]);
    const { left } = await marked(zoo({ [path]: otters(1)[path]!.replace('Retrieve', 'Find') }));
    expect(left).toMatchObject([{ path, message: expect.stringContaining('has nothing like `Retrieve`') }]);
  });

  it('hold the sunset where no endpoint does', async () => {
    const { files } = await marked(zoo({ ...MINIMAL, ...program() }));
    expect(files[MODEL]).toContain(`Use OtterV1 instead. Sunset: ${SUNSET}. See`);
  });

  it.each([
    ['<TreatWarningsAsErrors>true</TreatWarningsAsErrors>', false],
    ['<WarningsAsErrors>Nullable;CS0618</WarningsAsErrors>', false],
    ['<TreatWarningsAsErrors>true</TreatWarningsAsErrors><WarningsNotAsErrors>618</WarningsNotAsErrors>', true],
  ])('under %s, finish: %s', async (properties, finished) => {
    const result = await deprecate(zoo({ [PROJECT]: project(`<PropertyGroup>${properties}</PropertyGroup>`) }));
    expect(result.finished).toBe(finished);
    expect(result.text.includes('This does not compile')).toBe(!finished);
  });
});

describe('the endpoints', () => {
  it('each get a filter where no package sends headers, which is written once', async () => {
    const repo = zoo(otters(2));
    expect((await marked(repo)).files[CONTROLLER]!.split(FILTER)).toHaveLength(3);
    const { changes, files } = await marked(repo, ['Otter@V1']);
    expect(files['Zoo/Controllers/V1/OtterV1sController.cs']).toContain(FILTER);
    expect(changes.filter(({ before }) => !before)).toEqual([]);
  });

  it("get Attrify's attribute and middleware where it is referenced", async () => {
    const { files } = await marked(zoo({ ...ATTRIFY, ...otters(2) }));
    expect(files[CONTROLLER]!.split(`Sunset = "${SUNSET}"`)).toHaveLength(3);
    expect(files[CONTROLLER]).toContain('Please migrate to api/V2/Otters/{id}.');
    expect(files[PROGRAM]).toContain('app.UseDeprecatedApiMiddleware();\napp.MapControllers();');
  });

  it('are told apart in a controller that serves both versions', async () => {
    const { files } = await marked(zoo(MIXED));
    expect(files[CONTROLLER]).toContain(`${FILTER}\n    [HttpGet("api/Otters/{id}")]`);
    expect(files[CONTROLLER]!.split(FILTER)).toHaveLength(2);
  });

  it.each(['', 'o => o.ReportApiVersions = true', 'o =>\n{\n    o.ReportApiVersions = true; // always\n}'])(
    'get a policy under AddApiVersioning(%s)',
    async (options) => {
      const { files } = await marked(zoo(versioned(options)));
      expect(files['Zoo/Controllers/V1/OttersController.cs']).toContain('[ApiVersion("1.0", Deprecated = true)]');
      expect(files['Zoo/Controllers/V2/OttersController.cs']).not.toContain('Deprecated');
      expect(files[PROGRAM]).toContain('.Policies.Sunset("Otters", 1, 0)');
      expect(files[PROGRAM]!.split('ReportApiVersions')).toHaveLength(2);
    },
  );

  it('that cannot be marked are all named, and the command does not finish', async () => {
    const repo = zoo({ 'Zoo/SunsetAttribute.cs': 'namespace Zoo; public class SunsetAttribute : Attribute { }' });
    const { finished, left } = await deprecate(repo);
    expect(finished).toBe(false);
    expect(left[0]?.message).toContain('`GET api/Otters/{id}` and `GET api/Otters/ping` are superseded');
  });

  it('keep the sunset that they have', async () => {
    const { written, text } = await deprecate(await deprecated(zoo()), undefined, '2028-01-01');
    expect(written).toEqual({});
    expect(text).toContain(`keep their sunset, ${SUNSET}`);
  });

  it('of a minimal API are marked with line ends of Windows', async () => {
    const files = Object.entries(zoo(MINIMAL).files).map(([path, text]) => [
      path,
      String(text).replaceAll('\n', '\r\n'),
    ]);
    const result = await marked(zoo({ ...MINIMAL, ...Object.fromEntries(files) }));
    expect(result.files[PROGRAM]).toContain('service.Retrieve(id))\r\n    .AddEndpointFilter(');
    expect(result.files[PROGRAM]).not.toMatch(/[^\r]\n/);
  });
});

it.each([
  [['Otter@V1'], SUNSET, 'No newer version supersedes `Otter@V1`'],
  [['Otter'], SUNSET, 'No version is named in `Otter`'],
  [['Otter@V7'], SUNSET, 'has no V7'],
  [['Otter@V0'], '2026-06-02', 'gives less notice'],
])('refuses %s with the sunset %s', async (versions, sunset, message) => {
  await expect(deprecate(zoo(), versions, sunset)).rejects.toThrow(message);
});

it('fix --deprecate points every version to the newest, and writes no filter', async () => {
  const { files, text } = await plan(zoo({ ...otters(2), ...program(REGISTER) }), { deprecationLink: LINK });
  for (const path of [MODEL, V1_MODEL]) expect(files[path]).toContain('Use OtterV2 instead.');
  expect(files[CONTROLLER]).not.toContain('Sunset');
  expect(text).toContain('`GET api/Otters/{id}` and `GET api/Otters/ping` are superseded');
});
