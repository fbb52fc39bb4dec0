import { cached } from '../../base/collections.js';
import type { Expression, Method } from '../../csharp/expressions.js';
import { parseExpression, parseMethod, parseTopLevel } from '../../csharp/parse-code.js';
import { withinLimits, type Contents } from '../../snapshot/contents.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Member } from '../../symbols/types.js';

// Code is parsed when it is first asked for, and once for all the snapshots of a run.

interface Parsed {
  readonly methods: Map<string, Promise<Method | undefined>>;
  readonly topLevel: Map<string, Promise<Expression[] | undefined>>;
  readonly expressions: Map<string, Promise<Expression | undefined>>;
}

const parsedByContents = new WeakMap<Contents, Parsed>();

function parsedFor({ snapshot }: Compilation): Parsed {
  return cached(parsedByContents, snapshot.contents, () => ({
    methods: new Map(),
    topLevel: new Map(),
    expressions: new Map(),
  }));
}

/** The code of a method, a constructor or a property's getter. Undefined when it has none that parses. */
export async function methodOf(compilation: Compilation, member: Member): Promise<Method | undefined> {
  const { snapshot } = compilation;
  const { path, span, body, positional } = member;
  if (!body || positional) return undefined;
  return cached(parsedFor(compilation).methods, `${snapshot.files.get(path)} ${span.start}`, () =>
    withinLimits(path, async () => parseMethod(await snapshot.text(path), span)),
  );
}

/** A file's top-level statements. Undefined when they do not parse. */
export async function topLevelOf(compilation: Compilation, path: string): Promise<Expression[] | undefined> {
  const { snapshot } = compilation;
  if (!(await snapshot.csharp(path)).statements) return [];
  return cached(parsedFor(compilation).topLevel, snapshot.files.get(path) ?? '', () =>
    withinLimits(path, async () => parseTopLevel(await snapshot.text(path))),
  );
}

/** An attribute's argument or a field's value. */
export function expressionOf(compilation: Compilation, code: string): Promise<Expression | undefined> {
  return cached(parsedFor(compilation).expressions, code, () => parseExpression(code));
}
