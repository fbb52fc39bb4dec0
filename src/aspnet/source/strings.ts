import { formatDate } from './date-values.js';
import { concatenate, equal, isNull, limited } from './operators.js';
import { flatten, integer, integerOf, is, textOf, UNHANDLED, type Call, type Outcome, type Value } from './values.js';

/** Whether a `StringComparison` or a `StringComparer` among the values ignores case. */
export function ignoresCase(values: readonly Value[]): boolean {
  return values.some((value) => is(value, 'symbol') && value.name.endsWith('IgnoreCase'));
}

function trim(text: string, characters: string, ends: string): string {
  let [from, to] = [0, text.length];
  while (ends !== 'End' && from < to && characters.includes(text.charAt(from))) from++;
  while (ends !== 'Start' && from < to && characters.includes(text.charAt(to - 1))) to--;
  return text.slice(from, to);
}

/** The methods that look for one text in another. */
function search(text: string, { name, values, arguments: given }: Call): Outcome {
  const [first, second] = values;
  if (typeof first !== 'string' || is(second, 'number') || typeof second === 'boolean') return UNHANDLED;
  const anyCase = ignoresCase(values) || (name === 'StartsWithSegments' && !is(second, 'symbol'));
  const [whole, part] = anyCase ? [text.toLowerCase(), first.toLowerCase()] : [text, first];
  if (name === 'StartsWithSegments') {
    const isUnder = `${whole}/`.startsWith(`${part}/`);
    given.at(-1)?.assign?.(isUnder ? text.slice(part.length) : '');
    return isUnder;
  }
  if (name === 'StartsWith') return whole.startsWith(part);
  if (name === 'EndsWith') return whole.endsWith(part);
  if (name === 'Contains') return whole.includes(part);
  if (name === 'IndexOf') return integer(whole.indexOf(part));
  return name === 'Equals' ? whole === part : UNHANDLED;
}

function split(text: string, [separator, options, ...more]: readonly Value[]): Value {
  const dropsEmpty = is(options, 'symbol') && options.name.endsWith('.RemoveEmptyEntries');
  if (typeof separator !== 'string' || more.length > 0 || (options !== undefined && !dropsEmpty)) return undefined;
  return { kind: 'list', items: text.split(separator).filter((part) => part !== '' || !dropsEmpty), isComplete: true };
}

/** A method called on a string, or on a `PathString`. */
export function stringMethod(text: string, call: Call): Outcome {
  const { name, values } = call;
  // A culture changes nothing in a route.
  if (/^ToLower/.test(name)) return text.toLowerCase();
  if (/^ToUpper/.test(name)) return text.toUpperCase();
  if (name === 'ToString') return text;
  if (name === 'Split') return split(text, values);
  if (name === 'Substring') {
    const [from = NaN, length = text.length] = values.map((value) => integerOf(value) ?? NaN);
    return Number.isNaN(from + length) ? undefined : text.slice(from, from + length);
  }
  const texts = values.flatMap((value) => textOf(value) ?? []);
  const [first, second] = texts;
  if (name === 'Replace' && first && second !== undefined) {
    const isExact =
      !ignoresCase(values) || text.split(first).length === text.toLowerCase().split(first.toLowerCase()).length;
    return isExact ? limited(text.split(first).join(second)) : undefined;
  }
  if (/^Trim(?:Start|End)?$/.test(name))
    return texts.length < values.length ? undefined : trim(text, texts.join('') || ' ', name.slice(4));
  return search(text, call);
}

/** A static method of `string`. */
export function staticStringMethod(name: string, values: readonly Value[]): Value {
  const [first, ...rest] = values;
  if (/^IsNullOr(?:Empty|WhiteSpace)$/.test(name))
    return typeof first === 'string' ? !(name.endsWith('Empty') ? first : first.trim()) : isNull(first);
  if (name === 'Concat') return concatenate(values);
  if (name === 'Equals') {
    const [left, right] = values.map((value) =>
      ignoresCase(values) ? (textOf(value)?.toLowerCase() ?? value) : value,
    );
    return equal(left, right);
  }
  if (typeof first !== 'string') return undefined;
  if (name === 'Join') {
    const parts = rest.some((value) => is(value, 'list') && value.items.length === 0) ? [undefined] : flatten(rest);
    return concatenate(['', ...parts.flatMap((value) => [first, value]).slice(1)]);
  }
  const pieces = name === 'Format' ? first.split(/(\{\{|\}\}|\{\d+(?::[^{}]*)?\})/) : [];
  return concatenate(
    pieces.map((piece, at) => {
      const [, position, format] = /^\{(\d+)(?::(.*))?\}$/.exec(piece) ?? [];
      if (at % 2 === 0 || !position) return at % 2 === 0 ? piece : piece[0];
      return format ? formatDate(rest[Number(position)], format) : rest[Number(position)];
    }),
  );
}
