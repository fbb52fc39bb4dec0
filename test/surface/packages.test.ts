import { describe, expect, test, vi } from 'vitest';
import { ProjectApi } from '../../src/surface/api-types.js';
import { CONFIG, project } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import type { Files } from '../support/repo.js';
import { audit, check, checkChange } from '../support/review.js';

const PACKABLE = '<IsPackable>true</IsPackable>';
const lamps = (properties = PACKABLE, items = '') => ({ 'Lamps/Lamps.csproj': project(properties, items) });
const targeting = (frameworks: string) => ({
  'Lamps/Lamps.csproj': project(PACKABLE).replace(
    /<TargetFramework>.*/,
    `<TargetFrameworks>${frameworks}</TargetFrameworks>`,
  ),
});
const file = (path: string, code: string) => ({ [`Lamps/${path}.cs`]: `namespace Lamps;\n${code}\n` });
const client = (members: string) => file('Clients/LampClient', `public class LampClient {\n${members}\n}`);
const service = (members: string, access = 'public') =>
  file('Services/Lamps/LampService', `${access} class LampService { ${members} }`);
const model = (members: string) => file('Models/Lamps/Lamp', `public class Lamp { ${members} }`);
const DIM = 'public int Dim(int level) => level;';
const CLIENT = 'Lamps/Clients/LampClient.cs';
const uses = (name: string) => `<ProjectReference Include="../${name}/${name}.csproj" />`;
const APP = { 'App/App.csproj': project('<OutputType>Exe</OutputType><Version>1.2.3.4</Version>', uses('Lamps')) };
const OTHER_APP = { 'Site/Site.csproj': project().replace('NET.Sdk', 'NET.Sdk.Web') };
const PARTS = { 'Parts/Parts.csproj': project(PACKABLE), 'Parts/Bulb.cs': 'namespace Parts; public class Bulb { }' };
const LINK = '<Compile Include="../Shared/Shade.cs" />';
const MOVED = { [CLIENT]: null, 'Parts/LampClient.cs': client(DIM)[CLIENT] };
const FORWARD = {
  'Lamps/Forwards.cs': '[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(Lamps.LampClient))]',
};

type Row = [name: string, before: Files, after: Files, expected: string[]];

/** The kind of a declared fix, then its findings on released code. */
function expectOutcomes(rows: Row[]) {
  test.each(rows)('%s', async (_, before, after, expected) => {
    const report = await checkChange({ ...lamps(), ...client(DIM), ...before }, after, { title: 'FIX: Lamps' });
    const findings = report.findings.filter(({ rule }) => /broken|overwritten|removed/.test(rule));
    expect([report.packages[0].change, ...findings.map(({ severity, rule }) => `${severity} ${rule}`)]).toEqual(
      expected,
    );
  });
}

const [ERROR, WARNING, NOTICE] = ['error', 'warning', 'notice'].map((each) => ['service', `${each} public-api-broken`]);

describe('who has users', () => {
  const removal = client('');
  expectOutcomes([
    ['a package', {}, removal, ERROR],
    ['a package that an application also uses', APP, removal, ERROR],
    ['a versioned library, where no application ships', lamps('<Version>1.2.3.4</Version>'), removal, ERROR],
    [
      'a library that a package references',
      { ...lamps(''), 'Top/Top.csproj': project(PACKABLE, uses('Lamps')) },
      removal,
      ERROR,
    ],
    ['a tagged library that says nothing, where no application ships', lamps(''), removal, ERROR],
    ['a service of such a library', { ...lamps(''), ...service(DIM) }, service(DIM, 'internal'), ERROR],
    ['a library that an application may load', { ...lamps(''), ...OTHER_APP }, removal, WARNING],
    [
      'a versioned library that no application uses',
      { ...lamps('<Version>1.2.3.4</Version>'), ...OTHER_APP },
      removal,
      ERROR,
    ],
    [
      "an application's library with a package's tags",
      { ...lamps('<PackageTags>light</PackageTags>'), ...APP },
      removal,
      ERROR,
    ],
    [
      "an application's library with a .nuspec",
      { ...lamps(''), 'Lamps/Lamps.nuspec': '<package />', ...APP },
      removal,
      ERROR,
    ],
    ["an application's library", { ...lamps('<Version>1.2.3.4</Version>'), ...APP }, removal, ['service']],
    ['a library that is not packed', lamps('<IsPackable>false</IsPackable>'), removal, ['service']],
    ['an analyser', lamps(`${PACKABLE}<IncludeBuildOutput>false</IncludeBuildOutput>`), removal, ['service']],
    ['a tool', lamps('<OutputType>Exe</OutputType><PackAsTool>true</PackAsTool>'), removal, ['service']],
    ['under gradual', { [CONFIG]: 'preset: gradual' }, removal, ERROR],
    [
      'with the setting that the finding names',
      { [CONFIG]: 'rules: { public-api-broken: warning }' },
      removal,
      WARNING,
    ],
  ]);
});

