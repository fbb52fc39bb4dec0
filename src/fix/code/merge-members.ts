import { cached } from '../../base/collections.js';
import { fileNameOf, stemOf } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { sameTokens } from '../../csharp/code.js';
import type { Range } from '../../base/span.js';
import type { Binder, Source } from '../../symbols/binding.js';
import type { Draft } from '../tree/draft.js';
import { mergeLines } from './merge-lines.js';
import { headerOf, partsOf, declarationsIn, type Part, type Declaration } from './declarations.js';
import { requireParsed } from './source.js';
import { applyEdits, indentAt, lineStart, removal, withLineEndsOf, type TextEdit } from './text.js';
import { missingUsings, usingInsertions } from './usings.js';

/** An edit to a type, to be made again in other files that declare a type of the same name. */
export interface MemberMerge {
  readonly name: string;
  readonly before: readonly Source[];
  readonly after: readonly Source[];
  readonly targets: readonly string[];
  /** Limits it to some members. */
  readonly only?: (declaration: Declaration) => boolean;
}

/** Makes the edit member by member. Gives what conflicts; the draft is then of no further use. */
export async function mergeMembers(
  draft: Draft,
  binder: Binder,
  { name, only, ...sides }: MemberMerge,
): Promise<string[]> {
  const targets = sides.targets.map((path) => binder.parse(path, draft.text(path)));
  const [oldParts = [], newParts = [], targetParts = []] = [sides.before, sides.after, targets.map(requireParsed)].map(
    (sources) => partsOf(sources, name),
  );
  const [before = [], after = [], target = []] = [oldParts, newParts, targetParts].map((parts) =>
    parts.flatMap(declarationsIn),
  );
  const changes = new Changes();
  const conflicts: string[] = [];
  const wanted = (declaration: Declaration): boolean => only?.(declaration) ?? true;
  const merge = async (title: string, old: string, edited: Excerpt, there: Excerpt): Promise<void> => {
    const text = await mergeLines(draft.repository.git, { before: old, after: textOf(edited), target: textOf(there) });
    if (text === undefined) conflicts.push(title);
    else if (!sameLines(text, textOf(there))) changes.add(there.part, { ...there, text }, edited.part);
  };

  for (const part of only ? [] : newParts) {
    const [old, there] = [matchingPart(oldParts, part), matchingPart(targetParts, part) ?? targetParts[0]];
    if (old && there) await merge('the declaration', textOf(header(old)), header(part), header(there));
  }
  for (const [at, declaration] of after.entries()) {
    const old = before.find(({ key }) => key === declaration.key);
    if (!wanted(declaration) || (old && sameLines(old.text, declaration.text))) continue;
    const there = counterpart(target, declaration, after);
    const anchor = after
      .slice(0, at)
      .map((earlier) => (earlier.part === declaration.part ? counterpart(target, earlier, after) : undefined))
      .findLast((each) => each && !each.conditional);
    const home = anchor?.part ?? matchingPart(targetParts, declaration.part) ?? targetParts[0];
    const edit = !there && !old && !declaration.conditional && home && insertion(home, declaration, anchor);
    if (there) await merge(code(declaration.name), old?.text ?? '', declaration, there);
    else if (edit) changes.add(home, edit, declaration.part);
    else conflicts.push(code(declaration.name));
  }
  for (const old of before.filter(
    (declaration) => wanted(declaration) && !after.some(({ key }) => key === declaration.key),
  )) {
    const there = counterpart(target, old, before);
    if (there && !sameTokens(there.text, old.text)) conflicts.push(code(old.name));
    else if (there) changes.add(there.part, deletion(there));
  }
  changes.write(draft);
  return conflicts;
}

type Excerpt = Range & { readonly part: Part };

function header(part: Part): Excerpt {
  return { ...headerOf(part), part };
}

function textOf({ part, start, end }: Excerpt): string {
  return part.source.text.slice(start, end);
}

