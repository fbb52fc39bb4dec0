import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import { onTestFinished } from 'vitest';
import { DOTNET_ENV } from './environment.js';
import { writeAssembly, type CompilerOptions, type Sources } from './roslyn.js';

/** Serves a web application on loopback until the test ends, and gives its address. */
export async function serve(files: Sources, options: CompilerOptions = {}) {
  const assembly = await writeAssembly(files, { ...options, executable: true, web: true });
  return (await start(assembly)).address;
}

/** Starts a built web application on loopback. It is stopped when the test ends, if not before. */
export async function start(assembly: string, args: string[] = []) {
  const env = { ...DOTNET_ENV, TZ: 'UTC', DOTNET_hostBuilder__reloadConfigOnChange: 'false' };
  const server = spawn('dotnet', [assembly, '--urls', 'http://127.0.0.1:0', ...args], { cwd: dirname(assembly), env });
  const closed = once(server, 'close');
  const stop = async () => {
    server.kill();
    await closed;
  };
  onTestFinished(stop);
  return new Promise<{ address: string; stop: typeof stop }>((resolve, reject) => {
    let log = '';
    for (const stream of [server.stdout, server.stderr])
      stream.on('data', (chunk) => {
        log += chunk;
        const address = /listening on: (http:\S+)\s/.exec(log)?.[1];
        if (address) resolve({ address, stop });
      });
    closed.then(() => reject(new Error(`The application ended before it listened:\n${log}`)), reject);
  });
}

/** Each route's answer to GET: its body, or its status when that is not 200. */
export async function answers(files: Sources, routes: string[], options: CompilerOptions = {}) {
  const address = await serve(files, options);
  const answered = routes.map(async (route) => {
    const response = await fetch(`${address}/${route}`);
    return [route, response.status === 200 ? await response.text() : response.status];
  });
  return Object.fromEntries(await Promise.all(answered));
}
