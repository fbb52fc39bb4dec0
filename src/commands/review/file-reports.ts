import { isExceptionPath } from '../../csharp/naming.js';
import { compareText, groupBy } from '../../base/collections.js';
import type { FileChange } from '../../classify/changes.js';
import type { ChangeSet } from '../../classify/classify.js';
import { reasonFor, verdictOf, type Edit, type Verdict } from '../../classify/edit.js';
import { describeEdit } from '../../classify/wording.js';
import type { FileReport } from '../../report/report.js';
import type { EditLog } from '../../rules/edit-log.js';
import type { TypeRole } from '../../symbols/types.js';

/** Each changed file with its kind and the reason for it. */
export function fileReports({ files, edits, types }: ChangeSet, fixes: ReadonlySet<Edit>, log: EditLog): FileReport[] {
  const editsByPath = groupBy(
    edits.flatMap((edit) => edit.paths.map((path) => ({ path, edit }))),
    ({ path }) => path,
  );
  const declared = groupBy(
    types.flatMap(({ before, after }) =>
      [after, before].flatMap((type) => type?.parts.map(({ path }) => ({ path, role: type.role })) ?? []),
    ),
    ({ path }) => path,
  );
  return files
    .map((change): FileReport => {
      const { path, before, after } = change;
      const own = [path, before].flatMap((each) => editsByPath.get(each ?? '') ?? []).map(({ edit }) => edit);
      const verdict = verdictOf(own, (edit) => fixes.has(edit), quietReason(change));
      const [kind, reason] = [verdict.kind, withCallers(verdict, own, log)];
      const status = !before ? 'added' : !after ? 'removed' : before === after ? 'modified' : 'renamed';
      const role = roleOf(change, declared.get(path)?.map((type) => type.role) ?? []);
      return { path, ...(status === 'renamed' && { previousPath: before }), status, role, kind, reason };
    })
    .sort((left, right) => compareText(left.path, right.path));
}

/** Names the released services that call the edit which gives the kind, or else another edit of the file. */
function withCallers({ kind, reason, edit }: Verdict, edits: readonly Edit[], log: EditLog): string {
  const called = edit && [edit, ...edits].find((each) => log.callersOf(each).length > 0);
  if (!called) return reason;
  const services = log.callersOf(called);
  return called === edit ? reasonFor(edit, kind, services) : `${reason}; ${describeEdit(called, services)}`;
}

export function quietReason({ role, before, after }: FileChange): string {
  if (role.name === 'unshipped') return `not shipped: ${role.detail}`;
  if (role.name === 'config')
    return 'builds the same: only layout, comments, the version, descriptions or test-only settings differ';
  if (before && after && before === after)
    return 'same code: only layout, comments or order differ, or code moved between files';
  return 'same code: it only moved, or there is none';
}

function roleOf({ role, path }: FileChange, declared: readonly TypeRole[]): FileReport['role'] {
  if (role.name === 'unshipped' || role.name === 'config') return role.name;
  if (declared.length === 0) return isExceptionPath(path) && role.name === 'model' ? 'exception' : role.name;
  return (
    (['model', 'service', 'exception'] as const).find((each) => declared.includes(each)) ??
    (role.name === 'service' ? 'service' : 'code')
  );
}
