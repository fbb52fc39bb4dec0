import { unique } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { stringValue } from '../../csharp/code.js';
import { findAttribute, type AttributeFacts, type Declaration } from '../../csharp/facts.js';
import { layoutOf } from '../../layout/layout.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { mergeType, partsIn, type TypePart } from '../../symbols/types.js';
import type { Violation } from '../finding.js';
import { introduced, type Rule } from '../rule.js';
import { suggestReplacing } from '../suggest.js';
import { obsoleteMessage } from './obsolete-text.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';

interface BareObsolete {
  readonly key: string;
  readonly part: TypePart;
  readonly declaration: Declaration;
  readonly attribute: AttributeFacts;
}

export const obsoleteMessageRule: Rule = {
  id: 'obsolete-message',
  severity: 'warning',
  summary: 'An [Obsolete] has no message.',
  async check(context) {
    const found = await introduced(context, (snapshot) => {
      const side = snapshot === context.head ? 'after' : 'before';
      const edited = context.change.types.flatMap((type) => type[side]?.parts.map(({ path }) => path) ?? []);
      return bareObsoletes(snapshot, context.audit ? snapshot.sourcePaths() : unique(edited));
    });
    return Promise.all(found.map((each) => violationOf(context.head, each)));
  },
};

async function bareObsoletes(snapshot: Snapshot, paths: readonly string[]): Promise<BareObsolete[]> {
  const parts = await partsIn(snapshot, await snapshot.containing(paths, /Obsolete/));
  return parts.flatMap((part) =>
    [part.facts, ...part.facts.members].flatMap((declaration) => {
      const attribute = findAttribute(declaration, 'Obsolete');
      const message = attribute?.arguments.find(({ name }) => name === undefined || name === 'message')?.code;
      const says = message !== undefined && message !== 'null' && stringValue(message)?.trim() !== '';
      const key = 'key' in declaration ? `${part.facts.fullName} ${declaration.key}` : part.facts.fullName;
      return attribute && !says ? [{ key, part, declaration, attribute }] : [];
    }),
  );
}

async function violationOf(head: Snapshot, { key, part, declaration, attribute }: BareObsolete): Promise<Violation> {
  const layout = layoutOf(head);
  const version = declaration === part.facts ? layout.describe(mergeType([part])) : undefined;
  const successor =
    version && (await layout.family(version)).findLast(({ name }) => compareVersionNumbers(name, version.name) > 0);
  const text = await head.text(part.path);
  const name = text.slice(attribute.span.start, attribute.span.end).replace(/\s*\([^]*/, '');
  const others = attribute.arguments.filter((argument, index) =>
    argument.name ? argument.name !== 'message' : index > 0,
  );
  const right = `${name}(${[obsoleteMessage(successor?.type.name), ...others.map(({ span }) => text.slice(span.start, span.end))].join(', ')})`;
  return {
    key,
    path: part.path,
    line: attribute.span.line,
    problem: `${code(declaration.name)} is \`[Obsolete]\` without a message, so its callers are not told what to do.`,
    remedy: `Write ${code(`[${right}]`)}.`,
    suggestion: await suggestReplacing(head, part.path, attribute.span, right),
  };
}
