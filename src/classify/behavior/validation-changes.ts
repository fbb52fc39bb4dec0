import { cachedPerKey } from '../../base/cache.js';
import { groupBy, unique } from '../../base/collections.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import { counterpart } from '../../symbols/counterpart.js';
import { mentionTest } from '../../symbols/mentions.js';
import { mergeParts, partsIn, type Type } from '../../symbols/types.js';
import { declaredValidations, declaresValidations } from '../../symbols/validations/declared.js';
import {
  validationDifferences,
  type ValidationChange,
  type ValidationDifference,
} from '../../symbols/validations/differences.js';
import { validationsOf } from '../../symbols/validations/validations.js';
import { classifyCode } from '../classify.js';
import type { Edit, Pair } from '../edit.js';
import { BoundType, isPrivate } from './bound-type.js';

/** The edits that evidently change what a service, a validator or an attribute validates. A refactoring makes none. */
export const validationChanges = cachedPerKey(
  async (before: Snapshot, after: Snapshot): Promise<ReadonlyMap<Edit, ValidationChange>> => {
    const all = (await classifyCode(before, after)).edits;
    const edits = all.filter(
      ({ category, member, type }) => category !== 'configuration' && member?.before && type?.after,
    );
    const removedNames = new Set(
      edits.flatMap(({ member }) => (member?.before && !member.after ? [member.before.name] : [])),
    );
    const differences = await declaredDifferences(all, before, after, removedNames);
    for (const service of await servicesUsing(edits, before, after)) {
      const was = await BoundType.of(before, service.before);
      const is = await BoundType.of(after, service.after);
      differences.push(...differencesBetween(was, is, removedNames));
    }
    const found = new Map<Edit, ValidationChange>();
    for (const { change, validations } of differences) {
      const members = validations.flatMap((each) => [...each.members]);
      for (const edit of edits)
        if (!found.has(edit) && members.some((each) => isEditOf(edit, each))) found.set(edit, change);
    }
    return found;
  },
);

/** Those of the edited validators, and of the edited types with validation attributes. */
async function declaredDifferences(
  edits: readonly Edit[],
  before: Snapshot,
  after: Snapshot,
  removedNames: ReadonlySet<string>,
): Promise<ValidationDifference[]> {
  const types = unique(edits.flatMap(({ type }) => type ?? []));
  const declares = (type: Pair<Type>): boolean =>
    [type.before, type.after].some((side) => side && declaresValidations(side));
  const validating = types.filter((type) => declares(type) || (type.after ?? type.before)?.role === 'service');
  const differences: ValidationDifference[] = [];
  for (const type of validating.filter(declares)) {
    if (!type.before || !type.after) continue;
    const sides = [await BoundType.of(before, type.before), await BoundType.of(after, type.after)];
    const [was, is] = sides.map(({ binder, members }) => declaredValidations(binder, members));
    differences.push(...(was && is ? validationDifferences(was, is, removedNames) : []));
  }
  // A rule that comes or goes may only have moved between two of the edited types.
  const count = unique(validating.map((type) => (type.after ?? type.before)?.fullName)).length;
  return differences.filter(({ change }) => change === 'changes' || count === 1);
}

/** The edited services, and those that name an edited class, such as a base class or a holder of limits. */
async function servicesUsing(
  edits: readonly Edit[],
  before: Snapshot,
  after: Snapshot,
): Promise<Required<Pair<Type>>[]> {
  const edited = edits.flatMap(({ type }) =>
    type?.before && type.after ? { before: type.before, after: type.after } : [],
  );
  const shared = edits.flatMap(({ type, member }) =>
    type?.after && member?.after && type.after.role !== 'service' && !isPrivate(member.after, type.after)
      ? [type.after.name]
      : [],
  );
  const mentions = mentionTest(shared);
  const paths = shared.length > 0 ? after.sourcePaths().filter((path) => after.role(path).name === 'service') : [];
  const texts = await Promise.all(paths.map((path) => after.text(path)));
  const users = mergeParts(
    await partsIn(
      after,
      paths.filter((_, at) => mentions(texts[at] ?? '')),
    ),
  );
  const paired = await Promise.all(
    users.map(async (type) => {
      const earlier = await counterpart(before, type);
      return earlier ? [{ before: earlier, after: type }] : [];
    }),
  );
  const services = [...edited, ...paired.flat()].filter(({ after: type }) => type.role === 'service');
  return [...groupBy(services, ({ after: type }) => `${type.parts[0].project} ${type.fullName}`).values()].map(
    ([first]) => first,
  );
}

function differencesBetween(
  before: BoundType,
  after: BoundType,
  removedNames: ReadonlySet<string>,
): ValidationDifference[] {
  return before.members.flatMap((old) => {
    const isEntry = old.kind === 'method' && old.body !== '' && !isPrivate(old, before.type);
    const current = isEntry
      ? (after.symbolOf(old) ?? after.members.find((each) => plainKey(each) === plainKey(old)))
      : undefined;
    const [was, is] = current ? [validationsOf(before.binder, old), validationsOf(after.binder, current)] : [];
    return was && is ? validationDifferences(was, is, removedNames) : [];
  });
}

/** The same for a method that has become asynchronous. */
function plainKey({ name, key }: MemberSymbol): string {
  return name.replace(/Async$/, '') + key.slice(name.length);
}

function isEditOf({ type, member }: Edit, { owner, key }: MemberSymbol): boolean {
  return (['before', 'after'] as const).some(
    (side) => type?.[side]?.fullName === owner.fullName && member?.[side]?.key === key,
  );
}
