// Measures how `check` grows with the members of one model or request, the endpoints of one API, and the findings of one change.
// Usage: npm run bench:growth
import { withTemporaryFolder } from '../src/base/temporary-folder.js';
import { writeRepository, type Files } from './generated-repository.js';
import { CLI, runInTurns } from './measure.js';

interface Workload {
  readonly name: string;
  readonly sizes: readonly number[];
  /** The rule that the edit trips. */
  readonly rule: string;
  files(size: number, edited: boolean): Files;
}

const CHECK = [CLI, 'check', '--head', 'change', '--format', 'json'];
const LIBRARY = { 'Shop/Shop.csproj': '<Project Sdk="Microsoft.NET.Sdk" />\n' };

function times<Item>(count: number, item: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => item(index));
}

function model(name: string, members: number): [string, string] {
  const properties = times(members, (index) => `public int P${index} {get;set;}\n`).join('');
  return [`Shop/Models/${name}s/${name}.cs`, `namespace Shop.Models;\npublic class ${name} {\n${properties}}\n`];
}

function controller(name: string, actions: number): [string, string] {
  const methods = times(actions, (index) => `[HttpGet("a${index}")] public int Get${index}(int id) => id;\n`).join('');
  const header = `[ApiController, Route("api/[controller]")]\npublic class ${name}Controller : ControllerBase`;
  return [`Shop/Controllers/${name}Controller.cs`, `namespace Shop.Controllers;\n${header} {\n${methods}}\n`];
}

const WORKLOADS: readonly Workload[] = [
  {
    name: 'members',
    sizes: [2_000, 20_000],
    rule: 'model-overwritten',
    files: (size, edited) => ({ ...LIBRARY, ...Object.fromEntries([model('Item', edited ? size + 1 : size)]) }),
  },
  {
    name: 'request fields',
    sizes: [2_000, 20_000],
    rule: 'contract-broken',
    files: (size, edited) => ({
      '.github/standard-versioning.yml': 'preset: aspnet\n',
      'Shop/Shop.csproj': '<Project Sdk="Microsoft.NET.Sdk.Web" />\n',
      'Shop/Program.cs':
        'var app = WebApplication.Create(args);\napp.MapPost("items", (Shop.Models.Item item) => item);\n',
      ...Object.fromEntries([model('Item', edited ? size - 1 : size)]),
    }),
  },
  {
    name: 'endpoints',
    sizes: [1_000, 10_000],
    rule: 'route-removed',
    files: (size, edited) => ({
      'Shop/Shop.csproj': '<Project Sdk="Microsoft.NET.Sdk.Web" />\n',
      'Shop/Program.cs': 'var app = WebApplication.CreateBuilder(args).Build();\napp.MapControllers();\napp.Run();\n',
      ...Object.fromEntries(times(size / 10, (index) => controller(`Item${index}s`, edited && index === 0 ? 9 : 10))),
    }),
  },
  {
    name: 'findings',
    sizes: [500, 5_000],
    rule: 'model-overwritten',
    files: (size, edited) => ({
      ...LIBRARY,
      ...Object.fromEntries(times(size, (index) => model(`Item${index}Record`, edited ? 4 : 3))),
    }),
  },
];

for (const workload of WORKLOADS) {
  let previous: number | undefined;
  for (const size of workload.sizes) {
    await withTemporaryFolder((folder) => {
      writeRepository(folder, [
        { branch: 'main', files: workload.files(size, false), tag: 'v1.0.0.0' },
        { branch: 'change', files: workload.files(size, true) },
      ]);
      const [run] = runInTurns([CHECK], folder, 3);
      if (!run?.stdout.includes(workload.rule)) throw new Error(`The check missed ${workload.rule}.`);
      const { time, memory } = run;
      const growth = previous ? `, ${(time / previous).toFixed(1)}x` : '';
      console.log(`${size} ${workload.name}: ${time.toFixed(0)} ms${growth}; ${memory.toFixed(0)} MiB`);
      previous = time;
    });
  }
}
