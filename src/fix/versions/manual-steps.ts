import { groupBy, unique } from '../../base/collections.js';
import { fileNameOf, isCSharp, stemOf } from '../../base/paths.js';
import { lineAt } from '../../base/span.js';
import { code, listOf } from '../../base/wording.js';
import { formatName } from '../../layout/names.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { mentionTest } from '../../symbols/mentions.js';
import type { Reference } from '../../symbols/references.js';
import { markupNaming } from '../markup.js';
import type { ManualStep } from '../result.js';
import { routesOf } from '../wiring/controllers.js';
import { TABLE_TYPE } from '../wiring/storage.js';
import { serviceNameOf } from './entities.js';
import { siteAround } from './exposure.js';
import type { NextVersion } from './next-versions.js';
import type { VersionPlan } from './plan.js';
import { withdrawnMembers } from './revert-plan.js';

/** What the next versions still need from a person. */
export async function manualSteps(plan: VersionPlan): Promise<ManualStep[]> {
  const fresh = plan.versions.all().filter(({ existing, supersededBy }) => !existing && !supersededBy);
  return [
    ...unroutedCallers(plan, fresh),
    ...(await markupSteps(plan)),
    ...(await migrationSteps(plan, fresh)),
    ...sqlSteps(plan),
    ...exceptionHandlers(plan, fresh),
    ...fresh.flatMap((next) => skippedBehavior(plan, next)),
  ];
}

function placeOf({ file, use }: Pick<Reference, 'file' | 'use'>): Pick<ManualStep, 'path' | 'line'> {
  return { path: file.path, line: lineAt(file.text, use.start) };
}

function unroutedCallers({ selection }: VersionPlan, fresh: readonly NextVersion[]): ManualStep[] {
  const { binder, kinds } = selection;
  const step = (type: TypeSymbol, what: string): ManualStep => ({
    kind: 'controller',
    blocks: 'running',
    path: type.path,
    line: binder.merged(type)?.line,
    message: `Your change does not run until ${what}`,
  });
  return [
    ...[...selection.unversionable].map((type) =>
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

async function markupSteps({ fix, selection, versions }: VersionPlan): Promise<ManualStep[]> {
  const { kinds, base } = selection;
  // A page whose code is switched hands its markup the next model.
  const switchesPage = [...selection.switched].some((type) => kinds.isPage(type));
  const running = versions
    .all()
    .filter(({ type }) => selection.followed.has(type) && (switchesPage || !kinds.isData(type)));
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
      const message = `Your change does not run here until ${code(name)} is switched to ${code(next)}. Only C# files are rewritten.`;
      return { kind: 'caller', blocks: 'running', path, line: lineAt(text, offset), message };
    }),
  ];
}

async function migrationSteps({ fix, selection }: VersionPlan, fresh: readonly NextVersion[]): Promise<ManualStep[]> {
  const { head, ancestor } = fix.inputs;
  const mappings = fresh
    .filter(({ type }) => selection.kinds.of(type) === 'model')
    .flatMap((next) => selection.references.toType(next.type).map((reference) => ({ next, reference })))
    .filter(
      ({ reference: { file, use } }) =>
        selection.kinds.isShipped(file) && TABLE_TYPE.test(file.memberAt(use.start)?.type ?? ''),
    )
    .concat(
      fresh.flatMap((next) =>
        selection.references
          .toType(next.type)
          .flatMap((reference) => (siteAround(reference)?.call.text === 'Entity' ? [{ next, reference }] : [])),
      ),
    );
  const steps: ManualStep[] = [];
  for (const [project, all] of groupBy(mappings, ({ reference }) => reference.user?.project)) {
    const names = unique(all.map(({ next }) => next.name));
    const isModelNamed = mentionTest(all.flatMap(({ next }) => [next.type.name, `${next.type.name}s`]));
    const added = head
      .paths()
      .filter((path) => isCSharp(path) && head.role(path).detail === 'a migration' && !ancestor.files.has(path));
    for (const path of added.filter((each) => !/\.Designer\.cs$|ModelSnapshot\.cs$/i.test(each))) {
      const text = await head.text(path);
      const tables = all.flatMap(({ reference: { file, use } }) => [file.memberAt(use.start)?.name ?? '']);
      if (!isModelNamed(text) && !mentionTest(tables)(text)) continue;
      const message = `The migration ${code(stemOf(fileNameOf(path)))} no longer applies: it changes the table of a released model. Remove it first, with ${code('dotnet ef migrations remove')}.`;
      steps.push({ kind: 'storage', path, message });
    }
    const folder = project?.folder
      ? ` --project ${/^[\w./-]+$/.test(project.folder) ? project.folder : JSON.stringify(project.folder)}`
      : '';
    steps.push({
      kind: 'storage',
      ...placeOf(all[0].reference),
      message: `Generate the migration for ${listOf(names.map(code))}. ${names.length > 1 ? 'The new tables start' : 'The new table starts'} empty.`,
      snippet: `dotnet ef migrations add Add${names[0]}${folder}`,
    });
  }
  return steps;
}

/** SQL text is copied as it is. */
function sqlSteps({ selection, versions }: VersionPlan): ManualStep[] {
  const ranges = [
    ...selection.versionedMembers().map((member) => ({
      file: selection.binder.file(member.path),
      span: member.span,
      name: versions.nameOf(member),
    })),
    ...versions
      .all()
      .flatMap(({ type, name }) =>
        selection.binder.declarationsOf(type).map(({ file, facts }) => ({ file, span: facts.span, name })),
      ),
  ];
  const isSql = (text: string): boolean =>
    [...text.matchAll(/\b(?:from|into|update|join)\s+(?:\W?\w+\W?\.)?\W{0,2}(\w+)/gi)].some(
      ([, table = '']) => versions.spellModels(table) !== table,
    ) && /\b(?:select|insert|update|delete)\b[^]*\b(?:from|into|set)\b/i.test(text);
  return ranges.flatMap(({ file, span, name }): ManualStep[] => {
    const sql =
      selection.kinds.isShipped(file) &&
      file.strings.find(({ start, text }) => span.start <= start && start < span.end && isSql(text));
    const message = `${code(name)} has a copy of this SQL, which names the old table. Give it a table of its own, or keep the two versions in one.`;
    return sql ? [{ kind: 'storage', path: file.path, line: lineAt(file.text, sql.start), message }] : [];
  });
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
    ...placeOf(all[0]),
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
