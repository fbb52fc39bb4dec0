import { groupBy, unique } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Severity } from '../../config/config.js';
import { findAttribute } from '../../csharp/facts.js';
import { memberNameOf, type ApiBreak } from '../../surface/breaks.js';
import { isRazor } from '../../surface/components.js';
import { publicationOf } from '../../surface/libraries.js';
import { ancestorsOf } from '../../symbols/ancestors.js';
import type { Type } from '../../symbols/types.js';
import { settingChoice } from '../choices.js';
import { SEVERITIES, type Violation } from '../finding.js';
import { runsStandardRule } from '../presets.js';
import { releaseSettingChoices } from '../release/choices.js';
import type { Rule, RuleContext } from '../rule.js';
import { describeBreaks, phraseOf, remedyFor } from './break-wording.js';
import { overwrittenModels } from './overwritten-models.js';
import { overwrittenServices } from './overwritten-services.js';
import { releasedBreaks, type ReleasedBreak } from './released-breaks.js';
import { removalViolations } from './removals.js';
import { removedTypes } from './removed-types.js';
import { removedVersions } from './version-removed.js';

type Breaks = readonly [ReleasedBreak, ...ReleasedBreak[]];

export const publicApiBroken: Rule = {
  id: 'public-api-broken',
  severity: 'error',
  summary: "A library's public type or member is removed, or changes for its users, without having been deprecated.",
  standardOnly: true,
  breaksConsumers: true,
  yieldsTo: 'capability-removed',
  async check(context) {
    await noteUnreadComponents(context);
    const all = await releasedBreaks(context);
    if (all.length === 0) return [];
    const isReported = await reportedByOtherRules(context);
    const own = all.filter((each) => !isReported(each));
    for (const each of own.filter(({ isUnproved }) => isUnproved)) noteUnproved(context, each);
    const breaks = own.filter(({ isUnproved }) => !isUnproved);

    const removed = new Map((await removedTypes(context)).map((each) => [each.released.fullName, each]));
    const removals = breaks.flatMap((each) => {
      const removal = each.change.action === 'removes' && !each.member && removed.get(each.type?.before.fullName ?? '');
      return removal ? [{ ...removal, cause: each }] : [];
    });
    const causes = new Set(removals.map(({ cause }) => cause));
    const ofRemovals = await removalViolations(context, removals, (removal) =>
      judgementOf(
        context,
        removal.map(({ cause }) => cause),
      ),
    );
    return [
      ...ofRemovals,
      ...(await changes(
        context,
        breaks.filter((each) => !causes.has(each)),
      )),
    ];
  },
};

/** One break is one finding. The rules on models and services say more about theirs. */
async function reportedByOtherRules(context: RuleContext): Promise<(found: ApiBreak) => boolean> {
  const runs = (id: string): boolean => context.isEnabled(id) && runsStandardRule(id, context.config);
  const models = runs('model-overwritten') ? await overwrittenModels(context) : [];
  const services = runs('service-overwritten') ? await overwrittenServices(context) : [];
  const versions = runs('version-removed') ? await removedVersions(context) : [];
  const reported = new Set([
    ...models.flatMap(({ released, breaks }) => breaks.map(({ id }) => `${released.fullName} ${id}`)),
    ...services.flatMap(({ released, methods }) =>
      methods.flatMap(({ breaks = [] }) => breaks.map(({ id }) => `${released.fullName} ${id}`)),
    ),
  ]);
  const gone = new Set(versions.map(({ released }) => released.fullName));
  return ({ type, id }) =>
    type !== undefined && (gone.has(type.before.fullName) || reported.has(`${type.before.fullName} ${id}`));
}

function noteUnproved(context: RuleContext, found: ReleasedBreak): void {
  const { text, name = '' } = phraseOf(found);
  const reason = `This ${text} ${name} of ${code(found.type?.before.name ?? '')}. A base type from a package may supply it, and packages are not read.`;
  context.notChecked({ path: found.path, line: found.line, reason });
  context.edits.notChecked(found.edits, reason);
}

