import { simpleName } from '../csharp/type-names.js';
import type { MemberFacts } from '../csharp/facts.js';
import { typeParameterNames } from '../csharp/generics.js';
import { isInterfaceName } from '../csharp/naming.js';
import { asField } from '../csharp/parse-code.js';
import type { SyntaxNode } from '../csharp/tree/nodes.js';
import { typeText } from '../csharp/tree/walk.js';
import type { Binder, CodeOrigin } from './binding.js';
import type { Type } from './types.js';

// A package's type that is not listed may be a struct, for which `?` makes another type.
const KNOWN_REFERENCE_TYPE =
  /^(?:\[\]|[sS]tring|[oO]bject|dynamic|\w*(?:Exception|Stream|List|Dictionary|Collection)|HashSet|Queue|Stack|Task|Func|Action|Predicate|Expression|Lazy|Uri|Type|Version|Regex|StringBuilder|Encoding|CultureInfo|TimeZoneInfo|ClaimsPrincipal|Http(?:Client|Content|Context|RequestMessage|ResponseMessage)|Json(?:Node|Object|Array|Document|SerializerOptions))$/;
const NULLABILITY_ATTRIBUTE =
  /^(?:(?:Allow|Disallow|Maybe|(?:Member)?Not)Null(?:When|IfNotNull)?|DoesNotReturn(?:If)?)$/;

/** Whether a `?` after a type is known to be an annotation, which is not part of the compiled type. */
export function isReferenceType(binder: Binder, text: string, origin: CodeOrigin): boolean {
  const declaring = [origin.member, origin.type?.parts[0].facts].find(
    (each) => each && typeParameterNames(each).includes(text),
  );
  if (declaring) return !/\b(?:struct|unmanaged)\b/.test(declaring.constraints);
  const kind = binder.resolve({ text, origin })?.kind;
  return kind
    ? !/struct|enum/.test(kind)
    : text.endsWith(',]') || isInterfaceName(simpleName(text)) || KNOWN_REFERENCE_TYPE.test(simpleName(text));
}

/** A member of a type, without its nullable annotations and the attributes that go with them. */
export function withoutNullability<Facts extends MemberFacts & { readonly path?: string }>(
  binder: Binder,
  type: Type,
  member: Facts,
): Facts {
  const path = type.parts.find((part) => part.path === member.path)?.path ?? type.path;
  const plain = (node: SyntaxNode): SyntaxNode => {
    if (node.kind === 'name') return { ...node, typeArguments: node.typeArguments.map(plain) };
    if (node.kind !== 'type') return node;
    const [item, ...rest] = node.items.map(plain);
    const isAnnotation = item && node.form === '?' && isReferenceType(binder, typeText(item), { path, type, member });
    return isAnnotation ? item : { ...node, items: item ? [item, ...rest] : [] };
  };
  const plainType = (written: string): string => {
    const node = written.includes('?') && binder.index.snapshot.contents.declaration(asField('0', written))?.type;
    return node ? typeText(plain(node)) : written;
  };
  return {
    ...member,
    type: plainType(member.type),
    constraints: member.constraints.replaceAll('?', ''),
    attributes: member.attributes.filter(({ name }) => !NULLABILITY_ATTRIBUTE.test(name)),
    parameters: member.parameters.map((parameter) => ({ ...parameter, type: plainType(parameter.type) })),
  };
}
