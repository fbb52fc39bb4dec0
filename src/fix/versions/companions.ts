import { folderOf, isInside, joinPath } from '../../base/paths.js';
import { locate, versionFolder } from '../../layout/folders.js';
import { typesNamed } from '../../symbols/types.js';
import type { Binder } from '../code/binder.js';
import { mentionOf } from '../code/source.js';
import type { Declared, TypeIndex } from '../code/type-index.js';
import type { BaseSources } from './past.js';
import { speller } from './spelling.js';
import { moveOf, movesOf, typesUsedBy, type Move, type Unit } from './unit.js';

export function modelNames({ types, snapshot }: TypeIndex): string[] {
  return types
    .filter(({ name, paths }) => snapshot.role(paths[0]).name === 'model' && !/(?:Ex|X)e?ception/i.test(name))
    .map(({ name }) => name);
}

/** The exceptions of the models: those in their own folders, and those that their services use. */
export async function exceptionUnits(binder: Binder, past: BaseSources, units: readonly Unit[]): Promise<Unit[]> {
  const { index } = binder;
  const models = units.filter(({ kind }) => kind === 'model');
  const known = modelNames(index);
  const found: Unit[] = [];
  const folderOfOwn = ({ moves }: Unit): string => joinPath(folderOf(moves[0].type.paths[0]), 'Exceptions');
  const candidates = new Set([
    ...index.types.filter(({ paths }) => models.some((model) => isInside(paths[0], folderOfOwn(model)))),
    ...(await typesUsedBy(
      binder,
      units.filter(({ behaviorOnly }) => !behaviorOnly),
    )),
  ]);
  for (const type of candidates) {
    if (!(await isException(index, type))) continue;
    const named = models.map((model) => {
      const [{ type: old, name }] = model.moves;
      return { model, name: speller(new Map([[old.name, name]]), known)(type.name) };
    });
    const own = named.find(({ model }) => isInside(type.paths[0], folderOfOwn(model)));
    const versioned = named.find(({ name }) => name !== type.name);
    const follows = !versioned && (await past.of(type)).length === 0 && (await isUsedOnlyBy(index, type, units));
    const { model, name } = versioned ?? (follows ? own : undefined) ?? {};
    if (!model || !name) continue;
    const move = exceptionMove(index, type, name, model);
    const unit: Unit = { kind: 'exception', moves: [move], version: model.version };
    found.push(unit);
    for (const used of await typesUsedBy(binder, [unit])) candidates.add(used);
  }
  return found;
}

async function isException({ snapshot }: TypeIndex, { name, paths }: Declared): Promise<boolean> {
  return snapshot.isSource(paths[0]) && (await typesNamed(snapshot, name, paths))[0]?.role === 'exception';
}

/** Tests aside, which follow a type that moves. */
async function isUsedOnlyBy({ snapshot }: TypeIndex, type: Declared, units: readonly Unit[]): Promise<boolean> {
  const own = [type, ...movesOf(units).map((move) => move.type)].flatMap(({ paths }) => paths);
  return (await snapshot.containing(snapshot.sourcePaths(), mentionOf([type.name]))).every((path) =>
    own.includes(path),
  );
}

/** An exception among its layer's models stays there; one in a shared folder, or outside the models, joins its model. */
function exceptionMove(index: TypeIndex, type: Declared, name: string, { moves: [model], version }: Unit): Move {
  const [path] = type.paths;
  const role = index.snapshot.role(path);
  const { home } = locate(index.snapshot, path);
  const stays = role.name === 'model' && home !== role.root;
  const folder = joinPath(stays ? versionFolder(home, version.model) : model.folder, 'Exceptions');
  const project = index.snapshot.projectOf(joinPath(folder, name))?.folder ?? '';
  const namesakes = index.named(name).filter((other) => other !== type && other.project === project);
  const existing =
    namesakes.find(({ paths }) => folderOf(paths[0]) === folder) ?? (name === type.name ? undefined : namesakes[0]);
  const move = moveOf(type, name, folder, existing);
  return stays || existing || !model.namespace ? move : { ...move, namespace: `${model.namespace}.Exceptions` };
}

/** The test classes of a service that the change edits. */
export async function testUnits(
  { index }: Binder,
  past: BaseSources,
  { moves, version, behaviorOnly }: Unit,
): Promise<Unit[]> {
  const [service] = moves;
  const found: Unit[] = [];
  for (const type of ['Tests', 'Test'].flatMap((suffix) => index.named(service.type.name + suffix))) {
    const [path] = type.paths;
    if (index.snapshot.isSource(path) || !(await past.differs(type))) continue;
    const name = service.name + type.name.slice(service.type.name.length);
    const folder = behaviorOnly ? folderOf(path) : versionFolder(locate(index.snapshot, path).home, version.model);
    const existing = index.named(name).find(({ project }) => project === type.project);
    found.push({ kind: 'tests', moves: [moveOf(type, name, folder, existing)], version, behaviorOnly });
  }
  return found;
}