describe('who breaks', () => {
  const plugin = (members: string) => file('ILampPlugin', `public interface ILampPlugin { ${members} }`);
  expectOutcomes([
    ['compiled callers', {}, client(DIM.replace('level)', 'level, int time = 0)')), WARNING],
    ['named arguments', {}, client(DIM.replaceAll('level', 'value')), WARNING],
    ['subclasses', client(DIM.replace('public', 'protected')), client(''), WARNING],
    ['users of a constant', client('public const int Max = 1;'), client('public const int Max = 2;'), WARNING],
    ['users of a default', client('public void On(int a = 1) { }'), client('public void On(int a = 2) { }'), WARNING],
    [
      'implementers, by a new base',
      plugin(''),
      file('ILampPlugin', 'public interface ILampPlugin : IDisposable { }'),
      NOTICE,
    ],
    [
      'subclasses, by a new abstract base',
      file('Light', 'public abstract class Light { }'),
      file('Light', 'public abstract class Light : Glow { } public abstract class Glow { public abstract void On(); }'),
      WARNING,
    ],
    [
      'nobody known, where the library may be no package',
      { ...lamps(''), ...plugin('') },
      plugin('void On();'),
      ['service'],
    ],
    ['implementers', plugin(''), plugin('void On();'), NOTICE],
    [
      'a service with another dependency',
      service('public LampService(IBroker a) { }'),
      service('public LampService(IBroker a, IClock b) { }'),
      WARNING,
    ],
    [
      'a service that needs a value',
      service('public LampService(IBroker a) { }'),
      service('public LampService(IBroker a, string key) { }'),
      ERROR,
    ],
    ['a client that needs a dependency', {}, client(`public LampClient(IClock clock) { } ${DIM}`), ERROR],
    ['an experiment', client(`[Experimental("LAMP1")] ${DIM}`), client(''), WARNING],
    [
      'callers whose arguments change places',
      client('public void On(int a, int b) { }'),
      client('public void On(int b, int a) { }'),
      ERROR,
    ],
    [
      'callers whose arguments shift',
      client('public void On(int a, int b) { }'),
      client('public void On(int first, int a) { }'),
      ERROR,
    ],
    [
      'the lambdas for a delegate',
      file('Lit', 'public delegate void Lit();'),
      file('Lit', 'public delegate void Lit(int a = 0);'),
      ERROR,
    ],
    [
      'users of a type under `#if false`',
      file('Bulb', 'public class Bulb { }'),
      file('Bulb', '#if false\npublic class Bulb { }\n#endif'),
      ERROR,
    ],
    ['a hidden service', service(DIM), service(DIM, 'internal'), ERROR],
  ]);
});

