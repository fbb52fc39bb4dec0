import { unique } from '../../base/collections.js';
import { contains } from '../../base/span.js';
import { code, listOf } from '../../base/wording.js';
import { stringIn } from '../../csharp/tree/walk.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile } from '../../symbols/binding.js';
import type { Code, VersionParts } from '../deprecate/old-versions.js';
import type { StoredModels } from '../storage/stored-models.js';
import { tableOf } from '../storage/tables.js';
import { statementAt } from '../wiring/sites.js';
import type { Removals } from './removals.js';

/**
 * Says which rows are left. Entity Framework's next migration would drop the table of a model that is gone, so the
 * model is also taken out of the snapshot with which that migration is compared.
 */
export function keepTables(
  source: Code,
  stored: StoredModels,
  versions: readonly VersionParts[],
  removals: Removals,
): void {
  const { fix, binder, kinds } = source;
  const models = [...removals.types].filter(
    (type) => !type.container && kinds.of(type) === 'model' && type.kind !== 'enum',
  );
  const snapshots = migrationsNaming(
    source,
    models.map(({ fullName }) => `"${fullName}"`),
    /ModelSnapshot\.cs$/i,
  );
  const mapped = models.filter(
    (model) => stored.isMapped(model) || snapshots.some((file) => namesModel(file, model).length > 0),
  );
  for (const model of models.filter((each) => mapped.includes(each) || stored.isStored(each))) {
    const successor = versions.flatMap(({ types }) => types).find(({ symbol }) => symbol === model)?.successor;
    const where = mapped.includes(model)
      ? `the table ${code(tableOf(binder, stored, model).name.join('.'))}`
      : 'its store';
    const copy = successor ? `Copy those that ${code(successor.name)} lacks` : 'Copy those that you need';
    const message = `The rows of ${code(model.name)} stay in ${where}, and no code reads them. ${copy} before you drop them.`;
    fix.log.decisions.push({ kind: 'table', message });
  }
  for (const file of snapshots) {
    const blocks = file.uses
      .filter(
        ({ text, call }) =>
          text === 'Entity' && mapped.some(({ fullName }) => stringIn(call?.arguments[0]?.value) === fullName),
      )
      .flatMap(({ start }) => statementAt(file, start) ?? []);
    const isInBlock = (offset: number): boolean => blocks.some((block) => contains(block, offset));
    const isShared =
      mapped.some((model) => namesModel(file, model).some((offset) => !isInBlock(offset))) ||
      file.uses.some(({ text, start }) => text === 'HasBaseType' && isInBlock(start));
    // The framework finds some models only through a navigation of the removed one, and would drop their tables too.
    const losesOthers = mapped.some((model) =>
      stored
        .navigationsOf(model)
        .some(
          ({ target }) => !removals.types.has(target) && !stored.isMapped(target) && !isOwned(file, target, isInBlock),
        ),
    );
    if (isShared || losesOthers) {
      const names = listOf(unique(mapped.map(({ name }) => code(name))));
      const message = `Generate a migration, and delete each \`Drop…\` call from its \`Up\` and what undoes it from its \`Down\`. As generated, it drops the rows of ${names}.`;
      fix.log.left.push({ kind: 'storage', blocks: 'running', path: file.path, message });
      continue;
    }
    for (const block of blocks) removals.cut(file, block);
    fix.log.done.push(
      `Took ${listOf(mapped.map(({ name }) => code(name)))} out of ${code(file.path)}, so that no migration drops a table.`,
    );
  }
}

/** The migrations, which the index leaves out, whose text holds one of these. */
export function migrationsNaming({ fix, binder }: Code, texts: readonly string[], name = /\.cs$/i): BoundFile[] {
  const { head } = fix.inputs;
  const textOf = fix.draft.freeze();
  return head
    .paths()
    .filter((path) => name.test(path) && head.role(path).detail === 'a migration')
    .filter((path) => {
      const text = textOf(path) ?? '';
      return texts.some((each) => text.includes(each));
    })
    .map((path) => binder.file(path));
}

/** The offsets of the strings that are the model's full name. */
function namesModel({ strings }: BoundFile, { fullName }: TypeSymbol): number[] {
  return strings.filter(({ text }) => text === `"${fullName}"`).map(({ start }) => start);
}

function isOwned(file: BoundFile, type: TypeSymbol, isInBlock: (offset: number) => boolean): boolean {
  return namesModel(file, type).every(isInBlock);
}
