import { code } from '../../base/wording.js';
import { dependsOnBuild } from '../../release/declared-version.js';
import { isOwnScheme } from '../../release/next.js';
import type { Rule } from '../rule.js';
import { declaredVersionRemedy, writtenLike } from './declared-version-remedy.js';
import { isMismatch } from './version-mismatch.js';

export const versionFormat: Rule = {
  id: 'version-format',
  severity: 'warning',
  summary: 'A newly declared version is not four plain numbers.',
  async check(context) {
    const { declaredVersion, declaredVersionEdit, required } = context.release;
    if (!declaredVersion || !(declaredVersionEdit === 'changes' || context.audit)) return [];
    const { text, number } = declaredVersion;
    if (dependsOnBuild(declaredVersion) || isOwnScheme(context.config, text)) return [];
    if (number && text === writtenLike(declaredVersion, number)) return [];
    const isWrong = isMismatch(context);
    const right = writtenLike(declaredVersion, isWrong ? required : (number ?? required));
    const { suggestion, ...place } = await declaredVersionRemedy(context.head, declaredVersion, right);
    return [
      {
        key: declaredVersion.path,
        problem: `The declared version ${code(text)} is not four plain numbers.`,
        remedy: `Write it as ${code(right)}.`,
        ...place,
        // A wrong value gets the same edit from version-mismatch.
        suggestion: isWrong && context.isEnabled('version-mismatch') ? undefined : suggestion,
      },
    ];
  },
};
