import { isExceptionName } from '../csharp/naming.js';
import { libraryAncestors } from '../symbols/library-types.js';
import { ACCESS } from './api-members.js';
import type { Ancestor, ApiType } from './api-types.js';
import { breakOf, type Affected, type Difference, type TypeBreak } from './breaks.js';
import { attributeDifferences, libraryName, type TypeComparison } from './type-comparison.js';

/** A break that leaves nothing of the type as it was, so that its members need no comparing. */
export function wholeTypeBreak({ before, after }: TypeComparison): TypeBreak | undefined {
  if (after.access() < before.access()) return breakOf({ change: { action: 'hides' }, affects: 'callers' });
  const [from, to] = [before.type.kind, after.type.kind];
  const plain = (kind: string): string => kind.replace('record struct', 'struct').replace('record', 'class');
  const losesRecord = from.startsWith('record') && !to.startsWith('record');
  return plain(from) !== plain(to) || losesRecord
    ? breakOf({ change: { action: 'converts', from, to }, affects: 'callers' })
    : undefined;
}

/** The breaks outside a type's members. */
export function headerBreaks(comparison: TypeComparison): TypeBreak[] {
  const { before, after } = comparison;
  const differences = [
    ...modifierDifferences(before, after),
    ...comparison.constraintDifferences(before.constraints(), after.constraints()),
    ...attributeDifferences(before.type, after.type),
  ];
  const [was, is] = [varianceOf(before), varianceOf(after)];
  if (was.some((word, at) => word && word !== is[at]))
    differences.push({ change: { action: 'changes', aspect: 'variance' }, affects: 'callers' });
  if (before.type.kind !== 'enum') return [...differences.map((each) => breakOf(each)), ...baseBreaks(comparison)];

  const underlying = (type: ApiType): string => type.ancestors()[0]?.reference.name ?? 'int';
  if (underlying(before) !== underlying(after))
    differences.push({ change: { action: 'changes', aspect: 'underlying-type' }, affects: 'compiled-callers' });
  return differences.map((each) => breakOf(each));
}

function modifierDifferences(before: ApiType, after: ApiType): Difference[] {
  const canBeCreated =
    !before.has('abstract') && before.own('.constructor').some(({ access }) => access === ACCESS.public);
  const subclasses = before.canBeInherited() && 'subclasses';
  const ifGained: Record<string, Affected | false> = {
    sealed: subclasses,
    abstract: canBeCreated && 'callers',
    static: canBeCreated ? 'callers' : subclasses,
    ref: 'callers',
  };
  const ifLost: Record<string, Affected> = { ref: 'compiled-callers', readonly: 'compiled-callers' };
  return [
    ...Object.entries(ifGained).flatMap(([modifier, affects]): Difference[] =>
      affects && after.has(modifier) && !before.has(modifier)
        ? [{ change: { action: 'gains-modifier', modifier }, affects }]
        : [],
    ),
    ...Object.entries(ifLost).flatMap(([modifier, affects]): Difference[] =>
      before.has(modifier) && !after.has(modifier) ? [{ change: { action: 'loses-modifier', modifier }, affects }] : [],
    ),
  ];
}

function varianceOf({ type }: ApiType): string[] {
  return type.parts[0].facts.typeParameters.split(',').map((each) => /\b(?:in|out)\b/.exec(each)?.[0] ?? '');
}

function baseBreaks(comparison: TypeComparison): TypeBreak[] {
  const { before, after } = comparison;
  const isVisible = ({ type }: Ancestor): boolean => !type || type.access() > ACCESS.none;
  const packages = after.ancestors().filter(({ reference }) => !reference.symbol);
  const suppliedByPackages = packages.flatMap(({ reference }) => libraryAncestors(libraryName(reference)) ?? []);
  const unread = packages.filter(({ reference }) => !libraryAncestors(libraryName(reference)));
  const isKept = ({ reference }: Ancestor): boolean =>
    after.ancestors().some((each) => comparison.same(reference, each.reference)) ||
    (!reference.symbol && suppliedByPackages.includes(libraryName(reference))) ||
    (reference.name === 'Exception' && packages.some((each) => isExceptionName(each.reference.name))) ||
    (reference.name === 'IEquatable' && after.type.kind.startsWith('record'));
  const missing = before.ancestors().filter((each) => isVisible(each) && !isKept(each));
  // What goes with a lost base, or is lost by a base that stays, is the break of that base.
  const behindOthers = new Set(
    before.ancestors().flatMap((each) => (isVisible(each) ? (each.type?.ancestors() ?? []) : [])),
  );
  const lost = missing
    .filter((each) => !behindOthers.has(each))
    .map(({ reference, isInterface }) => {
      const isUnproved = !reference.symbol && unread.some((each) => isInterface || !each.isInterface);
      const difference = {
        change: { action: 'loses-base', name: reference.name },
        affects: 'callers',
        isUnproved,
      } as const;
      return breakOf(difference, '', { wasObsolete: comparison.usesObsolete(reference) });
    });
  return [...lost, ...demandingBases(comparison)];
}

/** The new bases that bring members for which the type's users must write the code. */
function demandingBases(comparison: TypeComparison): TypeBreak[] {
  const { before, after } = comparison;
  const isInterface = before.type.kind === 'interface';
  if (!isInterface && !(before.canBeInherited() && after.has('abstract'))) return [];
  const isDemanded = (name: string): boolean =>
    before.available(name).length === 0 && after.available(name)[0]?.isAbstract === true;
  const affects = isInterface ? 'implementers' : 'subclasses';
  return comparison
    .gainedAncestors()
    .filter((each) => each.isInterface === isInterface && (each.type?.names().some(isDemanded) ?? isInterface))
    .map(({ reference: { name } }) => breakOf({ change: { action: 'gains-base', name }, affects }));
}
