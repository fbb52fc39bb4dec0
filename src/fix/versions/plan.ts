import { code } from '../../base/wording.js';
import type { Binder } from '../code/binder.js';
import { contains } from '../code/text.js';
import type { ManualStep } from '../result.js';
import { exceptionUnits, testUnits } from './companions.js';
import { canHaveTwin, findDependencies, titleOf, type Dependency } from './dependencies.js';
import { withoutUnsafeLayers } from './layers.js';
import type { BaseSources } from './past.js';
import { planRetreat, usesWithdrawn, withdraw, type RevertPlan } from './retreat.js';
import { Translator } from './translator.js';
import { isSameVersion, renamesOf, sourcesOf, type Unit } from './unit.js';

export interface VersionPlan {
  readonly units: readonly Unit[];
  readonly retreat: RevertPlan;
  /** The members of other types that get a second form, for the new models. */
  readonly twins: ReadonlySet<Dependency>;
  /** The twins whose originals go back, because the change made them use a new member. */
  readonly reverted: ReadonlySet<Dependency>;
  readonly twinTranslator: Translator;
  readonly translatorOf: (unit: Unit) => Translator;
  /** The members that hold new code to an old model, and can have no twin. */
  readonly ties: readonly Dependency[];
  readonly tasks: readonly ManualStep[];
}

const STORAGE = /(?:Broker|Repository|Context|Store)(?:V\d+)?$/;

export async function planVersions(binder: Binder, past: BaseSources, found: readonly Unit[]): Promise<VersionPlan> {
  const { index } = binder;
  const tasks: ManualStep[] = [];
  const retreat = await planRetreat(binder, past, found);
  const goesBack = ({ moves }: Unit): boolean => retreat.types.has(moves[0].type);
  const core = await withoutUnsafeLayers(binder, found, goesBack, tasks);
  // An older behaviour version without an edit is not copied: only its name leads to the new version.
  const isCopied = (unit: Unit): boolean =>
    goesBack(unit) ||
    !core.slice(0, Math.max(0, core.indexOf(unit))).some((newer) => isSameVersion(newer.moves[0], unit.moves[0]));
  const exceptions = await exceptionUnits(binder, past, core.filter(isCopied));
  const services = core.filter((unit) => unit.kind === 'service' && goesBack(unit));
  const tests: Unit[] = [];
  for (const service of core.filter(({ kind }) => kind === 'service')) {
    for (const unit of await testUnits(binder, past, service))
      if (goesBack(service) || (await usesWithdrawn(binder, past, unit, retreat))) tests.push(unit);
  }
  for (const unit of [...tests, ...(services.some(({ behaviorOnly }) => !behaviorOnly) ? exceptions : [])])
    if (await past.differs(unit.moves[0].type)) await withdraw(binder, past, unit, retreat);
  // An exception that keeps its name has no old version to leave behind.
  const units = [
    ...core,
    ...exceptions.filter((unit) => goesBack(unit) || unit.moves[0].name !== unit.moves[0].type.name),
    ...tests,
  ];

  const byModel = units.filter(({ behaviorOnly }) => !behaviorOnly);
  const dependencies = await findDependencies(binder, renamesOf(byModel));
  const outside = (needed: Iterable<Dependency>): Dependency[] =>
    [...needed].filter(({ owner }) => !renamesOf(units).has(owner));
  const obstacles = async (some: readonly Unit[]): Promise<Dependency[]> =>
    outside(dependencies.neededBy(await sourcesOf(binder, some))).filter((each) => !canHaveTwin(each, index));

  // A behaviour version takes up the new models only if its edit needs them, and nothing ties it to the old ones.
  const onNewModels = [...byModel];
  const modelsOnly = await planRetreat(
    binder,
    past,
    core.filter(({ behaviorOnly }) => !behaviorOnly),
  );
  const ties: Dependency[] = [];
  for (const unit of core.filter(isCopied)) {
    if (unit.behaviorOnly && !(await usesWithdrawn(binder, past, unit, modelsOnly))) continue;
    const own = await obstacles([unit]);
    ties.push(...own);
    if (!unit.behaviorOnly) tasks.push(...own.map((each) => obstacleTask(unit, each)));
    else if (own.length === 0) onNewModels.push(unit, ...tests.filter(({ version }) => version === unit.version));
  }

  const edited: Dependency[] = [];
  for (const each of outside(dependencies.all)) {
    const { source, owner, member } = each;
    if (!STORAGE.test(owner.name) || !canHaveTwin(each, index) || !past.isChanged(source.path)) continue;
    if (member.modifiers.includes('override') && each.place === 'body') continue;
    const orphans = retreat.withdrawn.usesIn(source, await past.text(source.path));
    if (orphans.some(({ use }) => contains(member.span, use.start))) edited.push(each, ...dependencies.relatives(each));
  }
  const needed = dependencies.neededBy(await sourcesOf(binder, onNewModels.filter(isCopied)), edited);
  const twins = new Set(outside(needed).filter((each) => canHaveTwin(each, index)));
  const routines = await sourcesOf(
    binder,
    units.filter(({ kind }) => kind !== 'model'),
  );
  const full = new Translator({ index, renames: renamesOf(units), routines, dependencies, twins });
  const behaviors = units.filter(({ behaviorOnly }) => behaviorOnly);
  const plain = new Translator({
    index,
    renames: renamesOf(behaviors),
    routines: await sourcesOf(binder, behaviors),
    dependencies,
    twins: new Set(),
  });
  const translatorOf = (unit: Unit): Translator => (onNewModels.includes(unit) ? full : plain);
  return { units, retreat, twins, reverted: new Set(edited), twinTranslator: full, translatorOf, ties, tasks };
}

function obstacleTask({ moves: [{ name }] }: Unit, obstacle: Dependency): ManualStep {
  return {
    kind: 'caller',
    path: obstacle.source.path,
    line: obstacle.member.nameSpan.line,
    message: `${code(name)} uses ${titleOf(obstacle)}, which knows only the old model. Convert the value there, or give ${code(obstacle.owner.name)} a version for ${code(obstacle.subject.name)}.`,
  };
}
