import { closingBracket, expand, type ExpansionContext } from './expand.js';
import { resolvePath } from './paths.js';
import type { Element } from './project.js';

/** Undefined when it cannot be known without building. */
export type Truth = boolean | undefined;

const MAX_TOKENS = 500;
const TOKEN = /[=!<>]=|[!<>()]|[^\s=!<>()']+/y;

export function and(left: Truth, right: Truth): Truth {
  return left === false || right === false ? false : left && right;
}

export function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

/** Evaluates an element's `Condition`. One that does not parse is unknown. */
export function holds(element: Element, context: ExpansionContext): Truth {
  const { condition } = element.attributes;
  if (!condition?.trim()) return true;
  const tokens = (element.conditionTokens ??= tokensOf(condition));
  return tokens && truthOfTokens(tokens, context);
}

function truthOfTokens(tokens: readonly string[], context: ExpansionContext): Truth {
  let at = 0;
  const take = (word: string): boolean => tokens[at] === word && ++at > 0;

  const operand = (): string | undefined => {
    const token = tokens[at++] ?? '';
    const written = token.startsWith("'") ? token.slice(1, -1) : token;
    return /[@%]\(/.test(written) ? undefined : expand(written, context).value;
  };
  const either = (): Truth => {
    let truth = both();
    while (take('or')) truth = not(and(not(truth), not(both())));
    return truth;
  };
  const both = (): Truth => {
    let truth = single();
    while (take('and')) truth = and(truth, single());
    return truth;
  };
  const single = (): Truth => {
    if (take('!')) return not(single());
    if (take('(')) {
      const truth = either();
      return take(')') ? truth : undefined;
    }
    const left = operand();
    if (take('(')) {
      const argument = operand();
      return take(')') && argument !== undefined ? call(left ?? '', argument, context) : undefined;
    }
    const operator = ['==', '!=', '<', '>', '<=', '>='].find(take);
    return operator ? compare(left, operator, operand()) : truthOf(left);
  };
  const truth = either();
  return at === tokens.length ? truth : undefined;
}

function tokensOf(condition: string): string[] | undefined {
  const tokens: string[] = [];
  for (let at = 0; at < condition.length;) {
    if (/\s/.test(condition.charAt(at))) {
      at++;
      continue;
    }
    const end = endOfToken(condition, at);
    if (end <= at || tokens.length > MAX_TOKENS) return undefined;
    const token = condition.slice(at, end);
    tokens.push(/^(?:and|or)$/i.test(token) ? token.toLowerCase() : token);
    at = end;
  }
  return tokens;
}

function endOfToken(condition: string, start: number): number {
  const opensReference = (at: number): boolean => /^[$@%]\(/.test(condition.slice(at, at + 2));
  if (opensReference(start)) return closingBracket(condition, start + 1) + 1;
  if (condition[start] !== "'") {
    TOKEN.lastIndex = start;
    return TOKEN.test(condition) ? TOKEN.lastIndex : -1;
  }
  // A reference inside a string may hold quotes of its own.
  for (let at = start + 1; at > 0 && at < condition.length; at++) {
    if (condition[at] === "'") return at + 1;
    if (opensReference(at)) at = closingBracket(condition, at + 1);
  }
  return -1;
}

function call(name: string, argument: string, context: ExpansionContext): Truth {
  if (/^hastrailingslash$/i.test(name)) return /[\\/]$/.test(argument);
  if (!/^exists$/i.test(name)) return undefined;
  const path = argument.trim() ? resolvePath(context.folder, argument) : undefined;
  if (path === undefined) return false;
  if (context.find(path)) return true;
  // Only files can be looked up, and this may name a folder.
  return /\.(?:\w*proj|props|targets|json|txt|xml|config|user|snk|cs|md)$/i.test(path) ? false : undefined;
}

function truthOf(value = ''): Truth {
  return /^(?:true|on|yes)$/i.test(value) ? true : /^(?:false|off|no)$/i.test(value) ? false : undefined;
}

function compare(left: string | undefined, operator: string, right: string | undefined): Truth {
  if (left === undefined || right === undefined) return undefined;
  const numbers = [left, right].every((each) => /^-?\d+(?:\.\d+)?$/.test(each));
  const difference = Number(left) - Number(right);
  if (operator === '==' || operator === '!=') {
    const booleans = truthOf(left) !== undefined && truthOf(left) === truthOf(right);
    const equal = numbers ? difference === 0 : booleans || left.toLowerCase() === right.toLowerCase();
    return equal === (operator === '==');
  }
  if (!numbers) return undefined;
  return difference === 0 ? operator.endsWith('=') : difference < 0 === operator.startsWith('<');
}
