import { execFile } from 'node:child_process';
import type { IncomingMessage } from 'node:http';
import { cached } from '../../../src/base/collections.js';
import { CLEAN_ENV, type HostedRepo } from './hosted-repo.js';
import type { Reply } from './state.js';

export interface GitAbilities {
  readonly version2: boolean;
  readonly filter: boolean;
  readonly anyObject: boolean;
}

/** Version 0 of the protocol opens with this line. */
const SERVICE_LINE = '001e# service=git-upload-pack\n0000';

/** In version 2 the first answer lists only what the server can do, so it serves every repository. */
const capabilities = new Map<string, Promise<Buffer>>();

/** Git's smart HTTP, answered by `git upload-pack`. It starts git once for each question about the same refs. */
export class GitBackend {
  private readonly answers = new Map<string, Promise<Buffer>>();

  async answer(repo: HostedRepo, can: GitAbilities, request: IncomingMessage, body: string): Promise<Reply> {
    const hello = request.method === 'GET';
    const protocol = can.version2 ? String(request.headers['git-protocol'] ?? '') : '';
    const args = [
      ...['-c', `uploadpack.allowFilter=${can.filter}`, '-c', `uploadpack.allowAnySHA1InWant=${can.anyObject}`],
      ...[
        '-c',
        'pack.threads=1',
        'upload-pack',
        '--stateless-rpc',
        ...(hello ? ['--advertise-refs'] : []),
        repo.folder,
      ],
    ];
    // In version 2, only `ls-refs` is about refs.
    const aboutRefs = !protocol || body.includes('command=ls-refs');
    const question = JSON.stringify([args, protocol, body, aboutRefs && repo.refs('refs')]);
    const ask = () => outputOf(args, protocol, body);
    const output = await (hello && protocol
      ? cached(capabilities, JSON.stringify([can, repo.format]), ask)
      : cached(this.answers, question, ask));
    return {
      status: 200,
      headers: { 'content-type': `application/x-git-upload-pack-${hello ? 'advertisement' : 'result'}` },
      body: hello && !protocol ? Buffer.concat([Buffer.from(SERVICE_LINE), output]) : output,
    };
  }
}

function outputOf(args: string[], protocol: string, input: string): Promise<Buffer> {
  return new Promise((resolve) => {
    const options = { env: { ...CLEAN_ENV, GIT_PROTOCOL: protocol }, encoding: 'buffer', maxBuffer: 1 << 28 } as const;
    const child = execFile('git', args, options, (_, output) => resolve(output));
    child.stdin!.on('error', () => undefined).end(input);
  });
}