describe('what the release deprecated', () => {
  const OLD = '[Obsolete("No.")] public class Old { }';
  expectOutcomes([
    ['may go, as a service change', client(`[Obsolete("No.")] ${DIM}`), client(''), ['service']],
    [
      'takes along the members that use it',
      { ...file('Old', OLD), ...client('public List<Old> All() => [];') },
      { 'Lamps/Old.cs': null, ...client('') },
      ['service'],
    ],
    [
      'may be retyped in a service under gradual',
      { [CONFIG]: 'preset: gradual', ...service(`[Obsolete("No.")] ${DIM}`) },
      service('[Obsolete("No.")] public int Dim(string level) => 1;'),
      ['service', 'warning service-overwritten'],
    ],
    ['may be hidden', file('Old', OLD), file('Old', OLD.replace('public', 'internal')), ['service']],
    [
      'is one overload, and not its nullable form',
      {
        ...file('Mode', 'public enum Mode { On }'),
        ...client('[Obsolete("No.")] public void On(Mode a) { } public void On(Mode? a) { }'),
      },
      client('[Obsolete("No.")] public void On(Mode a) { }'),
      ERROR,
    ],
    [
      'is one overload of a service, and not its nullable form',
      {
        ...file('Mode', 'public enum Mode { On }'),
        ...service('[Obsolete("No.")] public void On(Mode a) { } public void On(Mode? a) { }'),
      },
      service('[Obsolete("No.")] public void On(Mode a) { }'),
      ['service', 'error service-overwritten'],
    ],
  ]);

  test('counts only once it is released', async () => {
    const repo = MemoryRepo.released({ ...lamps(), ...client(DIM) }).commit(client(`[Obsolete("No.")] ${DIM}`));
    expect((await check(repo.write(client('')))).findings).toMatchObject([
      { rule: 'public-api-broken', severity: 'error' },
    ]);
  });
});

describe('the assembly', () => {
  const underIf = (condition: string) => client(`#if ${condition}\n${DIM}\n#endif`);
  const BOTH = targeting('netstandard2.0;net8.0');
  expectOutcomes([
    [
      'gets another name',
      {},
      lamps(`${PACKABLE}<PackageId>Lamps</PackageId><AssemblyName>Core</AssemblyName>`),
      WARNING,
    ],
    ['gets another package id', {}, lamps(`${PACKABLE}<PackageId>Core</PackageId>`), WARNING],
    ['spells out its name', {}, lamps(`${PACKABLE}<AssemblyName>Lamps</AssemblyName>`), ['fix']],
    ['loses its strong name', lamps(`${PACKABLE}<SignAssembly>true</SignAssembly>`), lamps(), WARNING],
    [
      'takes a name that only a build can work out',
      {},
      lamps(`${PACKABLE}<AssemblyName>$([My.Tool]::Name())</AssemblyName>`),
      ['fix'],
    ],
    [
      'leaves a file out of a debug build',
      {},
      lamps(PACKABLE, `<Compile Remove="Clients/**" Condition="'$(Configuration)' == 'Debug'" />`),
      ['fix'],
    ],
    [
      'replaces a global alias',
      { 'Lamps/Usings.cs': 'global using Level = int;', ...client('public Level Get() => 1;') },
      { 'Lamps/Usings.cs': 'global using Level = long;' },
      ERROR,
    ],
    ['is no longer packed', {}, lamps('<IsPackable>false</IsPackable>'), WARNING],
    [
      'is no longer packed, and loses a member',
      {},
      { ...lamps('<IsPackable>false</IsPackable>'), ...client('') },
      [...ERROR, 'warning public-api-broken'],
    ],
    ['becomes an application', {}, lamps('<OutputType>Exe</OutputType>'), WARNING],
    ['drops a framework', BOTH, targeting('net8.0'), WARNING],
    ['drops a framework that another serves', BOTH, targeting('netstandard2.0'), ['fix']],
    ['drops .NET Framework for a standard that it lacks', targeting('net472'), targeting('netstandard2.1'), WARNING],
    ['needs Windows', {}, targeting('net8.0-windows'), WARNING],
    ['has a member for one framework only', BOTH, underIf('NET8_0_OR_GREATER'), ERROR],
    ['has a member under a condition that always holds', {}, underIf('NET6_0_OR_GREATER'), ['fix']],
    ['loses a member that no framework compiled', underIf('NET45'), client(''), ['service']],
    ['leaves a file out', {}, lamps(PACKABLE, '<Compile Remove="Clients/**" />'), ERROR],
    [
      'leaves an internal type out',
      file('Own', 'class Own { }'),
      lamps(PACKABLE, '<Compile Remove="Own.cs" />'),
      ['fix'],
    ],
    ['is deleted', PARTS, { [CLIENT]: null, 'Lamps/Lamps.csproj': null }, ERROR],
    [
      'moves to another folder',
      {},
      {
        [CLIENT]: null,
        'Lamps/Lamps.csproj': null,
        'src/Lamps/Lamps.csproj': project(PACKABLE),
        [`src/${CLIENT}`]: client(DIM)[CLIENT],
      },
      ['build'],
    ],
    ['loses a type to a package that it does not reference', PARTS, MOVED, ERROR],
    ['loses a type to a package that it references', { ...PARTS, ...lamps(PACKABLE, uses('Parts')) }, MOVED, WARNING],
    [
      'loses a linked file to a package that it references',
      {
        ...PARTS,
        ...lamps(PACKABLE, uses('Parts') + LINK),
        'Shared/Shade.cs': 'namespace Lamps; public class Shade { }',
      },
      { ...lamps(PACKABLE, uses('Parts')), 'Parts/Parts.csproj': project(PACKABLE, LINK) },
      WARNING,
    ],
    ['forwards that type', { ...PARTS, ...lamps(PACKABLE, uses('Parts')) }, { ...MOVED, ...FORWARD }, ['fix']],
    [
      'forwards a type that has lost a member',
      { ...PARTS, ...lamps(PACKABLE, uses('Parts')) },
      { ...MOVED, ...FORWARD, 'Parts/LampClient.cs': client('')[CLIENT] },
      ERROR,
    ],
    [
      'stops forwarding',
      { ...PARTS, ...lamps(PACKABLE, uses('Parts')), ...MOVED, ...FORWARD },
      { 'Lamps/Forwards.cs': null },
      WARNING,
    ],
  ]);
});

