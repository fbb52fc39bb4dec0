import { describe, expect, test } from 'vitest';
import { ID, model, project, PROJECT, SCHOOL, source, STUDENT } from '../support/csharp.js';
import type { Files } from '../support/repo.js';
import { checkChange, rulesOf } from '../support/review.js';

const URL = 'public string Url { get; set; }';
const WAIT = 'public int Wait { get; set; } = 30;';
const pathOf = (name: string) => `School/Models/${name}.cs`;
const code = (text: string, path = 'School/Code.cs') => ({ [path]: `using School.Models;\n${text}` });
const PACKAGE = { [PROJECT]: project('<PackageId>School</PackageId>') };

async function outcome(before: Files, after: Files, title = 'Change') {
  const report = await checkChange({ ...SCHOOL, ...before }, after, { title });
  expect(report.notChecked).toEqual([]);
  return [report.packages[0].change, ...rulesOf(report)];
}

describe('a class that gains a member', () => {
  const gains = (name: string, uses: Files) =>
    outcome({ ...model(pathOf(name), [URL]), ...uses }, model(pathOf(name), [URL, WAIT]));
  const startUp = (text: string) => code(text, 'School/Program.cs');

  test.each<[string, string, Files]>([
    ['named like settings', 'MailSettings', {}],
    ['read from a section', 'Mail', startUp('var mail = configuration.GetSection("Mail").Get<Mail>();')],
    ['registered as options', 'Mail', startUp('services.Configure<Mail>(section);')],
    [
      'read by its broker',
      'Mail',
      code('class MailBroker { object M() => configuration.Get<Mail>(); }', 'School/MailBroker.cs'),
    ],
    ['bound in place', 'Mail', startUp('var mail = new Mail(); configuration.Bind("Mail", mail);')],
    ['a section of settings', 'Retry', model(pathOf('MailOptions'), ['public Retry Retry { get; set; }'])],
    [
      'given to a controller',
      'MailOptions',
      code(
        'public class MailController { public MailController(MailOptions o) { } public int Get([FromServices] IOptions<MailOptions> o) => 1; }',
      ),
    ],
    [
      'given to a broker',
      'MailConfigurations',
      code(
        'public class MailBroker { readonly MailConfigurations all; public MailBroker(MailConfigurations all) { } }',
      ),
    ],
  ])('is configuration when %s', async (_, name, uses) => {
    expect(await gains(name, uses)).toEqual(['fix']);
  });

  test.each<[string, string, Files]>([
    ['it has another name', 'Mail', {}],
    ['it is read from a cache', 'Mail', startUp('var mail = cache.Get<Mail>("a");')],
    [
      'a context stores it',
      'UserSettings',
      code('class Db : DbContext { public DbSet<UserSettings> All { get; set; } }'),
    ],
    [
      'a broker saves it',
      'UserSettings',
      code('public class StorageBroker { public void InsertSettings(UserSettings s) { } }'),
    ],
    [
      'an action returns it',
      'UserSettings',
      code('public class UsersController { public ActionResult<UserSettings> Get() => null; }'),
    ],
    [
      'an action takes it',
      'SearchOptions',
      code('public class UsersController { public int Post(SearchOptions o) => 1; }'),
    ],
    ['a minimal API names it', 'UserSettings', startUp('app.MapGet("/a", () => new UserSettings());')],
    [
      'a service returns it',
      'UserSettings',
      code(
        'public class UserService { public ValueTask<UserSettings> Get() => default; }',
        'School/Services/UserService.cs',
      ),
    ],
    ['a model holds it', 'UserSettings', model(pathOf('User'), [ID, 'public UserSettings Settings { get; set; }'])],
  ])('is a model when %s', async (_, name, uses) => {
    expect(await gains(name, uses)).toEqual(['model', 'model-overwritten']);
  });

  test('is a model when it has a key', async () => {
    const path = pathOf('UserSettings');
    expect(await outcome(model(path, [ID]), model(path, [ID, WAIT]))).toEqual(['model', 'model-overwritten']);
  });
});

