import { closingBracket } from './code.js';
import { isContextualModifier, MODIFIERS, RESERVED } from './keywords.js';
import type { Token } from './lexer.js';
import { Signature } from './signature.js';

/** The code stops making sense at this offset. */
export class SyntaxFault extends Error {
  constructor(readonly offset: number) {
    super('The C# does not parse.');
  }
}

export type Container = 'file' | 'type' | 'enum';

/** One declaration, or one top-level statement, as indexes of tokens. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  /** Absent for a statement. */
  readonly signature?: Signature;
  /** Where the `{` of a namespace, a type or an extension block is. */
  readonly open?: number;
}

const TYPE_START = /^(?:class|struct|interface|enum)$/;
const ACCESSOR = /^(?:get|set|init|add|remove)$/;

/** Cuts tokens into declarations by their brackets alone, so that the grammar never has to read a body. */
export class Splitter {
  constructor(private readonly tokens: readonly Token[]) {
    checkBrackets(tokens);
  }

  *pieces(from: number, to: number, place: Container): Generator<Piece> {
    for (let at = from; at < to;) {
      if (place !== 'enum' && this.text(at) === ';') at++;
      else {
        const piece = place === 'enum' ? this.enumMember(at, to) : this.piece(at, to, place);
        yield piece;
        at = piece.end;
      }
    }
  }

  private piece(start: number, to: number, place: Container): Piece {
    const signature = new Signature(this.tokens, start);
    let at = start;
    if (this.text(at) === '[' && /^(?:assembly|module)$/.test(this.text(at + 1)) && this.text(at + 2) === ':')
      return { start, end: signature.keep(this.after(at)), signature };
    while (this.text(at) === '[') at = this.after(at);
    const modifiers = at;
    while (this.isModifier(at)) at++;
    if (this.startsContainer(at, place)) return this.container(signature, start, at, to);
    if (place === 'type' || this.startsFileDeclaration(at))
      return { start, end: this.member(signature, at, to), signature };
    if (/^(?:public|internal|protected|private)$/.test(this.text(modifiers))) throw this.fault(modifiers);
    const end = this.find(start, to, (text) => text === ';' || text === '{');
    return { start, end: this.after(end) };
  }

  private isModifier(at: number): boolean {
    const word = this.text(at);
    return MODIFIERS.has(word) && (RESERVED.has(word) || isContextualModifier(this.tokens, at));
  }

  private startsContainer(at: number, place: Container): boolean {
    const word = this.text(at);
    if (word === 'record') return this.tokens[at + 1]?.kind === 'word' && this.text(at + 2) !== '=';
    if (word === 'extension') return place === 'type' && (this.text(at + 1) === '(' || this.text(at + 1) === '<');
    return word === 'namespace' || TYPE_START.test(word);
  }

  /** A delegate, `extern alias` or a `using` directive, as opposed to a statement. */
  private startsFileDeclaration(at: number): boolean {
    const [word, next] = [this.text(at), this.text(at + 1)];
    if (word === 'delegate') return next !== '*';
    if (word === 'alias') return this.text(at - 1) === 'extern';
    if (word !== 'using') return word === 'global' && next === 'using';
    if (next === '(') return false;
    const stop = this.find(at, this.tokens.length, (text) => text === ';' || text === '=');
    return this.text(stop) === ';' || stop === at + 2 || next === 'unsafe';
  }

  private container(signature: Signature, start: number, keyword: number, to: number): Piece {
    signature.keyword(keyword);
    let inBases = false;
    for (let at = keyword; at < to; at = this.after(at)) {
      const text = this.text(at);
      if (text === ';') return { start, end: signature.keep(at + 1), signature };
      if (text === '{') return { start, end: signature.replace(at, this.after(at), '{}'), signature, open: at };
      inBases ||= text === ':';
      if (inBases && text === '(' && !/^(?:new|[<,:])$/.test(this.text(at - 1)))
        signature.replace(at, this.after(at), '()');
    }
    throw this.fault(keyword);
  }

