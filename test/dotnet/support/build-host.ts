// The global set-up of these tests. It builds ../host, once for each version of its source and of the SDK.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { TestProject } from 'vitest/node';
import { dotnet } from './environment.js';

declare module 'vitest' {
  interface ProvidedContext {
    hostAssembly: string;
  }
}

const SOURCE = resolve('test/dotnet/host');

export default function buildHost(project: TestProject) {
  const hash = createHash('sha256').update(dotnet('--version'));
  const files = readdirSync(SOURCE).filter((name) => /\.cs(?:proj)?$/.test(name));
  for (const name of files.sort()) hash.update(readFileSync(join(SOURCE, name)));

  const folder = resolve('node_modules/.cache/dotnet-host', hash.digest('hex').slice(0, 16));
  const finished = join(folder, 'finished');
  if (!existsSync(finished)) {
    // With a folder as its only source, the restore asks no server.
    const options = ['--configuration', 'Release', '--disable-build-servers', '--source', SOURCE];
    dotnet('build', SOURCE, ...options, '--artifacts-path', folder);
    writeFileSync(finished, '');
  }
  project.provide('hostAssembly', join(folder, 'bin/Host/release/Host.dll'));
}
