import { literal } from '../../aspnet/markers.js';
import type { Provider } from '../../aspnet/providers.js';
import { code } from '../../base/wording.js';
import { onlyThrows } from '../../symbols/stubs.js';
import type { Member } from '../../symbols/types.js';
import { introduced, type Rule } from '../rule.js';
import { suggestAbove } from '../suggest.js';
import { providersAt, touchesProvider } from './providers.js';

export const capabilityUndeclared: Rule = {
  id: 'capability-undeclared',
  severity: 'warning',
  summary: 'A provider resource that marks its operations gains a public one without the attribute.',
  async check(context) {
    if (!(await touchesProvider(context))) return [];
    // Capabilities list what works, so a method that only throws is rightly left unmarked.
    const works = (member: Member): boolean => !onlyThrows(member, context.head.contents);
    const found = await introduced(context, async (snapshot) =>
      (await providersAt(snapshot)).flatMap(unmarked).filter(({ member }) => works(member)),
    );
    // A method that was there before the class began to mark its operations, or that lost its attribute, is not gained.
    const old = new Set(
      context.change.edits.flatMap(({ type }) =>
        [...(context.audit ? [] : (type?.before?.members.values() ?? []))]
          .filter(works)
          .map(({ name }) => `${type?.before?.fullName}.${name}`),
      ),
    );
    const violations = found
      .filter(({ key }) => !old.has(key))
      .map(async ({ key, provider, member, attribute }) => {
        const text = `[${attribute}(${literal(member.name.replace(/(?<=.)Async$/, ''))})]`;
        const inSameFile = provider.operations.some((each) => each.attribute && each.member.path === member.path);
        return {
          key,
          path: member.path,
          line: member.nameSpan.line,
          problem: `${code(provider.type.name)} marks its operations, but not ${code(member.name)}, so consumers cannot discover it.`,
          remedy: `Mark it ${code(text)}, or make it non-public.`,
          suggestion: inSameFile ? await suggestAbove(context.head, member.path, member.span, text) : undefined,
        };
      });
    return Promise.all(violations);
  },
};

/** An overload of a marked operation is declared with it. */
function unmarked(provider: Provider): { key: string; provider: Provider; member: Member; attribute: string }[] {
  const { type, operations } = provider;
  const marked = operations.filter(({ attribute }) => attribute);
  const own = new Set(type.members.values());
  return operations
    .filter(
      ({ member, obsolete }) =>
        own.has(member) && !obsolete && !marked.some((each) => each.member.name === member.name),
    )
    .filter(({ member }) => !(provider.open && member.modifiers.includes('override')))
    .map(({ member }) => ({
      key: `${type.fullName}.${member.name}`,
      provider,
      member,
      attribute: marked[0]?.attribute?.name ?? '',
    }));
}
