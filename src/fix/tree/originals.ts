import type { FileMap } from '../../git/file-map.js';

export interface Content {
  readonly bytes: Buffer;
  /** The permission bits, such as 0o644. */
  readonly mode: number;
}

/** One file's planned change. A new file has no `before`, a removed one no `after`. */
export interface FileChange {
  readonly path: string;
  readonly before?: Content;
  readonly after?: Content;
}

export const PLAIN_FILE = 0o644;

/** The files before the repair: those of the working tree, or of a commit. */
export interface Originals {
  readonly commit: string;
  readonly files: FileMap;
  /** Makes `read` work for these paths. */
  load(paths: readonly string[]): Promise<void>;
  /** Undefined for a file that is not there, or not checked out. */
  read(path: string): Content | undefined;
  /** The bytes that a blob would have as this file. */
  checkOut(path: string, blob: string): Promise<Buffer>;
  /** Refuses changes that would overwrite something, write through a link, or put an edit where git does not see it. */
  requireSafe(changes: readonly FileChange[]): Promise<void>;
}
