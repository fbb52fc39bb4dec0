import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { temporaryFolder } from '../support/repo.js';

type Sources = Record<string, string>;

const sdk = /^\d+/.exec(spawnSync('dotnet', ['--version'], { encoding: 'utf8' }).stdout ?? '')?.[0];

/** The .NET SDK, which samples in current C# and ASP.NET Core need. */
export const hasDotnet = process.env.REQUIRE_DOTNET === '1' || Number(sdk) >= 8;
/** That, or Mono, which is enough for C# 7. */
export const hasCompiler = hasDotnet || process.env.REQUIRE_MCS === '1' || spawnSync('mcs', ['--version']).status === 0;

function execute(folder: string, command: string, args: string[]) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd: folder, encoding: 'utf8' });
  expect(error, `${command} is missing`).toBeUndefined();
  expect(status, stdout + stderr).toBe(0);
  return stdout.replaceAll('\r\n', '\n').trim();
}

/** Builds all the C# as one assembly, and gives the command that runs it. */
export function compile(files: Sources, isProgram = false) {
  const folder = temporaryFolder();
  const sources = Object.keys(files).filter((path) => path.endsWith('.cs'));
  for (const path of sources) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), files[path]!);
  }
  if (!hasDotnet) {
    execute(folder, 'mcs', [
      `-target:${isProgram ? 'exe' : 'library'}`,
      '-langversion:7.2',
      '-out:Sample.exe',
      ...sources,
    ]);
    return { folder, command: 'mono', args: ['Sample.exe'] };
  }
  const properties = `<TargetFramework>net${sdk}.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><OutputType>${isProgram ? 'Exe' : 'Library'}</OutputType>`;
  writeFileSync(
    join(folder, 'Sample.csproj'),
    `<Project Sdk="Microsoft.NET.Sdk.Web"><PropertyGroup>${properties}</PropertyGroup></Project>`,
  );
  execute(folder, 'dotnet', ['build', '--nologo', '--output', 'bin/out']);
  return { folder, command: 'dotnet', args: ['bin/out/Sample.dll'] };
}

/** What the program prints. */
export function output(files: Sources) {
  const { folder, command, args } = compile(files, true);
  return execute(folder, command, args);
}

/** Starts a web application, and gives each route's answer: its body, or its status when that is not 200. */
export async function answers(files: Sources, routes: string[]) {
  const { folder, command, args } = compile(files, true);
  const server = spawn(command, [...args, '--urls', 'http://127.0.0.1:0'], { cwd: folder });
  const exit = once(server, 'exit');
  onTestFinished(async () => void (server.kill(), await exit));
  const address = await new Promise<string>((resolve, reject) => {
    let log = '';
    for (const stream of [server.stdout, server.stderr])
      stream.on('data', (chunk) => {
        const found = /listening on: (http:\S+)\s/.exec((log += chunk));
        if (found) resolve(found[1]!);
      });
    void exit.then(() => reject(new Error(log)));
  });
  const answered = routes.map(async (route) => {
    const response = await fetch(`${address}/${route}`);
    return [route, response.status === 200 ? await response.text() : response.status];
  });
  return Object.fromEntries(await Promise.all(answered));
}
