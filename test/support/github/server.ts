import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { GitBackend, type GitAbilities } from './git-backend.js';
import { answerGraphql } from './graphql.js';
import { matchOperation } from './openapi.js';
import { answerRest } from './rest/index.js';
import { allows } from './rest/replies.js';
import type { Reply, State } from './state.js';

export const TOKEN = 'ghs_notARealTokenJustForTheTests';

export interface SeenRequest {
  /** An operation id such as `pulls/get`; else `graphql`, `git/hello` (once for each fetch) or `git/upload-pack`. */
  readonly operation: string;
  readonly method: string;
  readonly params: any;
  readonly body: any;
}

/**
 * - a `Reply` is given instead of the real one, and nothing takes effect;
 * - `lost` and `502-after` let the request take effect, then drop the connection or blame a gateway;
 * - `cut` sends half of the real reply; `hang` never answers.
 */
export type Fault = Reply | 'lost' | '502-after' | 'cut' | 'hang';
export type Interceptor = (request: SeenRequest, index: number) => Fault | void | Promise<Fault | void>;

export function isWrite({ method, operation }: SeenRequest): boolean {
  return method !== 'GET' && operation !== 'graphql' && operation !== 'git/upload-pack';
}

export const NO_FAULTS: Interceptor = () => undefined;
export const BAD_GATEWAY: Reply = { status: 502, body: { message: 'Bad Gateway' } };

/** Git and the API on one loopback port, laid out as on GitHub Enterprise Server and, without the prefix, github.com. */
export class Server {
  readonly requests: SeenRequest[] = [];
  /** Requests that GitHub's descriptions do not allow. A test that leaves any here fails. */
  readonly violations: string[] = [];
  /** GitHub has them all. */
  gitAbilities: GitAbilities = { version2: true, filter: true, anyObject: true };
  intercept: Interceptor = NO_FAULTS;
  /** This many fetches of a commit that was made through the API reach a replica that does not have it yet. */
  laggingFetches = 0;
  /** Whether `intercept` is sure to let the request with this index pass, for a test that knows. */
  spares: (index: number) => boolean = () => false;
  readonly handle = (request: IncomingMessage, response: ServerResponse) => {
    this.serve(request, response).catch((error) => {
      this.violations.push(`the fake failed: ${error.stack}`);
      response.destroy();
    });
  };
  private readonly http = createServer(this.handle);

  private readonly backend = new GitBackend();

  constructor(private readonly state: State) {}

  get port(): number {
    return (this.http.address() as AddressInfo).port;
  }

  /** Whether that many more requests will get their real answers. */
  leavesAlone(count: number): boolean {
    const coming = Array.from({ length: count }, (_, offset) => this.requests.length + offset);
    return this.laggingFetches === 0 && (this.intercept === NO_FAULTS || coming.every(this.spares));
  }

  listen(): Promise<void> {
    return new Promise((resolve) => this.http.listen(0, '127.0.0.1', resolve));
  }

  close() {
    this.http.closeAllConnections();
    this.http.close();
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    const url = new URL(request.url!, 'http://127.0.0.1');
    const raw = await buffer(request);
    const { answer, ...seen } = url.pathname.includes('.git/')
      ? this.git(request, url, raw)
      : this.api(request, url, raw);
    const fault = await this.intercept(seen, this.requests.push(seen) - 1);
    if (fault === 'hang') return;
    const real = typeof fault === 'object' ? fault : await answer();
    if (fault === 'lost') return void response.destroy();

    const { status, headers, body } = fault === '502-after' ? BAD_GATEWAY : real;
    const bytes = Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body) ?? '');
    const type = Buffer.isBuffer(body) ? {} : { 'content-type': 'application/json; charset=utf-8' };
    response.writeHead(status, { ...type, 'content-length': bytes.length, ...headers });
    if (fault === 'cut') response.write(bytes.subarray(0, bytes.length >> 1), () => response.destroy());
    else response.end(bytes);
  }

  private git(request: IncomingMessage, url: URL, raw: Buffer) {
    const body = (request.headers['content-encoding'] === 'gzip' ? gunzipSync(raw) : raw).toString();
    const credential = `Basic ${Buffer.from(`x-access-token:${TOKEN}`).toString('base64')}`;
    const answer = async (): Promise<Reply> => {
      if (request.headersDistinct.authorization?.join() !== credential) {
        return { status: 401, headers: { 'www-authenticate': 'Basic realm="GitHub"' } };
      }
      const unknown = this.laggingFetches > 0 && this.state.commits.find((id) => body.includes(`want ${id}`));
      if (unknown) {
        this.laggingFetches--;
        const line = `ERR upload-pack: not our ref ${unknown}`;
        const headers = { 'content-type': 'application/x-git-upload-pack-result' };
        return { status: 200, headers, body: Buffer.from((line.length + 4).toString(16).padStart(4, '0') + line) };
      }
      return allows(this.state, 'contents', 'read')
        ? this.backend.answer(this.state.repo, this.gitAbilities, request, body)
        : { status: 404 };
    };
    const operation = url.pathname.endsWith('/info/refs') ? 'git/hello' : 'git/upload-pack';
    return { operation, method: request.method!, params: {}, body, answer };
  }

  private api(request: IncomingMessage, url: URL, raw: Buffer) {
    const method = request.method!;
    const body = raw.length > 0 ? JSON.parse(raw.toString()) : undefined;
    const isGraphql = /^(\/api)?\/graphql$/.test(url.pathname);
    const match = matchOperation(method, url.pathname.replace(/^\/api\/v3/, ''), url.searchParams, body);
    const refuse = (problems: string[]): Reply => {
      this.violations.push(`${method} ${url.pathname}: ${problems.join('; ')}`);
      return { status: 400, body: { message: 'Invalid request' } };
    };
    const answer = async (): Promise<Reply> => {
      if (request.headers.authorization !== `token ${TOKEN}`)
        return { status: 401, body: { message: 'Bad credentials' } };
      if (isGraphql) {
        const { reply, problems } = answerGraphql(this.state, body);
        return problems.length > 0 ? refuse(problems) : reply;
      }
      if (!match) return refuse(['no such operation']);
      if (request.headers['x-github-api-version'] !== '2022-11-28') return refuse(['the API version is not pinned']);
      if (match.problems.length > 0) return refuse(match.problems);
      return answerRest(this.state, match.id, method, match.params, body);
    };
    return { operation: isGraphql ? 'graphql' : (match?.id ?? 'unknown'), method, params: match?.params, body, answer };
  }
}
