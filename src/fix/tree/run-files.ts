import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Git } from '../../git/process.js';

/** Where a run leaves a file for the next one: in git's own folder for this working tree, so it is never committed. */
export async function runFilePath(git: Git, name: string): Promise<string> {
  const folder = await git.run(['rev-parse', '--absolute-git-dir']);
  return resolve(folder.replace(/\r?\n$/, ''), 'standard-versioning', name);
}

/** Undefined when there is none. */
export function readRunFile(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** The file appears whole or not at all, and is on the disk when this returns. */
export function writeRunFile(path: string, text: string): void {
  const temporary = `${path}.new`;
  mkdirSync(dirname(path), { recursive: true });
  const file = openSync(temporary, 'w', 0o600);
  try {
    writeFileSync(file, text);
    fsyncSync(file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  } finally {
    closeSync(file);
  }
  renameSync(temporary, path);
}

export function parseRunFile(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