describe('a settings class', () => {
  const path = pathOf('MailSettings');
  const APPLICATION = { [PROJECT]: project('<OutputType>Exe</OutputType>') };
  test.each<[string, Files, Files, string[]]>([
    ['of an application may lose a member', APPLICATION, model(path, [URL]), ['fix']],
    ['of an application may go', APPLICATION, { [path]: null }, ['fix']],
    ['of a package may change a default', PACKAGE, model(path, [URL, WAIT.replace('30', '60')]), ['fix']],
    ['of a package may not lose a member', PACKAGE, model(path, [URL]), ['model', 'model-overwritten']],
    [
      'of a package may not retype one',
      PACKAGE,
      model(path, [URL, WAIT.replace('int', 'long')]),
      ['model', 'model-overwritten'],
    ],
    ['of a package may not go', PACKAGE, { [path]: null }, ['model', 'version-removed']],
  ])('%s', async (_, before, after, expected) => {
    expect(await outcome({ ...model(path, [URL, WAIT]), ...before }, after)).toEqual(expected);
  });
});

test('an enum that only settings hold is configuration', async () => {
  const path = pathOf('Mode');
  const state = (members: string) => source(path, `public enum Mode { ${members} }`);
  const holder = (name: string) => model(pathOf(name), ['public Mode Mode { get; set; }']);
  expect(await outcome({ ...state('A'), ...holder('MailSettings') }, state('A, B'))).toEqual(['fix']);
  expect(await outcome({ ...state('A'), ...holder('MailSettings'), ...holder('Letter') }, state('A, B'))).toContain(
    'model',
  );
});

test.each([
  ['School/Models/Exceptions/IRetryable.cs', 'public interface IRetryable { }', 'service'],
  ['School/Models/IMailException.cs', 'public interface IMailException { }', 'service'],
  ['School/Models/IKey.cs', 'public interface IKey { int Id { get; } }', 'model'],
])('a new %s', async (path, declaration, kind) => {
  expect(await outcome({}, source(path, declaration))).toEqual([kind]);
});

test('a new constant is no change of shape, but another value is', async () => {
  const state = (...members: string[]) => model(STUDENT, [ID, ...members]);
  const MOST = 'public const int Most = 1;';
  expect(await outcome({}, state(MOST))).toEqual(['service']);
  expect(await outcome(state(MOST), state(MOST.replace('1', '2')))).toEqual(['model', 'model-overwritten']);
});

describe('an action renamed in a declared fix', () => {
  const renamed = async (route: string, before: string, after = before.replace('Ripen', 'Weigh')) => {
    const state = (action: string) =>
      source(
        'School/Controllers/PearsController.cs',
        `${route} public class PearsController : ControllerBase { ${action} }`,
      );
    const host = { [PROJECT]: project().replace('NET.Sdk', 'NET.Sdk.Web') };
    const report = await checkChange({ ...host, ...state(before) }, state(after), { title: 'CODE RUB: Naming' });
    return report.packages[0].change;
  };
  const ACTION = '[HttpGet] public int Ripen(int id) => id;';

  test('is a fix under the same route', async () => {
    expect(await renamed('[Route("api/[controller]")]', ACTION)).toBe('fix');
  });

  test.each([
    ['its name is in the route', '[Route("api/[controller]/[action]")]', undefined],
    ['a convention routes it', '', undefined],
    ['its verb changes', '[Route("api/pears")]', '[HttpPost] public int Weigh(int id) => id;'],
    ['its input changes', '[Route("api/pears")]', '[HttpGet] public int Weigh(int key) => key;'],
  ])('is a service change when %s', async (_, route, after) => {
    expect(await renamed(route, ACTION, after)).toBe('service');
  });
});