describe('a component', () => {
  const RAZOR = { 'Lamps/Lamps.csproj': project(PACKABLE).replace('NET.Sdk', 'NET.Sdk.Razor') };
  const SIZE = '[Parameter] public int Size { get; set; }';
  const card = (members: string, top = '') => ({
    'Lamps/Views/Card.razor': `${top}\n<p>It's {@Size}</p>\n@code {\n${members}\n}\n<hr />`,
  });
  const before = { ...RAZOR, ...card(SIZE) };
  const TEMPLATES = `
    RenderFragment Head = @<h1 class="top">Hello, <b>@Name</b></h1>;
    RenderFragment<int> Row => n => @<li>It's @n</li>;
    void Draw(RenderTreeBuilder __builder) {
      <p>Don't</p>
    }
    `;
  test('is listed as not checked when its code does not parse', async () => {
    const broken = card('[Parameter] public int = ;');
    for (const report of [await checkChange(before, broken), await checkChange({ ...RAZOR, ...broken }, card(''))])
      expect(report.notChecked).toMatchObject([{ reason: expect.stringContaining('parameters were not compared') }]);
    expect((await checkChange(before, card(SIZE, '<br />'))).notChecked).toEqual([]);
  });
  const beside = (name: string, code: string) => ({ [`Lamps/Views/${name}.cs`]: `namespace Lamps.Views; ${code}` });
  expectOutcomes([
    ['loses a parameter', before, card(''), ERROR],
    ['loses it beside a template', { ...RAZOR, ...card(`${TEMPLATES} ${SIZE}`) }, card(TEMPLATES), ERROR],
    ['has it in a comment', before, card('', `@* @code { ${SIZE} } *@`), ERROR],
    ['retypes a parameter', before, card(SIZE.replace('int', 'string')), ERROR],
    ['keeps the property without the attribute', before, card(SIZE.replace('[Parameter] ', '')), ERROR],
    ['is deleted', before, { 'Lamps/Views/Card.razor': null }, ERROR],
    ['moves to another namespace', before, card(SIZE, '@namespace Lamps.Cards'), ERROR],
    ['spells out its namespace', before, card(SIZE, '@namespace Lamps.Views'), ['fix']],
    ['loses other state', { ...RAZOR, ...card(`${SIZE} public bool IsOpen { get; set; }`) }, card(SIZE), ['fix']],
    [
      'moves a parameter to its code-behind',
      before,
      { ...card(''), ...beside('Card.razor', `public partial class Card { ${SIZE} }`) },
      ['service'],
    ],
    [
      'moves a parameter to a base',
      before,
      { ...card('', '@inherits CardBase'), ...beside('CardBase', `public class CardBase : ComponentBase { ${SIZE} }`) },
      ['service'],
    ],
    [
      'takes in its code-behind',
      { ...RAZOR, ...card(''), ...beside('Card.razor', `public partial class Card : ComponentBase { ${SIZE} }`) },
      { ...card(SIZE), 'Lamps/Views/Card.razor.cs': null },
      ['service'],
    ],
  ]);
});

