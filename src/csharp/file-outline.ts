import type { Range } from '../base/span.js';
import type { TypeFacts } from './facts.js';
import { lex, type Token } from './lexer.js';

/** One declaration of a type. Its range runs from its first attribute to its end. */
export interface OutlinedType
  extends Range, Pick<TypeFacts, 'name' | 'kind' | 'namespace' | 'fullName' | 'container' | 'modifiers'> {
  readonly typeParameters: readonly string[];
  /** As written, without white space and constructor arguments. */
  readonly bases: readonly string[];
}

export interface OutlinedNamespace extends Range {
  /** With the enclosing ones; '' for the file itself. */
  readonly fullName: string;
  /** As this declaration writes it. */
  readonly name: string;
  readonly nameRange: Range;
}

export interface Using {
  /** The namespace or type, as written. */
  readonly target: string;
  readonly alias?: string;
  readonly isStatic: boolean;
  readonly isGlobal: boolean;
}

export interface OutlinedUsing extends Using, Range {
  /** The namespace declaration that it applies to. */
  readonly within: OutlinedNamespace;
}

/** What a file declares and imports, from every `#if` branch. Outer declarations come before inner ones. */
export interface Outline {
  readonly types: readonly OutlinedType[];
  readonly namespaces: readonly OutlinedNamespace[];
  readonly usings: readonly OutlinedUsing[];
}

/** A namespace or type whose closing brace is still to come. */
interface Block {
  readonly declaration: { end: number };
  readonly namespace: OutlinedNamespace;
  readonly type?: OutlinedType;
  readonly outer?: Block;
}

interface Position {
  block: Block;
  /** The tokens of the declaration so far. Of a pair of brackets it holds only the opening one. */
  header: Token[];
  /** How many brackets are open inside the declaration. */
  depth: number;
}

const MODIFIER = /^(?:public|internal|protected|private|file|static|sealed|abstract|partial|readonly|ref|unsafe|new)$/;
const TYPE_KEYWORD = /^(?:class|struct|interface|enum|record|delegate)$/;

/** Needs no grammar, so it is quick, and reads files that do not parse too. */
export function outlineOf(source: string): Outline {
  const file = { fullName: '', name: '', nameRange: { start: 0, end: 0 }, start: 0, end: source.length };
  const outline = { types: [] as OutlinedType[], namespaces: [file], usings: [] as OutlinedUsing[] };
  let at: Position = { block: { declaration: { end: 0 }, namespace: file }, header: [], depth: 0 };
  // Each branch of an `#if` starts where the `#if` did, so rival headers that share one closing brace stay balanced.
  const conditions: Position[] = [];

  const declare = (last: Token): Block | undefined => {
    const { block, header } = at;
    const start = header[0]?.start ?? last.start;
    // Assembly attributes end without a semicolon.
    const [keyword, ...name] = header.filter(({ text }) => text !== '[');
    if (keyword?.text === 'namespace') {
      const fullName = [block.namespace.fullName, joined(name)].filter(Boolean).join('.');
      const nameRange = { start: name[0]?.start ?? last.start, end: name.at(-1)?.end ?? last.start };
      const namespace = { fullName, name: joined(name), nameRange, start: keyword.start, end: source.length };
      outline.namespaces.push(namespace);
      return { declaration: namespace, namespace, outer: block };
    }
    const using = last.text === ';' && !block.type ? usingIn(header, source, last.start) : undefined;
    if (using) outline.usings.push({ ...using, start, end: last.end, within: block.namespace });
    const declared = typeIn(header, block);
    if (!declared) return undefined;
    const type = { ...declared, start, end: last.text === ';' ? last.end : source.length };
    outline.types.push(type);
    return last.text === ';' ? undefined : { declaration: type, namespace: block.namespace, type, outer: block };
  };

  for (const token of lex(source)) {
    const { kind, text } = token;
    if (kind === 'directive') {
      const keyword = /^#\s*(if|elif|else|endif)\b/.exec(text)?.[1];
      const opening = conditions.at(-1);
      if (keyword === 'if') conditions.push({ ...at, header: [...at.header] });
      else if (keyword === 'endif') conditions.pop();
      else if (keyword && opening) at = { ...opening, header: [...opening.header] };
    } else if (kind !== 'symbol') {
      if (at.depth === 0 && kind !== 'comment') at.header.push(token);
    } else if (at.depth > 0) {
      if (text === '(' || text === '[' || text === '{') at.depth++;
      else if (text === ')' || text === ']' || text === '}') at.depth--;
    } else if (text === '{' || text === ';') {
      const inner = declare(token);
      at = { block: inner ?? at.block, header: [], depth: text === '{' && !inner ? 1 : 0 };
    } else if (text === '}') {
      at.block.declaration.end = token.end;
      at = { block: at.block.outer ?? at.block, header: [], depth: 0 };
    } else {
      at.header.push(token);
      if (text === '(' || text === '[') at.depth = 1;
    }
  }
  return outline;
}

