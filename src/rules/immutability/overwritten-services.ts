import { cached, groupBy, once } from '../../base/collections.js';
import { changedResults } from '../../classify/behavior/changed-results.js';
import {
  concernsExistingMember,
  MethodChanges,
  type MethodChange,
  type SameBehavior,
  type TypeState,
} from '../../classify/behavior/method-changes.js';
import { onlyChangesDependencies } from '../../classify/behavior/new-dependencies.js';
import { compareOptionsFor } from '../../classify/options.js';
import type { Edit, Pair } from '../../classify/edit.js';
import { isPublicMethod } from '../../classify/shape.js';
import { typeEdits } from '../../classify/type-edits.js';
import { isObsolete } from '../../csharp/facts.js';
import type { TypeBreak } from '../../surface/breaks.js';
import { breaksInType } from '../../surface/type-breaks.js';
import { mentionTest } from '../../symbols/mentions.js';
import { sameMemberIn, type Member, type Type } from '../../symbols/types.js';
import { compareTypes } from '../layout/subjects.js';
import { isDeclaredFix, memoize, type RuleContext } from '../rule.js';
import { affectedServices, type AffectedService } from './affected-services.js';
import { asEdit, causeOf, editsBehind, howToUndo, whyUnproved } from './indirect-overwrites.js';
import { beforeAndHead } from './released.js';
import { classAndInterface, isCallableFromOutside } from './visibility.js';

