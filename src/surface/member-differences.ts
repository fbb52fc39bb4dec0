import { unqualified } from '../csharp/code.js';
import { findAttribute } from '../csharp/facts.js';
import { isZero } from '../csharp/literals.js';
import { constantValue } from '../symbols/constant-values.js';
import { isConstant } from '../symbols/constants.js';
import { parseDottedName } from '../symbols/dotted-name.js';
import { ACCESS, type ApiMember, type ApiParameter } from './api-members.js';
import type { Affected, ApiChange, Difference } from './breaks.js';
import { typesWithin } from './signature-types.js';
import { attributeDifferences, type TypeComparison } from './type-comparison.js';

function difference(change: ApiChange, affects: Affected = 'callers'): Difference {
  return { change, affects };
}

/** How two declarations of one overload differ. */
export function memberDifferences(comparison: TypeComparison, old: ApiMember, current: ApiMember): Difference[] {
  const { before, after } = comparison;
  // Only subclasses call the constructor of an abstract class, whatever it says.
  const isForSubclasses = old.kind === 'constructor' && (before.has('abstract') || after.has('abstract'));
  if (current.access < old.access && !isForSubclasses) return [difference({ action: 'hides' })];
  const areData = [old, current].every(({ kind }) => kind === 'field' || kind === 'property');
  const conversion = { action: 'converts', from: old.kind, to: current.kind } as const;
  if (old.kind !== current.kind && !areData) return [difference(conversion)];
  if (!comparison.same(old.type, current.type)) {
    const [from, to] = [old.facts.type, current.facts.type];
    return [difference(from === to ? { action: 'changes', aspect: 'signature' } : { action: 'retypes', from, to })];
  }
  const canBeOverridden = old.isVirtual && before.canBeInherited() && !after.has('sealed');
  const isInOtherInterface = before.type.kind === 'interface' && current.owner !== after.type;
  return [
    ...(old.kind === current.kind ? [] : [difference(conversion, 'compiled-callers')]),
    ...(isInOtherInterface
      ? [difference({ action: 'changes', aspect: 'declaring-interface' }, 'compiled-callers')]
      : []),
    ...modifierDifferences(old, current, canBeOverridden),
    ...accessorDifferences(comparison, old, current),
    ...(swapsParameters(old, current)
      ? [difference({ action: 'changes', aspect: 'parameter-order' })]
      : old.parameters.flatMap((_, at) => parameterDifferences(comparison, old, current, at))),
    ...comparison.constraintDifferences(
      old.constraints,
      current.constraints,
      canBeOverridden ? 'subclasses' : undefined,
    ),
    ...attributeDifferences(old.facts, current.facts),
    ...(losesTupleNames(old, current) ? [difference({ action: 'changes', aspect: 'tuple-names' })] : []),
    ...(isConstant(old.facts) &&
    isConstant(current.facts) &&
    valuesDiffer(old, old.facts.value, current, current.facts.value)
      ? [difference({ action: 'changes', aspect: 'value' }, 'compiled-callers')]
      : []),
  ];
}

/** A parameter takes the place of another of its type. Calls still compile, and pass their values to the wrong ones. */
function swapsParameters(old: ApiMember, current: ApiMember): boolean {
  const names = current.parameters.map(({ name }) => name);
  return old.parameters.some(({ name }, at) => name !== names[at] && names.includes(name));
}

function modifierDifferences(old: ApiMember, current: ApiMember, canBeOverridden: boolean): Difference[] {
  const gained = (modifier: string, affects?: Affected): Difference =>
    difference({ action: 'gains-modifier', modifier }, affects);
  const lost = (modifier: string, affects?: Affected): Difference =>
    difference({ action: 'loses-modifier', modifier }, affects);
  const gains = (word: string): boolean =>
    current.facts.modifiers.includes(word) && !old.facts.modifiers.includes(word);
  const loses = (word: string): boolean =>
    old.facts.modifiers.includes(word) && !current.facts.modifiers.includes(word);
  if (old.isStatic !== current.isStatic) return [(old.isStatic ? lost : gained)('static')];
  return [
    gains('required') && gained('required'),
    loses('implicit') && lost('implicit'),
    gains('implicit') && gained('implicit', 'compiled-callers'),
    gains('const') && gained('const', 'compiled-callers'),
    loses('const') && lost('const'),
    isComponentParameter(old) && !isComponentParameter(current) && lost('[Parameter]'),
    canBeOverridden &&
      !current.isVirtual &&
      (gains('sealed') ? gained('sealed', 'subclasses') : lost('virtual', 'subclasses')),
    canBeOverridden && current.access > old.access && gained('public', 'subclasses'),
    current.isAbstract && !old.isAbstract && gained('abstract', 'subclasses'),
  ].filter((each) => each !== false);
}

export function isComponentParameter({ facts }: ApiMember): boolean {
  return findAttribute(facts, 'Parameter') !== undefined;
}