function joined(tokens: readonly Token[]): string {
  return tokens.map(({ text }) => (text === '(' ? '()' : text === '[' ? '[]' : text.replace(/^@/, ''))).join('');
}

function usingIn(header: readonly Token[], source: string, end: number): Using | undefined {
  const isGlobal = header[0]?.text === 'global';
  if (header[isGlobal ? 1 : 0]?.text !== 'using') return undefined;
  const rest = header.slice(isGlobal ? 2 : 1).filter(({ text }) => text !== 'static' && text !== 'unsafe');
  const [first, second] = rest;
  // `using var stream = …` and `using (…) …` are statements.
  if (first?.kind !== 'word' || second?.kind === 'word') return undefined;
  const isStatic = header.some(({ text }) => text === 'static');
  if (second?.text === '=')
    return { target: source.slice(second.end, end).trim(), alias: joined([first]), isStatic, isGlobal };
  return rest.some(({ text }) => text === '=') ? undefined : { target: joined(rest), isStatic, isGlobal };
}

function typeIn(header: readonly Token[], block: Block): Omit<OutlinedType, 'start' | 'end'> | undefined {
  const keywordAt = header.findIndex(({ text }) => text !== '[' && !MODIFIER.test(text));
  const keyword = header[keywordAt]?.text ?? '';
  if (!TYPE_KEYWORD.test(keyword)) return undefined;
  const second = keyword === 'record' && /^(?:class|struct)$/.exec(header[keywordAt + 1]?.text ?? '')?.[0];
  const rest = header.slice(keywordAt + (second ? 2 : 1));
  const [name, ...after] = keyword === 'delegate' ? fromDelegateName(rest) : rest;
  if (name?.kind !== 'word' || after[0]?.text === '=') return undefined;

  const ownEnd = after.findIndex(({ text }) => text === '(' || text === ':' || text === 'where');
  const typeParameters = (ownEnd < 0 ? after : after.slice(0, ownEnd))
    .filter(({ kind, text }) => kind === 'word' && text !== 'in' && text !== 'out')
    .map(({ text }) => text);
  const [namespace, container] = [block.namespace.fullName, block.type?.fullName];
  const arity = typeParameters.length > 0 ? `\`${typeParameters.length}` : '';
  return {
    name: joined([name]),
    kind: second === 'struct' ? 'record struct' : (keyword as TypeFacts['kind']),
    namespace,
    container,
    fullName: [container ?? namespace, joined([name]) + arity].filter(Boolean).join('.'),
    modifiers: header.slice(0, keywordAt).flatMap(({ text }) => (text === '[' ? [] : [text])),
    typeParameters,
    bases: basesIn(after),
  };
}

/** A delegate's name is the word before its type parameters or, without any, before its parameter list. */
function fromDelegateName(tokens: readonly Token[]): Token[] {
  const where = tokens.findIndex(({ text }) => text === 'where');
  const head = where < 0 ? tokens : tokens.slice(0, where);
  if (head.at(-1)?.text !== '(' || head[0]?.text === '*') return [];
  const nameEnd = head.at(-2)?.text === '>' ? head.findLastIndex(({ text }) => text === '<') : head.length - 1;
  return nameEnd > 1 ? head.slice(nameEnd - 1) : [];
}

function basesIn(tokens: readonly Token[]): string[] {
  const bases: Token[][] = [];
  let nesting = 0;
  for (const token of tokens) {
    const { text } = token;
    if (text === 'where' && nesting === 0) break;
    nesting += text === '<' ? 1 : text === '>' ? -1 : 0;
    if (nesting === 0 && (text === ':' || (text === ',' && bases.length > 0))) bases.push([]);
    else if (nesting > 0 || text !== '(') bases.at(-1)?.push(token);
  }
  return bases.map(joined);
}
