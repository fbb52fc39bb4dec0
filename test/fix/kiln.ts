import { project } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { edit } from './support.js';

export const POT = 'Kiln/Models/Pots/Pot.cs';
export const POT_SERVICE = 'Kiln/Services/Pots/PotService.cs';
export const PROGRAM = 'Kiln/Program.cs';
export const WEB = project('<ImplicitUsings>enable</ImplicitUsings>').replace('NET.Sdk', 'NET.Sdk.Web');
export const CONSOLE = project('<OutputType>Exe</OutputType>');
export const USINGS = 'using Kiln.Models.Pots;\nusing Kiln.Services.Pots;\n';

/** A file with a file-scoped namespace that follows its folder. */
export function modern(path: string, code: string, usings = USINGS) {
  return { [path]: `${usings}\nnamespace ${path.split('/').slice(0, -1).join('.')};\n\n${code}\n` };
}

/** A top-level program that builds `app` and runs it. */
export function host(services: string, endpoints = 'app.MapControllers();', usings = '') {
  const lines = [
    'var builder = WebApplication.CreateBuilder(args);',
    services,
    'var app = builder.Build();',
    endpoints,
  ];
  return { [PROGRAM]: `${USINGS}${usings}\n${lines.join('\n')}\napp.Run();\n` };
}

export const REGISTER = 'builder.Services.AddScoped<IPotService, PotService>();';

/** A released web application in current C#, whose pots have size 111. */
export function kiln(more: Record<string, string> = {}) {
  return MemoryRepo.released({
    'Kiln/Kiln.csproj': WEB,
    ...modern(POT, 'public class Pot\n{\n    public int Size { get; set; }\n}', ''),
    ...modern(
      'Kiln/Services/Pots/IPotService.cs',
      'public interface IPotService\n{\n    Pot RetrievePot();\n}',
      'using Kiln.Models.Pots;\n',
    ),
    ...modern(
      POT_SERVICE,
      'public class PotService : IPotService\n{\n    public Pot RetrievePot() => new() { Size = 111 };\n}',
      'using Kiln.Models.Pots;\n',
    ),
    ...host(REGISTER, 'app.MapGet("api/pots", (IPotService pots) => pots.RetrievePot());'),
    ...more,
  });
}

/** A change of behaviour. */
export function resize(repo: MemoryRepo) {
  return edit(repo, POT_SERVICE, '111', '222');
}

/** A change of the model, which the service fills. */
export function addHue(repo: MemoryRepo) {
  edit(repo, POT, '{ get; set; }', '{ get; set; }\n    public string Hue { get; set; }');
  return edit(repo, POT_SERVICE, 'Size = 111', 'Size = 111, Hue = "teal"');
}

/** The lines of a file that another text lacks. */
export function newLines(before: string, after: string) {
  const known = new Set(before.split('\n'));
  return after
    .split('\n')
    .filter((line) => !known.has(line) && line.trim() && !line.startsWith('using '))
    .map((line) => line.trim());
}