describe('one break is one finding', () => {
  const WATTS = 'public int Watts { get; set; }';
  expectOutcomes([
    ["a model's property", model(WATTS), model(''), ['model', 'error model-overwritten']],
    ["a service's method", service(DIM), service(''), ['service', 'error service-overwritten']],
    [
      'a deleted service',
      service(DIM),
      { 'Lamps/Services/Lamps/LampService.cs': null },
      ['service', 'error version-removed'],
    ],
    ['with that rule off', { ...service(DIM), [CONFIG]: 'rules: { service-overwritten: off }' }, service(''), ERROR],
    [
      'a type that changes namespace, and the members that use it',
      { ...file('Shade', 'public class Shade { }'), ...client('public Shade Top;') },
      { 'Lamps/Shade.cs': 'namespace Lamps.Parts; public class Shade { }', ...client('public Parts.Shade Top;') },
      ERROR,
    ],
    [
      "a break beside a model's harmless change",
      { ...model(DIM), [CONFIG]: 'preset: gradual' },
      model(WATTS),
      ['model', 'error public-api-broken', 'warning model-overwritten'],
    ],
  ]);
});

test("a member that a package's base may supply is not checked", async () => {
  const report = await checkChange(
    { ...lamps(), ...client(DIM) },
    file('Clients/LampClient', 'public class LampClient : Dimmer { }'),
  );
  expect([report.findings, report.notChecked]).toMatchObject([[], [{ reason: expect.stringContaining('`Dim`') }]]);
});

test('a pull request answers for its own breaks, and an audit for all since the release', async () => {
  const ON = 'public void On() { }';
  const repo = MemoryRepo.released({ ...lamps(), ...client(DIM + ON) })
    .commit(client(ON))
    .write(client(''));
  expect((await check(repo)).findings.map(({ problem }) => problem)).toEqual([
    '`LampClient` is public and released, and this removes `On`, which breaks code that uses it.',
  ]);
  expect((await audit(repo)).findings).toMatchObject([{ problem: expect.stringContaining('`Dim` and `On`') }]);
});

test('a member that an earlier change moved to a base is still protected there', async () => {
  const dimmer = (members: string) => file('Dimmer', `public class Dimmer { ${members} }`);
  const repo = MemoryRepo.released({ ...lamps(), ...client(DIM) }).commit({
    ...file('Clients/LampClient', 'public class LampClient : Dimmer { }'),
    ...dimmer(`${DIM} public void On() { }`),
  });
  expect((await check(repo.write(dimmer(DIM)))).findings).toEqual([]);
  const report = await check(repo.write(dimmer('')));
  expect(report.findings).toMatchObject([
    { severity: 'error', problem: expect.stringMatching(/`LampClient`.*removes `Dim`,/) },
  ]);
});

