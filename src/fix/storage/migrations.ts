import { compareText, groupBy } from '../../base/collections.js';
import { fileNameOf, folderOf, isCSharp, stemOf } from '../../base/paths.js';
import { code, listOf } from '../../base/wording.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile } from '../../symbols/binding.js';
import { placeOfOffset } from '../code/source.js';
import type { ManualStep } from '../result.js';
import type { NextVersion } from '../versions/next-versions.js';
import type { VersionPlan } from '../versions/plan.js';
import { constantText } from './mapping-calls.js';
import { tableOf } from './tables.js';

/** For each context, the change's migrations to remove, and then the one to generate. */
export function migrationSteps(plan: VersionPlan): ManualStep[] {
  const { stored, restored } = plan.selection;
  const { head } = plan.fix.inputs;
  const migrations = head.paths().filter((path) => isCSharp(path) && head.role(path).detail === 'a migration');
  const pairs = plan.versions
    .models()
    .filter(
      ({ type, existing, supersededBy }) => stored.isMapped(type) && !supersededBy && (!existing || restored.has(type)),
    )
    .flatMap((model) => {
      const contexts: (TypeSymbol | undefined)[] = stored.contextsOf(model.type);
      return (contexts.length > 0 ? contexts : [undefined]).map((context) => ({ model, context }));
    });
  return [...groupBy(pairs, ({ context }) => context)].flatMap(([context, all]): ManualStep[] => {
    const [{ model: first }] = all;
    const models = all.map(({ model }) => model);
    const mapping = stored.setOf(first.type) ?? stored.mappingsOf(first.type)[0];
    const folder = (context ?? mapping?.user)?.project?.folder;
    const command = (action: string): string =>
      [
        `dotnet ef migrations ${action}`,
        ...(context ? [`--context ${context.name}`] : []),
        ...(folder ? [`--project ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}`] : []),
      ].join(' ');
    return [
      ...staleMigrations(plan, migrations, models).map(({ path, isStale }): ManualStep => {
        const why = isStale
          ? 'no longer applies: it changes the table of a released model'
          : 'follows one that no longer applies';
        const message = `The migration ${code(stemOf(fileNameOf(path)))} ${why}. Remove it first.`;
        return { kind: 'storage', blocks: 'running', path, message, snippet: command('remove') };
      }),
      {
        kind: 'storage',
        // Where migrations make the tables, the next version lacks its own until this is done.
        blocks: migrations.length > 0 ? 'running' : undefined,
        ...(mapping && placeOfOffset(mapping.file, mapping.use.start)),
        message: `Generate the migration for ${listOf(models.map(({ name }) => code(name)))}.`,
        snippet: command(`add ${freeName(`${first.existing ? 'Update' : 'Add'}${first.name}`, migrations)}`),
      },
    ];
  });
}

/** Newest first, since only the last one can be removed. */
function staleMigrations(
  { fix, selection: { binder, kinds, stored, restored } }: VersionPlan,
  migrations: readonly string[],
  models: readonly NextVersion[],
): { path: string; isStale: boolean }[] {
  const tables = models.flatMap(({ type }) => (restored.has(type) ? tableOf(binder, stored, type).name.slice(-1) : []));
  const added = migrations
    .filter((path) => !fix.inputs.ancestor.files.has(path) && !kinds.isModelSnapshot(path))
    .sort(compareText)
    .map((path) => ({ path, isStale: changesTable(binder.file(path), tables) }));
  return [...groupBy(added, ({ path }) => folderOf(path)).values()].flatMap((all) => {
    const first = all.findIndex(({ isStale }) => isStale);
    return first < 0 ? [] : all.slice(first).reverse();
  });
}

/** A foreign key that only refers to a table leaves it as it is. */
function changesTable(file: BoundFile, tables: readonly string[]): boolean {
  const names = tables.map(withoutSpelling);
  return file.uses
    .flatMap(({ text, call }) => call?.arguments.filter(({ name }) => name === 'table' || text.endsWith('Table')) ?? [])
    .some(({ value }) => names.includes(withoutSpelling(constantText(file, value) ?? '')));
}

/** A naming convention may write `KilnPots` as `kiln_pots`. */
function withoutSpelling(table: string): string {
  return table.toLowerCase().replaceAll('_', '');
}

function freeName(name: string, migrations: readonly string[]): string {
  const isTaken = (candidate: string): boolean => migrations.some((path) => path.endsWith(`_${candidate}.cs`));
  let free = name;
  for (let number = 2; isTaken(free); number++) free = `${name}_${number}`;
  return free;
}
