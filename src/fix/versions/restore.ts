import { unique } from '../../base/collections.js';
import { folderOf, joinPath } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import type { TypeFacts } from '../../csharp/facts.js';
import type { Binder } from '../code/binder.js';
import { carry, sameLines } from '../code/carry.js';
import { partsOf, piecesOf, type Piece } from '../code/pieces.js';
import { onlyTypes, parseSource, topLevelTypes, type Source } from '../code/source.js';
import { applyEdits, withComments, withLineEndsOf } from '../code/text.js';
import { declares } from '../code/type-index.js';
import { missingUsings, usingInsertions } from '../code/usings.js';
import type { FixContext } from '../context.js';
import type { BaseSources, PastSource } from './past.js';
import type { RevertPlan } from './retreat.js';
import { ownSources } from './unit.js';

/** Puts the types back as they were, but for the edits that may stay. */
export async function restoreTypes(
  fix: FixContext,
  binder: Binder,
  past: BaseSources,
  { types }: RevertPlan,
): Promise<void> {
  const { draft } = fix;
  const goesBack = (facts: TypeFacts): boolean => [...types.keys()].some((type) => declares(type)(facts));
  const olds = (await Promise.all([...types.keys()].map((type) => past.of(type)))).flat();
  for (const path of unique([...[...types.keys()].flatMap(({ paths }) => paths), ...olds.map((old) => old.path)])) {
    const old = olds.find((each) => each.path === path);
    const current = binder.index.snapshot.files.has(path) ? await binder.source(path) : undefined;
    if (old && old.blob !== binder.index.snapshot.files.get(path)) {
      await restoreFile(fix, old, current, goesBack);
    } else if (!old && current) {
      const rest = await onlyTypes(current, (type) => !goesBack(type));
      if (rest.types.length > 0) draft.write(path, rest.text);
      else draft.remove(path);
    }
  }
  for (const [type, staying] of types) {
    const only = ({ name }: Piece): boolean => staying.has(name);
    const [before, after] = [await past.of(type), await ownSources(binder, type)];
    const edited = partsOf(after, type.name).flatMap(piecesOf).some(only);
    if (edited && before.length > 0)
      await carry(draft, { name: type.name, before, after, only, targets: before.map(({ path }) => path) });
  }
}

/** The file's other types keep their edits, and a new one among them gets a file of its own. */
async function restoreFile(
  { draft, log }: FixContext,
  { path, blob }: PastSource,
  current: Source | undefined,
  goesBack: (type: TypeFacts) => boolean,
): Promise<void> {
  await draft.restore(path, blob);
  const others = current ? topLevelTypes(current).filter((type) => !goesBack(type)) : [];
  const counterpart = ({ fullName }: TypeFacts): TypeFacts | undefined =>
    others.find((type) => type.fullName === fullName);
  const old = await onlyTypes(
    await parseSource(path, draft.text(path)),
    (type) => goesBack(type) || !!counterpart(type),
  );
  if (!current) return draft.write(path, old.text);

  const edits = topLevelTypes(old).flatMap((type) => {
    const edited = counterpart(type);
    if (!edited) return [];
    const [from, to] = [withComments(old.text, type.span), withComments(current.text, edited.span)];
    const text = withLineEndsOf(old.text, current.text.slice(to.start, to.end));
    return sameLines(text, old.text.slice(from.start, from.end)) ? [] : [{ ...from, text }];
  });
  const usings = edits.length > 0 ? usingInsertions(old, missingUsings(current, old)) : [];
  draft.write(path, applyEdits(old.text, [...edits, ...usings]));
  for (const added of others.filter(({ fullName }) => !old.types.some((type) => type.fullName === fullName))) {
    const home = joinPath(folderOf(path), `${added.name}.cs`);
    draft.create(home, (await onlyTypes(current, (type) => type === added)).text, path);
    log.done.push(`Moved the new ${code(added.name)} out of the restored file, to ${code(home)}.`);
  }
}
