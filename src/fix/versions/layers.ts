import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Binder } from '../code/binder.js';
import type { ManualStep } from '../result.js';
import { canHaveTwin, findDependencies, titleOf } from './dependencies.js';
import { movesOf, renamesOf, sourcesOf, typesUsedBy, type Unit } from './unit.js';

/**
 * Drops the upper layers that hand the old model to other services or models, and those built on them.
 * A layer stays if it holds an edit, or if one that does is built on it.
 */
export async function withoutUnsafeLayers(
  binder: Binder,
  units: readonly Unit[],
  holdsEdit: (unit: Unit) => boolean,
  tasks: ManualStep[],
): Promise<readonly Unit[]> {
  const { index } = binder;
  const layers = [...groupBy(units, ({ moves: [{ folder, name }] }) => `${folder} ${name}`).values()];
  const required = new Set(
    layers.filter((layer) => layer.some((unit) => !unit.optional || unit.moves[0].existing || holdsEdit(unit))),
  );
  for (const [newest] of required) {
    if (newest.behaviorOnly) continue;
    const used = await typesUsedBy(binder, [newest]);
    for (const layer of layers) if (movesOf(layer).some(({ type }) => used.includes(type))) required.add(layer);
  }
  if (required.size === layers.length) return units;

  const dependencies = await findDependencies(binder, renamesOf(units.filter(({ behaviorOnly }) => !behaviorOnly)));
  for (const layer of layers.filter((each) => !required.has(each))) {
    const tie = [...dependencies.neededBy(await sourcesOf(binder, [layer[0]]))].find(
      (each) => !canHaveTwin(each, index) || index.snapshot.role(each.source.path).name === 'service',
    );
    if (!tie) continue;
    const [{ type, name }] = layer[0].moves;
    tasks.push({
      kind: 'service',
      path: type.paths[0],
      message: `Write ${code(name)}, if you need it. ${code(type.name)} was not copied, because it uses ${titleOf(tie)}, which knows only the old model.`,
    });
    return withoutUnsafeLayers(
      binder,
      units.filter((unit) => !layer.includes(unit)),
      holdsEdit,
      tasks,
    );
  }
  return units;
}
