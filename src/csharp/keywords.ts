import { closingBracket } from './code.js';
import type { Token } from './lexer.js';

function setOf(words: string): ReadonlySet<string> {
  return new Set(words.split(' '));
}

export const MODIFIERS = setOf(
  'abstract async const extern file fixed internal new override partial private protected public readonly ref ' +
    'required sealed static unsafe virtual volatile',
);

/** The reserved words other than the names of types. */
export const RESERVED = setOf(
  'abstract as base break case catch checked class const continue default delegate do else enum event explicit ' +
    'extern false finally fixed for foreach goto if implicit in interface internal is lock namespace new null ' +
    'operator out override params private protected public readonly ref return sealed sizeof stackalloc static ' +
    'struct switch this throw true try typeof unchecked unsafe using virtual volatile while',
);

const CONTEXTUAL_MODIFIERS = setOf('async file partial required scoped');
const AFTER_A_NAME = setOf('as is in switch with and or when');

/** Whether `async`, `required` and the like are a modifier here, and not a name. */
export function isContextualModifier(tokens: readonly Token[], at: number): boolean {
  const word = tokens[at]?.text ?? '';
  const next = tokens[at + 1];
  if (!next || !CONTEXTUAL_MODIFIERS.has(word)) return false;
  if (next.kind === 'word') return word === 'scoped' || !AFTER_A_NAME.has(next.text);
  if (next.text !== '(') return false;
  // A tuple type follows, or the parameters of a lambda.
  const after = tokens[closingBracket(tokens, at + 1) + 1];
  const previous = tokens[at - 1];
  const followsType = previous?.kind === 'word' && !RESERVED.has(previous.text);
  if (after?.text === '=>') return word === 'async' && !followsType;
  return after?.kind === 'word' ? !AFTER_A_NAME.has(after.text) : after?.text === '?' || after?.text === '[';
}

/** Whether `allows ref struct` starts here. The grammar does not know it, and takes any one name in its place. */
export function allowsRefStruct(tokens: readonly Token[], at: number): boolean {
  return tokens[at]?.text === 'allows' && tokens[at + 1]?.text === 'ref' && tokens[at + 2]?.text === 'struct';
}

/** A name that the grammar would take for a keyword. */
function isMistakenName(tokens: readonly Token[], at: number): boolean {
  const next = tokens[at + 1]?.text ?? '';
  switch (tokens[at]?.text) {
    case 'async':
    case 'partial':
    case 'required':
      return !isContextualModifier(tokens, at);
    case 'await':
      return /^(?:[;,.:?)\]}<>*/%=]|[-+*/%&|^!=<]=|=>|\?\?|&&|\|\||is|as|in|switch)$/.test(next);
    case 'and':
    case 'or':
    case 'with':
      return /^(?:[;,)=]|in)$/.test(next);
    default:
      return false;
  }
}

/**
 * The source with nothing but the given tokens, each in its place, and with valid C# that the grammar rejects respelt.
 * Read names from the source or the tokens, since the syntax tree may hold `_equired` for `required`.
 */
export function forGrammar(source: string, tokens: readonly Token[]): string {
  const pieces: string[] = [];
  let copied = 0;
  const replace = (start: number, end: number, text: string): void => {
    pieces.push(source.slice(copied, start), text);
    copied = end;
  };
  const blank = (start: number, end: number): void => {
    const between = source.slice(start, end);
    if (/[^ \t\r\n]/.test(between))
      replace(
        start,
        end,
        between.replace(/[^\r\n]+/g, (run) => ' '.repeat(run.length)),
      );
  };
  let previousEnd = 0;
  for (let at = 0, token; (token = tokens[at]); at++) {
    const { kind, start, end } = token;
    if (start > previousEnd && (start > previousEnd + 1 || source[previousEnd] !== ' ')) blank(previousEnd, start);
    previousEnd = end;
    if (kind !== 'word') continue;
    if (allowsRefStruct(tokens, at)) at += 2;
    else if (isMistakenName(tokens, at)) replace(start, start + 1, '_');
  }
  blank(previousEnd, source.length);
  return pieces.join('') + source.slice(copied);
}
