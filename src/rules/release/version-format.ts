import { code } from '../../base/wording.js';
import { dependsOnBuild } from '../../release/declared-version.js';
import { versionNumber } from '../../version/version.js';
import type { Rule } from '../rule.js';
import { stampRemedy } from './declared-version-remedy.js';

export const versionFormat: Rule = {
  id: 'version-format',
  severity: 'warning',
  summary: 'A newly declared version is not four plain numbers.',
  async check(context) {
    const { declaredVersion, declaredVersionChanged, declaredVersionAccepted, required } = context.release;
    if (!declaredVersion || !(declaredVersionChanged || context.audit) || dependsOnBuild(declaredVersion)) return [];
    if (declaredVersion.version && declaredVersion.text === versionNumber(declaredVersion.version)) return [];
    const settled = declaredVersionAccepted || context.audit;
    const right = (settled && declaredVersion.version) || required;
    const { suggestion, ...place } = await stampRemedy(context, declaredVersion, right);
    return [
      {
        key: declaredVersion.path,
        problem: `The declared version ${code(declaredVersion.text)} is not four plain numbers.`,
        remedy: `Write it as ${code(versionNumber(right))}.`,
        ...place,
        // A wrong value gets the same edit from version-mismatch.
        suggestion: settled || !context.isEnabled('version-mismatch') ? suggestion : undefined,
      },
    ];
  },
};
