import { unique } from '../../base/collections.js';
import { folderOf, joinPath } from '../../base/paths.js';
import { code, listOf } from '../../base/wording.js';
import type { TypeFacts } from '../../csharp/facts.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { pathsOf, type BoundFile, type Source } from '../../symbols/binding.js';
import { onlyMembers } from '../code/declarations.js';
import { mergeMembers, sameLines } from '../code/merge-members.js';
import { onlyTypes, requireParsed, topLevelTypes } from '../code/source.js';
import { applyEdits, textIn, withComments, withLineEndsOf, type TextEdit } from '../code/text.js';
import { missingUsings, usingInsertions } from '../code/usings.js';
import { blobOf } from './base-sources.js';
import type { VersionPlan } from './plan.js';

/** Puts the restored types back as they were, but for the edits that may stay. */
export async function restoreTypes(plan: VersionPlan): Promise<void> {
  const {
    fix: { draft },
    selection,
  } = plan;
  const { binder, base, restored } = selection;
  const names = new Set([...restored].flatMap((type) => [type.fullName, base.of(type)?.type.fullName]));
  const goesBack = ({ fullName }: TypeFacts): boolean => names.has(fullName);
  const olds = [...restored].flatMap((type) => base.filesOf(type));
  for (const path of unique([...[...restored].flatMap(pathsOf), ...olds.map((old) => old.path)])) {
    const old = olds.find((each) => each.path === path);
    const current = draft.has(path) ? requireParsed(binder.parse(path, draft.text(path))) : undefined;
    if (old && blobOf(old.binder, path) !== blobOf(binder, path)) {
      await restoreFile(plan, old, current, goesBack);
    } else if (!old && current) {
      const rest = onlyTypes(binder, current, (type) => !goesBack(type));
      if (rest.types.length > 0 || hasTopLevelCode(rest)) draft.write(path, rest.text);
      else draft.remove(path);
    }
  }
  for (const type of restored) {
    const staying = excusedEdits(plan, type);
    const [before, after] = [base.filesOf(type), pathsOf(type).map((path) => binder.file(path))];
    const only = ({ key }: { readonly key: string }): boolean => staying.includes(key);
    if (staying.length > 0)
      await mergeMembers(draft, binder, {
        name: type.name,
        before,
        after,
        only,
        targets: before.map(({ path }) => path),
      });
  }
}

/** The keys of the members whose edits stay in a restored type. */
export function excusedEdits({ selection: { binder, base, reverted } }: VersionPlan, type: TypeSymbol): string[] {
  const edited = base.of(type) ? binder.membersOf(type).filter((member) => base.changeOf(member) !== 'none') : [];
  return edited.filter((member) => !reverted.has(member)).map(({ key, condition }) => key + condition);
}

/** Brings back the types and members that the change removed and the restored code uses. */
export async function restoreRemoved({ fix: { draft, log }, selection, removed }: VersionPlan): Promise<void> {
  const { binder, base } = selection;
  const titles: string[] = [];
  for (const [type, old] of removed.types) {
    for (const path of pathsOf(type)) {
      const declares = (source: Source): boolean => source.types.some(({ fullName }) => fullName === type.fullName);
      const home = joinPath(folderOf(path), `${type.name}.cs`);
      if (!draft.has(path)) {
        await draft.restore(path, blobOf(old, path) ?? '');
        const isGone = ({ fullName }: TypeFacts): boolean =>
          [...removed.types.keys()].some((each) => each.fullName === fullName);
        draft.write(path, onlyTypes(binder, binder.parse(path, draft.text(path)), isGone).text);
      } else if (!declares(binder.parse(path, draft.text(path))) && !draft.has(home)) {
        draft.create(
          home,
          withLineEndsOf(
            draft.text(path),
            onlyTypes(binder, old.file(path), ({ fullName }) => fullName === type.fullName).text,
          ),
          path,
        );
      }
    }
    titles.push(code(type.name));
  }
  for (const [owner, members] of removed.members) {
    if (selection.restored.has(owner)) continue;
    const keys = [...members].map(({ key, condition }) => key + condition);
    const after = base.filesOf(owner).map((file) => onlyMembers(binder, file, owner, keys));
    await mergeMembers(draft, binder, { name: owner.name, before: [], after, targets: pathsOf(owner) });
    if (selection.kinds.isShipped(owner))
      titles.push(
        ...[...members].map(({ kind, name }) =>
          code(kind === 'constructor' ? `new ${owner.name}(…)` : `${owner.name}.${name}`),
        ),
      );
  }
  if (titles.length > 0) log.done.push(`Put the earlier ${listOf(unique(titles))} back, for the restored code to use.`);
}

/** The file's other types keep their edits, and a new one among them gets a file of its own. */
async function restoreFile(
  { fix: { draft, log }, selection: { binder } }: VersionPlan,
  base: BoundFile,
  current: Source | undefined,
  goesBack: (type: TypeFacts) => boolean,
): Promise<void> {
  const { path } = base;
  if (current && hasTopLevelCode(current)) return draft.write(path, withDeclarationsOf(base, current, goesBack));
  await draft.restore(path, blobOf(base.binder, path) ?? '');
  const others = current ? topLevelTypes(current).filter((type) => !goesBack(type)) : [];
  const isOther = ({ fullName }: TypeFacts): boolean => others.some((type) => type.fullName === fullName);
  const old = onlyTypes(binder, binder.parse(path, draft.text(path)), (type) => goesBack(type) || isOther(type));
  draft.write(path, current ? withDeclarationsOf(current, old, isOther) : old.text);
  for (const added of others.filter(({ fullName }) => !old.types.some((type) => type.fullName === fullName))) {
    const home = joinPath(folderOf(path), `${added.name}.cs`);
    if (current) draft.create(home, onlyTypes(binder, current, (type) => type === added).text, path);
    log.done.push(`Moved the new ${code(added.name)} out of the restored file, to ${code(home)}.`);
  }
}

/** The text of `to`, with some of its types as `from` declares them. */
function withDeclarationsOf(from: Source, to: Source, wanted: (type: TypeFacts) => boolean): string {
  const edits = topLevelTypes(to).flatMap((type): TextEdit[] => {
    const other = wanted(type) && from.types.find(({ fullName }) => fullName === type.fullName);
    if (!other) return [];
    const range = withComments(to.text, type.span);
    const text = withLineEndsOf(to.text, textIn(from.text, withComments(from.text, other.span)));
    return sameLines(text, textIn(to.text, range)) ? [] : [{ ...range, text }];
  });
  return applyEdits(to.text, edits.length > 0 ? [...edits, ...usingInsertions(to, missingUsings(from, to))] : []);
}

function hasTopLevelCode({ statements, types }: Source): boolean {
  return statements.some(({ start }) => !types.some(({ span }) => span.start <= start && start < span.end));
}
