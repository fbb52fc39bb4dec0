import { groupBy, unique } from '../../base/collections.js';
import { contains, lineAt } from '../../base/span.js';
import { code, listOf } from '../../base/wording.js';
import { formatName } from '../../layout/names.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { placeOfOffset, placeOfType } from '../code/source.js';
import { markupNaming } from '../markup.js';
import type { ManualStep } from '../result.js';
import { storageSteps } from '../storage/steps.js';
import { deadEnd } from '../verify/reach.js';
import { routesOf } from '../wiring/controllers.js';
import { serviceNameOf } from './entities.js';
import type { NextVersion } from './next-versions.js';
import type { VersionPlan } from './plan.js';
import { withdrawnMembers } from './revert-plan.js';
import type { Selection } from './selection.js';
import { stateSteps } from './shared-state.js';
import { hasSibling, storedModelUsedBy } from './workers.js';

/** What the next versions still need from a person. */
export async function manualSteps(plan: VersionPlan): Promise<ManualStep[]> {
  const fresh = plan.versions.all().filter(({ existing, supersededBy }) => !existing && !supersededBy);
  return [
    ...unroutedCallers(plan, fresh),
    ...(await markupSteps(plan)),
    ...storageSteps(plan, fresh),
    ...workerSteps(plan, fresh),
    ...stateSteps(plan, fresh),
    ...listsOfModels(plan, fresh),
    ...exceptionHandlers(plan, fresh),
    ...fresh.flatMap((next) => skippedBehavior(plan, next)),
  ];
}

function unroutedCallers({ selection }: VersionPlan, fresh: readonly NextVersion[]): ManualStep[] {
  const { binder, kinds } = selection;
  const step = (type: TypeSymbol, what: string): ManualStep => ({
    kind: 'controller',
    blocks: 'running',
    ...placeOfType(binder, type),
    message: `The next version does not run until ${what}`,
  });
  return [
    ...[...selection.unversionable]
      .filter((type) => !isWorker(selection, type))
      .map((type) =>
        step(
          type,
          `${code(type.name)} has a next version, or is switched to one. Outsiders call it, and it has no route to version.`,
        ),
      ),
    ...fresh
      .filter(({ type }) => kinds.of(type) === 'controller' && routesOf(binder, type).length === 0)
      .map(({ type, name }) =>
        step(type, `${code(name)} has a route of its own. That of ${code(type.name)} is not written out.`),
      ),
  ];
}

function isWorker({ kinds }: Selection, type: TypeSymbol): boolean {
  return kinds.isFunction(type) || kinds.isStartedByHost(type);
}

function workerSteps({ selection, versions }: VersionPlan, fresh: readonly NextVersion[]): ManualStep[] {
  const { binder } = selection;
  const left = [...selection.unversionable].filter((type) => isWorker(selection, type));
  return [
    ...left.map((type): ManualStep => {
      const model = storedModelUsedBy(selection, selection.codeOf(type));
      const next = (model && versions.byType.get(model)?.name) ?? '';
      const message = `${code(type.name)} goes on serving the released rows. Nothing handles those of ${code(next)} until you write a second one, with a trigger or schedule of its own.`;
      return { kind: 'caller', blocks: 'running', ...placeOfType(binder, type), message };
    }),
    ...fresh
      .filter(({ type }) => hasSibling(selection, type))
      .map(({ type, name }): ManualStep => ({
        kind: 'caller',
        ...placeOfType(binder, type),
        message: `${code(type.name)} goes on serving the released rows, and ${code(name)} runs beside it for the new ones. See that nothing is done twice: a row that you copy is handled by both.`,
      })),
  ];
}

