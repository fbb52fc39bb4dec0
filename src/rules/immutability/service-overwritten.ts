import { groupBy } from '../../base/collections.js';
import { code, escapeRegExp } from '../../base/wording.js';
import { compareOptionsFor } from '../../classify/classify.js';
import { Comparer } from '../../classify/compare.js';
import type { Edit } from '../../classify/edit.js';
import { isPublicMethod, typeEdits, type CompareOptions } from '../../classify/type-edits.js';
import { onlyGainsCatchClauses } from '../../csharp/catch-clauses.js';
import { isObsolete } from '../../csharp/facts.js';
import { layoutOf } from '../../layout/layout.js';
import { successorOf } from '../../layout/successor.js';
import { likelyHomes, type Member, type Type } from '../../symbols/types.js';
import { compareTypes, groupUnits, unitName } from '../layout/subjects.js';
import { memoize, type Rule, type RuleContext } from '../rule.js';
import { FIX_COMMAND } from '../suggest.js';
import { describeEdits } from './phrases.js';
import { releasedAndHead } from './released.js';

/** A service class or interface with released routines that this change alters. */
export interface OverwrittenService {
  readonly released: Type;
  readonly head: Type;
  /** From the release to the head, for the members that this change touches. */
  readonly edits: readonly [Edit, ...Edit[]];
}

/** A public routine goes, or changes for its callers. No declared fix excuses that. */
function breaksCallers({ category, member, type }: Edit): boolean {
  return (
    category === 'surface' &&
    member?.before !== undefined &&
    type?.before !== undefined &&
    isPublicMethod(member.before, type.before)
  );
}

/** New routines, dependencies and `catch` clauses leave what was released as it was. */
function alters(edit: Edit, { same }: CompareOptions, released?: Member): boolean {
  const { before, after } = edit.member ?? {};
  if (!before || edit.category === 'configuration' || before.kind === 'constructor') return false;
  if (breaksCallers(edit)) return true;
  if (before.kind === 'field' || before.kind === 'delegate' || (before.kind === 'property' && !before.body)) {
    return before.value !== undefined && after?.value !== undefined && !same.code(before.value, after.value);
  }
  if (!after || !same.signature(before, after) || !same.attributes(before.attributes, after.attributes, 'other'))
    return true;
  const defaults = same.parameters(before, after, (one, other) =>
    same.code(one.defaultValue ?? '', other.defaultValue ?? ''),
  );
  return !defaults || !onlyGainsCatchClauses(before.body, after.body, released?.body);
}

/** The mark may stand on the routine or on its service, in the class or in the interface. */
async function wasObsolete({ released }: RuleContext, type: Type, member: Member): Promise<boolean> {
  const layout = layoutOf(released);
  const relatives = await layout.services(layout.describe(type)?.name.entity ?? '');
  return [type, ...relatives.map((each) => each.type).filter((other) => unitName(other) === unitName(type))].some(
    (each) => isObsolete(each) || isObsolete(each.members.get(member.key) ?? member),
  );
}

/** Removing an obsolete routine is free, and so is removing the private helpers that go with it. */
async function withoutRetired(context: RuleContext, type: Type, edits: readonly Edit[]): Promise<Edit[]> {
  const removed = edits.flatMap(({ member }) => (member?.before && !member.after ? [member.before] : []));
  const retired = new Set<Member | undefined>();
  for (const member of removed) if (await wasObsolete(context, type, member)) retired.add(member);
  for (const caller of retired) {
    for (const helper of removed)
      if (!isPublicMethod(helper, type) && caller?.body.includes(helper.name)) retired.add(helper);
  }
  return edits.filter(({ member }) => !retired.has(member?.before));
}

/** Most changes only add routines and `catch` clauses, which shows without parsing the release. */
async function mayOverwrite({ released, base }: RuleContext, type: Type, own: readonly Edit[]): Promise<boolean> {
  const compareOptions = { same: new Comparer(), additiveIsService: false };
  if (own.some((edit) => !edit.member || alters(edit, compareOptions))) return true;
  // An addition overwrites only if it brings back what the base had lost since the release.
  const added = own.flatMap(({ member }) => (member?.after && !member.before ? [escapeRegExp(member.after.name)] : []));
  const differing = likelyHomes(released, type).filter((path) => released.files.get(path) !== base.files.get(path));
  return (
    added.length > 0 && (await released.containing(differing, new RegExp(`\\b(?:${added.join('|')})\\b`))).length > 0
  );
}

export const overwrittenServices = memoize(async (context): Promise<OverwrittenService[]> => {
  const touched = context.change.edits.filter(
    ({ type, member }) => type?.after?.role === 'service' && (member ?? !type.before),
  );
  const found = [...groupBy(touched, ({ type }) => type?.after)].map(
    async ([type, own]): Promise<OverwrittenService[]> => {
      const pair = type && (await mayOverwrite(context, type, own)) ? await releasedAndHead(context, type) : undefined;
      if (!pair) return [];
      const compareOptions = await compareOptionsFor(pair, context.released, context.head);
      const isCause = (made: Edit, since: Edit): boolean => {
        const keys = [since.member?.before?.key, since.member?.after?.key];
        const { before, after } = made.member ?? {};
        if (made.member && ![before, after].some((member) => member && keys.includes(member.key))) return false;
        // What is brought back differently from the release overwrites it too.
        if (!before) return breaksCallers(since) || !context.declaredFix;
        if (breaksCallers(made) && breaksCallers(since)) return true;
        return alters(made, compareOptions, since.member?.before) && !context.fixes.has(made) && !context.declaredFix;
      };
      const altered = typeEdits(pair, compareOptions).filter(
        (since) => alters(since, compareOptions) && own.some((made) => isCause(made, since)),
      );
      const [first, ...rest] = await withoutRetired(context, pair.before, altered);
      return first ? [{ released: pair.before, head: pair.after, edits: [first, ...rest] }] : [];
    },
  );
  return (await Promise.all(found)).flat().sort((left, right) => compareTypes(left.head, right.head));
});

export const serviceOverwritten: Rule = {
  id: 'service-overwritten',
  severity: 'error',
  summary: 'An existing routine of a released service is altered or removed.',
  standardOnly: true,
  async check(context) {
    const units = groupUnits(await overwrittenServices(context), ({ head }) => head);
    const violations = [...units].map(async ([key, unit]) => {
      const [{ head, edits: own }] = unit;
      const edits = unit.flatMap((each) => each.edits);
      const breaking = edits.some(breaksCallers);

      const successor = await successorOf(head, context.head, context.released);
      const { paths, line } = own.find(breaksCallers) ?? own[0];
      const here = context.head.files.has(paths[0]);
      const otherwise = breaking ? '' : ' If it is a bug fix, say so instead: start the title with `FIX:`.';
      return {
        key,
        path: here ? paths[0] : head.path,
        line: here ? line : head.line,
        otherPaths: unit.flatMap((each) => each.head.parts.map(({ path }) => path)),
        problem: `${code(head.name)} is released, and this ${describeEdits(edits)}.`,
        remedy: `Keep ${code(head.name)} as released, and put this change in ${code(successor.path)}.${otherwise}`,
        command: FIX_COMMAND,
      };
    });
    return Promise.all(violations);
  },
};
