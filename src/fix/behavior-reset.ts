import { fileNameOf, folderOf, joinPath, stemOf } from '../base/paths.js';
import { layoutOf, type Versioned } from '../layout/layout.js';
import { formatName, parseServiceName } from '../layout/names.js';
import type { Misplaced } from '../layout/placement.js';
import { behaviorNotReset } from '../rules/layout/behavior-not-reset.js';
import { mergeType } from '../symbols/types.js';
import type { PackageView } from './context.js';

/** A declaration in one file, with its right name and place. */
export type Correction = Pick<Misplaced, 'type' | 'name' | 'folder' | 'rightPath' | 'sharesFile'>;

/** Drops the behaviour version from the first service of a new model version, and from its interface. */
export async function behaviorResets({ head, findings }: PackageView): Promise<Correction[]> {
  const corrections: Correction[] = [];
  for (const { key, path } of await findings(behaviorNotReset)) {
    const services = await layoutOf(head).services(parseServiceName(key)?.entity ?? '');
    const named = services.find(({ type }) => type.name === key && type.parts.some((part) => part.path === path));
    if (!named) continue;
    const { model, layer, behavior } = named.name;
    const family = services.filter(({ name }) => name.model === model && name.layer === layer);
    if (family.some(({ name }) => name.behavior < behavior)) continue;
    corrections.push(...family.filter(({ name }) => name.behavior === behavior).flatMap(withoutBehavior));
  }
  return corrections;
}

function withoutBehavior({ type, name: parsed }: Versioned): Correction[] {
  const name = formatName({ ...parsed, behavior: 0 });
  return type.parts.map((part) => {
    const folder = folderOf(part.path);
    const sharesFile = !stemOf(part.path).startsWith(type.name);
    const rightPath = sharesFile ? part.path : joinPath(folder, name + fileNameOf(part.path).slice(type.name.length));
    return { type: mergeType([part]), name, folder, rightPath, sharesFile };
  });
}
