import { cached } from '../base/collections.js';
import { UserError } from '../base/errors.js';
import { MAX_FILES, MAX_NESTING } from '../base/limits.js';
import { SUBMODULE, withChanges, type FileMap } from './file-map.js';
import { LINK } from './links.js';
import type { ObjectReader } from './objects.js';
import { commandFailure, type Git } from './process.js';

/** Name to object id. */
type Entries = ReadonlyMap<string, string>;

interface Folder {
  readonly files: Entries;
  readonly folders: Entries;
}

// Far more than MAX_FILES ordinary paths take.
const MAX_LISTING_BYTES = 256 * 1024 * 1024;
const EMPTY: Folder = { files: new Map(), folders: new Map() };

/**
 * Git lists the first tree; each further one is worked out from the last, since commits share nearly all their files.
 * Links are not followed here: their ids start with `LINK`.
 */
export class TreeReader {
  private readonly folders = new Map<string, Promise<Folder>>();
  private latest: { readonly tree: string; readonly files: Promise<FileMap> } | undefined;

  constructor(
    private readonly git: Git,
    private readonly objects: ObjectReader,
  ) {}

  files(tree: string): Promise<FileMap> {
    const known = this.latest;
    this.latest = { tree, files: known ? this.derive(known.tree, known.files, tree) : this.list(tree) };
    return this.latest.files;
  }

  /** The id of one file, or of the link that its path goes through, without listing the rest. */
  async file(tree: string, path: string): Promise<string | undefined> {
    const names = path.split('/');
    const fileName = names.pop();
    let folder = await this.folder(tree);
    for (const name of names) {
      const child = folder.folders.get(name);
      if (!child) return folder.files.get(name)?.startsWith(LINK) ? folder.files.get(name) : undefined;
      folder = await this.folder(child);
    }
    return folder.files.get(fileName ?? '');
  }

  private async list(tree: string): Promise<FileMap> {
    const args = ['ls-tree', '-r', '-z', '--full-tree', tree];
    const { status, stdout, stderr } = await this.git.attempt(args, { maxBytes: MAX_LISTING_BYTES });
    if (stdout.length > MAX_LISTING_BYTES) throw tooManyFiles();
    if (status !== 0) throw commandFailure(args, stderr);
    const listing = stdout.toString();
    const files = new Map<string, string>();
    // An entry is "<mode> <type> <id>\t<path>\0".
    for (let at = 0, end; (end = listing.indexOf('\0', at)) >= 0; at = end + 1) {
      const tab = listing.indexOf('\t', at);
      add(files, listing.slice(tab + 1, end), prefixForMode(listing, at) + listing.slice(tab - tree.length, tab));
    }
    return files;
  }

  private async derive(known: string, knownFiles: Promise<FileMap>, tree: string): Promise<FileMap> {
    const changes: [path: string, id: string | undefined][] = [];
    let level: { prefix: string; from?: string; to?: string }[] = [{ prefix: '', from: known, to: tree }];
    const walk = async (): Promise<void> => {
      for (let depth = 0; level.length > 0; depth++) {
        if (depth > MAX_NESTING) throw tooDeep();
        const sides = await Promise.all(level.map(({ from, to }) => Promise.all([this.folder(from), this.folder(to)])));
        const next: typeof level = [];
        for (const [index, [from, to]] of sides.entries()) {
          const prefix = level[index]?.prefix ?? '';
          for (const [name, , id] of differences(from.files, to.files)) changes.push([prefix + name, id]);
          for (const [name, old, id] of differences(from.folders, to.folders))
            next.push({ prefix: `${prefix}${name}/`, from: old, to: id });
          if (changes.length + next.length > 2 * MAX_FILES) throw tooManyFiles();
        }
        level = next;
      }
    };
    const files = withChanges((await Promise.all([knownFiles, walk()]))[0], changes);
    if (files.size > MAX_FILES) throw tooManyFiles();
    return files;
  }

  private folder(id: string | undefined): Promise<Folder> {
    if (!id) return Promise.resolve(EMPTY);
    return cached(this.folders, id, async () => {
      const content = (await this.objects.read(id))?.content;
      if (!content) throw new UserError(`This clone lacks the tree ${id}.`, 'Clone the repository again.');
      return parseTree(content, id.length / 2);
    });
  }
}

function prefixForMode(text: string, at: number): string {
  if (text.startsWith('120000', at)) return LINK;
  return text.startsWith('160000', at) ? SUBMODULE : '';
}

function add(files: Map<string, string>, path: string, id: string): void {
  if (path.length > 2 * MAX_NESTING && path.split('/').length > MAX_NESTING + 1) throw tooDeep();
  if (files.set(path, id).size > MAX_FILES) throw tooManyFiles();
}

/** The names whose ids differ, each with its id before and after. */
function differences(before: Entries, after: Entries): [string, string | undefined, string | undefined][] {
  const found: [string, string | undefined, string | undefined][] = [];
  for (const [name, id] of after) if (before.get(name) !== id) found.push([name, before.get(name), id]);
  for (const [name, id] of before) if (!after.has(name)) found.push([name, id, undefined]);
  return found;
}

// An entry is "<mode> <name>\0<raw id>". Converting the whole tree twice is far quicker than converting each piece.
function parseTree(content: Buffer, idBytes: number): Folder {
  const text = content.toString('latin1');
  const hex = content.toString('hex');
  const files = new Map<string, string>();
  const folders = new Map<string, string>();
  for (let at = 0; at < text.length;) {
    const space = text.indexOf(' ', at);
    const nul = text.indexOf('\0', space);
    if (space < 0 || nul < 0) break;
    const bytes = text.slice(space + 1, nul);
    const name = /[\x80-\xff]/.test(bytes) ? content.toString('utf8', space + 1, nul) : bytes;
    const id = hex.slice(2 * (nul + 1), 2 * (nul + 1 + idBytes));
    if (text.startsWith('40000', at) || text.startsWith('040000', at)) folders.set(name, id);
    else files.set(name, prefixForMode(text, at) + id);
    at = nul + 1 + idBytes;
  }
  return { files, folders };
}

function tooManyFiles(): UserError {
  return new UserError(
    `The commit has more than ${MAX_FILES} files, which is past the limit.`,
    'Take the generated files out of git.',
  );
}

function tooDeep(): UserError {
  return new UserError(
    `The commit nests folders more than ${MAX_NESTING} deep, which is past the limit.`,
    'Flatten them.',
  );
}
