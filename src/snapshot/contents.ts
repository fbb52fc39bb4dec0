import type { Cache } from '../base/cache.js';
import { cached } from '../base/collections.js';
import { decode } from '../base/encoding.js';
import { UserError } from '../base/errors.js';
import { PastLimit } from '../base/limits.js';
import { startOptimizer } from '../base/optimizer.js';
import { code } from '../base/wording.js';
import type { FileFacts } from '../csharp/facts.js';
import { loadParser } from '../csharp/grammar.js';
import { literalValue } from '../csharp/literals.js';
import { asField, parseMember } from '../csharp/parse-code.js';
import { readFacts } from '../csharp/parse.js';
import type { Declaration, SyntaxNode } from '../csharp/tree/nodes.js';
import { parseProject, type ProjectFacts } from '../msbuild/project.js';

/** Gives a blob's bytes; the path only names it in errors. */
export type BlobSource = (id: string, path: string) => Promise<Buffer>;

const LARGE_FILE_BYTES = 500_000;
// A tree takes about a hundred times the memory of its code.
const MAX_REMEMBERED_CODE = 1_000_000;

/** Reads and parses each blob once, for all the snapshots of a run. */
export class Contents {
  readonly cache: Cache = new Map();
  private readonly texts = new Map<string, Promise<string>>();
  private readonly csharpFacts = new Map<string, FileFacts>();
  private readonly declarations = new Map<string, Declaration | undefined>();
  private declarationsLength = 0;
  private readonly projectFacts = new Map<string, Promise<ProjectFacts>>();

  constructor(readonly bytes: BlobSource) {}

  text(id: string, path: string): Promise<string> {
    return cached(this.texts, id, async () => {
      const bytes = await this.bytes(id, path);
      if (bytes.length > LARGE_FILE_BYTES) startOptimizer();
      return decode(bytes);
    });
  }

  async csharp(id: string, path: string): Promise<FileFacts> {
    const [text] = await Promise.all([this.text(id, path), loadParser()]);
    return this.factsOf(id, path, text);
  }

  /** The same, for a text that has been read, once the grammar is loaded. */
  factsOf(id: string, path: string, text: string): FileFacts {
    return cached(this.csharpFacts, id, () => namingTheFile(path, () => readFacts(text, this)));
  }

  /** The tree of one member's code. Undefined when it does not parse, or is too long. The grammar is loaded. */
  declaration(code: string): Declaration | undefined {
    return cached(this.declarations, code, () => {
      if ((this.declarationsLength += code.length) > MAX_REMEMBERED_CODE) {
        this.declarations.clear();
        this.declarationsLength = 0;
      }
      return parseMember(code);
    });
  }

  /** The same for an expression. A literal, which most constants are, needs no grammar. */
  expression(code: string): SyntaxNode | undefined {
    const constant = /^\d+$/.test(code) ? literalValue(code) : undefined;
    return constant
      ? { kind: 'literal', start: 0, end: code.length, constant }
      : this.declaration(asField(code))?.value;
  }

  project(id: string, path: string): Promise<ProjectFacts> {
    return cached(this.projectFacts, id, async () => parseProject(await this.text(id, path)));
  }
}

/** Runs work that lexes a file, and names the file if it is past a limit. */
export async function withinLimits<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw explained(path, error);
  }
}

/** The same for work that gives its result at once. */
export function namingTheFile<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw explained(path, error);
  }
}

function explained(path: string, error: unknown): unknown {
  if (!(error instanceof PastLimit)) return error;
  return new UserError(
    `${code(path)} ${error.message}, which is past the limit.`,
    'Split it, or list it under paths.unshipped in the configuration.',
  );
}
