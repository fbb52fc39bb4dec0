import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { UserError } from '../base/errors.js';
import { printable } from '../base/wording.js';

export type GitProcess = ChildProcessByStdio<Writable | null, Readable, Readable>;

export interface GitResult {
  readonly status: number | null;
  readonly stdout: Buffer;
  readonly stderr: string;
}

export interface GitOptions {
  readonly input?: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly timeoutMs?: number;
  /** Git is stopped once it has written more than this. */
  readonly maxBytes?: number;
}

// A hook inherits these for the repository that started it; they would override the folder that we were given.
const INHERITED_LOCATION = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_INDEX_FILE', 'GIT_COMMON_DIR', 'GIT_PREFIX'];
const PATHSPEC_MODES = ['GIT_LITERAL_PATHSPECS', 'GIT_GLOB_PATHSPECS', 'GIT_NOGLOB_PATHSPECS', 'GIT_ICASE_PATHSPECS'];

/** Runs git in one folder, never through a shell. */
export class Git {
  private readonly env: NodeJS.ProcessEnv;

  constructor(
    readonly folder: string,
    env: NodeJS.ProcessEnv = process.env,
  ) {
    this.env = { ...env, LC_ALL: 'C', GIT_OPTIONAL_LOCKS: '0', GIT_TERMINAL_PROMPT: '0', GIT_NO_REPLACE_OBJECTS: '1' };
    for (const name of [...INHERITED_LOCATION, ...PATHSPEC_MODES]) delete this.env[name];
  }

  /** Each pipe costs time to set up, so git gets one for its input only when `input` is given, even if empty. */
  start(args: readonly string[], { env, input, timeoutMs }: GitOptions = {}): GitProcess {
    const child = spawn('git', ['-C', resolve(this.folder), ...args], {
      env: env ? { ...this.env, ...env } : this.env,
      // Windows looks for a program in the current folder first, and that may be the repository under review.
      cwd: process.platform === 'win32' ? dirname(process.execPath) : undefined,
      windowsHide: true,
      timeout: timeoutMs,
      stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
    }) as GitProcess;
    // Git may exit before it has read its input; its status tells why.
    child.stdin?.on('error', () => undefined);
    return child;
  }

  /** Runs a command whose exit status is an answer. */
  attempt(args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
    return new Promise((resolve, reject) => {
      const child = this.start(args, options);
      const stdout: Buffer[] = [];
      let stderr = '';
      let size = 0;
      child.stdout.on('data', (chunk: Buffer) => {
        stdout.push(chunk);
        size += chunk.length;
        if (size > (options.maxBytes ?? Infinity)) child.kill();
      });
      child.stderr.on('data', (chunk: Buffer) => (stderr += chunk.toString()));
      child.on('error', (error) => reject(startFailure(error)));
      child.on('close', (status) => resolve({ status, stdout: Buffer.concat(stdout), stderr }));
      child.stdin?.end(options.input);
    });
  }

  async run(args: readonly string[], options: GitOptions = {}): Promise<string> {
    const result = await this.attempt(args, options);
    if (result.status !== 0) throw commandFailure(args, result.stderr);
    return result.stdout.toString();
  }
}

export function startFailure(error: NodeJS.ErrnoException): UserError {
  return error.code === 'ENOENT'
    ? new UserError('git was not found.', 'Install git and put it on the PATH.')
    : new UserError(`git could not be started: ${error.message}.`, 'Check the git installation.');
}

export function commandFailure(args: readonly string[], stderr: string): UserError {
  const cause = printable(stderr.trim().split('\n')[0] ?? '') || 'it gave no reason';
  return new UserError(`git ${args[0]} failed: ${cause}.`, 'Run "git fsck" in the repository, or clone it again.');
}
