import { kindOfEdit, verdictOf, type Edit } from '../../classify/edit.js';
import { describeEdit } from '../../classify/wording.js';
import { outranks, type Kind } from '../../version/kind.js';
import { asReleased } from '../immutability/released.js';
import { isPublicType } from '../immutability/visibility.js';
import type { Rule, RuleContext } from '../rule.js';
import { labelFor } from './choices.js';

export const changeUnderstated: Rule = {
  id: 'change-understated',
  severity: 'warning',
  summary: 'A pull request that is declared a fix holds a model or service change.',
  standardOnly: true,
  runsLast: true,
  async check(context) {
    const { declaredFix, change, fixes, release } = context;
    if (!declaredFix || !release.exists) return [];
    const { kind } = verdictOf(change.edits, () => true, '');
    if (!outranks(kind, 'fix') || !outranks(kind, release.labelledKind) || hasErrorOfKind(context, kind)) return [];
    const raising = change.edits.filter((each) => kindOfEdit(each, true) === kind);
    const { edit } = verdictOf(
      context.declaredRefactoring ? await beyondRefactoring(context, raising) : raising,
      () => true,
      '',
    );
    if (!edit) return [];
    // Without the declaration, an edit of existing code could be reported as an overwrite.
    const needsDeclaration = [...fixes].some(
      ({ category, member, type }) => category === 'behavior' || (member ?? type)?.before,
    );
    const title = kind === 'model' ? '`DATA: …`' : '`FOUNDATIONS: …`';
    return [
      {
        key: 'declared',
        path: edit.paths[0],
        line: edit.line,
        edits: [edit],
        problem: `This is declared a fix, but it ${describeEdit(edit)}, so it counts as a ${kind} change.`,
        remedy: needsDeclaration
          ? `Add the label ${labelFor(kind)}, and keep the fix declared for the other edits.`
          : `Title it for what it does, such as ${title}, and remove any fix label.`,
        alternatives: [
          needsDeclaration
            ? `If the fix does not need the ${kind} change, move that to a pull request of its own.`
            : `If it is a fix that needs the ${kind} change, add the label ${labelFor(kind)}.`,
        ],
      },
    ];
  },
};

/** An error about an edit that gives the change its kind says more than a warning about the title. */
function hasErrorOfKind({ change, edits }: RuleContext, kind: Kind): boolean {
  return change.edits.some((edit) => {
    const said = kindOfEdit(edit, true) === kind ? edits.outcomeOf(edit) : undefined;
    if (said?.outcome !== 'finding' || said.suppressedBy) return false;
    // Only its finding can say why an edit of a project file is more than a fix.
    return said.severity === 'error' || edit.subject.kind === 'file';
  });
}

/** A refactoring may rename, move and remove what nobody outside can have used: unreleased or internal code. */
async function beyondRefactoring(context: RuleContext, edits: readonly Edit[]): Promise<Edit[]> {
  const isPrivateMatter = async ({ type }: Edit): Promise<boolean> => {
    if (!type?.before) return false;
    const released = await asReleased(context, type.after ?? type.before);
    return !released || (released.role !== 'model' && !(await isPublicType(context.released, released)));
  };
  const answers = await Promise.all(edits.map(isPrivateMatter));
  const isNew = ({ type, member }: Edit): boolean => type !== undefined && !(member ?? type).before;
  const free = new Set(edits.filter((edit, at) => answers[at] && !isNew(edit)));
  // What comes in the place of such code is its new name.
  const placeOf = ({ type, member }: Edit): string =>
    (member ? type?.after?.fullName : (type?.after ?? type?.before)?.role) ?? '';
  const vacated = new Set([...free].filter(({ type, member }) => !(member ?? type)?.after).map(placeOf));
  return edits.filter((edit) => !free.has(edit) && !(isNew(edit) && vacated.has(placeOf(edit))));
}
