import { existsSync, mkdirSync, mkdtempSync, renameSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { expect } from 'vitest';
import type { ManualStep } from '../../../src/fix/result.js';
import { edit, fix, runIn } from '../../fix/support.js';
import { Repo, temporaryFolder } from '../../support/repo.js';
import { dotnet, DOTNET_ENV, dotnetWith } from '../support/environment.js';
import type { Packages } from '../support/packages.js';
import { output } from '../support/roslyn.js';
import { sourcesIn } from '../support/sources.js';
import { start } from '../support/web.js';

const EF_VERSION = '10.0.15';
const SQLITE = { 'Microsoft.EntityFrameworkCore.Sqlite': EF_VERSION };
const TESTING = {
  'Microsoft.NET.Test.Sdk': '17.14.1',
  xunit: '2.9.3',
  'xunit.runner.visualstudio': '3.1.5',
  Moq: '4.20.72',
};

const SHARED_PROPERTIES = `<Project>
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <NuGetAudit>false</NuGetAudit>
    <RunAnalyzers>false</RunAnalyzers>
    <UseSharedCompilation>false</UseSharedCompilation>
    <UseAppHost>false</UseAppHost>
    <StaticWebAssetsEnabled>false</StaticWebAssetsEnabled>
    <SatelliteResourceLanguages>en</SatelliteResourceLanguages>
    <OutputPath>bin</OutputPath>
    <AppendTargetFrameworkToOutputPath>false</AppendTargetFrameworkToOutputPath>
  </PropertyGroup>
</Project>
`;

function project(sdk: string, packages: Packages, more = '') {
  const references = Object.entries(packages).map(
    ([name, version]) => `<PackageReference Include="${name}" Version="${version}" />`,
  );
  return `<Project Sdk="${sdk}">\n  <ItemGroup>\n    ${[...references, more].join('\n    ')}\n  </ItemGroup>\n</Project>\n`;
}

/** The folder that holds `dotnet-ef`. It is installed once, from the machine's own NuGet sources. */
function efTool() {
  const cache = resolve('node_modules/.cache');
  const folder = join(cache, `dotnet-ef-${EF_VERSION}`);
  if (existsSync(folder)) return folder;
  mkdirSync(cache, { recursive: true });
  const scratch = mkdtempSync(join(cache, 'installing-'));
  dotnet('tool', 'install', 'dotnet-ef', '--version', EF_VERSION, '--tool-path', scratch);
  renameSync(scratch, folder);
  return folder;
}

/** A web application of ./applications in a git repository, with a SQLite database. The SDK's own commands build it. */
export class Application {
  readonly repo = new Repo();
  private readonly database = `Data Source=${join(temporaryFolder(), 'rows.db')}`;

  constructor(
    private readonly name: string,
    private readonly context: string,
    packages: Packages = {},
  ) {
    const design = { 'Microsoft.EntityFrameworkCore.Design': EF_VERSION };
    this.repo.write({
      '.gitignore': 'bin/\nobj/\n',
      'Directory.Build.props': SHARED_PROPERTIES,
      [`${name}/${name}.csproj`]: project('Microsoft.NET.Sdk.Web', { ...SQLITE, ...design, ...packages }),
      [`${name}.Tests/${name}.Tests.csproj`]: project(
        'Microsoft.NET.Sdk',
        TESTING,
        `<ProjectReference Include="../${name}/${name}.csproj" />`,
      ),
      ...sourcesIn(new URL(`applications/${name.toLowerCase()}.cs`, import.meta.url)),
    });
  }

  /** Generates the first migration, tags the commit, and builds it. */
  release() {
    this.run(`dotnet restore ${this.name}.Tests`);
    this.addMigration('Initial');
    this.repo.commit({}, 'Release').git('tag', 'v1.0.0.0');
    this.repo.git('checkout', '--quiet', '-b', 'pr');
    this.run(`dotnet build ${this.name} --no-restore`);
    return this;
  }

  addMigration(name: string) {
    this.run(`dotnet ef migrations add ${name} --project ${this.name} --context ${this.context}`);
    return this;
  }

  edit(path: string, from: string, to: string) {
    edit(this.repo, path, from, to);
    return this;
  }

  /** Runs `fix`, and then the commands that it leaves. Nothing else may be left that keeps the change from running. */
  async repair() {
    const { stdout, stderr } = await fix(this.repo, '--format', 'json');
    expect(stderr).toBe('');
    const result = JSON.parse(stdout);
    const steps: ManualStep[] = result.left;
    const isCommand = ({ snippet }: ManualStep) => snippet?.startsWith('dotnet ');
    expect(steps.filter((step) => step.blocks && !isCommand(step))).toEqual([]);
    expect(result.findings.filter(({ severity }: { severity: string }) => severity === 'error')).toEqual([]);
    for (const { snippet } of steps.filter(isCommand)) this.run(snippet!);
    return result;
  }

  /** Deprecates a version, releases that, and retires it after the sunset. */
  async retire(version: string) {
    const command = async (...args: string[]) => {
      const { status, stdout, stderr } = await runIn(this.repo, [...args, '--base', 'HEAD']);
      expect(status, stdout + stderr).toBe(0);
    };
    this.repo.commit({}).git('tag', 'v2.0.0.0');
    await command('deprecate', version, '--link', 'https://example.com/move', '--today', '2026-06-01');
    this.repo.commit({}).git('tag', 'v2.1.0.0');
    await command('retire', version, '--today', '2027-06-01');
  }

  /** Builds both projects, and gives the names of the tests, which must all pass. */
  test() {
    const log = this.run(`dotnet test ${this.name}.Tests --no-restore --logger console;verbosity=normal`);
    return [...log.matchAll(/^\s*Passed \S*\.(\w+\.\w+) /gm)].map(([, name]) => name).sort();
  }

  /** Serves the last build, which first applies its migrations. */
  async serve() {
    const assembly = join(this.repo.folder, this.name, 'bin', `${this.name}.dll`);
    const { address, stop } = await start(assembly, [
      '--Database',
      this.database,
      '--Logging:LogLevel:Microsoft.EntityFrameworkCore',
      'Warning',
    ]);
    /** A request with a body is a POST. The answer's text has no address, since the port differs from run to run. */
    const ask = async (route: string, body?: object) => {
      const post = { method: 'POST', body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
      const response = await fetch(`${address}/${route}`, body && post);
      return { status: response.status, text: (await response.text()).replaceAll(address, '') };
    };
    const rows = async (route: string) => {
      const { status, text } = await ask(route);
      expect(status, `${route}: ${text}`).toBe(200);
      return JSON.parse(text);
    };
    return { ask, rows, stop };
  }

  async runSql(sql: string) {
    const program = `using var connection = new Microsoft.Data.Sqlite.SqliteConnection(${JSON.stringify(this.database)});
connection.Open();
new Microsoft.Data.Sqlite.SqliteCommand(${JSON.stringify(sql)}, connection).ExecuteNonQuery();`;
    await output({ 'Program.cs': program }, { packages: SQLITE });
  }

  /** A `dotnet` command with no quoted argument, from the repository's root. */
  private run(command: string) {
    const env = {
      ...DOTNET_ENV,
      Database: this.database,
      DOTNET_CLI_UI_LANGUAGE: 'en',
      PATH: efTool() + delimiter + process.env.PATH,
    };
    return dotnetWith({ cwd: this.repo.folder, env }, command.split(' ').slice(1));
  }
}
