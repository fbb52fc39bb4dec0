import { unique } from '../../base/collections.js';
import { splitLines, type Range } from '../../base/span.js';
import { canonical } from '../../csharp/code.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import type { Member, Type } from '../../symbols/types.js';
import { diffCode, linesIn } from '../difference/code-lines.js';
import { unversionedKey } from '../families.js';
import type { Copy, MemberEdit } from './copies.js';
import { Porter } from './porter.js';

/** An edit of one version, made in another. Its texts have `\n` line ends. */
export interface Port {
  /** The whole member as it is, and as it would be. */
  readonly original: string;
  readonly replacement: string;
  /** The members that the edit added for its own use, each with its indentation. */
  readonly helpers: readonly { readonly key: string; readonly text: string }[];
  readonly usings: readonly string[];
  /** Why it cannot be made as it stands: names that the other version lacks, or a signature that callers depend on. */
  readonly obstacle?: { readonly missing: readonly string[] } | 'signature';
}

export async function portEdit(
  head: Snapshot,
  { before, after }: MemberEdit,
  copy: Copy,
  oldType: Type,
): Promise<Port> {
  const { source, target } = copy;
  const porter = await Porter.open(head, source, before.member, target);
  const [sourceText, targetText] = await Promise.all([head.text(after.member.path), head.text(target.member.path)]);
  const keepsHeader = headerOf(before.member) === headerOf(after.member);
  // The copy keeps its own modifiers and attributes, unless the edit changes the original's.
  const editedPart = ({ span, nameSpan }: Member): Range => ({
    start: keepsHeader ? nameSpan.start : span.start,
    end: span.end,
  });
  const ported = await porter.port(after.member.path, editedPart(after.member));

  const [usings, missing] = [[...ported.usings], [...ported.missing]];
  const helpers = new Map<MemberSymbol, string>();
  const needed = new Set(ported.helpers);
  for (const helper of needed) {
    // A field without a value is set by a constructor, which the copy's callers would have to change for.
    if (oldType.members.has(helper.key) || !(helper.body || helper.value)) {
      missing.push(helper.name);
      continue;
    }
    const code = await porter.port(helper.path, helper.span);
    const indent = indentOf(linesIn(await head.text(helper.path), helper.span)[0]);
    helpers.set(helper, splitLines(indent + code.text).join('\n'));
    usings.push(...code.usings);
    missing.push(...code.missing);
    for (const each of code.helpers) needed.add(each);
  }

  const { span } = target.member;
  const original = splitLines(targetText.slice(span.start, span.end));
  const edited = reindented(
    splitLines(targetText.slice(span.start, editedPart(target.member).start) + ported.text),
    [sourceText, after.member.span],
    [targetText, span],
  );
  // Lines that say the same stay as the copy has them, with their comments and their wrapping.
  const merged = diffCode([original, edited], [canonical, canonical])
    .flatMap(({ isSame, before: own, after: ported }) => {
      const isMoved =
        own.length === ported.length && own.some(({ text }, at) => indentOf(text) !== indentOf(ported[at]?.text));
      if (isSame && isMoved)
        return own.map(({ text }, at) => text.trim() && indentOf(ported[at]?.text) + text.trimStart());
      return (isSame ? own : ported).map(({ text }) => text);
    })
    .join('\n');
  const keepsSignature =
    unique([before.member, after.member, target.member].map(unversionedKey).map((key) => key.slice(key.indexOf('('))))
      .length === 1 &&
    (copy.hasSameDetails || (keepsHeader && target.member.parameters.every(isPlain)));
  return {
    original: original.join('\n'),
    replacement: canonical(merged) === canonical(edited.join('\n')) ? merged : edited.join('\n'),
    helpers: [...helpers].map(([{ key }, text]) => ({ key, text })),
    usings: unique(usings),
    obstacle:
      missing.length > 0
        ? { missing: unique(missing) }
        : keepsSignature || !after.member.key.includes('(')
          ? undefined
          : 'signature',
  };
}

function indentOf(line = ''): string {
  return line.slice(0, line.length - line.trimStart().length);
}

function isPlain({ attributes, defaultValue }: Member['parameters'][number]): boolean {
  return attributes.length === 0 && defaultValue === undefined;
}

function headerOf({ modifiers, type, attributes }: Member): string {
  return JSON.stringify([
    modifiers,
    type,
    attributes.map((each) => [each.name, each.arguments.map(({ code }) => code)]),
  ]);
}

/** For a copy in a namespace with braces, of an original in one without. The lines inside a string stay as they are. */
function reindented(lines: readonly string[], ...places: (readonly [text: string, member: Range])[]): string[] {
  const [from = '', to = ''] = places.map(([text, member]) => indentOf(linesIn(text, member)[0]));
  const moved = lines.map((line, at) =>
    at > 0 && line && line.startsWith(from) ? to + line.slice(from.length) : line,
  );
  return canonical(moved.join('\n')) === canonical(lines.join('\n')) ? moved : [...lines];
}
