import { verdictOf } from '../../classify/edit.js';
import { describeEdit } from '../../classify/wording.js';
import { outranks } from '../../version/kind.js';
import type { Rule } from '../rule.js';
import { labelFor } from './choices.js';

export const changeUnderstated: Rule = {
  id: 'change-understated',
  severity: 'warning',
  summary: 'A pull request that is declared a fix holds a model or service change.',
  standardOnly: true,
  check({ declaredFix, change, fixes, release }) {
    const { kind, edit } = verdictOf(change.edits, () => true, '');
    if (!declaredFix || !edit || kind === 'fix' || !outranks(kind, release.labelledKind)) return [];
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
