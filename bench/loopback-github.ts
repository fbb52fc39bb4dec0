import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';

export const REPOSITORY = 'bench/repository';

const BOT = { login: 'github-actions[bot]' };
const UPLOAD_PACK = ['-c', 'uploadpack.allowFilter=true', '-c', 'uploadpack.allowAnySHA1InWant=true', 'upload-pack'];

/**
 * As much of GitHub as the review of one open pull request needs: git over HTTP, and an API that takes every write.
 * It remembers no answer, so each run costs it the same work.
 */
export class LoopbackGitHub {
  /** The requests since `open`, and the bytes that git sent for them. */
  traffic = { fetches: 0, calls: 0, bytes: 0 };
  private pull: object = {};
  private comments: object[] = [];
  private readonly server = createServer((request, response) => void this.serve(request, response));

  private constructor(private readonly bareRepository: string) {}

  static async start(bareRepository: string): Promise<LoopbackGitHub> {
    const github = new LoopbackGitHub(bareRepository);
    await once(github.server.listen(0, '127.0.0.1'), 'listening');
    return github;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  /** Makes this the pull request, with no comment yet. */
  open(pull: object): void {
    this.pull = pull;
    this.comments = [];
    this.traffic = { fetches: 0, calls: 0, bytes: 0 };
  }

  close(): void {
    this.server.close();
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const raw = await buffer(request);
    const body = request.headers['content-encoding'] === 'gzip' ? gunzipSync(raw) : raw;
    const path = request.url?.split('?')[0] ?? '';
    if (path.includes('.git/')) return this.serveGit(request, body, response);
    this.traffic.calls++;
    const answer = this.answer(`${request.method} ${path.replace(`/repos/${REPOSITORY}`, '')}`, body.toString());
    response.writeHead(answer ? 200 : 404, { 'content-type': 'application/json' }).end(JSON.stringify(answer ?? {}));
  }

  private serveGit(request: IncomingMessage, body: Buffer, response: ServerResponse): void {
    const isFirst = request.method === 'GET';
    if (isFirst) this.traffic.fetches++;
    const args = [...UPLOAD_PACK, '--stateless-rpc', ...(isFirst ? ['--advertise-refs'] : []), this.bareRepository];
    const child = spawn('git', args, {
      env: { PATH: process.env.PATH, GIT_PROTOCOL: 'version=2' },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    child.stdin.on('error', () => undefined).end(body);
    response.writeHead(200, {
      'content-type': `application/x-git-upload-pack-${isFirst ? 'advertisement' : 'result'}`,
    });
    child.stdout.on('data', (chunk: Buffer) => (this.traffic.bytes += chunk.length)).pipe(response);
  }

  private answer(operation: string, body: string): object | undefined {
    switch (operation) {
      case 'GET /pulls/1':
        return this.pull;
      case 'GET /pulls/1/comments':
        return [];
      case 'GET /issues/1/comments':
        return this.comments;
      case 'POST /issues/1/comments':
        this.comments.push({ ...(JSON.parse(body) as object), id: 1, user: BOT });
        return this.comments.at(-1);
      case 'POST /pulls/1/reviews':
      case 'POST /check-runs':
      case 'PATCH /check-runs/1':
        return { id: 1, user: BOT };
      case 'POST /graphql': {
        // No earlier commit has a pull request here, so its message gives its title.
        const commits = (body.match(/\w+(?=: object\()/g) ?? []).map((alias): [string, null] => [alias, null]);
        return { data: { viewer: BOT, repository: Object.fromEntries(commits) } };
      }
      default:
        return undefined;
    }
  }
}
