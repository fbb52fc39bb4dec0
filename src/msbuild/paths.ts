import { posix } from 'node:path';
import { fileNameOf } from '../base/paths.js';

// MSBuild works with full paths, so the repository is given a place.
const ROOT = '/_/';

export function fullPath(path: string): string {
  return ROOT + path;
}

/** The repository path that a path in a project file names from a folder. Undefined outside the repository. */
export function resolvePath(folder: string, written: string): string | undefined {
  const path = written.trim().replaceAll('\\', '/');
  if (/^[a-z]+:/i.test(path)) return undefined;
  const full = `${posix.resolve(fullPath(folder), path)}/`;
  return full.startsWith(ROOT) ? full.slice(ROOT.length, -1) : undefined;
}

/** A folder and those above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const names = folder.split('/').filter(Boolean);
  return [...names.map((_, up) => names.slice(0, names.length - up).join('/')), ''];
}

export function withoutExtension(path: string): string {
  return fileNameOf(path).replace(/\.\w+$/, '');
}
