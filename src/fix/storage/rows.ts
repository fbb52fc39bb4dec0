import { unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Decision } from '../result.js';
import type { Repaired } from '../verify/repaired.js';
import type { NextVersion } from '../versions/next-versions.js';
import type { VersionPlan } from '../versions/plan.js';
import { sqlToCopy, type Database } from './copy-rows.js';
import { unmappedNavigations } from './relationships.js';
import { tableOf } from './tables.js';

const PROVIDERS: readonly (readonly [string, Database])[] = [
  ['UseSqlServer', 'sql-server'],
  ['UseAzureSql', 'sql-server'],
  ['UseNpgsql', 'postgresql'],
  ['UseMySql', 'mysql'],
  ['UseMySQL', 'mysql'],
];

/** Says of each stored model that its rows are in two tables. Both are read from the repaired code. */
export function splitTables(plan: VersionPlan, repaired: Repaired): Decision[] {
  const { selection } = plan;
  const { binder, stored, references, kinds } = repaired;
  const isUsed = (method: string): boolean => references.pathsWith(method).some((path) => kinds.isShipped({ path }));
  return inOrderOfKeys(plan).flatMap((next): Decision[] => {
    const [old, current] = [binder.index.symbolOf(next.type), repaired.symbolOf(next)];
    if (!old || !current || !selection.base.of(next.type)) return [];
    const [from, to] = [tableOf(binder, stored, old), tableOf(binder, stored, current)];
    const [fromName = '', toName = ''] = [from, to].map(({ name }) => code(name.join('.')));
    const unmapped = unmappedNavigations(selection, next.type);
    const referrers = unique(unmapped.map(({ target }) => code(target.name)));
    const derived = references.derivedFrom(current).map(({ name }) => `${name}, and the discriminator`);
    const sentences = [
      `The rows of ${code(old.name)} are in two tables: ${fromName} for the released version, and ${toName} for ${code(current.name)}, which starts empty. Nothing keeps them in step.`,
      ...(referrers.length > 0
        ? [
            `${listOf(referrers)} can refer only to rows of ${fromName}, so ${code(current.name)} does not map ${listOf(unmapped.map(({ member }) => code(member.name)))}.`,
          ]
        : []),
      'After the migration, this copies the shared columns.',
    ];
    const database = PROVIDERS.find(([method]) => isUsed(method))?.[1] ?? 'other';
    const snippet = sqlToCopy(from, { ...to, unread: [...to.unread, ...derived] }, database);
    return [{ kind: 'rows', message: sentences.join(' '), path: current.path, snippet }];
  });
}

/** The models that get a new table, each after those that its keys refer to. A derived model shares its base's. */
function inOrderOfKeys({ selection: { stored, binder }, versions }: VersionPlan): NextVersion[] {
  const fresh = versions.models().filter(({ existing, supersededBy }) => !existing && !supersededBy);
  const parts = fresh.flatMap(({ type }) => (stored.isMapped(type) ? stored.navigationsOf(type) : []));
  const models = fresh.filter(
    ({ type }) =>
      (stored.isMapped(type) || parts.some(({ target, isInverse }) => target === type && isInverse)) &&
      !binder.withAncestors(type).some((base) => base !== type && stored.setOf(base)),
  );
  const [ordered, seen] = [[] as NextVersion[], new Set<TypeSymbol>()];
  const visit = (next: NextVersion): void => {
    if (seen.has(next.type)) return;
    seen.add(next.type);
    const isReferredTo = ({ type }: NextVersion): boolean =>
      stored.navigationsOf(next.type).some(({ target, isInverse }) => target === type && !isInverse) ||
      stored.navigationsOf(type).some(({ target, isInverse }) => target === next.type && isInverse);
    models.filter(isReferredTo).forEach(visit);
    ordered.push(next);
  };
  models.forEach(visit);
  return ordered;
}
