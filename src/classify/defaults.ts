import { closingBracket, codeTokens, print, sameMeaning } from '../csharp/code.js';
import type { MemberFacts } from '../csharp/facts.js';
import type { Token } from '../csharp/lexer.js';
import type { Type } from '../symbols/types.js';

/** A data member's default in one spelling: '' for none, undefined when the declarations do not settle it. */
export function defaultOf(member: MemberFacts, owner: Type): string | undefined {
  if (member.kind === 'enum-member' || member.positional) return spelled(member.value, member);
  // A property with a body keeps its default elsewhere.
  if (member.body) return undefined;
  const constructors = [...owner.members.values()].filter(({ kind }) => kind === 'constructor');
  const words = new Set(codeTokens(member.value ?? '').map(({ text }) => text));
  if (constructors.some(({ positional, parameters }) => positional && parameters.some(({ name }) => words.has(name))))
    return undefined;
  // What a constructor assigns is that routine's behaviour.
  const assigned = member.value === undefined && constructors.some(({ body }) => body.includes(`${member.name} = `));
  return assigned ? undefined : spelled(member.value, member);
}

function spelled(value: string | undefined, { type, kind }: MemberFacts): string {
  if (kind === 'enum-member' || !value) return value ?? '';
  const zero = !type.endsWith('?') && /^(?:false|0(?:\.0+)?[a-zA-Z]?)$/.test(value);
  if (zero || /^(?:null|default(?:\(.*\))?)(?: !)?$/.test(value)) return '';
  if (/^(?:System\.)?[sS]tring\.Empty$/.test(value)) return '""';
  if (/^(?:(?:\w+\.)*(?:Array|Enumerable)\.Empty<.*>\(\)|new [^(]*\[0\])$/.test(value)) return 'new(){}';
  const tokens = codeTokens(value);
  const inside = (open: number): string => print(tokens.slice(open + 1, closingBracket(tokens, open)));
  if (tokens[0]?.text === '[' && closingBracket(tokens, 0) === tokens.length - 1) return `new(){${inside(0)}}`;
  const open = tokens.findIndex(({ text }) => text === '(' || text === '{');
  if (tokens[0]?.text !== 'new' || open < 0 || !createsOwnType(tokens.slice(1, open), type)) return value;
  const braces = tokens[open]?.text === '{' ? open : closingBracket(tokens, open) + 1;
  const whole =
    braces === tokens.length || (tokens[braces]?.text === '{' && closingBracket(tokens, braces) === tokens.length - 1);
  return whole ? `new(${braces === open ? '' : inside(open)}){${inside(braces)}}` : value;
}

/** Whether `new` makes what a target-typed `new` or a collection expression would. */
function createsOwnType(written: readonly Token[], type: string): boolean {
  const created = print(written);
  return (
    created === '' ||
    created.startsWith('List<') ||
    created.endsWith('[]') ||
    sameMeaning(created, type.replace(/\?$/, ''))
  );
}
