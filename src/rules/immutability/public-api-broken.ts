import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { compareOptionsFor } from '../../classify/options.js';
import type { Edit, Pair } from '../../classify/edit.js';
import { isObsolete } from '../../csharp/facts.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { ancestorsOf } from '../../symbols/ancestors.js';
import type { Type } from '../../symbols/types.js';
import type { Violation } from '../finding.js';
import type { Rule, RuleContext } from '../rule.js';
import { wasDeprecated } from './deprecated.js';
import { describePhrases } from './phrases.js';
import { publicBreaks, type PublicBreak } from './public-breaks.js';
import { beforeAndHead } from './released.js';
import { removalViolations } from './removals.js';
import { removedTypes } from './removed-types.js';
import { isInApplication, isPublicType } from './visibility.js';

interface BrokenType {
  readonly type: Type;
  readonly edits: readonly Edit[];
  readonly breaks: readonly [PublicBreak, ...PublicBreak[]];
}

export const publicApiBroken: Rule = {
  id: 'public-api-broken',
  severity: 'warning',
  summary: "A library's public type or member is removed, or changes for its callers, without having been deprecated.",
  standardOnly: true,
  breaksConsumers: true,
  yieldsTo: 'capability-removed',
  async check(context) {
    const edits = context.change.edits.filter(({ type }) => type?.before && isLibraryCode(context.base, type.before));
    const changed = [...groupBy(edits, ({ type }) => type?.after)].map(async ([type, own]): Promise<BrokenType[]> => {
      const pair = own[0].type;
      return type && pair?.before ? brokenIn(context, { before: pair.before, after: type }, own) : [];
    });
    const broken = (await Promise.all(changed)).flat();
    const removes = context.change.types.some(
      ({ before, after }) => before && before.fullName !== after?.fullName && isLibraryCode(context.base, before),
    );
    return [...(removes ? await removals(context) : []), ...(await changes(context, broken))];
  },
};

/** Models, services and exceptions have their own rules. */
function isLibraryCode(snapshot: Snapshot, type: Type): boolean {
  const project = snapshot.projectOf(type.path);
  const isPackable = project !== undefined && project.property('IsPackable')?.toLowerCase() !== 'false';
  return type.role === 'other' && isPackable && !isInApplication(snapshot, type);
}

async function isSupported(released: Snapshot, type: Type): Promise<boolean> {
  return (await isPublicType(released, type)) && !(await wasDeprecated(released, type));
}

async function removals(context: RuleContext): Promise<Violation[]> {
  const removed = (await removedTypes(context)).filter(({ released }) => isLibraryCode(context.released, released));
  const supported = await Promise.all(removed.map(({ released }) => isSupported(context.released, released)));
  return removalViolations(
    context,
    removed.filter((_, at) => supported[at]),
    () => ({}),
  );
}

async function brokenIn(
  { released, base, head }: RuleContext,
  made: Required<Pair<Type>>,
  edits: readonly Edit[],
): Promise<BrokenType[]> {
  const own = await publicBreaks(made, (await compareOptionsFor(made, base, head)).same, head);
  const pair = own.length > 0 ? await beforeAndHead(released, head, made.after) : undefined;
  if (!pair || !(await isSupported(released, pair.before))) return [];
  const touched = new Set(own.map(({ name }) => name));
  const deprecated = (await ancestorsOf(released, pair.before)).flatMap(({ members }) =>
    [...members.values()].filter(isObsolete),
  );
  const free = new Set(deprecated.map(({ key }) => key));
  const [first, ...rest] = (
    await publicBreaks(pair, (await compareOptionsFor(pair, released, head)).same, head)
  ).filter(({ name, key }) => touched.has(name) && !free.has(key));
  if (!first) return [];
  const names = new Set([first, ...rest].map(({ name }) => name));
  const breaking = edits.filter(
    ({ member, category, reason }) =>
      category !== 'configuration' && reason.action !== 'adds' && names.has(member?.before?.name ?? ''),
  );
  return [{ type: pair.after, edits: breaking, breaks: [first, ...rest] }];
}

function subjectOf({ name, phrase }: PublicBreak): string {
  return name || describePhrases([phrase]);
}

/** A class that only keeps up with its interface or base class is part of that one's finding. */
async function changes({ head }: RuleContext, broken: readonly BrokenType[]): Promise<Violation[]> {
  const byName = new Map(broken.map((each) => [each.type.fullName, each]));
  const causes = new Map<BrokenType, BrokenType>();
  for (const each of broken.length > 1 ? broken : []) {
    const cause = (await ancestorsOf(head, each.type))
      .flatMap(({ fullName }) => byName.get(fullName) ?? [])
      .findLast(({ breaks }) => {
        const subjects = new Set(breaks.map(subjectOf));
        return each.breaks.every((own) => subjects.has(subjectOf(own)));
      });
    if (cause) causes.set(each, cause);
  }
  return [...groupBy(broken, (each) => causes.get(each) ?? each)].map(([{ type, breaks }, all]) => ({
    key: type.fullName,
    path: breaks[0].path,
    line: breaks[0].line,
    edits: all.flatMap((each) => each.edits),
    otherPaths: all.flatMap((each) => each.type.parts.map(({ path }) => path)),
    problem: `${code(type.name)} is public and released, and this ${describePhrases(breaks.map(({ phrase }) => phrase))}, which breaks code that uses it.`,
    remedy: breaks.some(({ name }) => name)
      ? 'Keep what was released beside the new members, and mark it `[Obsolete("…")]`. You can remove it after one release with that attribute.'
      : 'Keep its declaration as released.',
  }));
}
