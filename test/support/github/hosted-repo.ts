import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { cached } from '../../../src/base/collections.js';

type Content = string | Buffer;
/** Path to content; null deletes the file. */
export type Files = Record<
  string,
  Content | { readonly executable: Content } | { readonly link: string } | { readonly submodule: string } | null
>;
export type ObjectFormat = 'sha1' | 'sha256';
export type MergeMethod = 'merge' | 'squash' | 'rebase';

/** Keeps the machine's own git settings and proxy out of the tests. */
export const CLEAN_ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_CONFIG_GLOBAL: '/dev/null',
};

// On Windows, git would refuse paths that GitHub takes.
const CORE = '[core]\nbare = true\nprotectNTFS = false\n';
const CONFIGS = { sha1: CORE, sha256: `${CORE}repositoryformatversion = 1\n[extensions]\nobjectformat = sha256\n` };

/** The bare repository on the server's side. Its refs are read and written as files, which saves starting git. */
export class HostedRepo {
  private readonly answers = new Map<string, string>();
  private clock = 1_700_000_000;

  constructor(
    readonly folder: string,
    readonly format: ObjectFormat,
  ) {
    for (const name of ['objects', 'refs']) mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, 'HEAD'), 'ref: refs/heads/main\n');
    writeFileSync(join(folder, 'config'), CONFIGS[format]);
  }

  git(args: string[], input?: Content, env = {}): string {
    return this.bytes(args, input, env).toString();
  }

  /** For a command about object ids, whose answer cannot change. */
  once(args: string[], input?: Content, env = {}): string {
    return cached(this.answers, JSON.stringify([args, input, env]), () => this.git(args, input, env));
  }

  bytes(args: string[], input?: Content, env = {}): Buffer {
    return execFileSync('git', ['-C', this.folder, ...args], {
      env: { ...CLEAN_ENV, GIT_LITERAL_PATHSPECS: '1', ...env },
      input,
      maxBuffer: 1 << 28,
      stdio: 'pipe',
    });
  }

  /** Commits on top of the branch or, for a new one, of `from`. */
  commit(branch: string, files: Files, message = 'Change files', from?: string): string {
    const changes = Object.entries(files).flatMap(([path, content]) => {
      if (content === null) return [`D ${quoted(path)}\n`];
      if (typeof content === 'object' && 'submodule' in content)
        return [`M 160000 ${content.submodule} ${quoted(path)}\n`];
      if (typeof content === 'object' && 'link' in content)
        return [`M 120000 inline ${quoted(path)}\n`, ...data(content.link)];
      return typeof content === 'object' && 'executable' in content
        ? [`M 100755 inline ${quoted(path)}\n`, ...data(content.executable)]
        : [`M 100644 inline ${quoted(path)}\n`, ...data(content)];
    });
    const parent = this.tip(branch) ?? (from && this.resolve(from));
    return this.write(branch, message, parent ? [parent] : [], changes);
  }

  /** Lands `head` on the branch as one of GitHub's three buttons does. Gives the new first-parent commits. */
  land(branch: string, head: string, method: MergeMethod, pull: { number: number; title: string }): string[] {
    const base = this.tip(branch)!;
    const fork = this.git(['merge-base', base, head]).trim();
    if (method === 'rebase') {
      return this.lines(['rev-list', '--reverse', `${fork}..${head}`]).map((commit) => {
        const message = this.git(['log', '-1', '--format=%B', commit]).trim();
        return this.write(branch, message, [this.tip(branch)!], this.changes(`${commit}^`, commit));
      });
    }
    const changes = this.changes(fork, head);
    if (method === 'squash') return [this.write(branch, `${pull.title} (#${pull.number})`, [base], changes)];
    return [
      this.write(branch, `Merge pull request #${pull.number} from acme/topic\n\n${pull.title}`, [base, head], changes),
    ];
  }

  tip(branch: string): string | undefined {
    return this.ref(`refs/heads/${branch}`);
  }

  ref(name: string): string | undefined {
    const file = join(this.folder, name);
    return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
  }

  setRef(name: string, commit: string | null) {
    const file = join(this.folder, name);
    if (commit === null) return rmSync(file, { force: true });
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${this.resolve(commit)}\n`);
  }

  /** Each ref under a prefix such as `refs/tags`, by the rest of its name. */
  refs(prefix: string): Record<string, string> {
    const root = join(this.folder, prefix);
    const entries = existsSync(root) ? readdirSync(root, { recursive: true, withFileTypes: true }) : [];
    const names = entries
      .filter((entry) => entry.isFile())
      .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll('\\', '/'));
    return Object.fromEntries(names.sort().map((name) => [name, this.ref(`${prefix}/${name}`)!]));
  }

  isAncestor(ancestor: string, commit: string): boolean {
    return this.once(['rev-list', ancestor, `^${commit}`]) === '';
  }

  tag(name: string, commit = 'refs/heads/main') {
    this.setRef(`refs/tags/${name}`, commit);
  }

  /** Tag name to commit. */
  tags(): Record<string, string> {
    return this.refs('refs/tags');
  }

  read(commit: string, path: string): string | undefined {
    const answer = this.once(['cat-file', '--batch', '-z'], `${this.resolve(commit)}:${path}\0`);
    return /^\w+ blob \d+\n([^]*)\n$/.exec(answer)?.[1];
  }

  /** The head-side line range of each hunk that GitHub would show for the file. */
  hunks(base: string, head: string, path: string): [number, number][] {
    const range = `${base}...${head}`;
    const renames = this.once(['diff', '-M', '--diff-filter=R', '--name-status', '-z', range]).split('\0');
    const at = renames.findIndex((name, index) => index % 3 === 2 && name === path);
    const patch = this.once(['diff', '-M', range, '--', path, ...(at < 0 ? [] : [renames[at - 1]])]);
    return [...patch.matchAll(/^@@ -\S+ \+(\d+)(?:,(\d+))? @@/gm)].map(([, start, count = '1']) => [
      Number(start),
      Number(start) + Number(count) - 1,
    ]);
  }

  lines(args: string[]): string[] {
    return this.git(args).split('\n').filter(Boolean);
  }

  private resolve(name: string): string {
    if (/^[0-9a-f]{40,}$/.test(name)) return name;
    return (name.startsWith('refs/') ? this.ref(name) : (this.tip(name) ?? this.ref(`refs/tags/${name}`)))!;
  }

  private changes(from: string, to: string): string[] {
    const raw = this.git(['diff-tree', '-r', '-z', '--no-renames', from, to]);
    return [...raw.matchAll(/:\d+ (\d+) \w+ (\w+) (\w)\0([^\0]+)\0/g)].map(([, mode, id, status, path]) =>
      status === 'D' ? `D ${quoted(path)}\n` : `M ${mode} ${id} ${quoted(path)}\n`,
    );
  }

  private write(branch: string, message: string, parents: string[], changes: Content[]): string {
    const stream = [
      `commit refs/heads/${branch}\nmark :1\ncommitter Test <test@example.com> ${this.clock++} +0000\n`,
      ...data(message),
      ...parents.map((parent, index) => `${index === 0 ? 'from' : 'merge'} ${parent}\n`),
      ...changes,
      '\nget-mark :1\n',
    ];
    return this.git(
      ['fast-import', '--quiet', '--force'],
      Buffer.concat(stream.map((part) => Buffer.from(part))),
    ).trim();
  }
}

function data(content: Content) {
  return [`data ${Buffer.byteLength(content)}\n`, content, '\n'];
}

function quoted(path: string) {
  return `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}
