import { code } from '../../base/wording.js';
import { dependsOnBuild } from '../../release/declared-version.js';
import { staysBeforeV1 } from '../../release/next.js';
import type { ReleaseFacts } from '../../release/plan.js';
import { compareVersions, formatVersion } from '../../version/version.js';
import type { Rule, RuleContext } from '../rule.js';
import { mismatchChoices } from './choices.js';
import { declaredVersionRemedy, withSuffixOf } from './declared-version-remedy.js';

export const versionMismatch: Rule = {
  id: 'version-mismatch',
  severity: 'error',
  summary: 'A release pull request declares a version other than the required one.',
  breaksConsumers: false,
  async check(context) {
    const { release } = context;
    const { declaredVersion, required } = release;
    if (!declaredVersion && mustBump(context))
      context.notChecked({ path: '', reason: '`require-version-bump` is set, but no file declares a version.' });
    if (!declaredVersion || !isMismatch(context)) return [];
    const right = withSuffixOf(declaredVersion, required);
    return [
      {
        key: declaredVersion.path,
        severity: mayBeDeliberate(context) ? 'warning' : undefined,
        problem: problemWith(declaredVersion.text, release),
        remedy: `Declare ${code(right)}.`,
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

/** The number is not The Standard's, but the change releases nothing, or misleads no user of an earlier release. */
function mayBeDeliberate(context: RuleContext): boolean {
  const { declaredVersion, isReleasePullRequest, exists, current, required } = context.release;
  const number = declaredVersion?.number;
  if (!isReleasePullRequest && !mustBump(context)) return true;
  if (!number || compareVersions(number, current) <= 0) return false;
  // Which number the first release gets, and when to leave 0.x, are the team's to decide.
  return !exists || (staysBeforeV1(current, number) && (number[0] === 1 || required[0] === 1));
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
