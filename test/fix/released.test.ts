import { describe, expect, it } from 'vitest';
import { project } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { hasCompiler, output } from './compiler.js';
import { edit, fixed } from './support.js';

const [KITE, SERVICE] = ['Sky/Models/Kites/Kite.cs', 'Sky/Services/Kites/KiteService.cs'];
const [HELPER, PROBLEM] = ['Sky/Brokers/Helper.cs', 'Sky/Models/Kites/Exceptions/TornException.cs'];
const NAMESPACES = ['Models.Kites', 'Models.Kites.Exceptions', 'Services.Kites', 'Brokers'];

/** In C# that Mono compiles. */
function classic(path: string, code: string) {
  const usings = ['System', ...NAMESPACES.map((name) => `Sky.${name}`)].map((name) => `using ${name};\n`).join('');
  return { [path]: `${usings}\nnamespace ${path.split('/').slice(0, -1).join('.')}\n{\n${code}\n}\n` };
}

function sky(body: string, helper: string, problem = 'public TornException() : base("torn") { }', more = {}) {
  return MemoryRepo.released({
    'Sky/Sky.csproj': project(),
    ...classic(KITE, 'public class Kite\n{\n    public int Span { get; set; }\n}'),
    ...classic(PROBLEM, `public class TornException : Exception\n{\n    ${problem}\n}`),
    ...classic(HELPER, `public class Helper\n{\n    ${helper}\n}`),
    ...classic(SERVICE, `public class KiteService\n{\n    public object Fly() => ${body};\n}`),
    ...more,
  });
}

/** What the released version and the next one give. */
async function bothVersions(repo: MemoryRepo, next = 'KiteServiceV1', call = (type: string) => `new ${type}().Fly()`) {
  const { files } = await fixed(repo);
  const [old, fresh] = ['KiteService', next].map((name) => call(`Sky.Services.Kites.${name}`));
  return output({
    ...files,
    'Main.cs': `class Start { static void Main() => System.Console.Write(${old} + " " + ${fresh}); }`,
  });
}

