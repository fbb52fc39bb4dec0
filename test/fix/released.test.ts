import { describe, expect, it } from 'vitest';
import { project } from '../support/csharp.js';
import { classic, HELPER, KITE, SERVICE, sky } from './sky.js';
import { edit, fixed } from './support.js';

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
