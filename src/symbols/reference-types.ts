import { codeTokens, print } from '../csharp/code.js';
import type { MemberFacts } from '../csharp/facts.js';
import type { Token } from '../csharp/lexer.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { symbolsOf } from './symbol-index.js';
import type { Type } from './types.js';

// A package's type that is not listed may be a struct, for which `?` makes another type.
const KNOWN_REFERENCE_TYPE =
  /^(?:[sS]tring|[oO]bject|dynamic|I[A-Z][a-z]\w*|\w*(?:Exception|Stream|List|Dictionary|Collection)|HashSet|Queue|Stack|Task|Func|Action|Predicate|Expression|Lazy|Uri|Type|Version|Regex|StringBuilder|Encoding|CultureInfo|TimeZoneInfo|ClaimsPrincipal|Http(?:Client|Content|Context|RequestMessage|ResponseMessage)|Json(?:Node|Object|Array|Document|SerializerOptions))$/;
const NULLABILITY_ATTRIBUTE =
  /^(?:(?:Allow|Disallow|Maybe|(?:Member)?Not)Null(?:When|IfNotNull)?|DoesNotReturn(?:If)?)$/;

/** Takes the `?` off the reference types in a written type. That annotation is not part of the compiled type. */
export type PlainType = (written: string, member: MemberFacts) => string;

/** For the members of one type. It reads the type's project. */
export async function plainTypesIn(snapshot: Snapshot, type: Type): Promise<PlainType> {
  const resolver = await symbolsOf(snapshot).resolverFor(type.path);
  return (written, member) => {
    const isReference = (name: string, text: string): boolean => {
      const declaring = [member, type.parts[0].facts].find((each) => each.typeParameters.split(/\W+/).includes(text));
      if (declaring) return !/\b(?:struct|unmanaged)\b/.test(declaring.constraints);
      const declared = type.parts.map(({ path }) => resolver.resolve(text, resolver.scopeIn(path, type.fullName)));
      const kind = declared.find(Boolean)?.kind;
      return kind ? !/struct|enum/.test(kind) : KNOWN_REFERENCE_TYPE.test(name);
    };
    const tokens = codeTokens(written);
    return print(
      tokens.filter(({ text }, at) => {
        if (text !== '?') return true;
        const before = tokens[at - 1]?.text;
        return before === ')' || (before !== ']' && !isReference(...typeBefore(tokens, at)));
      }),
    );
  };
}

/** The simple name, and the whole text, of the type that ends before a place. */
function typeBefore(tokens: readonly Token[], end: number): [string, string] {
  let at = end - 1;
  for (let depth = 0; at > 0 && (depth > 0 || tokens[at]?.text === '>'); at--)
    depth += tokens[at]?.text === '>' ? 1 : tokens[at]?.text === '<' ? -1 : 0;
  const name = tokens[at]?.text ?? '';
  while (at > 1 && /^(?:\.|::)$/.test(tokens[at - 1]?.text ?? '')) at -= 2;
  return [name, print(tokens.slice(at, end))];
}

export function withoutNullability<Facts extends MemberFacts>(member: Facts, plainType: PlainType): Facts {
  return {
    ...member,
    type: plainType(member.type, member),
    constraints: member.constraints.replaceAll('?', ''),
    attributes: member.attributes.filter(({ name }) => !NULLABILITY_ATTRIBUTE.test(name)),
    parameters: member.parameters.map((parameter) => ({ ...parameter, type: plainType(parameter.type, member) })),
  };
}
