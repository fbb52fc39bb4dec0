import { groupBy, unique } from '../../base/collections.js';
import { fileNameOf, isCSharp, stemOf } from '../../base/paths.js';
import { code, listOf } from '../../base/wording.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { mentionTest } from '../../symbols/mentions.js';
import { placeOfOffset, placeOfType } from '../code/source.js';
import type { ManualStep } from '../result.js';
import type { NextVersion } from '../versions/next-versions.js';
import type { VersionPlan } from '../versions/plan.js';
import { codeIn, type Code } from '../versions/selection.js';
import { storedModelUsedBy } from '../versions/workers.js';
import { hostPlanOf } from '../wiring/host-plan.js';
import { mappingCallsIn } from './mapping-calls.js';
import { movesAlong } from './relationships.js';
import { tableOf } from './tables.js';

/** What the new tables still need from a person. */
export async function storageSteps(plan: VersionPlan, fresh: readonly NextVersion[]): Promise<ManualStep[]> {
  const { stored, kinds } = plan.selection;
  const models = fresh.filter(({ type }) => kinds.of(type) === 'model' && stored.isMapped(type));
  return [
    ...(await staleMigrations(plan, models)),
    ...newMigrations(plan, models),
    ...switchedToNewTable(plan),
    ...models.flatMap((model) => relationshipsOfOthers(plan, model)),
    ...sqlSteps(plan),
  ];
}

function migrationsIn({ fix }: VersionPlan): string[] {
  const { head } = fix.inputs;
  return head.paths().filter((path) => isCSharp(path) && head.role(path).detail === 'a migration');
}

/** Applied, it would change the table that the restored model is read from. */
async function staleMigrations(plan: VersionPlan, models: readonly NextVersion[]): Promise<ManualStep[]> {
  const { head, ancestor } = plan.fix.inputs;
  const { binder, stored, restored } = plan.selection;
  const names = models
    .filter(({ type }) => restored.has(type))
    .flatMap(({ type }) => [type.name, `${type.name}s`, ...tableOf(binder, stored, type).name.slice(-1)]);
  if (names.length === 0) return [];
  const added = migrationsIn(plan).filter(
    (path) => !ancestor.files.has(path) && !/\.Designer\.cs$|ModelSnapshot\.cs$/i.test(path),
  );
  const steps = added.map(async (path): Promise<ManualStep[]> => {
    if (!mentionTest(names)(await head.text(path))) return [];
    const message = `The migration ${code(stemOf(fileNameOf(path)))} no longer applies: it changes the table of a released model. Remove it first, with ${code('dotnet ef migrations remove')}.`;
    return [{ kind: 'storage', blocks: 'running', path, message }];
  });
  return (await Promise.all(steps)).flat();
}

/** Where migrations make the tables, the next version has none until one is generated. */
function newMigrations(plan: VersionPlan, models: readonly NextVersion[]): ManualStep[] {
  const { stored } = plan.selection;
  const pairs = models.flatMap((model) => {
    const contexts: (TypeSymbol | undefined)[] = stored.contextsOf(model.type);
    return (contexts.length > 0 ? contexts : [undefined]).map((context) => ({ model, context }));
  });
  return [...groupBy(pairs, ({ context }) => context)].map(([context, all]) => {
    const names = all.map(({ model }) => model.name);
    const mapping = stored.setOf(all[0].model.type) ?? stored.mappingsOf(all[0].model.type)[0];
    const folder = (context ?? mapping?.user)?.project?.folder;
    const options = [
      ...(context ? [`--context ${context.name}`] : []),
      ...(folder ? [`--project ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}`] : []),
    ];
    return {
      kind: 'storage',
      blocks: migrationsIn(plan).length > 0 ? 'running' : undefined,
      ...(mapping && placeOfOffset(mapping.file, mapping.use.start)),
      message: `Generate the migration for ${listOf(names.map(code))}.`,
      snippet: [`dotnet ef migrations add Add${names[0]}`, ...options].join(' '),
    };
  });
}

/** A program or a page has one version, so once it is switched it no longer sees the rows that it saw. */
function switchedToNewTable({ selection, versions }: VersionPlan): ManualStep[] {
  const { base, kinds, stored, binder } = selection;
  const step = (codes: readonly Code[], place: Pick<ManualStep, 'path' | 'line'>): ManualStep[] => {
    const model = storedModelUsedBy(selection, codes);
    const next = model && stored.isMapped(model) ? versions.byType.get(model) : undefined;
    if (!next) return [];
    const message = `This is switched to ${code(next.name)}, whose table starts empty, and no longer works on the rows of ${code(next.type.name)}. Make it serve both, or move the rows for good.`;
    return [{ kind: 'storage', blocks: 'running', ...place, message }];
  };
  const types = [...selection.switched].filter(
    (type) => kinds.isShipped(type) && !kinds.isData(type) && base.isReleased(type),
  );
  const programs = [...selection.hosts].filter(
    (file) => selection.switchedCode.has(file) && kinds.isShipped(file) && base.file(file.path),
  );
  return [
    ...types.flatMap((type) => step(selection.codeOf(type), placeOfType(binder, type))),
    ...programs.flatMap((file) => step([{ file, uses: hostPlanOf(selection, file).switched }], { path: file.path })),
  ];
}

/** `Entity<Post>().HasMany(post => post.Comments)` is no part of the mapping of `Comment`, so it is not copied with that. */
function relationshipsOfOthers({ selection }: VersionPlan, { type, name }: NextVersion): ManualStep[] {
  const { stored } = selection;
  const owners = stored
    .navigationsOf(type)
    .flatMap(({ target, isInverse }) => (isInverse || movesAlong(selection, target) ? [] : [target]));
  return unique(owners).flatMap((owner): ManualStep[] => {
    const [call] = unique(stored.mappingsOf(owner).map(({ file }) => file))
      .flatMap((file) => mappingCallsIn(file, file.uses, /^Has(?:One|Many)$/))
      .filter(
        ({
          file,
          model,
          call: {
            arguments: [given],
          },
        }) =>
          model === owner &&
          given &&
          codeIn(file, given).uses.some((use) => file.membersOf(use)?.some((each) => stored.holds(each, type))),
      );
    if (!call) return [];
    const message = `This maps the relationship for ${code(type.name)} only. ${code(name)} refers to ${code(owner.name)} by convention: repeat its key and its delete behaviour if they matter.`;
    return [{ kind: 'storage', ...placeOfOffset(call.file, call.use.start), message }];
  });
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
    return sql ? [{ kind: 'storage', ...placeOfOffset(file, sql.start), message }] : [];
  });
}
