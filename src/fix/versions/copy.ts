import { UserError } from '../../base/errors.js';
import { fileNameOf, joinPath, stemOf } from '../../base/paths.js';
import { code, listOf } from '../../base/wording.js';
import { findAttribute } from '../../csharp/facts.js';
import { lex } from '../../csharp/lexer.js';
import type { Binder, Bound } from '../code/binder.js';
import { carry } from '../code/carry.js';
import { topLevelTypes, type Source } from '../code/source.js';
import { applyEdits, removal } from '../code/text.js';
import type { Draft } from '../tree/draft.js';
import type { BaseSources } from './past.js';
import type { VersionPlan } from './plan.js';
import { isSameVersion, narrowedTo, ownSources, type Move } from './unit.js';

/** Writes each next version; into one that is there already, it carries only the edit. Gives the files of each. */
export async function writeVersions(
  draft: Draft,
  binder: Binder,
  past: BaseSources,
  plan: VersionPlan,
): Promise<Map<Move, readonly string[]>> {
  const written = new Map<Move, readonly string[]>();
  for (const unit of plan.units) {
    const translator = plan.translatorOf(unit);
    for (const move of unit.moves) {
      const translated = (sources: readonly Bound[]): Promise<Source[]> =>
        Promise.all(sources.map((each) => translator.translate(each, unit.kind === 'model')));
      const after = await translated(await ownSources(binder, move.type));
      const targets = move.existing?.paths ?? [...written].find(([other]) => isSameVersion(other, move))?.[1];
      if (targets && plan.retreat.types.has(move.type)) {
        const before = await translated(await narrowedTo(binder, move.type, await past.of(move.type)));
        const conflicts = await carry(draft, { name: move.name, before, after, targets });
        const result = targets.map((path) => draft.text(path)).join();
        const lost = commentsIn(after).some(
          (comment) => !commentsIn(before).includes(comment) && !result.includes(comment),
        );
        if (conflicts.length > 0 || lost)
          throw conflict(move.type.name, move.name, conflicts.length > 0 ? conflicts : ['a comment']);
      }
      written.set(move, targets ?? after.map((source, at) => create(draft, move, source, at)));
    }
  }
  return written;
}

export function conflict(from: string, to: string, what: readonly string[]): UserError {
  return new UserError(
    `The edit to ${listOf(what)} in ${code(from)} cannot be carried into ${code(to)}, which differs there.`,
    `Make that edit in ${code(to)} yourself, undo it in ${code(from)}, and run this again. Nothing was changed.`,
  );
}

function commentsIn(sources: readonly Source[]): string[] {
  return sources
    .flatMap(({ text }) => lex(text).filter(({ kind }) => kind === 'comment'))
    .flatMap(({ text }) => text.split('\n').map((line) => line.trim()));
}

function create(draft: Draft, { type, name, folder }: Move, source: Source, position: number): string {
  const old = fileNameOf(source.path);
  const ending =
    old.startsWith(type.name) &&
    !/^V?\d/.test(old.slice(type.name.length)) &&
    (position > 0 || stemOf(old) === type.name);
  const path = joinPath(folder, name + (ending ? old.slice(type.name.length) : position === 0 ? '.cs' : `.${old}`));
  draft.create(path, withoutObsolete(source), source.path);
  return path;
}

/** A new version is not born deprecated. */
function withoutObsolete(source: Source): string {
  const { text } = source;
  const edits = topLevelTypes(source).flatMap((type) => {
    const span = findAttribute(type, 'Obsolete')?.span;
    const alone = span && text[span.start - 1] === '[' && text[span.end] === ']';
    return alone ? [removal(text, { start: span.start - 1, end: span.end + 1 })] : [];
  });
  return applyEdits(text, edits);
}
