import { createHash } from 'node:crypto';
import { compareText } from '../../base/collections.js';
import { decode, detectEncoding, encode } from '../../base/encoding.js';
import { UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import type { Repository } from '../../git/repository.js';
import { withChanges, type FileMap } from '../../git/file-map.js';
import { requireNotLinked } from './guards.js';
import { PLAIN_FILE, type Content, type FileChange, type Originals } from './originals.js';

interface Planned extends Content {
  readonly id: string;
}

/** The files as the repairs will leave them, held in memory. */
export class Draft {
  /** The repository with these files as its working tree, for a review to read. It shares every cache. */
  readonly repository: Repository;
  /** For each new file, the one that it was made from. */
  readonly origins = new Map<string, string>();
  private readonly planned = new Map<string, Planned | undefined>();
  private current: FileMap | undefined;

  constructor(
    repository: Repository,
    readonly originals: Originals,
  ) {
    const overrides: Partial<Repository> = {
      hasWorkTree: true,
      find: (ref) => (ref === 'HEAD' ? Promise.resolve(originals.commit) : repository.find(ref)),
      defaultBranch: () => repository.defaultBranch(),
      workingTree: () => Promise.resolve((this.current ??= this.withPlanned())),
    };
    this.repository = Object.assign(Object.create(repository) as Repository, overrides);
  }

  private withPlanned(): FileMap {
    if (this.planned.size === 0) return this.originals.files;
    return withChanges(
      this.originals.files,
      [...this.planned].map(([path, content]) => [path, content?.id]),
    );
  }

  has(path: string): boolean {
    return this.planned.has(path) ? this.planned.get(path) !== undefined : this.originals.files.has(path);
  }

  /** The text as it is checked out, whose line ends may differ from those that git stores. */
  text(path: string): string {
    return decode(this.content(path).bytes);
  }

  /** Reads files as they are now, whatever is planned later. Undefined for one that is not checked out. */
  freeze(): (path: string) => string | undefined {
    const planned = new Map(this.planned);
    return (path) => {
      const content = planned.has(path) ? planned.get(path) : this.originals.read(path);
      return content && decode(content.bytes);
    };
  }

  /** Replaces a file's text, and keeps its encoding and mode. */
  write(path: string, text: string): void {
    if (text !== this.text(path)) this.plan(path, this.encodedLike(path, text));
  }

  /** Adds a file with the encoding and mode of its origin. */
  create(path: string, text: string, origin: string): void {
    if (this.has(path)) {
      throw new UserError(
        `${code(path)} is in the way: the repair needs that path for the code from ${code(origin)}.`,
        'Move or rename that file, and run this again.',
      );
    }
    this.origins.set(path, this.origins.get(origin) ?? origin);
    this.plan(path, this.encodedLike(origin, text));
  }

  remove(path: string): void {
    this.content(path);
    this.plan(path, undefined);
  }

  /** Gives a file the bytes that git would check out for a blob. */
  async restore(path: string, id: string): Promise<void> {
    const bytes = await this.originals.checkOut(path, id);
    this.plan(path, { bytes, mode: this.has(path) ? this.content(path).mode : PLAIN_FILE, id });
  }

  changes(): FileChange[] {
    return [...this.planned]
      .map(([path, after]) => ({ path, before: this.originals.read(path), after }))
      .filter(({ before, after }) => (before && after ? !before.bytes.equals(after.bytes) : before !== after))
      .sort((left, right) => compareText(left.path, right.path));
  }

  private plan(path: string, content: Planned | undefined): void {
    requireNotLinked(this.originals.files, path);
    this.planned.set(path, content);
    this.current = undefined;
  }

  private encodedLike(model: string, text: string): Planned {
    const { bytes: old, mode } = this.content(model);
    const encoding = detectEncoding(old);
    const bytes = encode(text, encoding);
    if (!encode(decode(old), encoding).equals(old) || decode(bytes) !== text) {
      throw new UserError(
        `${code(model)} cannot be rewritten as ${encoding.name} without losing characters.`,
        'Save it as UTF-8, and run this again.',
      );
    }
    const id = `draft:${createHash('sha256').update(bytes).digest('hex')}`;
    this.repository.blobs.register(id, () => bytes);
    return { bytes, mode, id };
  }

  private content(path: string): Content {
    const content = this.planned.has(path) ? this.planned.get(path) : this.originals.read(path);
    if (content) return content;
    throw new UserError(
      `The repair needs ${code(path)}, which is not checked out.`,
      'Run "git sparse-checkout disable", or check that file out.',
    );
  }
}
