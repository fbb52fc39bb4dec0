import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Path to content; null deletes the file. */
export type Files = Record<string, string | Buffer | null>;

/** Keeps the machine's own git settings out of the tests. */
export const GIT_ENV = {
  ...process.env,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
};

/** A folder that is removed when the current test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sva-test-'));
  onTestFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A real git repository whose default branch is `main`. */
export class Repo {
  private merges = 0;

  constructor(readonly folder = temporaryFolder()) {
    this.git('init', '--quiet', '--template=', '--initial-branch=main');
  }

  /** The files committed on `main` and tagged. */
  static released(files: Files, tag = 'v1.2.3.4') {
    const repo = new Repo();
    repo.commit(files, 'Release');
    repo.git('tag', tag);
    return repo;
  }

  git(...args: string[]) {
    const options = { cwd: this.folder, env: GIT_ENV, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 } as const;
    return execFileSync('git', ['-c', 'maintenance.auto=false', ...args], options).trim();
  }

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      const target = join(this.folder, path);
      if (content === null) {
        rmSync(target);
      } else {
        mkdirSync(dirname(target), { recursive: true });
        writeFileSync(target, content);
      }
    }
    return this;
  }

  read(path: string) {
    return readFileSync(join(this.folder, path), 'utf8');
  }

  commit(files: Files, message = 'Change') {
    this.write(files).git('add', '--all');
    this.git('commit', '--quiet', '--allow-empty', '-m', message);
    return this;
  }

  head(ref = 'HEAD') {
    return this.git('rev-parse', ref);
  }

  /** Commits the files on a new branch, and stays on it. */
  branch(files: Files, name = 'pr', message = 'Change') {
    this.git('checkout', '--quiet', '-b', name);
    return this.commit(files, message);
  }

  /** Merges a pull request with these files into `main`, with the message that GitHub writes. */
  merged(title: string, files: Files) {
    const number = ++this.merges;
    this.git('checkout', '--quiet', 'main');
    this.branch(files, `merged-${number}`).git('checkout', '--quiet', 'main');
    this.git(
      'merge',
      '--quiet',
      '--no-ff',
      `merged-${number}`,
      '-m',
      `Merge pull request #${number} from team/work\n\n${title}`,
    );
    return this;
  }
}
