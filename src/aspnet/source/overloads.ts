import { simpleName, splitType } from '../../csharp/type-names.js';
import { isExtension } from '../../csharp/modifiers.js';
import type { Binder } from '../../symbols/binding.js';
import type { Compilation, OwnedMember } from '../../symbols/compilation.js';
import { conversion, isSimpleType, type Conversion } from '../../symbols/conversions.js';
import { bestOverloads, nearestInScope, parameterPlaces } from '../../symbols/overloads.js';
import { signatureOf } from '../../symbols/delegates.js';
import type { Origin, TypeReference } from '../../symbols/type-references.js';
import { dateOf } from './date-values.js';
import { isFromNow } from './effective-date.js';
import { Handle, is, type Given, type Value } from './values.js';

/** The overloads that these values suit best. */
export async function bestFor(
  compilation: Compilation,
  overloads: readonly OwnedMember[],
  given: readonly Given[],
): Promise<OwnedMember[]> {
  const binder = await compilation.binder();
  const passed = given.map(({ name, value }) => ({
    name,
    conversionTo: (to: TypeReference) => conversionOf(binder, value, to),
  }));
  const candidates = overloads.map((owned) => ({
    ...owned,
    origin: { path: owned.member.path, type: owned.type },
    arguments: passed,
  }));
  return bestOverloads(binder, candidates).best;
}

/**
 * The method that a call with these values runs. Undefined when there is none, or no telling which. The only one that
 * takes their number is chosen even if it seems not to fit, since a package may convert them.
 */
export async function choose(
  compilation: Compilation,
  overloads: readonly OwnedMember[],
  given: readonly Given[],
  caller: Origin,
): Promise<(OwnedMember & { readonly fits: boolean }) | undefined> {
  const possible = overloads.filter(({ member }) => member.body !== '' && parameterPlaces(member, given));
  const best = possible.length > 0 ? await bestFor(compilation, possible, given) : [];
  const { snapshot, index } = compilation;
  const preferences = [
    (all: OwnedMember[]) => all.filter(({ member }) => member.parameters.length === given.length),
    (all: OwnedMember[]) =>
      nearestInScope(
        all.filter(({ member }) => isExtension(member)),
        ({ type }) => type.parts[0].facts,
        index.resolver(caller.path).scopeIn(caller.path, caller.type?.fullName),
      ),
    (all: OwnedMember[]) =>
      all.filter(({ member }) => snapshot.projectOf(member.path) === snapshot.projectOf(caller.path)),
  ];
  let left = best.length > 0 ? best : possible;
  for (const prefer of preferences) {
    const preferred = left.length > 1 ? prefer(left) : [];
    if (preferred.length > 0) left = preferred;
  }
  // An override comes before the method that it replaces.
  const [first, rival] = left;
  return first && (!rival || first.member.modifiers.includes('override'))
    ? { ...first, fits: best.length > 0 }
    : undefined;
}

/** The index of the first value that converts to the type; -1 for none. */
export async function bestFit(compilation: Compilation, values: readonly Value[], to: TypeReference): Promise<number> {
  const binder = values.length > 0 && (await compilation.binder());
  const name = simpleName(to.text);
  return values.findIndex((value) => {
    if (dateOf(value) ?? isFromNow(value)) return name.startsWith('Date');
    if (is(value, 'list')) return splitType(to.text).arguments.length > 0 && !/^I(?:Logger|Options)/.test(name);
    return binder && /^(?:identity|implicit)$/.test(conversionOf(binder, value, to));
  });
}

function conversionOf(binder: Binder, value: Value, to: TypeReference): Conversion {
  if (value instanceof Handle) return value.types.test(simpleName(to.text)) ? 'identity' : 'none';
  if (is(value, 'closure') || is(value, 'methods'))
    return signatureOf(binder, to) || to.text.includes('Delegate') ? 'implicit' : 'none';
  const isText = typeof value === 'string' || is(value, 'ending');
  const text = isText
    ? 'string'
    : typeof value === 'boolean'
      ? 'bool'
      : is(value, 'number')
        ? value.constant.type
        : undefined;
  if (text) return conversion(binder, { ...to, text }, to);
  if (!is(value, 'instance') || !value.type) return 'unknown';
  const result = conversion(
    binder,
    { text: value.resolved ? `global::${value.resolved.fullName}` : value.type, origin: value.origin },
    to,
  );
  return result === 'unknown' && isSimpleType(to) ? 'none' : result;
}
