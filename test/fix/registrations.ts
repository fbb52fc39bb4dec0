import { modern, USINGS } from './kiln.js';

export const SETUP = 'Kiln/Setup.cs';
const DI = `${USINGS}using Microsoft.Extensions.DependencyInjection.Extensions;\n`;

/** Each way to register a service: a member of `Setup`, and text that `fix` must write for it. */
export const STYLES = [
  [
    'void A() { s.TryAddSingleton<IPotService, PotService>(); }',
    'PotService>(); s.TryAddSingleton<IPotServiceV1, PotServiceV1>(); }',
  ],
  [
    'void B() { s.AddScoped(typeof(IPotService), typeof(PotService)); }',
    's.AddScoped(typeof(IPotServiceV1), typeof(PotServiceV1));',
  ],
  [
    'void C() { s.AddKeyedScoped<IPotService, PotService>("a"); }',
    's.AddKeyedScoped<IPotServiceV1, PotServiceV1>("a");',
  ],
  [
    'void D() { s.AddScoped<IPotService>(p => { return new PotService(); }); }',
    's.AddScoped<IPotServiceV1>(p => { return new PotServiceV1(); });',
  ],
  ['void E() { s.AddSingleton(new PotService()); }', 's.AddSingleton(new PotServiceV1());'],
  [
    'void F() { var pots = new PotService(); s.AddSingleton<IPotService>(pots); }',
    'var potsV0_1 = new PotServiceV1();',
  ],
  [
    'void G() { s.Add(ServiceDescriptor.Scoped<IPotService, PotService>()); }',
    's.Add(ServiceDescriptor.Scoped<IPotServiceV1, PotServiceV1>());',
  ],
  [
    'void H() { s.AddHttpClient<IPotService, PotService>().SetHandlerLifetime(default); }',
    's.AddHttpClient<IPotServiceV1, PotServiceV1>().SetHandlerLifetime(default);',
  ],
  [
    'object I() => s\n    .AddScoped<PotService>()\n    .AddLogging();',
    '.AddScoped<PotService>()\n    .AddScoped<PotServiceV1>()\n    .AddLogging();',
  ],
  [
    'void J() =>\n    s.TryAddScoped<PotService>();',
    'void J()\n{\n    s.TryAddScoped<PotService>();\n    s.TryAddScoped<PotServiceV1>();\n}',
  ],
  [
    'void K(bool on)\n{\n    if (on)\n        s.TryAddTransient<PotService>();\n}',
    'if (on)\n    {\n        s.TryAddTransient<PotService>();\n        s.TryAddTransient<PotServiceV1>();\n    }',
  ],
  [
    'void L(IHostBuilder b) { b.ConfigureServices(x => x.TryAddSingleton<PotService>()); }',
    'x => { x.TryAddSingleton<PotService>(); x.TryAddSingleton<PotServiceV1>(); })',
  ],
  [
    'void M() { s.AddScoped<IPotService>(Create); }\nstatic IPotService Create(IServiceProvider p) => new PotService();',
    'static IPotServiceV1 CreateV1(IServiceProvider p) => new PotServiceV1();',
  ],
  [
    'object N() { return s.AddHttpClient<PotService>(); }',
    '{ s.AddHttpClient<PotServiceV1>(); return s.AddHttpClient<PotService>(); }',
  ],
];

export const setup = (members: string[]) =>
  modern(SETUP, `public class Setup(IServiceCollection s)\n{\n${members.join('\n')}\n}`, DI);