  private member(signature: Signature, from: number, to: number): number {
    const isAlias = /^(?:global|using)$/.test(this.text(from));
    let constrained = false;
    for (let at = from; at < to;) {
      const [text, previous] = [this.text(at), this.text(at - 1)];
      if (text === ';') return signature.keep(at + 1);
      if (text === 'operator') at = this.find(at, to, (each) => each === '(');
      else if (text === '=>') at = this.expression(signature, at + 1, this.statementEnd(at, to));
      else if (text === '=' && !isAlias) at = this.expression(signature, at + 1, this.initialiserEnd(at, to));
      else if (text === '(' && /^(?:base|this)$/.test(previous)) at = signature.replace(at, this.after(at), '()');
      else if (text !== '{') {
        constrained ||= text === 'where' && this.text(at + 2) === ':';
        at = this.after(at);
      } else if (constrained || previous === ')') return signature.replace(at, this.after(at), '{}');
      else {
        at = this.accessors(signature, at);
        if (this.text(at) !== '=') return signature.keep(at);
      }
    }
    throw this.fault(from);
  }

  private accessors(signature: Signature, open: number): number {
    const end = this.after(open);
    for (let at = open + 1; at < end - 1;) {
      const text = this.text(at);
      if (text === '{') at = signature.replace(at, this.after(at), '{}');
      else if (text === '=>') at = this.expression(signature, at + 1, this.statementEnd(at, end));
      else at = ACCESSOR.test(text) ? signature.keyword(at) : this.after(at);
    }
    return end;
  }

  private enumMember(start: number, to: number): Piece {
    const signature = new Signature(this.tokens, start);
    let end = start;
    let equals = 0;
    for (; end < to && this.text(end) !== ','; end = this.after(end)) if (this.text(end) === '=') equals ||= end;
    if (equals) this.expression(signature, equals + 1, end);
    return { start, end: signature.keep(end) + 1, signature };
  }

  private expression(signature: Signature, start: number, end: number): number {
    if (end === start) throw this.fault(start);
    return signature.replace(start, end, '0');
  }

  private statementEnd(from: number, to: number): number {
    // No expression has an access modifier, so one shows that the semicolon is missing.
    const end = this.find(from, to, (text) => text === ';' || text === 'public' || text === 'private');
    if (this.text(end) !== ';') throw this.fault(end);
    return end;
  }

  /** A comma ends an initialiser when more variables follow it, and not more type arguments. */
  private initialiserEnd(from: number, to: number): number {
    for (let at = from; ;) {
      const stop = this.find(at, to, (text) => text === ',' || text === ';' || text === 'public' || text === 'private');
      if (this.text(stop) !== ',') return this.statementEnd(stop, to);
      for (at = stop; this.text(at) === ',' && this.tokens[at + 1]?.kind === 'word';) at += 2;
      if (this.text(at) === '=' || this.text(at) === ';') return stop;
      if (this.text(at) === ',') at++;
    }
  }

  /** The first token outside brackets that passes a test. */
  private find(from: number, to: number, test: (text: string) => boolean): number {
    for (let at = from; at < to; at = this.after(at)) if (test(this.text(at))) return at;
    throw this.fault(from);
  }

  /** The index after a token, or after the brackets that it opens. */
  private after(at: number): number {
    const text = this.text(at);
    return (text === '(' || text === '[' || text === '{' ? closingBracket(this.tokens, at) : at) + 1;
  }

  private text(at: number): string {
    return this.tokens[at]?.text ?? '';
  }

  private fault(at: number): SyntaxFault {
    return new SyntaxFault((this.tokens[at] ?? this.tokens.at(-1))?.start ?? 0);
  }
}

function checkBrackets(tokens: readonly Token[]): void {
  const open: Token[] = [];
  for (const token of tokens) {
    const index = token.kind === 'symbol' ? '([{)]}'.indexOf(token.text) : -1;
    if (index < 0) continue;
    if (index < 3) open.push(token);
    else if (open.at(-1)?.text === '([{'[index - 3]) open.pop();
    else throw new SyntaxFault((open.at(-1) ?? token).start);
  }
  if (open.length > 0) throw new SyntaxFault(open.at(-1)?.start ?? 0);
}