export function sameLines(left: string, right: string): boolean {
  return left.replaceAll('\r\n', '\n') === right.replaceAll('\r\n', '\n');
}

/** The part in the file with the same ending, such as `.Validations.cs`. */
function matchingPart(parts: readonly Part[], { source }: Part): Part | undefined {
  const ending = (path: string): string => fileNameOf(path).slice(stemOf(path).length);
  return parts.find((part) => ending(part.source.path) === ending(source.path));
}

/** A person may have written `AddStudentV1Async` for `AddStudentAsync`. */
function counterpart(
  declarations: readonly Declaration[],
  declaration: Declaration,
  siblings: readonly Declaration[],
): Declaration | undefined {
  const unversioned = ({ key }: Declaration): string =>
    key.replace(/^\w+(?=\()/, (name) => name.replace(/V\d+(?!$)/g, ''));
  const unclaimed = ({ key }: Declaration): boolean => !siblings.some((sibling) => sibling.key === key);
  return (
    declarations.find(({ key }) => key === declaration.key) ??
    declarations.find(
      (other) => other.key !== unversioned(other) && declaration.key === unversioned(other) && unclaimed(other),
    )
  );
}

/** Puts a declaration after its anchor, or last in the type, with the white space that it had before it. */
function insertion(home: Part, declaration: Declaration, anchor: Declaration | undefined): TextEdit | undefined {
  const { text } = home.source;
  const origin = declaration.part.source.text;
  // An enum member in the middle would renumber those after it.
  const previous =
    (home.type.kind === 'enum' ? undefined : anchor) ??
    declarationsIn(home).findLast(({ conditional }) => !conditional);
  const lead = /\s*$/.exec(origin.slice(Math.max(0, declaration.start - 200), declaration.start))?.[0] ?? ' ';
  const spaced = previous && !anchor && lead.includes('\n') ? lead.replace(/^\s*\n/, '\n\n') : lead;
  if (previous) {
    const comma = home.type.kind === 'enum' ? ',' : '';
    const member = home.type.members.find(({ key }) => key === previous.key);
    const at = comma && member ? member.span.end : previous.end;
    return { start: at, end: at, text: comma + spaced + declaration.text };
  }
  const close = home.type.span.end - 1;
  if (text[close] !== '}' || home.type.kind === 'enum') return undefined;
  const ownLine = indentAt(text, close) !== undefined;
  const at = ownLine ? lineStart(text, close) : close;
  return {
    start: at,
    end: at,
    text: ownLine ? `${indentAt(origin, declaration.start) ?? ''}${declaration.text}\n` : `${declaration.text} `,
  };
}

function deletion({ part: { source, type }, start, end }: Declaration): TextEdit {
  const comma = type.kind === 'enum' && source.text[end] === ',' ? 1 : 0;
  const edit = removal(source.text, { start, end: end + comma });
  const blankAbove = /(?<=\n)\r?\n$/.exec(source.text.slice(edit.start - 3, edit.start));
  const closesGroup = /^[ \t]*[\r\n}]/.test(source.text.slice(edit.end, edit.end + 200));
  return blankAbove && closesGroup ? { ...edit, start: edit.start - blankAbove[0].length } : edit;
}

/** The edits to each target, and the `using`s that they need. */
class Changes {
  private readonly files = new Map<Source, { edits: TextEdit[]; usings: string[] }>();

  add({ source }: Part, edit: TextEdit, origin?: Part): void {
    const { edits, usings } = cached(this.files, source, () => ({ edits: [], usings: [] }));
    edits.push({ ...edit, text: withLineEndsOf(source.text, edit.text) });
    if (origin) usings.push(...missingUsings(origin.source, source));
  }

  write(draft: Draft): void {
    for (const [source, { edits, usings }] of this.files)
      draft.write(source.path, applyEdits(source.text, [...edits, ...usingInsertions(source, usings)]));
  }
}
