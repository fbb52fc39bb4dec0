import type { Snapshot } from '../snapshot/snapshot.js';
import { memberNameOf } from '../surface/breaks.js';
import { publicationOf } from '../surface/libraries.js';
import type { Edit, Pair } from './edit.js';
import { isSettingsClass } from './settings.js';

/** Lowers the edits that are less than they look within their own type: of settings and of constants. */
export async function withLowerKinds(edits: readonly Edit[], before: Snapshot, after: Snapshot): Promise<Edit[]> {
  const holdsSettings = async ({ category, type, usedBy }: Edit): Promise<boolean> => {
    if (category !== 'shape' || !type) return false;
    if (usedBy) return isSettingsClass(after, usedBy);
    return (
      (!type.after || (await isSettingsClass(after, type.after))) &&
      (!type.before || (await isSettingsClass(before, type.before)))
    );
  };
  const answers = await Promise.all(
    edits.map(async (edit) => (await holdsSettings(edit)) && !(await breaksUsers(edit, { before, after }))),
  );
  const settings = new Set(edits.filter((_, at) => answers[at]));
  return edits.map((edit) => {
    if (edit.category !== 'shape') return edit;
    if (settings.has(edit) && edit.subject.kind === 'code')
      return { ...edit, category: 'configuration', subject: { ...edit.subject, isSettings: true } };
    return addsConstant(edit) ? { ...edit, category: 'surface' } : edit;
  });
}

/** A package's users fill in its settings in their own code. */
async function breaksUsers({ type, member }: Edit, snapshots: Required<Pair<Snapshot>>): Promise<boolean> {
  const { before, after } = type ?? {};
  const project = before && snapshots.before.projectOf(before.path);
  if (!project || publicationOf(snapshots.before, project) !== 'certain') return false;
  if (!after) return before.modifiers.includes('public');
  const name = (member?.before ?? member?.after)?.name;
  const { breaksInType } = await import('../surface/type-breaks.js');
  return (await breaksInType(snapshots, { before, after })).some(
    (each) => each.affects === 'callers' && memberNameOf(each) === name,
  );
}

/** A constant or static member is in no instance, so nothing that is stored or sent changes. */
function addsConstant({ member }: Edit): boolean {
  return !member?.before && (member?.after?.modifiers.some((word) => word === 'const' || word === 'static') ?? false);
}