async function noteUnreadComponents(context: RuleContext): Promise<void> {
  const { released, head, change } = context;
  for (const { before, after } of change.files) {
    if (!before || !after || !isRazor(after) || !released.files.has(before)) continue;
    const [old, current] = [released.projectOf(before), head.projectOf(after)];
    if (!old || !current || !publicationOf(released, old)) continue;
    const { errorLineIn } = await import('../../surface/library-breaks.js');
    const line = await errorLineIn(head, current, after);
    if ((line ?? (await errorLineIn(released, old, before))) === undefined) continue;
    const reason = `Its ${code('@code')} does not parse as C#${line ? '' : ' in the release'}, so its parameters were not compared.`;
    context.notChecked({ path: after, line, reason });
  }
}

function severityOf({ released }: RuleContext, { affects, project, type, member }: ApiBreak): Severity {
  if (affects === 'implementers') return 'notice';
  const isExperimental = [type?.before, member?.before].some((each) => each && findAttribute(each, 'Experimental'));
  return affects === 'callers' && publicationOf(released, project) !== 'possible' && !isExperimental
    ? 'error'
    : 'warning';
}

function judgementOf(
  context: RuleContext,
  breaks: readonly ApiBreak[],
): Pick<Violation, 'severity' | 'breaksConsumers' | 'alternatives'> {
  const severity = SEVERITIES.find((each) => breaks.some((found) => severityOf(context, found) === each));
  const allow = settingChoice('If your packages may break their users', 'rules: { public-api-broken: warning }');
  return {
    severity,
    breaksConsumers: breaks.some(({ affects }) => affects === 'callers'),
    alternatives: severity === 'error' ? [...releaseSettingChoices(context), allow] : [],
  };
}

/** One violation for each type or assembly. A class that only keeps up with its interface or base is part of that one's. */
async function changes(context: RuleContext, breaks: readonly ReleasedBreak[]): Promise<Violation[]> {
  const byType = groupBy(breaks, ({ type, project }) => type?.before.fullName ?? project.path);
  const subjectOf = (each: ApiBreak): string => memberNameOf(each) ?? JSON.stringify(each.change);
  const followed = async (own: Breaks, type: Type | undefined): Promise<string | undefined> =>
    (type && byType.size > 1 ? await ancestorsOf(context.released, type) : []).findLast(({ fullName }) => {
      const subjects = new Set(byType.get(fullName)?.map(subjectOf));
      return own.every((each) => subjects.has(subjectOf(each)));
    })?.fullName;
  const units = await Promise.all(
    [...byType].map(async ([key, own]) => ({ own, key: (await followed(own, own[0].type?.before)) ?? key })),
  );
  return [...groupBy(units, ({ key }) => key)].map(([key, all]) =>
    violationOf(
      context,
      key,
      byType.get(key) ?? all[0].own,
      all.flatMap(({ own }) => own),
    ),
  );
}

function violationOf(context: RuleContext, key: string, own: Breaks, all: readonly ReleasedBreak[]): Violation {
  // What is milder in the same type shows once the worst is mended.
  const { severity } = judgementOf(context, own);
  const worst = own.filter((each) => severityOf(context, each) === severity);
  const [first = own[0]] = worst;
  const { type, project, path, line } = first;
  const subject = type
    ? `${code(type.before.name)} is public and released`
    : `The library ${code(project.name)} is released`;
  const isLeftOut = type && !type.after && context.head.files.has(path);
  return {
    key,
    path,
    line,
    edits: all.flatMap(({ edits }) => edits),
    otherPaths: unique(
      all.flatMap((each) => (each.type?.after ?? each.type?.before)?.parts.map((part) => part.path) ?? [each.path]),
    ),
    group:
      type &&
      `${project.path} ${unique(worst.map(({ change, member }) => change.action + (member ? ' member' : '')))
        .sort()
        .join()}`,
    problem: `${subject}, and ${describeBreaks(worst)}.${isLeftOut ? ' Its file stays, but the assembly no longer has it under that name.' : ''}`,
    remedy: remedyFor(first),
    ...judgementOf(context, all),
  };
}