test("an exception whose base becomes a package's exception is still an `Exception`", async () => {
  const exception = (base: string) => file('LampException', `public class LampException : ${base} { }`);
  const report = await checkChange({ ...lamps(), ...exception('Exception') }, exception('Xeption'));
  expect([report.findings, report.notChecked]).toEqual([[], []]);
});

test.each([
  ['public class Bulb<T> { }', 'changes the number of its type parameters'],
  ['public class Box { public class Bulb { } }', 'moves it into `Lamps.Box`'],
])('a type that becomes `%s` has not changed its namespace', async (after, problem) => {
  const report = await checkChange({ ...lamps(), ...file('Bulb', 'public class Bulb { }') }, file('Bulb', after));
  expect(report.findings).toMatchObject([{ severity: 'error', problem: expect.stringContaining(problem) }]);
});

describe('settings', () => {
  const options = (members: string) => file('Models/LampOptions', `public class LampOptions { ${members} }`);
  const WATTS = 'public int Watts { get; set; }';
  const OVERWRITE = ['model', 'error model-overwritten'];
  expectOutcomes([
    ['may grow', options(''), options(WATTS), ['fix']],
    ['may not lose a member', options(WATTS), options(''), OVERWRITE],
    ['may not come to require one', options(WATTS), options(WATTS.replace('int', 'required int')), OVERWRITE],
    [
      'may annotate a type',
      options('public Uri Home { get; set; }'),
      options('public Uri? Home { get; set; }'),
      ['fix'],
    ],
  ]);
});

test('types that derive from each other, which does not compile, are still compared', async () => {
  const circle = (member: string) =>
    file(
      'Circle',
      `public interface IA<T> : IB<T[]>, IC { ${member} } public interface IB<T> : IA<T[]>, IC { } public interface IC : IA<int>, IB<int> { }`,
    );
  const report = await checkChange({ ...lamps(), ...circle('void On();') }, circle(''));
  expect(report.findings).toMatchObject([
    { rule: 'public-api-broken', problem: expect.stringContaining('removes `On`') },
  ]);
});

test('in a repository of several packages, a break belongs to the package that has it', async () => {
  const packages = {
    [CONFIG]: 'packages: [{ name: Lamps, path: Lamps }, { name: Parts, path: Parts }]',
    ...lamps(PACKABLE, uses('Parts')),
  };
  const repo = MemoryRepo.released(
    { ...packages, ...client(DIM), ...PARTS, 'Parts/Parts.csproj': project('<Version>1.0.0.0</Version>') },
    'Parts-v1.0.0.0',
  );
  const { findings } = await check(repo.write({ 'Parts/Bulb.cs': 'namespace Parts; class Bulb { }' }));
  expect(findings).toMatchObject([{ rule: 'public-api-broken', package: 'Parts', severity: 'error' }]);
});

test('an edit of a body, or a new method, needs no look at the rest of the API', async () => {
  const load = vi.spyOn(ProjectApi, 'load');
  await checkChange({ ...lamps(), ...client(DIM) }, client(`${DIM.replace('=> level', '=> 1')} public void On() { }`));
  expect(load).not.toHaveBeenCalled();
  await checkChange({ ...lamps(), ...client(DIM) }, client(''));
  expect(load).toHaveBeenCalled();
});

test.each([
  [
    'without its default values',
    'public void On(int a = 1) { }',
    'public void On(int a = 1, int b = 0) { }',
    'public void On(int a) => On(a, 0);',
  ],
  ['beside the new one', DIM, DIM.replace('int level', 'int level, int time'), `[Obsolete("No.")] ${DIM}`],
  ['Keep it as released', DIM, '', `[Obsolete("No.")] ${DIM}`],
])('following the advice leaves no finding: %s', async (advice, before, after, kept) => {
  const findingsFor = async (members: string) =>
    (await checkChange({ ...lamps(), ...client(before) }, client(members))).findings;
  expect(await findingsFor(after)).toMatchObject([{ remedy: expect.stringContaining(advice) }]);
  expect(await findingsFor(`${after} ${kept}`)).toEqual([]);
});
