import { code, listOf } from '../../base/wording.js';
import { findAttribute, isObsolete } from '../../csharp/facts.js';
import { withoutIndent } from '../../layout/difference/code-lines.js';
import { wholeType } from '../../layout/families.js';
import { copiesOfOriginal, type Copy } from '../../layout/ports/copies.js';
import { portEdit, type Port } from '../../layout/ports/port.js';
import type { Placed } from '../../layout/ports/porter.js';
import { counterpart } from '../../symbols/counterpart.js';
import { onlyThrows } from '../../symbols/stubs.js';
import type { Violation } from '../finding.js';
import { memoize, type Rule, type RuleContext } from '../rule.js';
import { FIX_COMMAND, suggestEditing } from '../suggest.js';
import { wasDeprecated } from './deprecated.js';

export interface MissingPort extends Copy {
  readonly key: string;
  readonly port: Port;
}

export const fixNotPorted: Rule = {
  id: 'fix-not-ported',
  severity: 'warning',
  summary: 'A fix edits a method, and leaves its copy in another version as it was.',
  standardOnly: true,
  async check(context) {
    return Promise.all((await missingPorts(context)).map((each) => violationOf(context, each)));
  },
};

/** Each copy that a declared fix of the change left alone, with the same edit in its names. */
export const missingPorts = memoize(async (context): Promise<MissingPort[]> => {
  const { base, head, fixes, audit, declaredRefactoring } = context;
  const found = new Map<string, MissingPort>();
  for (const { type, member } of audit || declaredRefactoring ? [] : fixes) {
    if (!type?.before || !type.after || !member?.before?.body || !member.after?.body) continue;
    if (!head.owns(member.after.path)) continue;
    const edit = {
      before: { type: type.before, member: member.before },
      after: { type: type.after, member: member.after },
    };
    for (const copy of await copiesOfOriginal(base, head, edit)) {
      const key = `${copy.target.type.fullName}.${copy.target.member.key}`;
      if (found.has(key) || onlyThrows(member.before, head.contents)) continue;
      if ((await isBeingWritten(context, copy)) || !(await isLeftAlone(context, copy.target))) continue;
      found.set(key, { ...copy, key, port: await portEdit(head, edit, copy, await wholeType(base, type.before)) });
    }
  }
  return [...found.values()];
});

/** `RunAsyncV1` is copied beside `RunAsync` in order to differ from it. Until it is released, an edit is that difference. */
async function isBeingWritten({ lastRelease }: RuleContext, { source, target }: Copy): Promise<boolean> {
  const [own, other] = [source.version, target.version];
  const isNextBehavior = source.type === target.type && own.model === other.model && own.behavior > other.behavior;
  return isNextBehavior && !(await counterpart(lastRelease, source.type))?.members.has(source.member.key);
}

/** It is still maintained, and the change does not edit it. A copy that the change adds counts. */
async function isLeftAlone({ base, head }: RuleContext, { type, member }: Placed): Promise<boolean> {
  const isRetiring = [type, member].some((each) => isObsolete(each) || findAttribute(each, 'DeprecatedApi'));
  const old = (await counterpart(base, type))?.members.get(member.key);
  return !isRetiring && (old ?? member).body === member.body && !(await wasDeprecated(head, type));
}

export function nameOf({ type, member }: Placed): string {
  return code(`${type.name}.${member.name}`);
}

async function violationOf({ head }: RuleContext, { key, source, target, port }: MissingPort): Promise<Violation> {
  const { path, span, nameSpan } = target.member;
  const { obstacle, helpers, usings, replacement } = port;
  const isOneEdit = !obstacle && helpers.length + usings.length === 0;
  const indent = ' '.repeat(span.start - (await head.text(path)).lastIndexOf('\n', span.start) - 1);
  const members = [indent + replacement, ...helpers.map(({ text }) => text)];
  const parts = [usings.map((each) => `using ${each};`), ...members.map((text) => withoutIndent(text.split('\n')))];
  return {
    key,
    path,
    line: nameSpan.line,
    otherPaths: [source.member.path],
    edits: [],
    problem: `${nameOf(target)} still has the code that this change fixes in ${nameOf(source)}.`,
    remedy: !obstacle
      ? 'Make the same edit there.'
      : obstacle === 'signature'
        ? 'Make the same edit there by hand, since the signatures differ.'
        : `Make the same edit there by hand, since that version has nothing for ${listOf(obstacle.missing.map(code))}.`,
    alternatives: ['If you no longer maintain that version, mark it `[Obsolete]`.'],
    suggestion: isOneEdit ? await suggestEditing(head, path, span, replacement) : undefined,
    snippet: isOneEdit
      ? undefined
      : parts
          .map((lines) => lines.join('\n'))
          .filter(Boolean)
          .join('\n\n'),
    command: obstacle ? undefined : FIX_COMMAND,
  };
}