function accessorDifferences({ before }: TypeComparison, old: ApiMember, current: ApiMember): Difference[] {
  // An override need not repeat the accessors that it inherits.
  if (current.facts.modifiers.includes('override')) return [];
  const lost = [...old.accessors].flatMap(([name, written]) => {
    const access = before.effective(written);
    if ((current.accessors.get(name) ?? ACCESS.none) >= access) return [];
    if (name === 'init' && (current.accessors.get('set') ?? ACCESS.none) >= access)
      return [difference({ action: 'loses-accessor', name }, 'compiled-callers')];
    const change: ApiChange =
      current.kind === 'field'
        ? { action: 'gains-modifier', modifier: 'readonly' }
        : { action: 'loses-accessor', name };
    return [difference(change, access === ACCESS.public ? 'callers' : 'subclasses')];
  });
  const gainsAccessor = current.isAbstract && lost.length === 0 && current.accessors.size > old.accessors.size;
  const affects = before.type.kind === 'interface' ? 'implementers' : 'subclasses';
  return gainsAccessor ? [difference({ action: 'changes', aspect: 'accessors' }, affects)] : lost;
}

function parameterDifferences(
  comparison: TypeComparison,
  old: ApiMember,
  current: ApiMember,
  at: number,
): Difference[] {
  const [was, is] = [old.parameters[at], current.parameters[at]];
  if (!was || !is) return [];
  const loses = (word: string): boolean => was.modifiers.includes(word) && !is.modifiers.includes(word);
  const isServedWithout = (): boolean =>
    comparison.after
      .available(old.name)
      .some((other) => other.access >= old.access && acceptsCallsOf(comparison, old, other, at));
  const takesNames =
    old.kind !== 'operator' && !was.modifiers.includes('this') && !(old.facts.positional && old.kind === 'method');
  const hasDefaults = was.defaultValue !== undefined && is.defaultValue !== undefined;
  const areZero = [was, is].every(({ defaultValue = '', written }) => isZero(defaultValue, written));
  return [
    was.passing !== is.passing &&
      is.passing !== 'ref readonly' &&
      difference({ action: 'changes', aspect: 'signature' }),
    loses('this') && difference({ action: 'loses-modifier', modifier: 'this' }),
    loses('params') && difference({ action: 'loses-modifier', modifier: 'params' }),
    was.defaultValue !== undefined &&
      !isOptional(is) &&
      !isServedWithout() &&
      difference({ action: 'loses-default', name: was.name }),
    hasDefaults &&
      !areZero &&
      valuesDiffer(old, was.defaultValue, current, is.defaultValue) &&
      difference({ action: 'changes', aspect: 'default' }, 'compiled-callers'),
    takesNames &&
      was.name !== is.name &&
      difference({ action: 'renames-parameter', from: was.name, to: is.name }, 'named-arguments'),
  ].filter((each) => each !== false);
}

function isOptional({ defaultValue, modifiers }: ApiParameter): boolean {
  return defaultValue !== undefined || modifiers.includes('params');
}

/** Whether a call that gives the first `count` parameters of `old` compiles against `member`, with the same result. */
export function acceptsCallsOf(comparison: TypeComparison, old: ApiMember, member: ApiMember, count: number): boolean {
  return (
    old.isStatic === member.isStatic &&
    old.arity === member.arity &&
    comparison.same(old.type, member.type) &&
    member.parameters.slice(count).every(isOptional) &&
    old.parameters.slice(0, count).every(({ type, passing }, at) => {
      const other = member.parameters[at];
      // An argument for an `in` parameter needs no keyword.
      return (other?.passing === passing || (other?.passing === 'in' && !passing)) && comparison.same(type, other.type);
    })
  );
}

/** Callers read the elements of a result by their names. */
function losesTupleNames(old: ApiMember, current: ApiMember): boolean {
  const later = typesWithin(current.type);
  return typesWithin(old.type).some(({ tupleNames = [] }, at) =>
    tupleNames.some((name, place) => name && name !== later[at]?.tupleNames?.[place]),
  );
}

/** A package's constants have no known value, so two of them differ only by their names. */
function valuesDiffer(old: ApiMember, oldCode = '', current: ApiMember, currentCode = ''): boolean {
  const valueOf = ({ scope: { binder, names } }: ApiMember, code: string): string | undefined => {
    const node = binder.index.snapshot.contents.expression(code);
    const constant = node && constantValue(node, binder.constants.namesIn(names));
    return constant && String(constant.value);
  };
  const [was, is] = [valueOf(old, oldCode), valueOf(current, currentCode)];
  if (was !== undefined && is !== undefined) return was !== is;
  const areNames = was === is && [oldCode, currentCode].every((code) => code !== 'default' && parseDottedName(code));
  return areNames && unqualified(oldCode) !== unqualified(currentCode);
}
