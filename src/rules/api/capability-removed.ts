import type { Provider } from '../../aspnet/providers.js';
import { code, listOf } from '../../base/wording.js';
import { introduced, type Rule } from '../rule.js';
import { providersAt, touchesProvider } from './providers.js';
import { unchecked, violationsOf, type Result } from './subjects.js';

export const capabilityRemoved: Rule = {
  id: 'capability-removed',
  severity: 'error',
  summary: 'A released provider stops declaring an operation that was not [Obsolete].',
  async check(context) {
    if (!(await touchesProvider(context))) return [];
    const released = await providersAt(context.released);
    const names = new Set(released.map(({ type }) => type.fullName));
    const concrete = released.filter(({ type }) => !type.modifiers.includes('abstract'));
    const results = await introduced(context, async (snapshot) => {
      const current = await providersAt(snapshot);
      const fresh = current.filter(({ type }) => !names.has(type.fullName));
      const found = concrete.map(async (old) => {
        const now =
          current.find(({ type }) => type.fullName === old.type.fullName) ??
          fresh.find(({ type }) => type.name === old.type.name);
        const { errorLine } = snapshot.files.has(old.type.path) ? await snapshot.csharp(old.type.path) : {};
        // The class was renamed, and consumers find operations by their names.
        const renamed = !now && fresh.some((each) => lostOperations(old, each).length === 0);
        return errorLine || renamed ? [] : judge(old, now);
      });
      return (await Promise.all(found)).flat();
    });
    return violationsOf(context, results);
  },
};

function lostOperations(old: Provider, now: Provider | undefined): Provider['operations'] {
  return old.operations.filter(
    ({ name, obsolete }) => name?.trim() && !obsolete && !now?.operations.some((each) => each.name === name),
  );
}

function judge(old: Provider, now: Provider | undefined): Result[] {
  const lost = lostOperations(old, now);
  const { type } = now ?? old;
  return lost.map(({ name, member }) => {
    const key = `${old.type.fullName} ${name}`;
    const reason = `Not every operation of ${code(type.name)} can be read from the source, so they were not compared with the release.`;
    if (now?.open && (!old.open || now.operations.some((each) => each.attribute && each.name === undefined)))
      return unchecked(key, { ...type, reason });
    const kept = now?.operations.find((each) => each.member.name === member.name)?.member;
    return {
      key,
      cause: old.type.fullName,
      path: kept?.path ?? type.path,
      line: kept?.nameSpan.line ?? (now ? type.line : 1),
      otherPaths: [member.path],
      problem: `${code(old.type.name)} is released with ${listOf(lost.map((each) => code(each.name ?? '')))}, which it no longer declares.`,
      remedy:
        'Keep the operation and its attribute, and add `[Obsolete("…")]` to the method; you can remove it after one release with `[Obsolete]`.',
    };
  });
}
