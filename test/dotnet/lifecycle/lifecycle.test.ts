import { expect, it } from 'vitest';
import { WEB } from '../../fix/kiln.js';
import { edit, onDisk, runIn } from '../../fix/support.js';
import { Repo } from '../../support/repo.js';
import { writeAssembly } from '../support/roslyn.js';
import { sourcesIn } from '../support/sources.js';
import { start } from '../support/web.js';

const PACKAGES = { 'Microsoft.EntityFrameworkCore.Sqlite': '10.0.15', 'Asp.Versioning.Mvc': '10.2.1' };
const CONTROLLER = 'School/Controllers/StudentsController.cs';
const SERVICE_V1_1 = 'School/Services/Students/V1/StudentV1ServiceV1.cs';
const GUIDE = 'https://example.com/students';
const [START, SUNSET, AFTER_SUNSET] = ['2099-01-05', '2099-09-01', '2099-09-02'];

/** What a client sees of one version. */
interface Seen {
  /** It gives back the email that it was sent. */
  readonly email: boolean;
  readonly requiresEmail: boolean;
  /** V0 is released with a bug: its list lacks the first student. */
  readonly listsAll: boolean;
  readonly sunset: string | null;
  readonly link: string | undefined;
}

async function visit(url: string): Promise<Seen | 'absent'> {
  const post = (body: object) =>
    fetch(url, { method: 'POST', body: JSON.stringify(body), headers: { 'content-type': 'application/json' } });
  const added = await post({ name: 'Ada', email: 'ada@example.com' });
  if (added.status === 404) return 'absent';
  expect(added.status, url).toBe(200);
  const [withoutEmail, withoutName, list] = [await post({ name: 'Bo' }), await post({}), await fetch(url)];
  expect([withoutName.status, list.status], url).toEqual([400, 200]);
  const headersOf = ({ headers }: Response) => ({
    sunset: headers.get('sunset'),
    link: /^<(.*?)>/.exec(headers.get('link') ?? '')?.[1],
  });
  for (const response of [withoutName, list]) expect(headersOf(response), url).toEqual(headersOf(added));
  return {
    email: (await added.text()).includes('ada@example.com'),
    requiresEmail: withoutEmail.status === 400,
    listsAll: (await list.text()).includes('"id":1,'),
    ...headersOf(added),
  };
}

/** A team's repository. Each change is a pull request that is built, served, checked, merged and released. */
class School {
  readonly repo = new Repo().write({
    'School/School.csproj': WEB,
    ...sourcesIn(new URL('school.cs', import.meta.url)),
  });
  today = START;

  constructor(private readonly routes: readonly string[]) {}

  run(...args: string[]) {
    return runIn(this.repo, [...args, '--today', this.today]);
  }

  async succeeds(...args: string[]) {
    const { status, stdout, stderr } = await this.run(...args);
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  }

  async refuses(reason: RegExp, ...args: string[]) {
    const before = onDisk(this.repo);
    const { status, stdout, stderr } = await this.run(...args);
    expect(status).not.toBe(0);
    expect(stdout + stderr).toMatch(reason);
    expect(onDisk(this.repo)).toEqual(before);
  }

  /** Builds and serves the working tree, and gives what clients see of V0, V1 and V1.1. */
  async served() {
    const assembly = await writeAssembly(onDisk(this.repo), { executable: true, web: true, packages: PACKAGES });
    const { address, stop } = await start(assembly);
    const seen = [];
    for (const route of this.routes) seen.push(await visit(`${address}/${route}`));
    await stop();
    return seen;
  }

  async merge(title: string) {
    await this.succeeds('check', '--title', title);
    this.repo.commit({}, `${title} (#${this.repo.git('rev-list', '--count', 'HEAD').trim()})`);
  }

  async release() {
    const version = (await this.succeeds('next')).trim();
    this.repo.git('tag', version);
    return version;
  }
}

