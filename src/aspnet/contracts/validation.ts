import { cachedPerKey } from '../../base/cache.js';
import { findAttribute, type AttributeFacts } from '../../csharp/facts.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Place } from '../facts.js';
import type { InitialValue } from './data-members.js';
import { allowsNull, isReferenceType, scalarOf, type Hierarchy } from './type-references.js';
import type { TypeReference } from '../../symbols/type-references.js';

/**
 * What is checked before a handler runs: nothing, the attributes, or also MVC's implicit `[Required]`. `generated` is
 * `AddValidation()`, whose source generator checks the attributes of some types only.
 */
export type Validation = 'none' | 'attributes' | 'implicit' | 'generated';

/** A parameter or member that a request may fill. */
export interface Validated {
  readonly attributes: readonly AttributeFacts[];
  readonly type: TypeReference;
  readonly place: Place;
  readonly initial: InitialValue;
}

const DIRECTIVE = /^\s*#\s*nullable\s+(enable|disable|restore)\b(?!\s+warnings)/;

const nullableDirectives = cachedPerKey(async (snapshot: Snapshot, path: string) => {
  if ((await snapshot.csharp(path)).directives.length === 0) return [];
  return (await snapshot.text(path)).split('\n').flatMap((text, index) => {
    const setting = DIRECTIVE.exec(text)?.[1];
    return setting ? [{ line: index + 1, setting }] : [];
  });
});

/** Whether validation passes over a type and all that it holds. */
export function skipsType(validation: Validation, { levels }: Hierarchy): boolean {
  const isPublic = levels[0]?.type.modifiers.includes('public');
  return validation === 'generated' && (!isPublic || levels.some(({ type }) => findAttribute(type, 'SkipValidation')));
}

/** Whether validation passes over a parameter or member and all that it holds. */
export function skipsMember(validation: Validation, target: Pick<Validated, 'attributes'>): boolean {
  const names = validation === 'generated' ? ['SkipValidation', 'JsonIgnore'] : ['ValidateNever'];
  return target.attributes.some(({ name, arguments: given }) => names.includes(name) && given.length === 0);
}

/** Whether a type without `?` means "never null" on a line. */
export async function isNullableEnabled(snapshot: Snapshot, { path, line }: Place): Promise<boolean> {
  const all = await nullableDirectives(snapshot, path);
  const setting = all.findLast((each) => each.line < line)?.setting ?? 'restore';
  if (setting !== 'restore') return setting === 'enable';
  return /^(?:enable|annotations)$/i.test(snapshot.projectOf(path)?.property('Nullable') ?? '');
}

/** Whether it is a reference type that is declared never to be null. Undefined when its type is not known. */
export async function isNonNullableReference(
  compilation: Compilation,
  { type, place }: Pick<Validated, 'type' | 'place'>,
): Promise<boolean | undefined> {
  if (allowsNull(type.text) || !(await isNullableEnabled(compilation.snapshot, place))) return false;
  return isReferenceType(compilation, type);
}

/** Whether validation refuses `null`. Undefined when that is not known. */
export async function refusesNull(
  compilation: Compilation,
  validation: Validation,
  target: Validated,
): Promise<boolean | undefined> {
  if (validation === 'none') return false;
  if (findAttribute(target, 'Required'))
    return allowsNull(target.type.text) || isReferenceType(compilation, target.type);
  return validation === 'implicit' && isNonNullableReference(compilation, target);
}

/** Whether validation refuses the value that it has when the request leaves it out. Undefined when that is not known. */
export async function refusesMissing(
  compilation: Compilation,
  validation: Validation,
  target: Validated,
): Promise<boolean | undefined> {
  const { initial, type } = target;
  if (validation === 'none' || initial === 'some value') return false;
  if (initial === 'empty text') return refusesEmptyText(target);
  const isZero = /^(?:integer|number)$/.test(scalarOf(type.text)?.type ?? '') && !allowsNull(type.text);
  const refused = isZero ? argumentOf(target, 'Range') > 0 : await refusesNull(compilation, validation, target);
  return refused && (initial === 'default' || undefined);
}

function refusesEmptyText(target: Validated): boolean {
  const required = findAttribute(target, 'Required');
  const lenient = required?.arguments.some(({ name, code }) => name === 'AllowEmptyStrings' && code !== 'false');
  const minimum = argumentOf(target, 'MinLength') || argumentOf(target, 'StringLength', 'MinimumLength');
  return (required !== undefined && !lenient) || minimum > 0;
}

/** An attribute's first or named argument as a number, else NaN. */
function argumentOf(target: Validated, attribute: string, name?: string): number {
  const given = findAttribute(target, attribute)?.arguments ?? [];
  return Number((name ? given.find((each) => each.name === name) : given[0])?.code);
}

/** `left || right`, where undefined means "not known". */
export function either(left: boolean | undefined, right: boolean | undefined): boolean | undefined {
  return left === true || right === true ? true : left === false && right === false ? false : undefined;
}
