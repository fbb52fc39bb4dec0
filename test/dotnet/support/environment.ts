import { spawnSync } from 'node:child_process';

/** For every `dotnet` that the tests start: it sends nothing, installs nothing and leaves no process behind. */
export const DOTNET_ENV = {
  ...process.env,
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: 'true',
  DOTNET_CLI_USE_MSBUILD_SERVER: '0',
  DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
  DOTNET_ADD_GLOBAL_TOOLS_TO_PATH: 'false',
  DOTNET_EnableDiagnostics: '0',
  DOTNET_NOLOGO: '1',
  MSBUILDDISABLENODEREUSE: '1',
};

/** What the command prints. It throws when the command fails. */
export function dotnet(...args: string[]) {
  return dotnetWith({ env: DOTNET_ENV }, args);
}

export function dotnetWith(options: { cwd?: string; env: NodeJS.ProcessEnv }, args: string[]) {
  const { status, stdout, stderr, error } = spawnSync('dotnet', args, { ...options, encoding: 'utf8' });
  if (error) throw new Error('These tests need the .NET SDK, and `dotnet` did not start.', { cause: error });
  if (status !== 0) throw new Error(`dotnet ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}
