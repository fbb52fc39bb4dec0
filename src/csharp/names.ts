import type { Parser } from 'web-tree-sitter';
import { Conditionals } from './conditionals.js';
import { withSyntaxTree } from './grammar.js';
import { lex, type Token } from './lexer.js';
import { statementOf, type Statement } from './name-statements.js';
import { childOf, fieldOf, nodesOf, rangeOf, type SyntaxNode } from './name-tree.js';
import { nameUsesIn, type NameUse } from './name-use.js';

export interface UsingDirective {
  /** The namespace or type, without `global::`. */
  readonly target: string;
  readonly alias?: string;
  readonly isStatic: boolean;
  readonly isGlobal: boolean;
  readonly start: number;
  readonly end: number;
}

export interface NamespaceDeclaration {
  /** With the enclosing ones. */
  readonly fullName: string;
  /** As written here. */
  readonly name: string;
  readonly nameStart: number;
  readonly nameEnd: number;
  readonly start: number;
  readonly end: number;
}

/** Where a file's names are, each list in the order of the text. */
export interface FileNames {
  readonly usings: readonly UsingDirective[];
  readonly namespaces: readonly NamespaceDeclaration[];
  readonly uses: readonly NameUse[];
  /** Outer ones come before those in their lambdas. */
  readonly statements: readonly Statement[];
  /** Each string literal, or piece of an interpolated one. */
  readonly strings: readonly Token[];
}

/** Covers every `#if` branch, the holes of interpolated strings, and what documentation comments refer to. */
export function readNames(parser: Parser, source: string): FileNames {
  const tokens = lex(source);
  const nodes = new Conditionals(source, tokens)
    .variants()
    .flatMap((variant) => withSyntaxTree(parser, variant, nodesOf));
  const ofType = (pattern: RegExp): SyntaxNode[] => nodes.filter(({ type }) => pattern.test(type));
  const uses = nameUsesIn(nodes, source);
  return {
    usings: inOrder(ofType(/^using_directive$/).map((node) => usingOf(node, source))),
    namespaces: inOrder(ofType(/namespace_declaration$/).map((node) => namespaceOf(node, source))),
    uses: inOrder([...uses, ...tokens.flatMap(documentedNames)]),
    statements: inOrder(nodes.flatMap((node) => statementOf(node, source) ?? [])),
    strings: tokens.filter(({ kind, text }) => kind === 'string' && !text.startsWith("'")),
  };
}

function inOrder<Each extends { readonly start: number }>(found: readonly Each[]): Each[] {
  return [...new Map(found.map((each) => [each.start, each])).values()].sort((left, right) => left.start - right.start);
}

function plain(node: SyntaxNode | undefined, source: string): string {
  return node ? source.slice(node.start, node.end).replace(/\s+|@|global::/g, '') : '';
}

function usingOf(node: SyntaxNode, source: string): UsingDirective {
  const has = (word: string): boolean => childOf(node, word) !== undefined;
  return {
    ...rangeOf(node),
    target: plain(
      node.children.findLast(({ named }) => named),
      source,
    ),
    alias: has('=') ? plain(fieldOf(node, 'name'), source) : undefined,
    isStatic: has('static'),
    isGlobal: has('global'),
  };
}

function namespaceOf(node: SyntaxNode, source: string): NamespaceDeclaration {
  const written = fieldOf(node, 'name') ?? node;
  const [name, outer] = [plain(written, source), node.parent?.parent];
  return {
    fullName: outer?.type === node.type ? `${namespaceOf(outer, source).fullName}.${name}` : name,
    name,
    nameStart: written.start,
    nameEnd: written.end,
    start: node.start,
    end: node.type === 'namespace_declaration' ? node.end : source.length,
  };
}

function documentedNames({ kind, text, start }: Token): NameUse[] {
  if (kind !== 'comment' || !/^\/(?:\/\/|\*\*)/.test(text)) return [];
  return [...text.matchAll(/(?<=\b(cref|param(?:ref)? name)=")[^"]{1,300}/g)].flatMap((value) =>
    [...value[0].matchAll(/[\p{L}_][\p{L}\p{N}_]*/gu)].map((word): NameUse => {
      const at = start + value.index + word.index;
      const before = /[\p{L}\p{N}_.]+(?=\.$)/u.exec(value[0].slice(0, word.index))?.[0];
      const place = { text: word[0], start: at, end: at + word[0].length, inComment: true };
      if (before === undefined) return { ...place, role: 'simple', mayBeType: value[1] === 'cref' };
      const qualifier = { text: before, start: at - before.length - 1 };
      const origins = [{ kind: 'name', end: at - 1, inner: false } as const];
      return { ...place, role: 'member', mayBeType: true, qualifier, origins };
    }),
  );
}
