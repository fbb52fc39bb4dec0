import { compareText } from '../../base/collections.js';
import type { ChangeSet } from '../../classify/classify.js';
import { kindOfEdit, reasonFor, type Edit } from '../../classify/edit.js';
import type { EditReport } from '../../report/report.js';
import type { Outcome } from '../../rules/edit-log.js';
import { EXCUSES } from '../../rules/excuses.js';
import { outcomeOf } from '../../rules/outcomes.js';
import type { RuleContext } from '../../rules/rule.js';
import { quietReason } from './file-reports.js';
import type { ReviewInputs } from './inputs.js';
import { linesInHead } from './relocate.js';

/** Every edit with its outcome, and every shipped file that changed without one. */
export async function editReports(
  { files, edits }: ChangeSet,
  fixes: ReadonlySet<Edit>,
  context: RuleContext,
  { merged, head }: ReviewInputs,
): Promise<EditReport[]> {
  const move = linesInHead(merged, head);
  const reports = edits.map(async (edit): Promise<EditReport> => {
    const [path] = edit.paths;
    const kind = kindOfEdit(edit, fixes.has(edit));
    return {
      path,
      line: (await move(path, edit.line, edit.line)) ?? edit.line,
      reason: reasonFor(edit, kind, context.edits.callersOf(edit)),
      kind,
      ...explained(await outcomeOf(context, edit)),
    };
  });
  const edited = new Set(edits.flatMap(({ paths }) => paths));
  const same = files
    .filter(({ role, path, before }) => role.name !== 'unshipped' && !edited.has(path) && !edited.has(before ?? path))
    .map((file): EditReport => ({
      path: file.path,
      line: 1,
      reason: quietReason(file),
      kind: 'build',
      outcome: 'same-code',
    }));
  return [...(await Promise.all(reports)), ...same].sort(
    (left, right) => compareText(left.path, right.path) || left.line - right.line,
  );
}

function explained(outcome: Outcome): Outcome & Pick<EditReport, 'explanation'> {
  if (outcome.outcome === 'excused') return { ...outcome, explanation: EXCUSES[outcome.excuse] };
  if (outcome.outcome !== 'finding' || !outcome.suppressedBy) return outcome;
  const explanation =
    outcome.suppressedBy === 'rules' ? 'The configuration turns this rule off.' : 'The finding is suppressed.';
  return { ...outcome, explanation };
}
