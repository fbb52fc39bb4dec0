import { findAttribute, isObsolete } from '../csharp/facts.js';
import { isInterfaceName, withoutVersionSuffix } from '../csharp/naming.js';
import { ACCESS, type ApiMember, type ApiParameter } from './api-members.js';
import { isRazor } from './components.js';
import { breakOf, type Difference, type TypeBreak } from './breaks.js';
import { acceptsCallsOf, isComponentParameter, memberDifferences } from './member-differences.js';
import { typeKey } from './signature-types.js';
import type { TypeComparison } from './type-comparison.js';

interface Found extends Difference {
  readonly after?: ApiMember;
}

/** The breaks of the members that a type declared, and the new members that its users must supply. */
export function memberBreaks(comparison: TypeComparison): TypeBreak[] {
  const { before, after } = comparison;
  const breaks = before
    .names()
    .flatMap((name) => before.own(name))
    .filter((old) => isPartOfApi(comparison, old))
    .flatMap((old) =>
      differencesOf(comparison, old).map(({ after: current, ...difference }) =>
        breakOf(narrowed(comparison, old, current, difference), idOf(old), {
          member: { before: old.facts, after: current?.facts },
          wasObsolete: wasObsolete(comparison, old, current),
        }),
      ),
    );
  const successors = new Set(breaks.map(({ member }) => member?.after));
  const demanded = after
    .names()
    .flatMap((name) => after.own(name))
    .filter(({ facts }) => !successors.has(facts))
    .flatMap((member) =>
      demandOf(comparison, member).map((each) => breakOf(each, idOf(member), { member: { after: member.facts } })),
    );
  // A record's `Deconstruct` follows its constructor.
  const hasConstructorBreak = breaks.some(({ member }) => member?.before?.kind === 'constructor');
  return [...breaks.filter(({ affects }) => affects !== 'deconstruction' || !hasConstructorBreak), ...demanded];
}

function idOf({ name, arity, parameters, type }: ApiMember): string {
  const types = parameters.map((each) => typeKey(each.type) + (each.passing && '&'));
  return `${name}\`${arity}(${types.join()})${name.startsWith('.conversion') ? typeKey(type) : ''}`;
}

function isPartOfApi({ before, after }: TypeComparison, old: ApiMember): boolean {
  if (before.effective(old.access) === ACCESS.none) return false;
  // The rest of `@code` is the component's own state, though it is often public.
  if (isRazor(old.facts.path) && old.owner.parts[0].facts.container === undefined) return isComponentParameter(old);
  // The break of the header says that these are gone.
  if (old.kind === 'constructor' && after.has('static')) return false;
  return old.access === ACCESS.public || !after.has('sealed');
}

function isSameOverload(comparison: TypeComparison, old: ApiMember, member: ApiMember): boolean {
  const isSame = (one: ApiParameter, other: ApiParameter | undefined): boolean =>
    other !== undefined && comparison.same(one.type, other.type) && !one.passing === !other.passing;
  return (
    old.arity === member.arity &&
    old.parameters.length === member.parameters.length &&
    old.parameters.every((parameter, at) => isSame(parameter, member.parameters[at])) &&
    (!old.name.startsWith('.conversion') || comparison.same(old.type, member.type))
  );
}

function differencesOf(comparison: TypeComparison, old: ApiMember): Found[] {
  const { before, after } = comparison;
  const available = after.available(old.name);
  const matches = available.filter((member) => isSameOverload(comparison, old, member));
  const [nearest] = matches.filter(({ access }) => access > ACCESS.none);
  if (nearest) {
    // Under `#if`, and in the two halves of a partial member, one type declares it several times.
    const rivals = matches.filter(({ owner, access }) => owner === nearest.owner && access > ACCESS.none);
    const [fewest = []] = rivals
      .map((member) => memberDifferences(comparison, old, member).map((each) => ({ ...each, after: member })))
      .sort((left, right) => left.length - right.length);
    return fewest;
  }
  if (matches[0]) return [{ change: { action: 'hides' }, affects: 'callers', after: matches[0] }];
  if (old.facts.modifiers.includes('override') || isSuppliedByRecord(comparison, old)) return [];

  const visible = available.filter(({ access }) => access >= old.access);
  const longer = visible.find((member) => acceptsCallsOf(comparison, old, member, old.parameters.length));
  const extra = longer?.parameters[old.parameters.length];
  // A lambda or a method must take all of a delegate's parameters, the optional ones too.
  if (extra && old.kind !== 'delegate')
    return [{ change: { action: 'gains-parameter', name: extra.name }, affects: 'compiled-callers', after: longer }];
  const isNew = (member: ApiMember): boolean =>
    !before.available(old.name).some((each) => isSameOverload(comparison, each, member));
  const [changed] = visible.filter(isNew).sort((left, right) => sharedNames(old, right) - sharedNames(old, left));
  if (changed) {
    const compiles = old.kind !== 'delegate' && acceptsCallsOf(comparison, old, changed, old.parameters.length);
    const affects = compiles ? 'compiled-callers' : 'callers';
    return [{ change: { action: 'changes', aspect: 'signature' }, affects, after: changed }];
  }
  const gained = old.kind === 'constructor' ? [] : comparison.gainedAncestors();
  const isUnproved = gained.some((each) => !each.type && after.bases().includes(each));
  return [{ change: { action: 'removes' }, affects: 'callers', isUnproved }];
}

