import { code, listOf } from '../../base/wording.js';
import { classifyCode } from '../../classify/classify.js';
import { declares, dependsOnBuild, type DeclaredVersion } from '../../release/declared-version.js';
import { staysBeforeV1 } from '../../release/next.js';
import type { ReleaseFacts } from '../../release/plan.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Type } from '../../symbols/types.js';
import { bump, compareVersions, formatVersion, sameVersion } from '../../version/version.js';
import { isPublicType } from '../immutability/visibility.js';
import type { Rule, RuleContext } from '../rule.js';
import { mismatchChoices } from './choices.js';
import { declaredVersionRemedy, writtenLike } from './declared-version-remedy.js';
import { projectsOutOfStep } from './out-of-step.js';

export const versionMismatch: Rule = {
  id: 'version-mismatch',
  severity: 'error',
  summary: 'A release pull request declares a version other than the required one.',
  breaksConsumers: false,
  isAboutPendingRelease: ({ release }) => release.releasing && !release.declaredVersionEdit,
  async check(context) {
    const { release } = context;
    const { declaredVersion, required } = release;
    if (!declaredVersion && mustBump(context))
      context.notChecked({ path: '', reason: '`require-version-bump` is set, but no file declares a version.' });
    if (!declaredVersion) return [];
    if (!isMismatch(context)) return projectsOutOfStep(context, declaredVersion);
    const right = writtenLike(declaredVersion, required);
    const others = release.sharedVersions.filter((each) => each.literal && !declares(each, required));
    const files = [declaredVersion, ...others].map(({ path }) => code(path));
    return [
      {
        key: declaredVersion.path,
        severity: (await isHarmless(context, declaredVersion)) ? 'warning' : undefined,
        problem: problemWith(declaredVersion.text, release),
        remedy: `Declare ${code(right)}${files.length > 1 ? ` in ${listOf(files)}` : ''}.`,
        alternatives: await mismatchChoices(context, declaredVersion),
        ...(await declaredVersionRemedy(context.head, declaredVersion, right)),
      },
    ];
  },
};

function mustBump({ config, changeKind, audit }: RuleContext): boolean {
  return config.requireVersionBump && changeKind !== 'build' && !audit;
}

export function isMismatch(context: RuleContext): boolean {
  const { declaredVersion, declaredVersionEdit, declaredVersionAccepted, isReleasePullRequest, required } =
    context.release;
  if (!declaredVersion || declaredVersionAccepted || dependsOnBuild(declaredVersion)) return false;
  if (!isReleasePullRequest && !declaredVersionEdit && !mustBump(context)) return false;
  // A pre-release may look ahead to changes that are still to come.
  const { preRelease, number } = declaredVersion;
  return !(preRelease && number && compareVersions(number, required) > 0);
}

/** The number is not The Standard's, but it hides no change from the users of an earlier release. */
async function isHarmless(context: RuleContext, { number }: DeclaredVersion): Promise<boolean> {
  const { release } = context;
  const { current, required } = release;
  if (!release.isReleasePullRequest) return !mustBump(context);
  if (!number) return false;
  // A version that the tags have left behind is not what the team releases by.
  if (compareVersions(number, current) < 0)
    return release.source === 'tag' && !release.declaredVersionEdit && !mustBump(context);
  if (sameVersion(number, current)) return false;
  if (!release.exists) return true;
  // When to leave 0.x is the team's to decide. Until then, the second number shows a model change.
  if (staysBeforeV1(current, number))
    return compareVersions(number, required) > 0 || compareVersions(number, bump(current, 'service')) >= 0;
  if (!sameVersion(number, await release.versionFor('service'))) return false;
  // No diff proves that an edit only fixes a bug, so a team may well release it as a service change.
  return release.restsOnDeclaredFix || (release.kind === 'model' && (await changesOnlyInternalModels(context)));
}

/** The users of a package cannot see its internal models. */
async function changesOnlyInternalModels({ lastRelease, head }: RuleContext): Promise<boolean> {
  const isInternal = async (snapshot: Snapshot, type: Type | undefined): Promise<boolean> =>
    !type || (snapshot.projectOf(type.path)?.isPublished === true && !(await isPublicType(snapshot, type)));
  const shapes = (await classifyCode(lastRelease, head)).edits.filter(({ category }) => category === 'shape');
  for (const { type } of shapes)
    if (!type || !(await isInternal(lastRelease, type.before)) || !(await isInternal(head, type.after))) return false;
  return shapes.length > 0;
}

function problemWith(text: string, release: ReleaseFacts): string {
  const { declaredVersionEdit, required, exists, current, kind, reason } = release;
  const needed = `${formatVersion(required)} is required`;
  const since = exists ? `Since ${formatVersion(current)} the code` : 'Nothing is released yet, and the code';
  const fault =
    declaredVersionEdit === 'repeats' || declaredVersionEdit === 'repeated'
      ? `Another pull request has declared ${code(text)} meanwhile. To release this one too, ${needed}.`
      : `The declared version is ${declaredVersionEdit ? '' : 'still '}${code(text)}, but ${needed}.`;
  return `${fault} ${since} ${reason}, which makes this a ${kind} release.`;
}