async function markupSteps({ fix, selection, versions }: VersionPlan): Promise<ManualStep[]> {
  const { kinds, base } = selection;
  // A page whose code is switched hands its markup the next model.
  const switchesPage = [...selection.switched].some((type) => kinds.isPage(type));
  const isOnlyInMarkup = (type: TypeSymbol): boolean =>
    kinds.of(type) === 'model' && deadEnd(selection.references, kinds, type) !== undefined;
  const running = versions
    .all()
    .filter(
      ({ type }) => selection.followed.has(type) && (switchesPage || !kinds.isData(type) || isOnlyInMarkup(type)),
    );
  const withdrawn = withdrawnMembers(selection).filter(
    (member) => base.changeOf(member) === 'added' && member.kind !== 'constructor',
  );
  const broken = (
    await markupNaming(
      fix.inputs.head,
      withdrawn.map(({ name }) => name),
    )
  ).filter(({ path, name }) => base.isChanged(path) && name);
  const callers = await markupNaming(
    fix.inputs.head,
    running.map(({ type }) => type.name),
  );
  return [
    ...broken.map(({ path, text, name, offset }): ManualStep => {
      const message = `This does not compile until it uses the next version, which alone has ${code(name)}. Only C# files are rewritten.`;
      return { kind: 'caller', blocks: 'compiling', path, line: lineAt(text, offset), message };
    }),
    ...callers.map(({ path, text, name, offset }): ManualStep => {
      const next = running.find(({ type }) => type.name === name)?.name ?? name;
      const message = `The next version does not run here until ${code(name)} is switched to ${code(next)}. Only C# files are rewritten.`;
      return { kind: 'caller', blocks: 'running', path, line: lineAt(text, offset), message };
    }),
  ];
}

/** A framework runs this code for the models that it names, and no copy calls it. */
function listsOfModels({ selection }: VersionPlan, fresh: readonly NextVersion[]): ManualStep[] {
  const { kinds, references } = selection;
  return fresh
    .filter(({ type }) => kinds.of(type) === 'model')
    .flatMap(({ type, name }) =>
      references.toType(type).flatMap(({ file, use, user }): ManualStep[] => {
        if (!kinds.isShipped(file) || selection.isInCopy(file, use.start) || (user && selection.switched.has(user)))
          return [];
        const around = file.uses.find(
          ({ text, call, typeArguments = [] }) =>
            (text === 'JsonSerializable' && call?.arguments.some(({ value }) => contains(value, use.start))) ||
            (text === 'Entries' && typeArguments.some((each) => contains(each, use.start))),
        );
        if (!around) return [];
        const what = around.text === 'Entries' ? 'handles the saved rows of' : 'generates the JSON code for';
        const message = `This ${what} ${code(type.name)} only. Do the same for ${code(name)}.`;
        return [{ kind: 'caller', blocks: 'running', ...placeOfOffset(file, use.start), message }];
      }),
    );
}

/** Middleware and filters that turn an exception into a response know only the old one. */
function exceptionHandlers({ selection }: VersionPlan, fresh: readonly NextVersion[]): ManualStep[] {
  const uses = fresh
    .filter(({ type }) => selection.kinds.of(type) === 'exception')
    .flatMap(({ type, name }) => selection.references.toType(type).map((reference) => ({ ...reference, name })))
    .filter(
      ({ file, use, user }) =>
        selection.kinds.isShipped(file) &&
        !use.call &&
        !selection.isInCopy(file, use.start) &&
        !(user && selection.switched.has(user)),
    )
    .filter(({ user }) => !user || selection.kinds.of(user) === 'other' || selection.kinds.of(user) === 'root');
  return [...groupBy(uses, ({ file }) => file).values()].map((all) => ({
    kind: 'caller',
    ...placeOfOffset(all[0].file, all[0].use.start),
    message: `This handles only the old exceptions. Add ${listOf(unique(all.map(({ name }) => code(name))))}, which the next version throws.`,
  }));
}

/** An older behaviour version is copied with its own code, not with the newest one's. */
function skippedBehavior({ selection }: VersionPlan, { type, name, version }: NextVersion): ManualStep[] {
  const own = selection.kinds.of(type) === 'service' && type.kind === 'class' ? serviceNameOf(type) : undefined;
  if (!own || own.model !== version.model || own.behavior + 1 >= version.behavior) return [];
  const newest = formatName({ ...own, behavior: version.behavior - 1 });
  const message = `${code(name)} starts from ${code(type.name)}. Bring over what it should keep of ${code(newest)}.`;
  return [{ kind: 'service', message }];
}
