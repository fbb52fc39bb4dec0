import { findAttribute, isObsolete, type AttributeFacts } from '../../../csharp/facts.js';
import type { Compilation } from '../../../symbols/compilation.js';
import type { Type } from '../../../symbols/types.js';
import type { EnumShape, EnumValue } from '../contract.js';
import { argumentCode, attributesFor, constantText, converterIn } from './attributes.js';
import { applyNaming, namingIn } from './naming.js';
import { isEnumConverter, type EnumSettings, type Serializer } from './serializer.js';

type Attributed = { readonly attributes: readonly AttributeFacts[] };

function settingsIn(serializer: Serializer, target: Attributed): EnumSettings | undefined {
  const converter = converterIn(target) ?? '';
  if (converter === 'JsonNumberEnumConverter') return { form: 'number', naming: 'none' };
  const strategy = findAttribute(target, 'JsonConverter')?.arguments[1]?.code ?? '';
  const naming = strategy === 'true' ? 'camel' : (namingIn(strategy) ?? 'none');
  return isEnumConverter(serializer, converter) ? { form: 'name', naming } : undefined;
}

/** A member's converter comes first. System.Text.Json then asks the options, and Newtonsoft the enum's attribute. */
async function enumSettings(
  compilation: Compilation,
  serializer: Serializer,
  type: Type,
  member: Attributed,
): Promise<EnumSettings | undefined> {
  if (converterIn(member)) return settingsIn(serializer, member);
  const own = await attributesFor(compilation, serializer, type.attributes, type);
  const { namedEnums, enums, library } = serializer;
  const global = namedEnums.has(type.name) ? namedEnums.get(type.name) : enums;
  const ownWins = library === 'Newtonsoft.Json' || global?.form !== 'name';
  return converterIn(own) && ownWins ? settingsIn(serializer, own) : global;
}

async function valuesOf(compilation: Compilation, type: Type): Promise<EnumValue[]> {
  const binder = await compilation.binder();
  const symbol = binder.index.symbolOf(type);
  return (symbol ? binder.membersOf(symbol) : []).map((member) => ({
    name: member.name,
    wireName: member.name,
    number: binder.constants.valueOf(member)?.value?.toString(),
    obsolete: isObsolete(member),
    place: { path: member.path, line: member.nameSpan.line },
  }));
}

/** An enum in JSON. `member` holds the serialiser's attributes on the property that has this type. */
export async function jsonEnum(
  compilation: Compilation,
  serializer: Serializer,
  type: Type,
  member: Attributed,
): Promise<EnumShape> {
  const settings = await enumSettings(compilation, serializer, type, member);
  const newtonsoft = serializer.library === 'Newtonsoft.Json';
  const values: EnumValue[] = [];
  for (const value of await valuesOf(compilation, type)) {
    const attributes = type.members.get(value.name)?.attributes ?? [];
    const attribute = findAttribute({ attributes }, newtonsoft ? 'EnumMember' : 'JsonStringEnumMemberName');
    const code = argumentCode(attribute, /^(?:Value|name)$/);
    const given = code && (await constantText(compilation, code, { path: type.path, type }));
    const wireName = given ?? applyNaming(settings?.naming ?? 'none', value.name);
    values.push({ ...value, wireName, takesDeclaredName: newtonsoft || !given });
  }
  const refuses = settings?.refusesNumbers ? 'number' : settings?.form === 'number' && !newtonsoft ? 'name' : undefined;
  return {
    kind: 'enum',
    owner: type,
    values,
    form: settings?.form,
    hasOwnForm: converterIn(type) !== undefined,
    refuses,
  };
}

/** An enum in a route, query, header or form. The binder takes names and numbers; clients send what JSON shows them too. */
export async function textEnum(compilation: Compilation, serializer: Serializer, type: Type): Promise<EnumShape> {
  const settings = await enumSettings(compilation, serializer, type, { attributes: [] });
  return {
    kind: 'enum',
    owner: type,
    values: await valuesOf(compilation, type),
    form: settings?.form === 'number' ? 'both' : 'name',
  };
}
