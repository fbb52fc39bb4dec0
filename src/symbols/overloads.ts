import type { MemberFacts } from '../csharp/facts.js';
import { typeParameterNames } from '../csharp/generics.js';
import type { Binder } from './binding.js';
import { conversion, type Conversion } from './conversions.js';
import { levelsOf, type NameScope } from './resolver.js';
import { typeArgumentsOf, type Bindings, type Origin, type TypeReference } from './type-references.js';

/** An argument of a call, as far as choosing an overload goes. */
export interface PassedArgument {
  readonly name?: string;
  conversionTo(parameter: TypeReference): Conversion;
}

/** A method or constructor that a call may mean. An extension method has the receiver as its first argument. */
export interface Candidate {
  readonly member: MemberFacts;
  readonly origin: Origin;
  readonly bindings?: Bindings;
  readonly arguments: readonly PassedArgument[];
}

interface Applicable<Each> {
  readonly candidate: Each;
  /** For each argument. */
  readonly parameters: readonly TypeReference[];
  readonly conversions: readonly Conversion[];
  /** It is generic, spreads a `params` array, or leaves parameters out: each loses a tie, in this order. */
  readonly drawbacks: number;
}

/**
 * The parameter that each argument goes to, by their number and names alone. Undefined when they do not fit. `skipped`
 * parameters are filled already.
 */
export function parameterPlaces(
  { parameters }: MemberFacts,
  given: readonly { readonly name?: string }[],
  skipped = 0,
): number[] | undefined {
  const last = parameters.at(-1)?.modifiers.includes('params') ? parameters.length - 1 : Infinity;
  const places = given.map(({ name }, at) =>
    name === undefined ? Math.min(at + skipped, last) : parameters.findIndex((each) => each.name === name),
  );
  const isMissing = parameters.some(
    ({ defaultValue }, at) => at >= skipped && at !== last && defaultValue === undefined && !places.includes(at),
  );
  return isMissing || places.some((place) => place < 0 || place >= parameters.length) ? undefined : places;
}

/** The candidates that no other is known to beat. It `isProved` when that is one, and its arguments are known to fit. */
export function bestOverloads<Each extends Candidate>(
  binder: Binder,
  candidates: readonly Each[],
): { best: Each[]; isProved: boolean } {
  const applicable = candidates.flatMap((candidate) => applied(candidate) ?? []);
  const sure = applicable.filter(({ conversions }) => !conversions.includes('unknown'));
  const best = applicable.filter((each) => !sure.some((other) => other !== each && beats(binder, other, each)));
  const [only, rival] = best;
  const isProved = only !== undefined && !rival && (candidates.length === 1 || sure.includes(only));
  return { best: best.map(({ candidate }) => candidate), isProved };
}

/** Whether a new overload could be chosen over an old one, for arguments whose types are not known. */
export function mayBePreferred(binder: Binder, newer: Candidate, older: Candidate): boolean {
  const [one, other] = [applied(newer), applied(older)];
  if (!one || !other) return one !== undefined;
  return one.parameters.every((type, at) => conversion(binder, type, other.parameters[at] ?? type) !== 'none');
}

/** Of extension methods, those whose class the nearest namespace around a call declares or imports. */
export function nearestInScope<Each>(
  extensions: readonly Each[],
  classOf: (extension: Each) => { readonly namespace: string; readonly fullName: string },
  scope: NameScope,
): Each[] {
  for (const { namespace, imports } of extensions.length > 0 ? levelsOf(scope) : []) {
    for (const visible of [[namespace], imports]) {
      const found = extensions.filter((each) =>
        visible.some((name) => name === classOf(each).namespace || name === classOf(each).fullName),
      );
      if (found.length > 0) return found;
    }
  }
  return [];
}

function applied<Each extends Candidate>(candidate: Each): Applicable<Each> | undefined {
  const { member, origin, bindings, arguments: given } = candidate;
  const places = parameterPlaces(member, given);
  if (!places) return undefined;
  const inferred = typeParameterNames(member).filter((name) => !bindings?.has(name));
  let spreads = member.parameters.at(-1)?.modifiers.includes('params') ?? false;
  const fits = given.map((argument, at) => {
    const { type: text = '', modifiers = [] } = member.parameters[places[at] ?? 0] ?? {};
    let parameter: TypeReference = { text, origin, bindings };
    if (modifiers.includes('params')) {
      spreads =
        given.length !== member.parameters.length || !/^(?:identity|implicit)$/.test(argument.conversionTo(parameter));
      if (spreads) parameter = typeArgumentsOf(parameter)[0] ?? parameter;
    }
    // A type parameter takes the type of its argument, unless a constraint forbids that.
    const isInferred = inferred.includes(parameter.text) && !member.constraints;
    return { parameter, result: isInferred ? 'identity' : argument.conversionTo(parameter) };
  });
  if (fits.some(({ result }) => result === 'none')) return undefined;
  return {
    candidate,
    parameters: fits.map(({ parameter }) => parameter),
    conversions: fits.map(({ result }) => result),
    drawbacks:
      4 * Number(member.typeParameters !== '') + 2 * Number(spreads) + Number(given.length < member.parameters.length),
  };
}

/** `one` is known to be applicable. */
function beats(binder: Binder, one: Applicable<Candidate>, other: Applicable<Candidate>): boolean {
  if (hides(binder, one.candidate, other.candidate)) return true;
  if (hides(binder, other.candidate, one.candidate)) return false;
  const ranks = one.conversions.map((mine, at): 'better' | 'equal' | 'not better' => {
    const [theirs, ownType, otherType] = [other.conversions[at], one.parameters[at], other.parameters[at]];
    if (mine === 'identity' || theirs === 'identity')
      return mine === theirs ? 'equal' : mine === 'identity' ? 'better' : 'not better';
    const between = ownType && otherType && conversion(binder, ownType, otherType);
    return between === 'identity' ? 'equal' : between === 'implicit' ? 'better' : 'not better';
  });
  return !ranks.includes('not better') && (ranks.includes('better') || one.drawbacks < other.drawbacks);
}

/** A method that fits rules out those of its type's bases, however well they fit. An override counts as its base's. */
function hides(binder: Binder, { origin, member }: Candidate, other: Candidate): boolean {
  const own = origin.type && origin.type !== other.origin.type ? binder.index.symbolOf(origin.type) : undefined;
  const bases = own && !member.modifiers.includes('override') ? binder.withAncestors(own).slice(1) : [];
  return bases.some(({ fullName }) => fullName === other.origin.type?.fullName);
}
