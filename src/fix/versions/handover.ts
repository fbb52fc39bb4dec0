import { groupBy, unique } from '../../base/collections.js';
import { lineAt } from '../../base/span.js';
import { code, listOf } from '../../base/wording.js';
import { formatName, parseServiceName } from '../../layout/names.js';
import type { Binder } from '../code/binder.js';
import { mentionOf, parseSource } from '../code/source.js';
import type { ManualStep } from '../result.js';
import type { FixContext } from '../context.js';
import type { BaseSources } from './past.js';
import type { VersionPlan } from './plan.js';
import { movesOf, type Move, type Unit } from './unit.js';

/** What the new versions still need from a person: storage, registration and routes. */
export async function wiringTasks(binder: Binder, { units }: VersionPlan): Promise<ManualStep[]> {
  const { index } = binder;
  const own = new Set(movesOf(units).flatMap(({ type }) => type.paths));
  const users = async ({ moves }: Unit, pattern: RegExp): Promise<Pick<ManualStep, 'path' | 'line'> | undefined> => {
    const paths = index.snapshot.sourcePaths().filter((path) => !own.has(path));
    const mention = mentionOf(moves.map(({ type }) => type.name));
    for (const path of await index.snapshot.containing(await index.snapshot.containing(paths, mention), pattern)) {
      const source = await binder.read(path);
      const use = source.uses.find((each) => moves.some(({ type }) => source.typeOf(each) === type));
      if (use) return { path, line: lineAt(source.text, use.start) };
    }
    return undefined;
  };

  const tasks: ManualStep[] = [];
  const fresh = units.filter(({ moves }) => !moves[0].existing);
  for (const [unit] of groupBy(fresh, ({ moves }) => moves[0].name).values()) {
    const [{ name, type }, contract] = unit.moves;
    if (unit.kind === 'model') {
      const place =
        (await users(unit, new RegExp(`DbSet<${type.name}>`))) ??
        (await users(unit, /class\s+\w*(?:Storage\w*|Repository|Context)\b/));
      const message = `If ${code(name)} is stored, give it its own table, mapping and migration, and point the broker at them.`;
      tasks.push({ kind: 'storage', ...place, message });
    } else if (unit.kind === 'service') {
      tasks.push(...skippedBehavior(unit));
      const place = await users(unit, /\bAdd(?:Transient|Scoped|Singleton)\b/);
      const as = contract ? ` as ${code(contract.name)}` : '';
      tasks.push({ kind: 'registration', ...place, message: `Register ${code(name)}${as} for dependency injection.` });
      const controller = await users(unit, /class\s+\w+Controller\b/);
      const { model, behavior } = unit.version;
      const route = code(`api/V${model}${behavior ? `.${behavior}` : ''}/…`);
      if (controller)
        tasks.push({ kind: 'controller', ...controller, message: `Add a controller for ${code(name)}, at ${route}.` });
    }
  }
  return tasks;
}

/** An edit to an older behaviour version is copied with that version's code, not with the newest one's. */
function skippedBehavior({ behaviorOnly, version, moves: [{ name, type }] }: Unit): ManualStep[] {
  const edited = parseServiceName(type.name);
  if (!behaviorOnly || !edited || edited.behavior + 1 >= version.behavior) return [];
  const newest = formatName({ ...edited, behavior: version.behavior - 1 });
  const message = `${code(name)} starts from ${code(type.name)}, which you edited. Bring over what it should keep of ${code(newest)}.`;
  return [{ kind: 'service', message }];
}

/** The code that uses a member which only the new version has now. */
export async function callerTasks(
  { draft }: FixContext,
  binder: Binder,
  past: BaseSources,
  plan: VersionPlan,
  written: ReadonlyMap<Move, readonly string[]>,
): Promise<ManualStep[]> {
  const { withdrawn } = plan.retreat;
  const onOldModels = plan.units.filter((unit) => plan.translatorOf(unit) !== plan.twinTranslator);
  const copies = movesOf(onOldModels).flatMap((move) => written.get(move) ?? []);
  const translated = new Set([...written.values()].flat());
  const edited = binder.index.files.filter((path) => past.isChanged(path) && draft.has(path) && !translated.has(path));
  const mention = mentionOf(withdrawn.names());
  const tasks: ManualStep[] = [];
  for (const path of unique([...edited, ...copies]).filter((each) => mention.test(draft.text(each)))) {
    const source = await binder.bind(await parseSource(path, draft.text(path)));
    const isOwnCopy = (owner: string): boolean =>
      copies.includes(path) && movesOf(onOldModels).some(({ type }) => type.name === owner);
    const isTwin = (offset: number): boolean => {
      const member = source.types
        .flatMap(({ members }) => members)
        .find(({ span }) => span.start <= offset && offset < span.end);
      return [...plan.twins].some(
        (twin) => twin.owner.paths.includes(path) && plan.twinTranslator.nameOf(twin) === member?.name,
      );
    };
    const orphans = withdrawn
      .usesIn(source, await past.text(draft.origins.get(path) ?? path))
      .filter(({ owner, use }) => !isOwnCopy(owner) && !isTwin(use.start));
    for (const [owner, uses] of groupBy(orphans, (each) => each.owner)) {
      const names = unique(uses.map(({ use }) => code(use.constructed ? `new ${use.text}(…)` : use.text)));
      const next = movesOf(plan.units).find(({ type }) => type.name === owner)?.name;
      const remedy = next ? `Switch it to ${code(next)}` : "Switch it to the new model's member";
      tasks.push({
        kind: 'caller',
        path,
        line: lineAt(source.text, uses[0].use.start),
        message: `This uses the new ${listOf(names)}, which ${code(owner)} no longer has. ${remedy}; until then it will not compile.`,
      });
    }
  }
  return tasks;
}
