import { cachedPerOwner } from '../../base/cache.js';
import { cached } from '../../base/collections.js';
import { loadParser } from '../../csharp/grammar.js';
import { asDeclaration, parseMember, parseTopLevel } from '../../csharp/parse-code.js';
import type { Declaration, Method, SyntaxNode } from '../../csharp/tree/nodes.js';
import { withinLimits } from '../../snapshot/contents.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Member } from '../../symbols/types.js';

// Code is parsed when it is first asked for, and once for all the snapshots of a run. It has its file's positions.

const parsedIn = cachedPerOwner(() => ({
  methods: new Map<string, Promise<Method | undefined>>(),
  topLevel: new Map<string, Promise<SyntaxNode | undefined>>(),
}));

/** The code of a method, a constructor or a property's getter. Undefined when it has none that parses. */
export async function methodOf({ snapshot }: Compilation, member: Member): Promise<Method | undefined> {
  const { path, span, body, positional } = member;
  if (!body) return undefined;
  if (positional) return codeIn(snapshot.contents.declaration(asDeclaration(member)));
  return cached(parsedIn(snapshot.contents).methods, `${snapshot.files.get(path)} ${span.start}`, () =>
    withinLimits(path, async () => codeIn(parseMember((await snapshot.text(path)).slice(span.start, span.end), span))),
  );
}

function codeIn(member: Declaration | undefined): Method | undefined {
  const getter = member?.items.find((item) => item.kind === 'declare' && item.name === 'get');
  const code = getter?.kind === 'declare' ? getter.value : member?.value;
  return code?.kind === 'method' ? code : undefined;
}

/** A file's top-level statements, as a block. Undefined when they do not parse. */
export async function topLevelOf({ snapshot }: Compilation, path: string): Promise<SyntaxNode | undefined> {
  if (!(await snapshot.csharp(path)).statements) return { kind: 'block', start: 0, end: 0, items: [] };
  return cached(parsedIn(snapshot.contents).topLevel, snapshot.files.get(path) ?? '', () =>
    withinLimits(path, async () => parseTopLevel(await snapshot.text(path))),
  );
}

/** An attribute's argument or a field's value. Its positions are not those of any file. */
export async function expressionOf({ snapshot }: Compilation, code: string): Promise<SyntaxNode | undefined> {
  await loadParser();
  return snapshot.contents.expression(code);
}
