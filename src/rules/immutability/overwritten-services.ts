import { groupBy } from '../../base/collections.js';
import { compareOptionsFor } from '../../classify/options.js';
import type { Edit } from '../../classify/edit.js';
import { isPublicMethod } from '../../classify/shape.js';
import { typeEdits } from '../../classify/type-edits.js';
import { isObsolete } from '../../csharp/facts.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { mentionTest, wordsIn } from '../../symbols/mentions.js';
import type { Member, Type } from '../../symbols/types.js';
import { compareTypes } from '../layout/subjects.js';
import { memoize, type RuleContext } from '../rule.js';
import { concernsExistingMember, MethodChanges, type MethodChange } from './method-changes.js';
import { beforeAndHead } from './released.js';
import { classAndInterface, isCallableFromOutside } from './visibility.js';

/** A released method that differs from the release because of this change. */
export interface AlteredMethod extends MethodChange {
  /** Its signature changes or it goes, and code outside can call it. No declared fix excuses that. */
  readonly breaksCallers: boolean;
  readonly declaredFix: boolean;
}

interface AlteredService {
  readonly released: Type;
  readonly head: Type;
  readonly methods: readonly AlteredMethod[];
}

/** A service class or interface with released methods that this change alters, other than as a declared fix. */
export interface OverwrittenService extends AlteredService {
  /** The edits of `methods`, from the release to the head. */
  readonly edits: readonly [Edit, ...Edit[]];
}

export function isExcused({ declaredFix, breaksCallers }: AlteredMethod): boolean {
  return declaredFix && !breaksCallers;
}

export const alteredServices = memoize(async (context): Promise<AlteredService[]> => {
  const touched = context.change.edits.filter(
    ({ type, member }) => type?.after?.role === 'service' && (member ?? !type.before),
  );
  const found = [...groupBy(touched, ({ type }) => type?.after)].map(async ([type, own]) =>
    type && (await mayOverwrite(context, type, own)) ? alteredIn(context, type, own) : [],
  );
  return (await Promise.all(found)).flat().sort((left, right) => compareTypes(left.head, right.head));
});

export const overwrittenServices = memoize(async (context): Promise<OverwrittenService[]> =>
  (await alteredServices(context)).flatMap((service) => {
    const methods = service.methods.filter((method) => !isExcused(method));
    const [first, ...rest] = methods.map(({ edit }) => edit);
    return first ? [{ ...service, methods, edits: [first, ...rest] as const }] : [];
  }),
);

/** Most changes only add methods, which shows without parsing the release. */
async function mayOverwrite({ released, base }: RuleContext, type: Type, own: readonly Edit[]): Promise<boolean> {
  if (own.some((edit) => !edit.member || concernsExistingMember(edit))) return true;
  // An addition overwrites only if it brings back what the base had lost since the release.
  const mentions = mentionTest(
    own.flatMap(({ member }) => (member?.after && !member.before ? [member.after.name] : [])),
  );
  const differing = released
    .sourcesNamed(type.name)
    .filter((path) => released.files.get(path) !== base.files.get(path));
  return (await Promise.all(differing.map((path) => released.text(path)))).some(mentions);
}

async function compareWithHead(
  { head }: RuleContext,
  before: Snapshot,
  type: Type,
): Promise<{ before: Type; after: Type; edits: Edit[]; changes: MethodChanges } | undefined> {
  const pair = await beforeAndHead(before, head, type);
  if (!pair) return undefined;
  const options = await compareOptionsFor(pair, before, head);
  const edits = typeEdits(pair, options);
  return { ...pair, edits, changes: await MethodChanges.between(pair, edits, options.same, head) };
}

async function alteredIn(context: RuleContext, type: Type, own: readonly Edit[]): Promise<AlteredService[]> {
  const { released, base } = context;
  const sinceRelease = await compareWithHead(context, released, type);
  const differences = sinceRelease?.edits.flatMap((edit) => sinceRelease.changes.of(edit) ?? []) ?? [];
  if (!sinceRelease || differences.length === 0) return [];
  const sinceBase = base.files === released.files ? sinceRelease : await compareWithHead(context, base, type);
  const ownByKey = groupBy(
    own.flatMap((edit) => [edit.member?.before?.key, edit.member?.after?.key].map((key) => ({ key, edit }))),
    ({ key }) => key,
  );
  const wholeType = own.filter(({ member }) => !member);

  const methods: AlteredMethod[] = [];
  for (const difference of await withoutObsolete(released, sinceRelease.before, differences)) {
    const member = difference.edit.member?.before;
    if (!member) continue;
    const related = [member.key, difference.after?.key ?? member.key].flatMap((key) => ownByKey.get(key) ?? []);
    const causes = [...wholeType, ...related.map(({ edit }) => edit)].flatMap((edit) => {
      const made = sinceBase?.changes.of(edit, member);
      if (edit.member?.before) return made ? { ...made, edit } : [];
      // What is brought back differently from the release overwrites it too.
      const broughtBack = !edit.member || edit.member.after?.name === member.name;
      return broughtBack ? { edit, changesSignature: true } : [];
    });
    const [cause] = causes;
    if (!cause) continue;
    const changesSignature = difference.changesSignature && causes.some((each) => each.changesSignature);
    // An earlier change may have altered the signature, and this one only the body.
    const reason = changesSignature === difference.changesSignature ? difference.edit.reason : cause.edit.reason;
    methods.push({
      ...difference,
      edit: { ...difference.edit, reason },
      changesSignature,
      breaksCallers: changesSignature && (await isCallableFromOutside(released, sinceRelease.before, member)),
      declaredFix: context.declaredFix || causes.every(({ edit }) => context.fixes.has(edit)),
    });
  }
  return methods.length > 0 ? [{ released: sinceRelease.before, head: sinceRelease.after, methods }] : [];
}

/**
 * Removing an obsolete method is free, and so is removing the helpers that go with it. `[Obsolete]` may be on the
 * method or on its service, in the class or in the interface.
 */
async function withoutObsolete(
  released: Snapshot,
  type: Type,
  changes: readonly MethodChange[],
): Promise<MethodChange[]> {
  const removed = changes.flatMap(({ edit, after }) => (!after && edit.member?.before) || []);
  const halves = removed.length > 0 ? await classAndInterface(released, type) : [];
  const free = new Set<Member | undefined>(
    removed.filter((member) =>
      halves.some((half) => isObsolete(half) || isObsolete(half.members.get(member.key) ?? member)),
    ),
  );
  const helpers = groupBy(
    removed.filter((member) => !isPublicMethod(member, type)),
    ({ name }) => name,
  );
  for (const caller of free)
    for (const word of wordsIn(caller?.body ?? '')) helpers.get(word)?.forEach((helper) => free.add(helper));
  return changes.filter(({ edit }) => !free.has(edit.member?.before));
}