/** A released method that differs from the release because of this change. */
export interface AlteredMethod extends MethodChange {
  /** Its signature changes or it goes, and code outside can call it. No declared fix excuses that. */
  readonly breaksCallers: boolean;
  /** What its new signature breaks for code outside the service's project. */
  readonly breaks?: readonly TypeBreak[];
  readonly declaredFix: boolean;
  /** The change's edits of other code that alter it. */
  readonly causes?: readonly Edit[];
  /** How to undo what alters it from outside the service, where a new version of the service would not put it right. */
  readonly outsideRemedy?: string;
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
  const edited = [...groupBy(touched, ({ type }) => type?.after)].map(async ([type, own]) =>
    type && (await mayOverwrite(context, type, own)) ? alteredIn(context, type, own) : [],
  );
  const direct = (await Promise.all(edited)).flat();
  const indirect = await Promise.all(
    (await affectedServices(context)).map((service) => indirectlyAltered(context, service)),
  );
  const byType = groupBy([...direct, ...indirect.flat()], ({ head }) => `${head.path} ${head.fullName}`);
  return [...byType.values()]
    .map(([first, second]) => {
      const keys = new Set(first.methods.map(({ edit }) => edit.member?.before?.key));
      const more = second?.methods.filter(({ edit }) => !keys.has(edit.member?.before?.key)) ?? [];
      return { ...first, methods: [...first.methods, ...more] };
    })
    .sort((left, right) => compareTypes(left.head, right.head));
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

interface Comparison extends Required<Pair<Type>> {
  readonly edits: readonly Edit[];
  readonly changes: MethodChanges;
}

const comparisons = memoize(() => new Map<string, Promise<Comparison | undefined>>());

/** From the release or the base to the head. Undefined when the type is not in the release. */
function compareWithHead(
  context: RuleContext,
  since: 'released' | 'base',
  type: Type,
): Promise<Comparison | undefined> {
  const { head, released, base } = context;
  const snapshot = base.files === released.files ? released : context[since];
  return cached(
    comparisons(context),
    `${snapshot === released} ${type.parts[0].project} ${type.fullName}`,
    async () => {
      const frozen = await beforeAndHead(released, head, type);
      const pair = frozen && snapshot !== released ? await beforeAndHead(snapshot, head, type) : frozen;
      if (!frozen || !pair) return undefined;
      const edits = typeEdits(pair, await compareOptionsFor(pair, snapshot, head));
      const [before, after]: [TypeState, TypeState] = [
        { snapshot, type: pair.before },
        { snapshot: head, type: pair.after },
      ];
      return {
        ...pair,
        edits,
        changes: await MethodChanges.between(before, after, { snapshot: released, type: frozen.before }, edits),
      };
    },
  );
}

/** Undefined when the member behaves as before. */
function changeBy(comparison: Comparison | undefined, edit: Edit): MethodChange | undefined {
  const judged = comparison?.changes.of(edit);
  return typeof judged === 'object' ? judged : undefined;
}

function noteSameBehavior({ edits }: RuleContext, edit: Edit, reason: SameBehavior): void {
  if (reason !== 'argument-names') edits.excuse([edit], reason);
  else
    edits.notChecked([edit], "It names an argument of a package's method, whose parameters the source does not show.");
}

/** The released members that this change alters without editing them. */
async function indirectlyAltered(
  context: RuleContext,
  { type, mayBeAffected }: AffectedService,
): Promise<AlteredService[]> {
  const sinceBase = await compareWithHead(context, 'base', type);
  if (!sinceBase) return [];
  const own = changedResults(sinceBase.changes, mayBeAffected);
  const injecting = context.change.edits.filter(
    (edit) => edit.type?.after?.fullName === type.fullName && onlyChangesDependencies(sinceBase.changes, edit),
  );
  const behindResults = new Set(own.flatMap((result) => editsBehind(context, result, type)));
  context.edits.excuse(
    injecting.filter((edit) => !behindResults.has(edit)),
    'new-dependency',
  );
  const sinceRelease = own.length > 0 ? await compareWithHead(context, 'released', type) : undefined;
  if (!sinceRelease) return [];
  const results = sinceRelease === sinceBase ? own : changedResults(sinceRelease.changes, mayBeAffected);
  const methods = results.flatMap((result): AlteredMethod[] => {
    const made = own.find(({ after }) => after === result.after);
    const causes = made ? editsBehind(context, made, type) : [];
    // A constant that is a part of a model's shape is reported with that model.
    if (!made || causes.some(({ category }) => category === 'shape' && made.change.by === 'value')) return [];
    const edit = asEdit(result, sinceRelease);
    if (made.change.by === 'other-member' && !made.change.isProved) {
      context.notChecked({ path: edit.paths[0], line: edit.line, reason: whyUnproved(made) });
      context.edits.notChecked(causes, whyUnproved(made));
      return [];
    }
    const cause = causeOf(made);
    const outsideRemedy = cause && cause.owner !== type.fullName ? howToUndo(made) : undefined;
    const declaredFix = isDeclaredFix(context, causes);
    return [
      { edit, after: result.after, changesSignature: false, breaksCallers: false, declaredFix, causes, outsideRemedy },
    ];
  });
  return methods.length > 0 ? [{ released: sinceRelease.before, head: sinceRelease.after, methods }] : [];
}

async function alteredIn(context: RuleContext, type: Type, own: readonly Edit[]): Promise<AlteredService[]> {
  const { released } = context;
  const sinceRelease = await compareWithHead(context, 'released', type);
  if (!sinceRelease) return [];
  const sinceBase = await compareWithHead(context, 'base', type);
  for (const edit of own) {
    const judged = sinceBase?.changes.of(edit);
    if (typeof judged === 'string') noteSameBehavior(context, edit, judged);
  }
  const differences = sinceRelease.edits.flatMap((edit) => changeBy(sinceRelease, edit) ?? []);
  const ownByKey = groupBy(
    own.flatMap((edit) => [edit.member?.before?.key, edit.member?.after?.key].map((key) => ({ key, edit }))),
    ({ key }) => key,
  );
  const wholeType = own.filter(({ member }) => !member);

  const breaksOfType = once(() => breaksInType({ before: released, after: context.head }, sinceRelease));
  const methods: AlteredMethod[] = [];
  for (const difference of await withoutObsolete(context, sinceRelease, differences)) {
    const member = difference.edit.member?.before;
    if (!member) continue;
    const related = [member.key, difference.after?.key ?? member.key].flatMap((key) => ownByKey.get(key) ?? []);
    const causes = [...wholeType, ...related.map(({ edit }) => edit)].flatMap((edit) => {
      const made = changeBy(sinceBase, edit);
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
      breaks: changesSignature ? (await breaksOfType()).filter((each) => isAbout(each, member, difference.after)) : [],
      breaksCallers: changesSignature && (await isCallableFromOutside(released, sinceRelease.before, member)),
      declaredFix: isDeclaredFix(
        context,
        causes.map(({ edit }) => edit),
      ),
    });
  }
  return methods.length > 0 ? [{ released: sinceRelease.before, head: sinceRelease.after, methods }] : [];
}

/** Overloads can share a key, so their places tell them apart. */
function isAbout({ member }: TypeBreak, before: Member, after: Member | undefined): boolean {
  const isAt = (one?: Member, other?: Member): boolean =>
    one !== undefined && one.path === other?.path && one.nameSpan.start === other.nameSpan.start;
  return isAt(member?.before, before) || isAt(member?.after, after);
}

/**
 * Removing an obsolete method is free, and so is removing the helpers that go with it. `[Obsolete]` may be on the
 * method or on its service, in the class or in the interface.
 */
async function withoutObsolete(
  context: RuleContext,
  { before: type, changes }: Comparison,
  differences: readonly MethodChange[],
): Promise<MethodChange[]> {
  const removed = differences.flatMap(({ edit, after }) => (!after && edit.member?.before) || []);
  const halves = removed.length > 0 ? await classAndInterface(context.released, type) : [];
  const obsolete = removed.filter((member) =>
    halves.some((half) => isObsolete(half) || isObsolete(sameMemberIn(half, member) ?? member)),
  );
  const { before } = changes.sides;
  const servesObsolete = (member: Member): boolean => {
    const symbol = obsolete.length > 0 && !isPublicMethod(member, type) ? before.symbolOf(member) : undefined;
    return (
      symbol !== undefined && before.withUsers(symbol).some((user) => obsolete.some(({ key }) => key === user.key))
    );
  };
  const free = new Set<Member | undefined>([...obsolete, ...removed.filter(servesObsolete)]);
  context.edits.excuse(
    differences.flatMap(({ edit }) => (free.has(edit.member?.before) ? [edit] : [])),
    'obsolete',
  );
  return differences.filter(({ edit }) => !free.has(edit.member?.before));
}
