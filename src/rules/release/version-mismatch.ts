import { code } from '../../base/wording.js';
import { dependsOnBuild } from '../../release/declared-version.js';
import { formatVersion, versionNumber } from '../../version/version.js';
import type { Rule } from '../rule.js';
import { stampRemedy } from './declared-version-remedy.js';

export const versionMismatch: Rule = {
  id: 'version-mismatch',
  severity: 'error',
  summary: 'A release pull request declares a version other than the required one.',
  async check(context) {
    const { release, config } = context;
    const { declaredVersion, required, current, kind, reason } = release;
    const mustBump = config.requireVersionBump && context.changeKind !== 'build' && !context.audit;
    if (!(release.isReleasePullRequest || mustBump) || release.declaredVersionAccepted) return [];
    if (!declaredVersion) {
      if (mustBump)
        context.notChecked({ path: '', reason: '`require-version-bump` is set, but no file declares a version.' });
      return [];
    }
    if (dependsOnBuild(declaredVersion)) return [];
    const since = release.exists ? `Since ${formatVersion(current)} the code` : 'Nothing is released yet, and the code';
    return [
      {
        key: declaredVersion.path,
        problem:
          `The declared version is ${release.declaredVersionChanged ? '' : 'still '}${code(declaredVersion.text)}, but ${formatVersion(required)} is required. ` +
          `${since} ${reason}, which makes this a ${kind} release.`,
        remedy: `Declare ${code(versionNumber(required))}.`,
        ...(await stampRemedy(context, declaredVersion, required)),
      },
    ];
  },
};
