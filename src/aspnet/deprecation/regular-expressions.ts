import { stringValue } from '../../csharp/code.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Compilation } from '../../symbols/compilation.js';
import { integerOf, is, textOf, typeOf, UNHANDLED, type Call, type Outcome, type Value } from '../source/values.js';
import { KnownObject } from './objects.js';

// A pull request's pattern is run only when it cannot take long: a short text, no repeated group, few choices.
const [MAX_TEXT, MAX_REPEATS, MAX_CHOICES] = [120, 3, 6];
/** A repeated group, a look-around or an inline option, and the escapes that JavaScript reads otherwise. */
const NOT_RUN = /\)[*+{]|\(\?(?!:|<\w+>)|\\[^dwsb\W]/;

function compile(pattern: string | undefined, options: string | undefined): RegExp | undefined {
  if (pattern === undefined || options === undefined || NOT_RUN.test(pattern)) return undefined;
  const count = (signs: RegExp): number => pattern.match(signs)?.length ?? 0;
  if (count(/[*+{]/g) > MAX_REPEATS || count(/\||(?<!\()\?/g) > MAX_CHOICES) return undefined;
  if (/RightToLeft|Whitespace|ExplicitCapture/.test(options)) return undefined;
  try {
    return new RegExp(pattern, options.includes('IgnoreCase') ? 'i' : '');
  } catch {
    return undefined;
  }
}

/** The names of the `RegexOptions` in an argument. */
function optionsIn(given: Call['arguments'][number] | undefined): string | undefined {
  return !given ? '' : is(given.value, 'symbol') ? given.value.name : undefined;
}

function groupOf(text: string | undefined): Value {
  return new KnownObject(/^Group$/, { properties: { Success: () => text !== undefined, Value: () => text ?? '' } });
}

function matchOf(match: RegExpExecArray | null): Value {
  const groups = new KnownObject(/^GroupCollection$/, {
    item: (key) =>
      key === undefined ? undefined : groupOf(match?.[integerOf(key) ?? -1] ?? match?.groups?.[textOf(key) ?? '']),
  });
  return new KnownObject(/^Match$/, {
    properties: { Success: () => match !== null, Value: () => match?.[0] ?? '', Groups: () => groups },
  });
}

/** `IsMatch` and `Match` of a `Regex`, and a method that has `[GeneratedRegex]`. */
export async function regexMethod(compilation: Compilation, target: Value, call: Call): Promise<Outcome> {
  const { name, values, origin } = call;
  if (target === undefined && values.length === 0) {
    const [found] = await compilation.membersInScope(name, origin);
    const [pattern, options] = found?.member.attributes.find((each) => each.name === 'GeneratedRegex')?.arguments ?? [];
    const given = [
      { value: pattern && stringValue(pattern.code) },
      { value: { kind: 'symbol' as const, name: options?.code ?? '' } },
    ];
    return pattern ? { kind: 'instance', type: 'Regex', origin, arguments: given, fields: new Map() } : UNHANDLED;
  }
  if (simpleName(typeOf(target) ?? '') !== 'Regex' || !/^(?:Is)?Match$/.test(name)) return UNHANDLED;
  const [pattern, options] = is(target, 'instance') ? target.arguments : call.arguments.slice(1);
  const [text, regex] = [textOf(values[0]), compile(textOf(pattern?.value), optionsIn(options))];
  if (!regex || text === undefined || text.length > MAX_TEXT) return undefined;
  return name === 'Match' ? matchOf(regex.exec(text)) : regex.test(text);
}
