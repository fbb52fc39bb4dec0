import { simpleName } from '../../../csharp/type-names.js';
import type { AttributeFacts } from '../../../csharp/facts.js';
import type { Compilation } from '../../../symbols/compilation.js';
import type { Origin } from '../../../symbols/type-references.js';
import { Evaluator } from '../../source/evaluator.js';
import { frameAt } from '../../source/frames.js';
import { textOf } from '../../source/values.js';
import type { Serializer } from './serializer.js';

const IN_BOTH = /^Json(?:Ignore|Converter|Required|Constructor|ExtensionData)$/;
const ONLY_IN = {
  'Newtonsoft.Json': /^(?:JsonProperty|JsonObject|DataContract|DataMember|IgnoreDataMember|EnumMember|NonSerialized)$/,
  'System.Text.Json':
    /^(?:Json(?:PropertyName|Include|NumberHandling|DerivedType|Polymorphic|StringEnumMemberName|ObjectCreationHandling)|VisibleInApiVersion)$/,
};
const NAMESPACES = { 'Newtonsoft.Json': 'Newtonsoft.Json', 'System.Text.Json': 'System.Text.Json.Serialization' };

/** Those of the attributes that the serialiser acts on. It ignores the other library's, even under the same name. */
export async function attributesFor(
  compilation: Compilation,
  { library }: Serializer,
  attributes: readonly AttributeFacts[],
  origin: Origin,
): Promise<{ attributes: AttributeFacts[] }> {
  const other = library === 'Newtonsoft.Json' ? 'System.Text.Json' : 'Newtonsoft.Json';
  const kept: AttributeFacts[] = [];
  for (const attribute of attributes) {
    if (ONLY_IN[library].test(attribute.name)) kept.push(attribute);
    if (!IN_BOTH.test(attribute.name)) continue;
    const namespaces = attribute.qualifier ? [attribute.qualifier] : await importedAt(compilation, origin);
    if (namespaces.includes(NAMESPACES[library]) || !namespaces.includes(NAMESPACES[other])) kept.push(attribute);
  }
  return { attributes: kept };
}

async function importedAt({ index }: Compilation, { path, type }: Origin): Promise<string[]> {
  const { usings } = (await index.resolverFor(path)).scopeIn(path, type?.fullName);
  return usings.filter(({ alias }) => !alias).map(({ target }) => target);
}

/** The code of the argument of this name, else of the first one that has no name. */
export function argumentCode(attribute: AttributeFacts | undefined, name: RegExp): string | undefined {
  return attribute?.arguments.find((each) => !each.name || name.test(each.name))?.code;
}

/** The type that `[Attribute(typeof(T))]` or `[Attribute<T>]` names, as it is written. */
export function typeIn({ typeArguments, arguments: given }: AttributeFacts): string | undefined {
  return typeArguments.slice(1, -1) || given.map(({ code }) => /^typeof\((.*)\)$/.exec(code)?.[1]).find(Boolean);
}

export function converterIn({ attributes }: { readonly attributes: readonly AttributeFacts[] }): string | undefined {
  const attribute = attributes.find(({ name }) => name === 'JsonConverter');
  return attribute && simpleName(typeIn(attribute) ?? '?');
}

/** The text of a literal, a constant or a `nameof`. */
export async function constantText(
  compilation: Compilation,
  code: string,
  origin: Origin,
): Promise<string | undefined> {
  return textOf(await new Evaluator(compilation).constant(code, frameAt(origin)));
}
