import { isPublic } from '../csharp/modifiers.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Edit } from './edit.js';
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
  const answers = await Promise.all(edits.map(holdsSettings));
  const settings = new Set(edits.filter((_, at) => answers[at]));
  return edits.map((edit) => {
    if (edit.category !== 'shape') return edit;
    if (settings.has(edit) && edit.subject.kind === 'code' && !dropsPublishedMember(edit, before))
      return { ...edit, category: 'configuration', subject: { ...edit.subject, isSettings: true } };
    return addsConstant(edit) ? { ...edit, category: 'surface' } : edit;
  });
}

/** A package's users fill in its settings in their own code. */
function dropsPublishedMember({ type, member }: Edit, snapshot: Snapshot): boolean {
  const owner = type?.before;
  const project = owner && snapshot.projectOf(owner.path);
  if (!owner?.modifiers.includes('public') || !project?.isPublished || project.isApplication) return false;
  if (!member) return !type?.after;
  const { before, after } = member;
  if (!before || !isPublic(before, owner)) return false;
  const plain = (written: string): string => written.replace(/^string\?$/, 'string');
  const losesSetter = before.accessors.includes('set') && !after?.accessors.includes('set');
  const gainsOnly = after?.parameters
    .slice(before.parameters.length)
    .every(({ defaultValue }) => defaultValue !== undefined);
  const keepsParameters =
    gainsOnly && before.parameters.every(({ type: written }, at) => written === after?.parameters[at]?.type);
  return (
    !after ||
    !isPublic(after, type?.after ?? owner) ||
    plain(before.type) !== plain(after.type) ||
    losesSetter ||
    !keepsParameters
  );
}

/** A constant or static member is in no instance, so nothing that is stored or sent changes. */
function addsConstant({ member }: Edit): boolean {
  return !member?.before && (member?.after?.modifiers.some((word) => word === 'const' || word === 'static') ?? false);
}