describe.runIf(hasCompiler)('released code behaves as released, and the next version as the change does', () => {
  const REFLECT = '((Exception)Activator.CreateInstance(typeof(TornException))).Message';

  it('when a constructor that it calls through reflection is replaced', async () => {
    const repo = edit(sky(REFLECT, ''), PROBLEM, '() : base("torn")', '(string text) : base(text)');
    expect(await bothVersions(edit(repo, SERVICE, 'TornException)', 'TornException), "ripped"'))).toBe('torn ripped');
  });

  it('when the constructor that comes back calls one that its base has lost', async () => {
    const base = 'Sky/Models/Kites/Exceptions/SkyException.cs';
    const repo = sky(
      'new TornException().Message',
      '',
      undefined,
      classic(
        base,
        'public class SkyException : Exception\n{\n    public SkyException(string text) : base(text) { }\n}',
      ),
    );
    edit(repo, PROBLEM, ': Exception', ': SkyException').commit({}).tag('v1.3.0.0');
    edit(repo, base, '(string text) : base(text)', '(string text, int size) : base(text + size)');
    edit(repo, PROBLEM, '() : base("torn")', '(int size) : base("torn", size)');
    expect(await bothVersions(edit(repo, SERVICE, 'TornException()', 'TornException(2)'))).toBe('torn torn2');
  });

  it('when the old and the new constructor would be ambiguous', async () => {
    const repo = sky(
      'new TornException("a").Message',
      '',
      'public TornException(string text, int size = 1) : base(text + size) { }',
    );
    edit(repo, PROBLEM, 'int size = 1', 'bool size = true');
    expect(await bothVersions(edit(repo, SERVICE, '"a"', '"b"'))).toBe('a1 bTrue');
  });

  it('when a helper that only it calls is edited with it', async () => {
    const repo = sky('Helper.Limit() + 1', 'const int Most = 10;\n    public static int Limit() => Most;');
    edit(edit(repo, HELPER, '=> Most', '=> Most * 2'), HELPER, '10', '20');
    expect(await bothVersions(edit(repo, SERVICE, '+ 1', '+ 2'))).toBe('11 42');
  });

  it('when a helper changes its result, or gains an optional parameter', async () => {
    const repo = sky('Helper.A() + Helper.B()', 'public static int A() => 1;\n    public static int B() => 2;');
    edit(edit(repo, HELPER, 'int A() => 1', 'string A() => "a"'), HELPER, 'B() => 2', 'B(int n = 7) => n');
    expect(await bothVersions(edit(repo, SERVICE, 'B()', 'B() + "!"'))).toBe('3 a7!');
  });

  it('when a helper is deleted', async () => {
    const repo = sky(
      'Tools.One',
      '',
      undefined,
      classic('Sky/Brokers/Tools.cs', 'static class Tools { public const int One = 1; }'),
    );
    expect(await bothVersions(edit(repo.write({ 'Sky/Brokers/Tools.cs': null }), SERVICE, 'Tools.One', '2'))).toBe(
      '1 2',
    );
  });

  it('when a broker keeps the model in a field that its constructor sets', async () => {
    const helper = `readonly System.Collections.Generic.List<Kite> kites;
    public Helper() { kites = new System.Collections.Generic.List<Kite>(); kites.Add(new Kite()); }
    public Helper Put(Kite kite) { kites.Add(kite); return this; }
    public int Count() => kites.Count;`;
    const repo = edit(sky('new Helper().Put(null).Count()', helper), KITE, 'int Span', 'long Span');
    expect(await bothVersions(repo, 'V1.KiteV1Service')).toBe('2 2');
  });

  it('through a root client that builds its clients by hand, with a new argument', async () => {
    const root = `public class SkyClient
{
    public SkyClient()
    {
        var service = new KiteService();
        Kites = new KitesClient(service);
    }

    public KitesClient Kites { get; }
}`;
    const client =
      'public class KitesClient\n{\n    readonly KiteService service;\n    internal KitesClient(KiteService service) { this.service = service; }\n    public object Fly() => service.Fly();\n}';
    const repo = sky('1', '', undefined, {
      ...classic('Sky/Clients/SkyClient.cs', root),
      ...classic('Sky/Clients/KitesClient.cs', client),
    });
    const call = (type: string) => `new Sky.Clients.SkyClient().Kites${type.endsWith('V1') ? 'V1' : ''}.Fly()`;
    edit(
      repo,
      SERVICE,
      '=> 1;',
      '=> height;\n    readonly int height;\n    public KiteService(int height) { this.height = height; }',
    );
    edit(repo, 'Sky/Clients/SkyClient.cs', 'new KiteService()', 'new KiteService(2)');
    expect(await bothVersions(repo, undefined, call)).toBe('1 2');
  });
});

describe('a method that the change adds', () => {
  it("leaves the released service when its new(…) fits only the next model's constructor", async () => {
    const repo = sky('1', '', undefined, classic(KITE, 'public record Kite(int Span);'));
    edit(
      edit(repo, KITE, 'int Span', 'int Span, int Tail'),
      SERVICE,
      '=> 1;',
      '=> 1;\n    public Kite Build() => new(1, 2);',
    );
    const { files } = await fixed(repo);
    expect(files[SERVICE]).not.toContain('Build');
    expect(files['Sky/Services/Kites/V1/KiteV1Service.cs']).toContain('KiteV1 Build() => new(1, 2);');
  });
});

