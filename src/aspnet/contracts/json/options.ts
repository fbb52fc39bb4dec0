import { simpleName, splitType } from '../../../csharp/type-names.js';
import type { Compilation } from '../../../symbols/compilation.js';
import { is, type Call, type Instance, type Value } from '../../source/values.js';
import { namingIn, type Naming } from './naming.js';
import { forgetOptions, isEnumConverter, numberHandlingIn, type EnumSettings, type Serializer } from './serializer.js';

type Flag = 'ignoresCase' | 'includesFields' | 'skipsReadOnly' | 'requiresConstructorParameters' | 'respectsNullable';

const FLAGS = new Map<string, Flag>([
  ['PropertyNameCaseInsensitive', 'ignoresCase'],
  ['IncludeFields', 'includesFields'],
  ['IgnoreReadOnlyProperties', 'skipsReadOnly'],
  ['RespectRequiredConstructorParameters', 'requiresConstructorParameters'],
  ['RespectNullableAnnotations', 'respectsNullable'],
]);

function namingOf(value: Value): Naming | undefined {
  if (value === null) return 'none';
  const code = is(value, 'symbol') ? value.name : is(value, 'instance') ? value.type : '';
  return namingIn(code);
}

/** Applies `options.Name = value`. `code` is the whole assignment. */
export function setOption(serializer: Serializer, name: string, value: Value, code: string): void {
  const flag = FLAGS.get(name);
  if (flag && typeof value === 'boolean') serializer[flag] = value;
  else if (name === 'PropertyNamingPolicy') serializer.naming = namingOf(value);
  else if (/^(?:DefaultIgnoreCondition|NullValueHandling)$/.test(name))
    serializer.skipsNull = /\.(?:WhenWriting(?:Null|Default)|Ignore)$/.test(code);
  else if (name === 'NumberHandling') serializer.numbers = numberHandlingIn(code);
  else if (name === 'PreferredObjectCreationHandling') serializer.populates = /Populate/.test(code);
  else if (name === 'ContractResolver') setResolver(serializer, value);
  else if (name === 'NamingStrategy') setStrategy(serializer, value);
  else if (name === 'Converters' || (name === 'TypeInfoResolver' && /Modifier/.test(code))) forgetOptions(serializer);
}

function setResolver(serializer: Serializer, value: Value): void {
  const type = is(value, 'instance') ? simpleName(value.type) : '';
  serializer.renamesGivenNames = type === 'CamelCasePropertyNamesContractResolver';
  serializer.naming = serializer.renamesGivenNames ? 'camel' : type === 'DefaultContractResolver' ? 'none' : undefined;
  if (is(value, 'instance') && value.fields.has('NamingStrategy'))
    setStrategy(serializer, value.fields.get('NamingStrategy'));
}

function setStrategy(serializer: Serializer, value: Value): void {
  serializer.naming = namingOf(value);
  serializer.renamesGivenNames =
    is(value, 'instance') && (value.fields.get('OverrideSpecifiedNames') ?? value.arguments[1]?.value) === true;
}

/** Applies `options.Converters.Add(converter)`. */
export async function addConverter(compilation: Compilation, serializer: Serializer, call: Call): Promise<void> {
  const converter = call.values.at(-1);
  if (!is(converter, 'instance')) return forgetEnums(serializer);
  const name = simpleName(converter.type);
  if (isEnumConverter(serializer, name)) {
    const [only] = splitType(converter.type).arguments;
    const settings = call.conditional ? undefined : enumSettingsOf(converter);
    if (only) serializer.namedEnums.set(simpleName(only), settings);
    else serializer.enums = settings;
    return;
  }
  const type = await compilation.resolve(converter.type, converter.origin);
  const base = type?.bases.find((each) => simpleName(each) === 'JsonConverter');
  const [converted] = type && !type.parts[0].facts.typeParameters ? splitType(base ?? '').arguments : [];
  if (converted) serializer.converted.add(simpleName(converted));
  else if (/Enum/.test([name, ...(type?.bases ?? [])].join())) forgetEnums(serializer);
  else serializer.hasOtherConverters = true;
}

function forgetEnums(serializer: Serializer): void {
  serializer.enums = undefined;
  serializer.hasOtherConverters = true;
}

function enumSettingsOf({ arguments: given, fields }: Instance): EnumSettings | undefined {
  const all = [...given, ...[...fields].map(([name, value]) => ({ name, value }))];
  const named = (pattern: RegExp, position: number): { value: Value } | undefined =>
    all.find(({ name }, at) => (name ? pattern.test(name) : at === position));
  const { value: policy } = named(/^naming|^camelCaseText$/i, 0) ?? { value: null };
  const naming = typeof policy === 'boolean' ? (policy ? 'camel' : 'none') : namingOf(policy);
  return naming && { form: 'name', naming, refusesNumbers: named(/^allowIntegerValues$/i, 1)?.value === false };
}
