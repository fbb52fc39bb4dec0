import { UserError } from '../../base/errors.js';
import { contains, type Range } from '../../base/span.js';
import { code } from '../../base/wording.js';
import type { TypeFacts } from '../../csharp/facts.js';
import type { BoundFile } from '../../symbols/binding.js';
import { topLevelTypes } from '../code/source.js';
import { applyEdits, removal, withoutDeclarations } from '../code/text.js';
import type { Code } from '../deprecate/old-versions.js';
import type { Cut, Removals } from './removals.js';

/** Deletes each file that has nothing left, and edits the others. */
export function writeRemovals(source: Code, removals: Removals): void {
  const { draft } = source.fix;
  for (const [file, cuts] of removals.cuts) {
    const isCut = ({ start }: Range): boolean => removals.covers(file, start);
    const types = topLevelTypes(file);
    const isEmpty =
      types.length > 0 &&
      types.every((type) => isCut(type.span) || isEmptiedPart(source, removals, file, type)) &&
      file.usings.every((each) => !each.isGlobal || isCut(each)) &&
      file.uses.every(
        ({ start, inComment }) =>
          inComment === true ||
          [...types.map(({ span }) => span), ...file.usings, ...file.namespaces.map(({ nameRange }) => nameRange)].some(
            (range) => contains(range, start),
          ),
      );
    if (isEmpty) draft.remove(file.path);
    else draft.write(file.path, requireValid(source, file.path, withCuts(file.text, cuts)));
  }
}

/** Half of an `#if` may have gone with a declaration. */
function requireValid({ binder }: Code, path: string, text: string): string {
  if (!binder.parse(path, text).errorLine) return text;
  throw new UserError(
    `${code(path)} would not be valid C# without the version's code. Nothing was changed.`,
    'Remove that code from this file yourself, and run this again.',
  );
}

/** A part of a partial type that loses all its members, and is not the main one. */
function isEmptiedPart({ binder }: Code, removals: Removals, file: BoundFile, part: TypeFacts): boolean {
  const [main] = binder.index.declaredIn(file.path).filter(({ fullName }) => fullName === part.fullName);
  const inside = [...part.members, ...file.types.filter(({ container }) => container === part.fullName)];
  const mainPart = main && binder.declarationsOf(main)[0]?.facts;
  return (
    main?.path !== file.path &&
    part.attributes.length === 0 &&
    [...part.bases].every((base) => mainPart?.bases.includes(base)) &&
    part.modifiers.every((modifier) => mainPart?.modifiers.includes(modifier)) &&
    inside.length > 0 &&
    inside.every(({ span }) => removals.covers(file, span.start))
  );
}

/** From the end, so that the offsets before each cut stay right. */
function withCuts(source: string, cuts: readonly Cut[]): string {
  const outermost = cuts.filter(
    (cut) => !cuts.some((other) => other !== cut && other.start <= cut.start && cut.end <= other.end),
  );
  return outermost.toSorted((left, right) => right.start - left.start).reduce(withCut, source);
}

function withCut(text: string, cut: Cut): string {
  if (cut.form === 'lines') return withoutDeclarations(text, [cut]);
  return applyEdits(text, [cut.form === 'directive' ? removal(text, cut) : { ...cut, text: cut.replacement ?? '' }]);
}
