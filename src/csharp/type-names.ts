const ELEMENT_NAME = / ([^\s>)\]]+)$/;

/** `List<Student>` as `List` and its arguments. An array is a `[]` of its items, a tuple a `()` of its elements, and `?` is dropped. */
export function splitType(type: string): { name: string; arguments: string[] } {
  const { name, parts } = partsOf(type);
  return { name, arguments: name === '()' ? parts.map((element) => element.replace(ELEMENT_NAME, '')) : parts };
}

/** The names of a tuple type's elements. None for another type. */
export function tupleNames(type: string): (string | undefined)[] {
  const { name, parts } = partsOf(type);
  return name === '()' ? parts.map((element) => ELEMENT_NAME.exec(element)?.[1]) : [];
}

function partsOf(type: string): { name: string; parts: string[] } {
  const text = type.trim().replace(/\?$/, '');
  if (text.endsWith('[]')) return { name: '[]', parts: [text.slice(0, -2)] };
  const isTuple = text.startsWith('(');
  const open = isTuple ? 0 : text.indexOf('<');
  if (open < 0 || !(isTuple || text.endsWith('>'))) return { name: text, parts: [] };
  const found: string[] = [];
  let [depth, from] = [0, open + 1];
  for (let at = from; at < text.length; at++) {
    const character = text.charAt(at);
    if ('<(['.includes(character)) depth++;
    else if (depth > 0 && '>)]'.includes(character)) depth--;
    else if (depth === 0 && ',>)'.includes(character)) {
      found.push(text.slice(from, at).trim());
      from = at + 1;
    }
  }
  return { name: isTuple ? '()' : text.slice(0, open), parts: found };
}

/** A type's name without its namespace and type arguments. */
export function simpleName(type: string): string {
  const { name } = splitType(type);
  return name.slice(Math.max(name.lastIndexOf('.'), name.lastIndexOf(':')) + 1);
}

/** The structs of .NET that hold one number, flag, date or id. */
export const SIMPLE_STRUCT =
  /^(?:bool|s?byte|char|decimal|double|float|u?int|u?long|u?short|Guid|Date(?:Time|TimeOffset|Only)|Time(?:Span|Only))$/;
