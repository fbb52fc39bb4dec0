import { kindOfEdit, verdictOf } from '../../classify/edit.js';
import { describeEdit } from '../../classify/wording.js';
import { outranks, type Kind } from '../../version/kind.js';
import type { Rule, RuleContext } from '../rule.js';
import { labelFor } from './choices.js';

export const changeUnderstated: Rule = {
  id: 'change-understated',
  severity: 'warning',
  summary: 'A pull request that is declared a fix holds a model or service change.',
  standardOnly: true,
  runsLast: true,
  check(context) {
    const { declaredFix, change, fixes, release } = context;
    if (!declaredFix || !release.exists) return [];
    const { kind, edit } = verdictOf(change.edits, () => true, '');
    if (!edit || kind === 'fix' || !outranks(kind, release.labelledKind) || hasErrorOfKind(context, kind)) return [];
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
    return said?.outcome === 'finding' && said.severity === 'error' && !said.suppressedBy;
  });
}
