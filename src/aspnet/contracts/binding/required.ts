import { findAttribute } from '../../../csharp/facts.js';
import type { Compilation } from '../../../symbols/compilation.js';
import type { Input } from '../contract.js';
import { allowsNull, isReferenceType } from '../type-references.js';
import { either, isNullableEnabled, refusesMissing, refusesNull, skipsMember, type Validation } from '../validation.js';
import type { Bindable } from './bindables.js';
import type { TextType } from './text-types.js';

// Each function says whether a request that leaves the value out is refused, and gives undefined when that is not known.

/** MVC gives a missing value its default, and only validation can object. */
export async function requiredByMvc(
  compilation: Compilation,
  validation: Validation,
  target: Bindable,
  { kind, source }: { readonly kind: TextType['kind']; readonly source: Input['source'] },
): Promise<boolean | undefined> {
  if (validation === 'none') return false;
  if (findAttribute(target, 'BindRequired')) return true;
  if (skipsMember(validation, target)) return false;
  if (target.property) return refusesMissing(compilation, validation, target);
  // A parameter that is a list is given an empty one.
  const isList = kind === 'simple list' || (kind === 'file' && !/^IFormFile\??$/.test(target.type.text));
  if (isList && source !== 'header') return false;
  if (findAttribute(target, 'Required')) return true;
  return !target.hasDefault && refusesNull(compilation, validation, target);
}

/** A minimal API refuses the request when a parameter can be neither `null` nor its default value. */
export async function requiredByMinimalApi(
  compilation: Compilation,
  validation: Validation,
  target: Bindable,
  kind?: TextType['kind'],
): Promise<boolean | undefined> {
  const { type, place, hasDefault } = target;
  if (kind === 'simple list' || /^IFormFileCollection/.test(type.text)) return false;
  const reference = await isReferenceType(compilation, type);
  // `AddValidation()` passes over an argument that is `null`.
  const isNull = target.initial === 'default' && (allowsNull(type.text) || reference);
  const checked = validation === 'generated' && isNull && !target.property ? 'none' : validation;
  if (hasDefault || allowsNull(type.text)) return refusesMissing(compilation, checked, target);
  if (await isNullableEnabled(compilation.snapshot, place)) return true;
  return either(reference === undefined ? undefined : !reference, await refusesMissing(compilation, checked, target));
}

/** For a property of a type that a minimal API fills from a form. */
export async function requiredByFormMapping(
  compilation: Compilation,
  validation: Validation,
  target: Bindable,
): Promise<boolean | undefined> {
  return either(target.property?.demanded, await refusesMissing(compilation, validation, target));
}

/** FastEndpoints demands headers, unless `IsRequired = false`, and leaves the rest to validators. */
export function requiredByFastEndpoints(target: Bindable, source: Input['source']): boolean {
  const given = target.attributes.flatMap((each) =>
    /^(?:From|\w+(?:Param|Field)$)/.test(each.name) ? each.arguments : [],
  );
  const flag = given.find(({ name, code }) => /^(?:isRequired)?$/i.test(name ?? '') && /^(?:true|false)$/.test(code));
  return flag ? flag.code === 'true' : source === 'header';
}
