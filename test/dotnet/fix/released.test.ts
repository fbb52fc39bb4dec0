import { describe, expect, it } from 'vitest';
import { classic, HELPER, KITE, PROBLEM, SERVICE, sky } from '../../fix/sky.js';
import { edit, fixed } from '../../fix/support.js';
import type { MemoryRepo } from '../../support/memory-repo.js';
import { output } from '../support/roslyn.js';

/** What the released version and the next one give. */
async function bothVersions(repo: MemoryRepo, next = 'KiteServiceV1', call = (type: string) => `new ${type}().Fly()`) {
  const { files } = await fixed(repo);
  const [old, fresh] = ['KiteService', next].map((name) => call(`Sky.Services.Kites.${name}`));
  return output({
    ...files,
    'Main.cs': `class Start { static void Main() => System.Console.Write(${old} + " " + ${fresh}); }`,
  });
}

describe('released code behaves as released, and the next version as the change does', () => {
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
