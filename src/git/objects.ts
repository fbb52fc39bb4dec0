import { commandFailure, startFailure, type Git, type GitProcess } from './process.js';

export interface GitObject {
  readonly id: string;
  readonly size: number;
  /** Undefined when the object is larger than the reader was willing to hold. */
  readonly content: Buffer | undefined;
}

interface Request {
  readonly maxBytes: number;
  readonly resolve: (object: GitObject | undefined) => void;
  readonly reject: (error: Error) => void;
}

interface Body {
  readonly id: string;
  readonly size: number;
  readonly chunks: Buffer[] | undefined;
  /** Counts the line end that follows the content. */
  remaining: number;
}

const COMMAND = ['cat-file', '--batch'];

/** Reads objects through one `git cat-file` process. Requests made together travel together. */
export class ObjectReader {
  private child: GitProcess | undefined;
  private requests: Request[] = [];
  private answered = 0;
  private unsent = '';
  private header = '';
  private body: Body | undefined;
  private idleWaiters: (() => void)[] = [];

  constructor(private readonly git: Git) {}

  /** Undefined when the repository lacks the object. `name` is any revision without a line break. */
  read(name: string, maxBytes = Infinity): Promise<GitObject | undefined> {
    if (!this.unsent) queueMicrotask(() => this.send());
    this.unsent += `${name}\n`;
    return new Promise((resolve, reject) => this.requests.push({ maxBytes, resolve, reject }));
  }

  /** Resolves once every request so far is answered. */
  idle(): Promise<void> {
    return new Promise((resolve) => (this.requests.length ? this.idleWaiters.push(resolve) : resolve()));
  }

  close(): void {
    this.child?.stdin?.end();
    this.child = undefined;
  }

  private send(): void {
    this.child ??= this.start();
    this.child.stdin?.write(this.unsent);
    this.unsent = '';
  }

  private start(): GitProcess {
    const child = this.git.start(COMMAND, { input: '' });
    let stderr = '';
    const stopped = (error: Error): void => {
      if (this.child !== child) return;
      for (const request of this.requests.slice(this.answered)) request.reject(error);
      this.child = this.body = undefined;
      this.header = '';
      this.reset();
    };
    child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    child.stderr.on('data', (chunk: Buffer) => (stderr += chunk.toString()));
    child.on('error', (error) => stopped(startFailure(error)));
    child.on('close', () => stopped(commandFailure(COMMAND, stderr)));
    return child;
  }

  private receive(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      at = this.body ? this.receiveBody(this.body, chunk, at) : this.receiveHeader(chunk, at);
    }
  }

  private receiveHeader(chunk: Buffer, at: number): number {
    const end = chunk.indexOf(0x0a, at);
    this.header += chunk.toString('latin1', at, end < 0 ? chunk.length : end);
    if (end < 0) return chunk.length;
    const [, id, digits] = /^([0-9a-f]+) \w+ (\d+)$/.exec(this.header) ?? [];
    this.header = '';
    if (id) {
      const size = Number(digits);
      const wanted = size <= (this.requests[this.answered]?.maxBytes ?? 0);
      this.body = { id, size, chunks: wanted ? [] : undefined, remaining: size + 1 };
    } else {
      this.answer(undefined);
    }
    return end + 1;
  }

  private receiveBody(body: Body, chunk: Buffer, at: number): number {
    const end = Math.min(chunk.length, at + body.remaining);
    body.chunks?.push(chunk.subarray(at, end));
    body.remaining -= end - at;
    if (body.remaining === 0) {
      this.body = undefined;
      this.answer({ id: body.id, size: body.size, content: body.chunks && joined(body.chunks, body.size) });
    }
    return end;
  }

  private answer(object: GitObject | undefined): void {
    this.requests[this.answered++]?.resolve(object);
    if (this.answered === this.requests.length) this.reset();
  }

  private reset(): void {
    this.requests = [];
    this.answered = 0;
    for (const wake of this.idleWaiters.splice(0)) wake();
  }
}

/** Most objects arrive within one chunk, and need no copy. */
function joined(chunks: readonly Buffer[], size: number): Buffer {
  return chunks.length === 1 && chunks[0] ? chunks[0].subarray(0, size) : Buffer.concat(chunks, size);
}