const STYLES = [
  {
    style: "The Standard's routes",
    routes: ['api/Students', 'api/V1/Students', 'api/V1.1/Students'],
    prepare: () => {},
  },
  {
    style: 'Asp.Versioning',
    routes: ['api/v1/Students', 'api/v2/Students', 'api/v2.1/Students'],
    prepare(repo: Repo) {
      edit(repo, CONTROLLER, '[Route("api/', '[Asp.Versioning.ApiVersion("1.0")]\n[Route("api/v{version:apiVersion}/');
      edit(
        repo,
        'School/Program.cs',
        'AddControllers();',
        'AddControllers();\nbuilder.Services.AddApiVersioning().AddMvc();',
      );
      const reference = '<ItemGroup><PackageReference Include="Asp.Versioning.Mvc" Version="10.2.1" /></ItemGroup>';
      edit(repo, 'School/School.csproj', '</Project>', `${reference}\n</Project>`);
    },
  },
];

it.each(STYLES)('a version is started, fixed, deprecated and retired, with $style', async ({ routes, prepare }) => {
  const school = new School(routes);
  const { repo } = school;
  prepare(repo);
  repo.commit({}, 'Release').git('tag', 'v1.0.0.0');
  let v0: Seen = { email: false, requiresEmail: false, listsAll: false, sunset: null, link: undefined };
  expect(await school.served()).toEqual([v0, 'absent', 'absent']);

  await school.succeeds('new-version', 'Student', '--model');
  expect(await school.served()).toEqual([v0, v0, 'absent']);
  await school.merge('IMPORT: Student V1');
  edit(repo, 'School/Models/Students/V1/StudentV1.cs', '\n}', '\n    public string Email { get; set; }\n}');
  let v1 = { ...v0, email: true };
  expect(await school.served()).toEqual([v0, v1, 'absent']);
  await school.merge('DATA: Add an email to Student V1');
  expect(await school.release()).toBe('v2.0.0.0');

  await school.succeeds('new-version', 'Student', '--behavior');
  expect(await school.served()).toEqual([v0, v1, v1]);
  await school.merge('IMPORT: Student V1.1');
  edit(repo, SERVICE_V1_1, '(student.Name))', '(student.Name) || student.Email is null)');
  let v1_1 = { ...v1, requiresEmail: true };
  expect(await school.served()).toEqual([v0, v1, v1_1]);
  await school.merge('FOUNDATIONS: Require an email');
  expect(await school.release()).toBe('v2.1.0.0');

  const fix = 'FIX: List the first student too';
  edit(repo, SERVICE_V1_1, '.Skip(1).ToList()', '');
  expect(await school.succeeds('check', '--title', fix)).toContain('fix-not-ported');
  await school.succeeds('fix', '--title', fix);
  expect(await school.succeeds('check', '--title', fix)).not.toContain('fix-not-ported');
  [v0, v1, v1_1] = [v0, v1, v1_1].map((each) => ({ ...each, listsAll: true })) as [Seen, Seen, Seen];
  expect(await school.served()).toEqual([v0, v1, v1_1]);
  await school.merge(fix);
  expect(await school.release()).toBe('v2.1.1.0');

  await school.refuses(/not deprecated/, 'retire', 'Student@V0');
  await school.succeeds('deprecate', 'Student@V0', 'Student@V1', '--link', GUIDE, '--sunset', SUNSET);
  const notice = { sunset: new Date(SUNSET).toUTCString(), link: GUIDE };
  expect(await school.served()).toEqual([{ ...v0, ...notice }, { ...v1, ...notice }, v1_1]);
  await school.merge('Deprecate Student V0 and V1');
  school.today = AFTER_SUNSET;
  await school.refuses(/release/, 'retire', 'Student@V0');
  school.today = START;
  await school.release();
  await school.refuses(new RegExp(SUNSET), 'retire', 'Student@V0');

  school.today = AFTER_SUNSET;
  expect(await school.succeeds('retire', 'Student@V0')).toContain('`Students`');
  expect(await school.served()).toEqual(['absent', { ...v1, ...notice }, v1_1]);
  await school.merge('Retire Student V0');

  await school.succeeds('retire', 'Student@V1');
  expect(await school.served()).toEqual(['absent', 'absent', v1_1]);
  await school.merge('Retire Student V1');
  await school.release();
  await school.succeeds('audit');
});