describe('a public client', () => {
  it('gets a sibling even where an application uses it, and the application is switched', async () => {
    const repo = sky('1', '', undefined, {
      ...classic(
        'Sky/Clients/SkyClient.cs',
        'public class SkyClient { public object Fly() => new KiteService().Fly(); }',
      ),
      'App/App.csproj': project('<OutputType>Exe</OutputType>', '<ProjectReference Include="../Sky/Sky.csproj" />'),
      'App/Program.cs': 'System.Console.Write(new Sky.Clients.SkyClient().Fly());',
    });
    const { written } = await fixed(edit(repo, SERVICE, '=> 1', '=> 2'));
    expect(written['App/Program.cs']).toContain('new Sky.Clients.SkyClientV1()');
    expect(written).not.toHaveProperty(['Sky/Clients/SkyClient.cs']);
  });
});

describe('an edit that other code relies on', () => {
  it('stays in the helper', async () => {
    const other = classic(
      'Sky/Services/Kites/WindService.cs',
      'public class WindService { public int Blow() => Helper.Limit(); }',
    );
    const repo = edit(
      sky('Helper.Limit()', 'public static int Limit() => 1;', undefined, other),
      HELPER,
      '=> 1',
      '=> 2',
    );
    const { written } = await fixed(edit(repo, SERVICE, 'Limit()', 'Limit() * 3'));
    expect(Object.keys(written)).toEqual([SERVICE, SERVICE.replace('.cs', 'V1.cs')]);
  });
});

describe('tests follow their subject', () => {
  const TESTS = { 'Sky.Tests/Sky.Tests.csproj': project('', '<ProjectReference Include="../Sky/Sky.csproj" />') };
  const test = (name: string, body: string) =>
    classic(`Sky.Tests/${name}.cs`, `public class ${name}\n{\n    [Fact]\n    public void Works() => ${body};\n}`);

  it('whatever they are named, into every new layer, and no further', async () => {
    const repo = sky('1', '', undefined, {
      ...TESTS,
      ...classic(
        'Sky/Services/Kites/ShowService.cs',
        'public class ShowService { public ShowService(KiteService kites) { } }',
      ),
      ...test('Flying', 'Assert.Equal(1, new KiteService().Fly())'),
      ...test('ShowServiceTests', 'new ShowService(Mock.Of<KiteService>())'),
      ...test('KiteTests', 'new Kite()'),
    });
    const { written } = await fixed(edit(edit(repo, SERVICE, '=> 1', '=> 2'), 'Sky.Tests/Flying.cs', '(1,', '(2,'));
    expect(Object.entries(written).filter(([path]) => path.startsWith('Sky.Tests'))).toEqual([
      ['Sky.Tests/Flying.cs', expect.stringContaining('Equal(1, new KiteService()')],
      ['Sky.Tests/FlyingV1.cs', expect.stringContaining('Equal(2, new KiteServiceV1()')],
      ['Sky.Tests/ShowServiceV1Tests.cs', expect.stringContaining('new ShowServiceV1(Mock.Of<KiteServiceV1>())')],
    ]);
  });

  it('and leave the released class when the change only adds one', async () => {
    const path = 'Sky.Tests/Flying.cs';
    const repo = sky('1', '', undefined, { ...TESTS, ...test('Flying', 'new KiteService()') });
    const released = repo.read(path);
    edit(repo, path, '[Fact]', '[Fact] public void Doubles() => Assert.Equal(2, new KiteService().Fly());\n    [Fact]');
    const { files } = await fixed(edit(repo, SERVICE, '=> 1', '=> 2'));
    expect(files[path]).toBe(released);
    expect(files['Sky.Tests/FlyingV1.cs']).toContain('Doubles');
  });

  it('and one that the change adds moves to the next version', async () => {
    const repo = sky('1', '', undefined, TESTS).write(
      test('KiteServiceTests', 'Assert.Equal(2, new KiteService().Fly())'),
    );
    const { files } = await fixed(edit(repo, SERVICE, '=> 1', '=> 2'));
    expect(Object.keys(files).filter((path) => path.endsWith('Tests.cs'))).toEqual(['Sky.Tests/KiteServiceV1Tests.cs']);
  });
});
