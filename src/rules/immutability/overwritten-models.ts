import { groupBy } from '../../base/collections.js';
import { compareOptionsFor } from '../../classify/options.js';
import type { Comparer } from '../../classify/compare.js';
import type { Edit, Pair } from '../../classify/edit.js';
import { withLowerKinds } from '../../classify/lower-kinds.js';
import { typeEdits } from '../../classify/type-edits.js';
import { isObsolete, type MemberFacts } from '../../csharp/facts.js';
import { isPublic } from '../../csharp/modifiers.js';
import { memberNameOf, type TypeBreak } from '../../surface/breaks.js';
import { breaksInType } from '../../surface/type-breaks.js';
import type { Type } from '../../symbols/types.js';
import { memoize, type RuleContext } from '../rule.js';
import { asIfNotMoved, withoutPulledUp } from './moved-members.js';
import { withoutPresentation } from './presentation.js';
import { beforeAndHead } from './released.js';
import { isInPackage, isPublicType } from './visibility.js';

export interface OverwrittenModel {
  readonly released: Type;
  readonly head: Type;
  /** From the release to the head, for the members that this change touches. */
  readonly edits: readonly [Edit, ...Edit[]];
  /** The edits of this change that bring those about. */
  readonly causes: readonly Edit[];
  /** Set when `head` is no model, but a base, enum or constant that this released model takes its shape from. */
  readonly usedBy?: Type;
  /** What the edits break for code outside the model's project. */
  readonly breaks: readonly TypeBreak[];
  /** Something public is removed or retyped. */
  readonly breaksConsumers: boolean;
  /** `additive-model-changes: service` would allow all the edits. */
  readonly additive: boolean;
  /** No consumer reads other values: it is a package's internal model, or only how its members are presented changes. */
  readonly minor: boolean;
}

const WIRE_NAME = /^(?:JsonPropertyName|JsonIgnore|JsonProperty|DataMember|EnumMember|JsonStringEnumMemberName)$/;

/** The released models whose shape this change touches and leaves different from the release. */
export const overwrittenModels = memoize(async (context): Promise<OverwrittenModel[]> => {
  const touched = context.change.edits.filter(({ category, type }) => category === 'shape' && type?.after);
  const found = [...groupBy(touched, ({ type }) => type?.after)].map(async ([type, own]) => {
    const pair = type && (await beforeAndHead(context.released, context.head, type));
    if (!pair) context.edits.excuse(own, 'not-released');
    return pair ? overwriteOf(context, pair, own) : [];
  });
  return (await Promise.all(found)).flat();
});

