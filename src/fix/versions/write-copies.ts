import { UserError } from '../../base/errors.js';
import { fileNameOf, joinPath, stemOf } from '../../base/paths.js';
import { code, listOf } from '../../base/wording.js';
import { commentsIn } from '../../csharp/code.js';
import { behaviorNotReset } from '../../rules/layout/behavior-not-reset.js';
import { ACCEPT } from '../../rules/suppression-lines.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { pathsOf, type BoundFile, type Source } from '../../symbols/binding.js';
import { mergeMembers } from '../code/merge-members.js';
import { onlyType, topLevelTypes } from '../code/source.js';
import { indentAt, insertionAt, lineEndOf, withComments, type TextEdit } from '../code/text.js';
import { navigationEdits } from '../storage/relationship-edits.js';
import { controllerEdits } from '../wiring/controllers.js';
import { functionEdits } from '../wiring/functions.js';
import type { NextVersion } from './next-versions.js';
import { tableEdits, type VersionPlan } from './plan.js';
import { versionOf, type Version } from '../../layout/spelling.js';
import { withoutDeprecationAttributes, withoutSunsetFilters } from './without-deprecation.js';
import { storedModelUsedBy } from './workers.js';

/** Writes each next version; into one that is there already, it merges only the edit. Gives the files of each. */
export async function writeCopies(plan: VersionPlan): Promise<Map<TypeSymbol, readonly string[]>> {
  const { fix, selection, versions, translator } = plan;
  const { binder, base } = selection;
  const written = new Map<TypeSymbol, readonly string[]>();
  const newestFirst = versions.all().sort((left, right) => Number(!!left.supersededBy) - Number(!!right.supersededBy));
  for (const next of newestFirst) {
    const { type, existing, supersededBy } = next;
    const translated = (files: readonly Source[], as = type): Source[] =>
      files
        .map((source) => onlyType(binder, source, as))
        .map((file) => translator.translate(file, adjustments(plan, next, file)));
    const current = (): Source[] => translated(pathsOf(type).map((path) => binder.file(path)));
    const targets = existing ? pathsOf(existing) : supersededBy && written.get(supersededBy.type);
    if (targets && selection.restored.has(type)) {
      const [before, after] = [translated(base.filesOf(type), base.of(type)?.type), current()];
      const conflicts = await mergeMembers(fix.draft, binder, { name: next.name, before, after, targets });
      const result = targets.map((path) => fix.draft.text(path)).join();
      const known = new Set(commentLinesIn(before));
      const losesComment = commentLinesIn(after).some((comment) => !known.has(comment) && !result.includes(comment));
      if (conflicts.length > 0 || losesComment)
        throw conflict(type.name, next.name, conflicts.length > 0 ? conflicts : ['a comment']);
    }
    written.set(type, targets ?? current().map((source, at) => create(plan, next, source, at)));
  }
  return written;
}

export function conflict(from: string, to: string, what: readonly string[]): UserError {
  return new UserError(
    `The edit to ${listOf(what)} in ${code(from)} cannot be carried into ${code(to)}, which differs there.`,
    `Make that edit in ${code(to)} yourself, undo it in ${code(from)}, and run this again. Nothing was changed.`,
  );
}

function adjustments(plan: VersionPlan, next: NextVersion, file: BoundFile): TextEdit[] {
  const { type, version } = next;
  const isController = plan.selection.kinds.of(type) === 'controller';
  return [
    ...withoutDeprecationAttributes(file),
    ...withoutSunsetFilters(file, file.uses),
    ...keptBehavior(plan, next, file),
    ...navigationEdits(plan.selection, file, type),
    ...(plan.selection.kinds.isFunction(type) ? functionEdits(file, versionOfFunction(plan, next)) : []),
    ...(isController
      ? controllerEdits(file, type, version)
      : tableEdits(plan, file, { start: 0, end: file.text.length })),
  ];
}

/** A sibling has the version of the model whose rows it serves. */
function versionOfFunction({ selection, versions }: VersionPlan, { type, version }: NextVersion): Version {
  const model = storedModelUsedBy(selection, selection.codeOf(type));
  return (model && versions.byType.get(model)?.version) ?? version;
}

/** A new model version starts at behaviour V0, but two services that do different things cannot become one. */
function keptBehavior({ selection }: VersionPlan, { type, version }: NextVersion, file: BoundFile): TextEdit[] {
  const [declaration] = topLevelTypes(file);
  const isKept =
    version.behavior > 0 && version.model > versionOf(type).model && selection.kinds.of(type) === 'service';
  if (!isKept || !declaration || file.path !== type.path) return [];
  const reason = `it continues ${type.name}, which adds to the behaviour before it and does not replace it`;
  const comment = `// ${ACCEPT} ${behaviorNotReset.id}: ${reason}`;
  const { start } = withComments(file.text, declaration.span);
  return [insertionAt(start, comment + lineEndOf(file.text) + (indentAt(file.text, start) ?? ''))];
}

function commentLinesIn(sources: readonly Source[]): string[] {
  return sources.flatMap(({ text }) => commentsIn(text)).flatMap((text) => text.split('\n').map((line) => line.trim()));
}

/** A further part keeps the ending of its file, such as `.Validations.cs`. */
function create(
  { fix: { draft } }: VersionPlan,
  { type, name, folder }: NextVersion,
  source: Source,
  position: number,
): string {
  const old = fileNameOf(source.path);
  const rest = old.slice(type.name.length);
  const isNamedAfter = old.startsWith(type.name) && !/^V?\d/.test(rest) && (position > 0 || stemOf(old) === type.name);
  const endings = isNamedAfter
    ? [rest]
    : position === 0
      ? ['.cs']
      : [old.slice(stemOf(old).length), `.${old}`].filter((each) => each !== '.cs');
  const paths = endings.map((ending) => joinPath(folder, name + ending));
  const path = paths.find((each) => !draft.has(each)) ?? paths[0] ?? '';
  draft.create(path, source.text, source.path);
  return path;
}
