import { $RefParser, type FileInfo } from '@apidevtools/json-schema-ref-parser';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Place } from '../facts.js';
import { REFERS_TO_FILE } from './find.js';

/** An object of a document. Nothing has checked what it holds. */
export type Node = Readonly<Record<string, unknown>>;

interface Position {
  readonly url: string;
  readonly parent?: Position;
  readonly key?: string;
}

// References resolve against this address, so one that climbs out of the repository no longer starts with it.
const ROOT = 'repository://snapshot/root/';

export function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function pathAt(url: string): string | undefined {
  return url.startsWith(ROOT) ? decodeURIComponent(url.slice(ROOT.length)) : undefined;
}

/** An OpenAPI document with the files of the repository that it refers to. Nothing else is ever read. */
export class OpenApiDocument {
  private readonly parser = new $RefParser();
  private readonly texts = new Map<string, string>();
  private readonly positions = new WeakMap<object, Position>();
  root: Node = {};

  private constructor(readonly path: string) {}

  /** Throws when the document, or a file that it refers to, is neither JSON nor YAML. */
  static async load(snapshot: Snapshot, path: string): Promise<OpenApiDocument> {
    const document = new OpenApiDocument(path);
    const read = async ({ url }: FileInfo): Promise<string> => {
      const file = pathAt(url);
      if (file === undefined || !snapshot.whole.files.has(file)) return '{}';
      const text = await snapshot.whole.text(file);
      document.texts.set(url, text);
      return text;
    };
    const external = REFERS_TO_FILE.test(await snapshot.text(path));
    const references = await document.parser.resolve(ROOT + path.split('/').map(encodeURIComponent).join('/'), {
      resolve: { external, file: false, http: false, repository: { order: 1, canRead: true, read } },
      parse: { text: false, binary: false },
    });
    for (const [url, value] of Object.entries(references.values() as Node)) document.index(value, { url });
    if (isNode(document.parser.schema)) document.root = document.parser.schema;
    return document;
  }

  /** The object, or the one that it refers to. Undefined for a reference that leads nowhere or out of the repository. */
  node(value: unknown): Node | undefined {
    if (!isNode(value)) return undefined;
    if (typeof value.$ref !== 'string') return value;
    try {
      const { href } = new URL(value.$ref, this.positions.get(value)?.url);
      const target: unknown = href.startsWith(ROOT) ? this.parser.$refs.get(href) : undefined;
      return isNode(target) && !target.$ref ? target : undefined;
    } catch {
      return undefined;
    }
  }

  /** The keys that lead to an object within its file. */
  keysOf(node: Node): string[] {
    const keys: string[] = [];
    for (let at = this.positions.get(node); at?.key !== undefined; at = at.parent) keys.unshift(at.key);
    return keys;
  }

  /** The line is looked for when it is first asked for, since few places are ever reported. */
  placeOf(node: Node): Place {
    const url = this.positions.get(node)?.url ?? '';
    const find = (): number => lineOf(this.texts.get(url) ?? '', this.keysOf(node));
    return {
      path: pathAt(url) ?? this.path,
      get line(): number {
        return find();
      },
    };
  }

  private index(root: unknown, position: Position): void {
    const pending: [unknown, Position][] = [[root, position]];
    for (const [value, at] of pending) {
      if (typeof value !== 'object' || value === null || this.positions.has(value)) continue;
      this.positions.set(value, at);
      for (const [key, inner] of Object.entries(value)) pending.push([inner, { url: at.url, parent: at, key }]);
    }
  }
}

/** The line of the last of some nested keys, in JSON or YAML. Of several keys of one name, the least indented is meant. */
function lineOf(text: string, keys: readonly string[]): number {
  const lines = text.split('\n');
  let [line, depth] = [-1, -1];
  for (const key of keys) {
    let found: [line: number, depth: number] | undefined;
    for (let at = line + 1; at < lines.length; at++) {
      const [, indent, name] = /^([\s-]*)["']?(.*?)["']?\s?:(?:\s|$)/.exec(lines[at] ?? '') ?? [];
      if (indent === undefined) continue;
      if (indent.length <= depth) break;
      if (name === key && (!found || indent.length < found[1])) found = [at, indent.length];
    }
    [line, depth] = found ?? [line, depth];
  }
  return Math.max(line, 0) + 1;
}
