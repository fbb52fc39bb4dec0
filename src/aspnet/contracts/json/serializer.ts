import type { Naming } from './naming.js';

/** How enums are written. */
export interface EnumSettings {
  readonly form: 'name' | 'number';
  readonly naming: Naming;
  readonly refusesNumbers?: boolean;
}

export interface NumberHandling {
  readonly readsQuoted: boolean;
  readonly writesQuoted: boolean;
}

/** The options of a JSON serialiser. One that is undefined is not known. */
export interface Serializer {
  readonly library: 'System.Text.Json' | 'Newtonsoft.Json';
  naming: Naming | undefined;
  /** The naming policy also changes the names that attributes give. */
  renamesGivenNames: boolean;
  ignoresCase: boolean;
  includesFields: boolean;
  skipsReadOnly: boolean;
  skipsNull: boolean;
  /** It fills collections that have no setter. */
  populates: boolean;
  requiresConstructorParameters: boolean;
  respectsNullable: boolean;
  numbers: NumberHandling | undefined;
  enums: EnumSettings | undefined;
  /** By the enum's simple name. */
  readonly namedEnums: Map<string, EnumSettings | undefined>;
  /** The simple names of the types that have a converter of their own. */
  readonly converted: Set<string>;
  /** It has a converter that may apply to any type. */
  hasOtherConverters: boolean;
}

/** What ASP.NET Core starts with. */
export function defaultSerializer(library: Serializer['library']): Serializer {
  const newtonsoft = library === 'Newtonsoft.Json';
  return {
    library,
    naming: 'camel',
    renamesGivenNames: false,
    ignoresCase: true,
    includesFields: newtonsoft,
    skipsReadOnly: false,
    skipsNull: false,
    populates: newtonsoft,
    requiresConstructorParameters: false,
    respectsNullable: false,
    numbers: { readsQuoted: true, writesQuoted: false },
    enums: { form: 'number', naming: 'none' },
    namedEnums: new Map(),
    converted: new Set(),
    hasOtherConverters: false,
  };
}

/** For options that code outside the source may have changed. */
export function forgetOptions(serializer: Serializer): void {
  serializer.naming = serializer.enums = undefined;
  serializer.hasOtherConverters = true;
}

export function numberHandlingIn(code: string): NumberHandling | undefined {
  if (!/JsonNumberHandling\./.test(code)) return undefined;
  return { readsQuoted: /AllowReadingFromString/.test(code), writesQuoted: /WriteAsString/.test(code) };
}

/** Each library ignores the converter of the other. */
export function isEnumConverter({ library }: Serializer, name: string): boolean {
  return name === (library === 'Newtonsoft.Json' ? 'StringEnumConverter' : 'JsonStringEnumConverter');
}
