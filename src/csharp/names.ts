import { lineAt, type Range } from '../base/span.js';
import { outlineOf, type OutlinedNamespace, type OutlinedUsing } from './file-outline.js';
import { lex, type Token } from './lexer.js';
import { NameUses, type NameUse } from './name-uses.js';
import { parseFile } from './parse-code.js';
import type { Name, SyntaxNode } from './tree/nodes.js';
import { typeText } from './tree/walk.js';

/** A statement that holds no other, apart from those in its lambdas; or the expression that is a whole body. */
export interface Statement extends Range {
  readonly kind: 'expression' | 'declaration' | 'function' | 'return';
  /**
   * - `block`: among others
   * - `embedded`: the only one after `if`, `else` or a loop, without braces
   * - `member`: after the `=>` of a member, whose `;` follows it
   * - `lambda`: after the `=>` of a lambda
   */
  readonly place: 'block' | 'embedded' | 'member' | 'lambda';
  /** For a `member`, the offset of its `=>`. */
  readonly arrow?: number;
}

/** Where a file's names are, each list in the order of the text. */
export interface FileNames {
  readonly usings: readonly OutlinedUsing[];
  readonly namespaces: readonly OutlinedNamespace[];
  readonly names: NameUses;
  /** Outer ones come before those in their lambdas. */
  readonly statements: readonly Statement[];
  /** Each string literal, or piece of an interpolated one, as it is written. */
  readonly strings: readonly (Range & { readonly text: string })[];
}

/** Covers every `#if` branch, the holes of interpolated strings, and what documentation comments refer to. */
export function readNames(source: string): FileNames & { readonly unreadLine?: number } {
  const tokens = lex(source);
  const names = new NameUses(parseFile(source), tokens.flatMap(documentedNames));
  const statements = new Map(
    names.nodes.flatMap((node) => statementOf(node, names) ?? []).map((each) => [each.start, each]),
  );
  const { usings, namespaces } = outlineOf(source);
  const unread = names.nodes.find((node) => node.kind === 'other' && node.isUnread);
  return {
    unreadLine: unread && lineAt(source, unread.start),
    usings,
    namespaces: namespaces.slice(1),
    names,
    statements: [...statements.values()].sort((left, right) => left.start - right.start),
    strings: tokens.filter(({ kind, text }) => kind === 'string' && !text.startsWith("'")),
  };
}

function statementOf(node: SyntaxNode, names: NameUses): Statement | undefined {
  const { start, end } = node;
  const parent = names.parentOf(node);
  if (node.kind === 'return' && parent?.kind === 'method') {
    if (parent.isLambda) return { start, end, kind: 'expression', place: 'lambda' };
    const owner = names.parentOf(parent);
    const isGetter = owner?.kind === 'declare' && owner.declares === 'accessor' && owner.name === 'get';
    const hasResult = isGetter || !/^(?:void|)$/.test(typeText(parent.returnType));
    return { start, end, kind: hasResult ? 'return' : 'expression', place: 'member', arrow: node.arrow };
  }
  const isEmbedded =
    (parent?.kind === 'choice' && parent.form === 'if') ||
    parent?.kind === 'each' ||
    (parent?.kind === 'block' && parent.start === start);
  const place = isEmbedded ? 'embedded' : 'block';
  if (node.kind === 'statement')
    return { start, end, place, kind: node.items[0]?.kind === 'declare' ? 'declaration' : 'expression' };
  if (node.kind === 'return') return { start, end, place, kind: 'return' };
  return node.kind === 'declare' && node.declares === 'function' ? { start, end, place, kind: 'function' } : undefined;
}

function documentedNames({ kind, text, start: commentStart }: Token): NameUse[] {
  if (kind !== 'comment' || !/^\/(?:\/\/|\*\*)/.test(text)) return [];
  return [...text.matchAll(/(?<=\b(cref|param(?:ref)? name)=")[^"]{1,300}/g)].flatMap((value) => {
    let previous: Name | undefined;
    return [...value[0].matchAll(/[\p{L}_][\p{L}\p{N}_]*/gu)].map(({ 0: name, index }): NameUse => {
      const start = commentStart + value.index + index;
      const range = { start, end: start + name.length };
      const target = value[0][index - 1] === '.' ? previous : undefined;
      previous = {
        kind: 'name',
        ...range,
        start: target?.start ?? start,
        name,
        nameRange: range,
        target,
        typeArguments: [],
      };
      const use = { ...range, text: name, node: previous, inComment: true };
      if (!target) return { ...use, role: 'simple', mayBeType: value[1] === 'cref' };
      return { ...use, role: 'member', mayBeType: true, qualifier: { text: typeText(target), start: target.start } };
    });
  });
}
