import { unique } from '../base/collections.js';
import { UserError } from '../base/errors.js';
import { MAX_FILE_BYTES } from '../base/limits.js';
import { code } from '../base/wording.js';
import { SUBMODULE } from './file-map.js';
import type { ObjectReader } from './objects.js';

export type BlobFetcher = (ids: string[]) => Promise<void>;

/** Blobs that are seldom read, but then many at a time. */
export interface BlobGroup {
  /** Whether a blob with this path may be one of them. */
  readonly covers: (path: string) => boolean;
  readonly ids: () => Promise<readonly string[]>;
}

/** A file's content is not to be had: it is too large, or the clone lacks it. */
export class UnreadableFile extends UserError {}

/** Reads file contents: from git, from a remote in batches, or from what was registered under an id. */
export class BlobReader {
  private readonly registered = new Map<string, () => Buffer>();
  private readonly present = new Set<string>();
  private readonly groups = new Set<BlobGroup>();
  private batch: { readonly paths: Map<string, string>; readonly done: Promise<void> } | undefined;

  constructor(
    private readonly objects: ObjectReader,
    private readonly fetch: BlobFetcher | undefined,
  ) {}

  /** Makes content that git does not hold readable: an uncommitted file, or the result of a merge. */
  register(id: string, read: () => Buffer): void {
    this.registered.set(id, read);
  }

  /** Fetches in one go what is about to be read. `ids` is asked only in a clone that lacks contents. */
  async prefetch(ids: () => Promise<readonly string[]>): Promise<void> {
    if (this.fetch) await this.fetchAbsent(await ids(), this.fetch);
  }

  /** Fetches the whole group along with the first blob of it that is read and missing. */
  fetchTogether(group: BlobGroup): void {
    this.groups.add(group);
  }

  async read(id: string, path: string): Promise<Buffer> {
    const registered = this.registered.get(id);
    if (registered) return registered();
    // Of a submodule, this repository holds only the id of a commit.
    if (id.startsWith(SUBMODULE)) return Buffer.from(id);
    let object = await this.objects.read(id, MAX_FILE_BYTES);
    // The second try covers a blob that went missing while a fetch was already under way.
    for (let tries = 0; !object && this.fetch && tries < 2; tries++) {
      await this.fetchWithOthers(id, path, this.fetch);
      object = await this.objects.read(id, MAX_FILE_BYTES);
    }
    if (!object) {
      throw new UnreadableFile(
        `This clone lacks the content of ${code(path)} (blob ${id}).`,
        'Run "git fetch --refetch", or clone the repository again.',
      );
    }
    if (!object.content) throw fileTooLarge(path);
    if (this.fetch) this.present.add(id);
    return object.content;
  }

  private async fetchAbsent(ids: readonly string[], fetch: BlobFetcher): Promise<void> {
    const wanted = unique(ids).filter(
      (id) => !this.present.has(id) && !this.registered.has(id) && !id.startsWith(SUBMODULE),
    );
    if (wanted.length > 0) await fetch(wanted);
    for (const fetched of wanted) this.present.add(fetched);
  }

  private fetchWithOthers(id: string, path: string, fetch: BlobFetcher): Promise<void> {
    if (!this.batch) {
      const paths = new Map<string, string>();
      const send = async (): Promise<void> => {
        try {
          await this.objects.idle();
          await new Promise(setImmediate);
          const groups = [...this.groups].filter(({ covers }) => [...paths.values()].some(covers));
          for (const group of groups) this.groups.delete(group);
          const others = await Promise.all(groups.map(({ ids }) => ids()));
          await this.fetchAbsent([...paths.keys(), ...others.flat()], fetch);
        } finally {
          this.batch = undefined;
        }
      };
      this.batch = { paths, done: send() };
    }
    this.batch.paths.set(id, path);
    return this.batch.done;
  }
}

export function fileTooLarge(path: string): UnreadableFile {
  return new UnreadableFile(
    `${code(path)} is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB.`,
    'Split the file, or list it under paths.unshipped in the configuration.',
  );
}
