import { code } from '../../base/wording.js';
import { classify } from '../../classify/classify.js';
import { verdictOf } from '../../classify/edit.js';
import type { DeclaredVersion } from '../../release/declared-version.js';
import { staysBeforeV1 } from '../../release/next.js';
import { KINDS, outranks, type Kind } from '../../version/kind.js';
import { compareVersions, formatVersion, sameVersion, versionNumber, type Version } from '../../version/version.js';
import { settingChoice } from '../choices.js';
import type { RuleContext } from '../rule.js';

/** The settings under which the last release protects no code, for a finding about changing released code. */
export function releaseSettingChoices({ release, config }: RuleContext): string[] {
  const { current, unconfirmed } = release;
  return [
    unconfirmed &&
      config.protect === 'release' &&
      settingChoice(`If ${formatVersion(current)} in the project file was never published`, 'version-source: tags'),
    current[0] === 0 && settingChoice('If the code may change freely until v1.0.0.0', 'before-v1: free'),
  ].filter((choice) => choice !== false);
}

/** The ways to a right version, other than declaring the required one. */
export async function mismatchChoices(context: RuleContext, { number }: DeclaredVersion): Promise<string[]> {
  const { current, declaredVersionEdit, isReleasePullRequest, source, unconfirmed } = context.release;
  const isTitledOnly = isReleasePullRequest && !declaredVersionEdit && !context.config.requireVersionBump;
  const isAhead = number !== undefined && compareVersions(number, current) > 0;
  const lagsBehindTags = source === 'tag' && number !== undefined && compareVersions(number, current) < 0;
  return [
    isAhead && (await kindChoice(context, number)),
    isAhead &&
      current[0] === 0 &&
      staysBeforeV1(current, number) &&
      settingChoice('If you choose the numbers yourself until v1.0.0.0', 'before-v1: free'),
    isTitledOnly && 'If this is no release, take `RELEASES:` out of the title, and remove any `release` label.',
    declaredVersionEdit === 'repeats' && 'If this need not be a release of its own, undo its change to the version.',
    (unconfirmed || lagsBehindTags) &&
      settingChoice('If your releases get their numbers from tags, not from this file', 'version-source: tags'),
  ].filter((choice) => typeof choice === 'string');
}

/** How to make the release the kind that the declared number says. */
async function kindChoice({ release, lastRelease, head }: RuleContext, number: Version): Promise<string | undefined> {
  const claimed = KINDS[number.findIndex((part, index) => part !== release.current[index])];
  if (!claimed || claimed === release.kind) return undefined;
  const version = await release.versionFor(claimed);
  const declare = sameVersion(version, number) ? '' : `declare ${code(versionNumber(version))} and `;
  if (outranks(claimed, release.kind))
    return `If the higher number is deliberate, ${declare}add the label ${labelFor(claimed)}.`;
  if (claimed === 'service' && !declare && (await release.kindIfAdditiveIsService()) === 'service')
    return settingChoice(
      'If new models and optional members should count as a service change',
      'additive-model-changes: service',
    );
  if (claimed !== 'fix' || release.kind !== 'service') return undefined;
  const { edits } = await classify(lastRelease, head);
  const onlyNeedsDeclaring =
    verdictOf(edits, () => true, '').kind === 'fix' && verdictOf(edits, () => false, '').kind === 'service';
  return onlyNeedsDeclaring
    ? `If the code was changed only to fix bugs, ${declare}add the label ${labelFor('fix')} to each pull request since ${formatVersion(release.current)} that did not say so, merged or not.`
    : undefined;
}

export function labelFor(kind: Kind): string {
  return code(`versioning: ${kind}`);
}
