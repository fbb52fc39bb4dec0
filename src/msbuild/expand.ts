import { callMethod, callStatic, type FunctionContext } from './functions.js';

/** Text with its `$(…)` references replaced. */
export interface Expanded {
  /** What MSBuild gives when nothing is passed in. Undefined when it cannot be known without building. */
  readonly value: string | undefined;
  /** The same, but an unset or unknown reference stays as it is written. */
  readonly text: string;
}

export interface ExpansionContext extends FunctionContext {
  /** By lower-case name. Undefined when it is not set. */
  property(name: string): Expanded | undefined;
}

// Stop properties that double each other from filling the memory, and nested calls from filling the stack.
const MAX_VALUE_LENGTH = 10_000;
const MAX_DEPTH = 30;

export function known(value: string): Expanded {
  return { value, text: value };
}

export function expand(written: string, context: ExpansionContext, depth = 0): Expanded {
  if (!written.includes('$(')) return known(written);
  let value = '';
  let text = '';
  let at = 0;
  let evaluated = true;
  for (let start; (start = written.indexOf('$(', at)) >= 0;) {
    const end = closingBracket(written, start + 1);
    if (end < 0 || depth > MAX_DEPTH || text.length + value.length > 2 * MAX_VALUE_LENGTH)
      return { value: undefined, text: written };
    const part = reference(written.slice(start + 2, end).trim(), context, depth);
    value += written.slice(at, start) + (part.value ?? '');
    text += written.slice(at, start) + part.text;
    evaluated &&= part.value !== undefined;
    at = end + 1;
  }
  if (text.length > MAX_VALUE_LENGTH) return { value: undefined, text: written };
  return { value: evaluated ? value + written.slice(at) : undefined, text: text + written.slice(at) };
}

/** The position of the `)` that closes the `(` at `open`, or -1. Brackets in quotes do not count. */
export function closingBracket(text: string, open: number): number {
  let depth = 0;
  let quote = '';
  for (let at = open; at < text.length; at++) {
    const character = text.charAt(at);
    if (quote) quote = character === quote ? '' : quote;
    else if ('\'"`'.includes(character)) quote = character;
    else if (character === '(') depth++;
    else if (character === ')' && --depth === 0) return at;
  }
  return -1;
}

/** What is between `$(` and `)`: a property or a static function, then any number of string methods. */
function reference(body: string, context: ExpansionContext, depth: number): Expanded {
  const written = `$(${body})`;
  if (/^[\w-]+$/.test(body)) return context.property(body.toLowerCase()) ?? { value: '', text: written };
  const [head, type, name = ''] = /^(?:\[([\w.]+)\]::)?([\w-]+)/.exec(body) ?? [''];
  let rest = body.slice(head.length);

  const takeArguments = (): string[] | undefined => {
    const end = rest.startsWith('(') ? closingBracket(rest, 0) : -1;
    if (end < 0) return undefined;
    const values = splitArguments(rest.slice(1, end)).map((each) => expand(each, context, depth + 1).value);
    rest = rest.slice(end + 1);
    return values.every((each) => each !== undefined) ? values : undefined;
  };
  let value: string | undefined;
  if (type) {
    const args = takeArguments();
    value = args && callStatic(context, `${type}::${name}`, args);
  } else value = (context.property(name.toLowerCase()) ?? known('')).value;
  while (rest && value !== undefined) {
    const [call, method = ''] = /^\.(\w+)/.exec(rest) ?? [''];
    rest = rest.slice(call.length);
    const args = takeArguments();
    value = args && value.length <= MAX_VALUE_LENGTH ? callMethod(value, method, args) : undefined;
  }
  return { value, text: value ?? written };
}

function splitArguments(list: string): string[] {
  const args: string[] = [];
  let [start, quote] = [0, ''];
  for (let at = 0; at < list.length; at++) {
    const character = list.charAt(at);
    if (quote) quote = character === quote ? '' : quote;
    else if ('\'"`'.includes(character)) quote = character;
    else if (character === '(') at = Math.max(at, closingBracket(list, at));
    else if (character === ',') {
      args.push(list.slice(start, at));
      start = at + 1;
    }
  }
  if (list.trim()) args.push(list.slice(start));
  return args.map((each) => each.trim().replace(/^(['"`])([^]*)\1$/, '$2'));
}

/** The lower-case names of the properties that a text reads. */
export function propertiesReadBy(text: string): string[] {
  return [...text.matchAll(/\$\(([\w-]+)/g)].map(([, name = '']) => name.toLowerCase());
}