function sharedNames(old: ApiMember, { parameters }: ApiMember): number {
  return parameters.filter(({ name }) => old.parameters.some((each) => each.name === name)).length;
}

function isSuppliedByRecord({ after }: TypeComparison, { name }: ApiMember): boolean {
  return after.type.kind.startsWith('record') && /^(?:Equals|operator ?[=!]=)$/.test(name);
}

/** Fewer users than all callers can meet some members. */
function narrowed(
  { before }: TypeComparison,
  old: ApiMember,
  current: ApiMember | undefined,
  difference: Difference,
): Difference {
  if (difference.affects !== 'callers') return difference;
  if (old.facts.positional && old.kind === 'method') return { ...difference, affects: 'deconstruction' };
  const isConstructor = old.kind === 'constructor';
  if (old.access === ACCESS.protected || (isConstructor && before.has('abstract')))
    return { ...difference, affects: 'subclasses' };
  const isResigned = difference.change.action === 'changes' && isConstructor && current;
  return isResigned && takesOnlyDependencies(old, current)
    ? { ...difference, affects: 'manual-construction' }
    : difference;
}

/** A container supplies interfaces, so its users do not notice when a service asks for others. */
function takesOnlyDependencies(old: ApiMember, current: ApiMember): boolean {
  const isDependency = ({ type }: ApiParameter): boolean =>
    isInterfaceName(type.name) && (type.name === 'ILogger' || type.name === 'IOptions' || type.arguments.length === 0);
  const only = (one: ApiMember, other: ApiMember): ApiParameter[] =>
    one.parameters.filter(({ type }) => !other.parameters.some((each) => typeKey(each.type) === typeKey(type)));
  const differing = [...only(old, current), ...only(current, old)];
  const isInjected =
    old.owner.role === 'service' ||
    /(?:Service|Broker|Controller)$/.test(withoutVersionSuffix(old.owner.name)) ||
    old.parameters.some(({ type }) => /^I.*(?:Service|Broker)$/.test(withoutVersionSuffix(type.name)));
  return isInjected && differing.every(isDependency);
}

function wasObsolete(comparison: TypeComparison, old: ApiMember, current: ApiMember | undefined): boolean {
  const { before } = comparison;
  // The attribute may be on the interface's member, or on the one that this overrides.
  const declarations = before
    .ancestors()
    .flatMap(({ type }) => (old.kind === 'constructor' ? [] : (type?.own(old.name) ?? [])))
    .filter((member) => idOf(member) === idOf(old));
  if ([old, ...declarations].some(({ facts }) => isObsolete(facts))) return true;
  if ([old, ...old.parameters].some(({ type }) => comparison.usesObsolete(type))) return true;
  if (old.kind !== 'constructor' || !current) return false;
  // A constructor may lose the parameters that filled obsolete members.
  const obsolete = [...before.type.members.values()].filter(isObsolete).map(({ name }) => name.toLowerCase());
  const parameters = old.parameters.filter(({ name }) => !obsolete.includes(name.toLowerCase()));
  return parameters.length < old.parameters.length && isSameOverload(comparison, { ...old, parameters }, current);
}

/** What a new member asks of code that knows nothing of it. */
function demandOf(comparison: TypeComparison, member: ApiMember): Difference[] {
  const { before, after } = comparison;
  const isRequired = member.facts.modifiers.includes('required');
  if (!member.isAbstract && !isRequired) return [];
  const known = before.available(member.name).find((old) => isSameOverload(comparison, old, member));
  if (known && (known.isAbstract || known.owner === before.type)) return [];
  if (isRequired) {
    const constructors = after.own('.constructor').filter(({ access }) => access > ACCESS.none);
    const isLeftToCallers = constructors.some(({ facts }) => !findAttribute(facts, 'SetsRequiredMembers'));
    return isLeftToCallers && !known ? [{ change: { action: 'adds' }, affects: 'callers' }] : [];
  }
  const affects = before.type.kind === 'interface' ? 'implementers' : 'subclasses';
  return before.canBeInherited() ? [{ change: { action: 'adds' }, affects }] : [];
}