async function overwriteOf(
  { released, head, edits: log }: RuleContext,
  pair: Required<Pair<Type>>,
  own: readonly [Edit, ...Edit[]],
): Promise<OverwrittenModel[]> {
  const options = await compareOptionsFor(pair, released, head);
  const unmoved = { before: pair.before, after: await asIfNotMoved(released, head, pair) };
  const restored = !own[0].type?.before;
  const keys = new Set(own.map(({ key }) => key));
  const obsolete = new Set([...pair.before.members.values()].filter(isObsolete).map(({ name }) => name.toLowerCase()));
  const differences = async (additiveIsService: boolean, sides: Required<Pair<Type>>): Promise<Edit[]> =>
    (await withLowerKinds(typeEdits(sides, { ...options, additiveIsService }), released, head)).filter(
      (edit) => restored || keys.has(edit.key),
    );
  const overwrites = (edit: Edit): boolean =>
    edit.category === 'shape' && !removesObsolete(edit, obsolete, options.same);
  const shapeEdits = async (additiveIsService: boolean, sides = unmoved): Promise<Edit[]> =>
    (await differences(additiveIsService, sides)).filter(overwrites);
  const sinceRelease = await differences(options.additiveIsService, unmoved);
  const [first, ...rest] = await withoutPulledUp(released, pair.before, sinceRelease.filter(overwrites));

  const byKey = groupBy(sinceRelease, ({ key }) => key);
  const kept = new Set([first, ...rest]);
  for (const edit of own) {
    const all = byKey.get(edit.key) ?? [];
    const shapes = all.filter(({ category }) => category === 'shape');
    if (shapes.some((each) => kept.has(each))) continue;
    if (shapes.length > 0) log.excuse([edit], shapes.some(overwrites) ? 'moved-to-base' : 'obsolete');
    else if (isMovedToBase(edit, pair.after, unmoved.after)) log.excuse([edit], 'moved-to-base');
    else log.excuse([edit], all.length > 0 ? 'not-released' : 'as-released');
  }
  if (!first) return [];

  const edits = [first, ...rest] as const;
  const onlyPresentation = async (): Promise<boolean> => {
    if (edits.some(({ member }) => member && !(member.before && member.after))) return false;
    const sides = { before: withoutPresentation(unmoved.before), after: withoutPresentation(unmoved.after) };
    return (await shapeEdits(options.additiveIsService, sides)).length === 0;
  };
  const visible = await isPublicType(released, pair.before);
  const names = new Set(edits.map(({ member }) => (member?.before ?? member?.after)?.name));
  // A constructor that comes or goes may show as an edit of the type's declaration.
  if (names.has(undefined)) names.add(pair.before.name);
  const breaks = (await breaksInType({ before: released, after: head }, pair)).filter((each) =>
    names.has(memberNameOf(each)),
  );
  const breaksCallers = breaks.some(({ affects, wasObsolete }) => affects === 'callers' && !wasObsolete);
  return [
    {
      released: pair.before,
      head: pair.after,
      edits,
      causes: restored ? own : own.filter(({ key }) => byKey.get(key)?.some((each) => kept.has(each))),
      usedBy: first.usedBy,
      breaks,
      breaksConsumers: breaksCallers || (visible && edits.some((edit) => changesData(edit, pair.before, options.same))),
      additive:
        !options.additiveIsService &&
        edits.every(({ member }) => member?.after) &&
        (await shapeEdits(true)).length === 0,
      minor: (!visible && isInPackage(released, pair.before)) || (await onlyPresentation()),
    },
  ];
}

/** `unmoved` is the model as if its members had not moved. */
function isMovedToBase({ member }: Edit, model: Type, unmoved: Type): boolean {
  if (!member) return model.bases !== unmoved.bases;
  return member.before !== undefined && !member.after && unmoved.members.has(member.before.key);
}

/** The edit removes what the release marked obsolete: a member, or the constructor parameters that filled such members. */
function removesObsolete({ member, type }: Edit, obsolete: ReadonlySet<string>, same: Comparer): boolean {
  const { before, after } = member ?? {};
  if (!before || !after) return before !== undefined && (isObsolete(before) || isObsolete(type?.before ?? before));
  const kept = before.parameters.filter(({ name }) => !obsolete.has(name.toLowerCase()));
  return kept.length < before.parameters.length && same.signature({ ...before, parameters: kept }, after);
}

/** A public member is stored or sent as another number, or under another name. */
function changesData({ member }: Edit, model: Type, same: Comparer): boolean {
  const { before, after } = member ?? {};
  if (!before || !after || !isPublic(before, model)) return false;
  return (before.kind === 'enum-member' && !same.value(before, after)) || wireName(before) !== wireName(after);
}

/** What the serialiser's attributes say of whether a member is sent, and under which name. */
function wireName({ name, attributes }: MemberFacts): string {
  const naming = attributes.filter((attribute) => WIRE_NAME.test(attribute.name));
  if (naming.some((each) => each.name === 'JsonIgnore' && each.arguments.length === 0)) return '';
  const given = naming.flatMap((each) => each.arguments).find(({ code }) => code.startsWith('"'));
  return (given?.code.slice(1, -1) ?? name).toLowerCase();
}
