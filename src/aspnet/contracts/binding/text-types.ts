import { simpleName } from '../../../csharp/type-names.js';
import { findAttribute } from '../../../csharp/facts.js';
import type { Type } from '../../../symbols/types.js';
import { SOME_VALUE, type Shape } from '../contract.js';
import { textEnum } from '../json/enums.js';
import type { JsonShapes } from '../json/shapes.js';
import { hierarchyOf, scalarOf, unwrapped, type Hierarchy } from '../type-references.js';
import { DICTIONARY, LIST, typeArgumentsOf, type TypeReference } from '../../../symbols/type-references.js';

/** What the binder makes of a type outside a JSON body. */
export type TextType =
  | { readonly kind: 'simple' | 'simple list' | 'file'; readonly shape: Shape }
  | { readonly kind: 'complex'; readonly type: Type; readonly hierarchy: Hierarchy }
  /** `custom` binds by its own code, `collection` is a dictionary or a list of objects, and `foreign` is a package's. */
  | { readonly kind: 'custom' | 'collection' | 'foreign' };

export async function textTypeOf(json: JsonShapes, written: TypeReference, inList = false): Promise<TextType> {
  const { compilation, serializer } = json;
  const reference = unwrapped(written);
  const name = simpleName(reference.text);
  const scalar = scalarOf(reference.text);
  const given = typeArgumentsOf(reference);
  if (scalar) return { kind: 'simple', shape: { ...scalar, converts: 'any' } };
  if (name.startsWith('IFormFile')) return { kind: 'file', shape: SOME_VALUE };
  if (name === 'StringValues') return { kind: 'simple list', shape: { kind: 'list', item: SOME_VALUE } };
  if (LIST.test(name)) {
    const item = given[0] && !inList ? await textTypeOf(json, given[0], true) : undefined;
    if (item?.kind === 'file') return item;
    return item?.kind === 'simple'
      ? { kind: 'simple list', shape: { kind: 'list', item: item.shape } }
      : { kind: 'collection' };
  }
  if (DICTIONARY.test(name)) return { kind: 'collection' };
  const type = await compilation.resolve(reference.text, reference.origin);
  if (!type) return { kind: 'foreign' };
  if (type.kind === 'enum') return { kind: 'simple', shape: await textEnum(compilation, serializer, type) };
  const hierarchy = await hierarchyOf(compilation, type, given);
  const declares = (method: string): boolean =>
    hierarchy.levels.some((level) => [...level.type.members.values()].some((member) => member.name === method));
  if (declares('BindAsync') || findAttribute(type, 'ModelBinder')) return { kind: 'custom' };
  if (declares('TryParse') || findAttribute(type, 'TypeConverter')) return { kind: 'simple', shape: SOME_VALUE };
  return { kind: 'complex', type, hierarchy };
}
