import { cachedPerKey } from '../../base/cache.js';
import { isObsolete } from '../../csharp/facts.js';
import { locate, versionFolder } from '../../layout/folders.js';
import { layoutOf } from '../../layout/layout.js';
import { parseExceptionName, parseModelName } from '../../layout/names.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { mergeParts, partsIn, type Type } from '../../symbols/types.js';
import { unitName } from '../layout/subjects.js';
import { outermostType } from './released.js';
import { classAndInterface } from './visibility.js';

/** `[Obsolete]` may be on the type, on the type around it, on the other half of its service, or on its model. */
export async function wasDeprecated(released: Snapshot, type: Type): Promise<boolean> {
  if (isObsolete(type) || isObsolete(await outermostType({ head: released }, type))) return true;
  if (type.role === 'other') return false;
  const layout = layoutOf(released);
  const name = layout.describe(type)?.name;
  const version = name?.model ?? parseExceptionName(type.name)?.model ?? locate(released, type.path).version ?? 0;
  if (type.role === 'service' && (await classAndInterface(released, type)).some(isObsolete)) return true;
  // An enum such as `StudentStatus` belongs to `Student`; a class of that name is a model in its own right.
  if (type.role === 'model' && type.kind !== 'enum') return false;
  const own = type.role === 'model' ? parseModelName(type.name).entity : undefined;
  const models = await layout.modelsNamedIn(
    unitName(type),
    (entity) => entity !== own && !/^(?:Service|Exception)$/.test(entity),
  );
  if (models.length > 0 || type.role !== 'exception')
    return models.some((model) => model.name.model === version && isObsolete(model.type));
  // An exception that names no model belongs to those beside its folder.
  return areModelsObsolete(released, versionFolder(locate(released, type.path).home, version));
}

const areModelsObsolete = cachedPerKey(async (released: Snapshot, folder: string): Promise<boolean> => {
  const types = mergeParts(await partsIn(released, released.sourcesIn(folder)));
  const models = types.filter(({ role, kind }) => role === 'model' && kind !== 'enum');
  return models.length > 0 && models.every(isObsolete);
});
