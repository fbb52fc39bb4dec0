import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { inject } from 'vitest';
import { DOTNET_ENV } from './environment.js';

interface Waiting {
  resolve(result: any): void;
  reject(error: Error): void;
}

/** The process of ../host. It answers requests in the order in which they are sent. */
class Host {
  private readonly process = spawn('dotnet', [inject('hostAssembly')], {
    env: DOTNET_ENV,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  private readonly waiting: Waiting[] = [];
  private readonly closed = once(this.process, 'close');

  constructor() {
    createInterface(this.process.stdout).on('line', (line) => {
      const { result, failure } = JSON.parse(line);
      const { resolve, reject } = this.waiting.shift()!;
      if (failure) reject(new Error(failure));
      else resolve(result);
    });
    // A write fails only when the process has ended, which the next handler reports.
    this.process.stdin.on('error', () => undefined);
    this.process.on('close', (code, signal) => {
      if (running === this) running = undefined;
      for (const { reject } of this.waiting.splice(0)) reject(new Error(`The C# host ended with ${signal ?? code}.`));
    });
  }

  ask<Result>(command: string, args: object) {
    return new Promise<Result>((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      this.process.stdin.write(`${JSON.stringify({ command, arguments: args })}\n`);
    });
  }

  async stop() {
    this.process.kill();
    await this.closed;
  }
}

let running: Host | undefined;

/** Sends one of the commands of ../host/Program.cs. The first command of a test file starts the host. */
export function askHost<Result>(command: string, args: object) {
  return (running ??= new Host()).ask<Result>(command, args);
}

export async function stopHost() {
  await running?.stop();
}
