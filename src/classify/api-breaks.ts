import { groupBy } from '../base/collections.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { apiBreaks } from '../surface/api-breaks.js';
import { memberNameOf, type ApiBreak } from '../surface/breaks.js';
import type { ChangeSet } from './change-set.js';
import type { Edit } from './edit.js';
import { changeOf } from './reason.js';

/** The breaks of the libraries' public API that a change brings. Files whose code is the same are not read again. */
export function breaksIn(before: Snapshot, after: Snapshot, { files, types, edits }: ChangeSet): Promise<ApiBreak[]> {
  const differing = new Set([
    ...edits.flatMap(({ paths }) => paths),
    ...types.flatMap((type) => [type.before, type.after].flatMap((side) => side?.parts.map(({ path }) => path) ?? [])),
  ]);
  const changed = files.filter(
    (file) => file.role.name !== 'unshipped' && (file.before !== file.after || differing.has(file.path)),
  );
  return apiBreaks(before, after, changed);
}

/** Finds the edits that a break comes from: those of its member, of its type's declaration, or of its file. */
export function editsOfBreaks(edits: readonly Edit[]): (found: ApiBreak) => Edit[] {
  const byKey = groupBy(edits, ({ key }) => key);
  return (found) => {
    const { type, member, path } = found;
    const alike = [...(byKey.get(keyOf(found)) ?? []), ...(type ? [] : (byKey.get(path) ?? []))];
    const isSame = (side: 'before' | 'after', edit: Edit): boolean =>
      member?.[side] !== undefined && edit.member?.[side]?.key === member[side].key;
    const own = alike.filter((edit) => isSame('before', edit) || isSame('after', edit));
    return own.length > 0 ? own : alike;
  };
}

function keyOf(found: ApiBreak): string {
  const { type, project } = found;
  return type ? [type.before.fullName, memberNameOf(found)].filter(Boolean).join(' ') : `assembly ${project.path}`;
}

/** A break is at least a service change, whatever is declared. One that no edit of code shows gets an edit of its own. */
export async function withApiBreaks(before: Snapshot, after: Snapshot, change: ChangeSet): Promise<ChangeSet> {
  const breaks = (await breaksIn(before, after, change)).filter(({ isUnproved }) => !isUnproved);
  if (breaks.length === 0) return change;
  const editsOf = editsOfBreaks(change.edits);
  const breaking = new Set(breaks.flatMap(editsOf));
  const raised = change.edits.map((edit): Edit =>
    breaking.has(edit) && edit.category !== 'shape' ? { ...edit, category: 'surface' } : edit,
  );
  const unseen = groupBy(
    breaks.filter((each) => editsOf(each).length === 0),
    keyOf,
  );
  return { ...change, edits: [...raised, ...[...unseen].map(([key, [first]]) => editOf(key, first, change))] };
}

function editOf(key: string, found: ApiBreak, { files }: ChangeSet): Edit {
  const { type, project, path, line } = found;
  // A type can leave a project although its file stays as it is.
  const isInChangedFile = files.some((file) => file.path === path || file.before === path);
  const name = memberNameOf(found);
  const member = name ? { name, isConstructor: found.member?.before?.kind === 'constructor' } : undefined;
  return {
    category: 'surface',
    key,
    reason: changeOf('public-api'),
    subject: type ? { kind: 'code', type: type.before.name, role: type.before.role, member } : { kind: 'file', path },
    paths: [isInChangedFile ? path : project.path, ...(type?.before.parts.map((part) => part.path) ?? [])],
    line: isInChangedFile ? line : 1,
  };
}
