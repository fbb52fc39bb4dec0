import { groupBy } from '../base/collections.js';
import { splitLines } from '../base/span.js';
import { declarationOf, type PullRequestText } from '../release/declaration.js';
import { fixNotPorted, missingPorts, nameOf, type MissingPort } from '../rules/immutability/fix-not-ported.js';
import { FIX_COMMAND } from '../rules/suggest.js';
import type { Source } from '../symbols/binding.js';
import { requireParsed } from './code/source.js';
import { applyEdits, withLineEndsOf, type TextEdit } from './code/text.js';
import { usingInsertions } from './code/usings.js';
import type { FixContext } from './context.js';

/** Makes each declared fix in the other versions that have the same code. */
export async function portFixes(
  { packages, draft, log, binder }: FixContext,
  pullRequest: PullRequestText = {},
): Promise<void> {
  const ports = new Map<string, MissingPort>();
  for (const { context, findings } of packages) {
    const reported = new Set((await findings(fixNotPorted)).map(({ key }) => key));
    for (const each of reported.size > 0 ? await missingPorts(context) : [])
      if (reported.has(each.key) && !each.port.obstacle) ports.set(each.key, each);
  }
  // A commit's message speaks for that commit, so an uncommitted edit of another version would be no declared fix.
  if (!declarationOf(pullRequest).fix) {
    for (const { source, target } of ports.values())
      log.left.push({
        kind: 'port',
        path: target.member.path,
        line: target.member.nameSpan.line,
        message: `The fix of ${nameOf(source)} was not made in ${nameOf(target)}, since only a title can declare an uncommitted edit a fix. Run this, and commit the result as a fix:`,
        snippet: `${FIX_COMMAND} --title "FIX: Port To The Other Versions"`,
      });
    return;
  }
  const addedHelpers = new Set<string>();
  for (const [path, inFile] of groupBy(ports.values(), ({ target }) => target.member.path)) {
    if (!draft.has(path)) continue;
    const source = requireParsed((await binder()).parse(path, draft.text(path)));
    const edits: TextEdit[] = [];
    const usings: string[] = [];
    for (const each of inFile) {
      const { target, port } = each;
      const range = rangeIn(source, each);
      if (!range) continue;
      const idOf = ({ key }: { readonly key: string }): string => `${target.type.fullName}.${key}`;
      const helpers = port.helpers.filter((helper) => !addedHelpers.has(idOf(helper)));
      for (const helper of helpers) addedHelpers.add(idOf(helper));
      const text = [port.replacement, ...helpers.map((helper) => helper.text)].join('\n\n');
      edits.push({ ...range, text: withLineEndsOf(source.text, text) });
      usings.push(...port.usings);
      log.done.push(`Made the fix of ${nameOf(each.source)} in ${nameOf(target)} too.`);
    }
    if (edits.length > 0) draft.write(path, applyEdits(source.text, [...edits, ...usingInsertions(source, usings)]));
  }
}

/** Undefined when the working tree has other code there than the change as if merged. The finding then stays. */
function rangeIn({ types, text }: Source, { target, port }: MissingPort): Omit<TextEdit, 'text'> | undefined {
  const members = types.filter(({ fullName }) => fullName === target.type.fullName).flatMap((type) => type.members);
  return members
    .filter(({ key }) => key === target.member.key)
    .map(({ span: { start, end } }) => ({ start, end }))
    .find(({ start, end }) => splitLines(text.slice(start, end)).join('\n') === port.original);
}
