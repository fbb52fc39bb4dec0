import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { dotnet } from './environment.js';

/** NuGet packages: each one's exact version, by its name. */
export type Packages = Readonly<Record<string, string>>;

const CACHE = resolve('node_modules/.cache/dotnet-packages');

let sdkVersion: string | undefined;

/** It has the assembly name of ../host/Compiler.cs, so a sample can take its place among its dependencies. */
function emptyApplication(packages: Packages) {
  const references = Object.entries(packages)
    .sort()
    .map(([name, version]) => `<PackageReference Include="${name}" Version="[${version}]" />`);
  return `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <AssemblyName>Sample</AssemblyName>
    <OutputType>Exe</OutputType>
    <TargetFramework>net$(BundledNETCoreAppTargetFrameworkVersion)</TargetFramework>
    <UseCurrentRuntimeIdentifier>true</UseCurrentRuntimeIdentifier>
    <SelfContained>false</SelfContained>
    <UseAppHost>false</UseAppHost>
    <NuGetAudit>false</NuGetAudit>
    <DebugType>none</DebugType>
    <RunAnalyzers>false</RunAnalyzers>
    <InvariantGlobalization>true</InvariantGlobalization>
    <SatelliteResourceLanguages>en</SatelliteResourceLanguages>
  </PropertyGroup>
  <ItemGroup>
    <FrameworkReference Include="Microsoft.AspNetCore.App" />
    ${references.join('\n    ')}
  </ItemGroup>
</Project>
`;
}

/**
 * A folder with the packages' assemblies and native libraries, and the files that tell `dotnet` of them. They are
 * restored once, from the machine's own NuGet sources. A package that cannot be restored fails the test.
 */
export function restore(packages: Packages) {
  const project = emptyApplication(packages);
  const hash = createHash('sha256').update((sdkVersion ??= dotnet('--version')) + project);
  const folder = join(CACHE, hash.digest('hex').slice(0, 16));
  if (existsSync(folder)) return folder;

  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(join(CACHE, 'restoring-'));
  try {
    writeFileSync(join(scratch, 'Sample.csproj'), project);
    writeFileSync(join(scratch, 'Program.cs'), 'return;');
    dotnet('build', scratch, '--disable-build-servers', '--output', join(scratch, 'out'));
    rmSync(join(scratch, 'out/Sample.dll'));
    renameSync(join(scratch, 'out'), folder);
  } catch (error) {
    // Another test file may have restored the same packages meanwhile.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return folder;
}
