import { code } from '../../base/wording.js';
import { declaredValue, dependsOnBuild, type DeclaredVersion } from '../../release/declared-version.js';
import { settingChoice } from '../choices.js';
import type { Violation } from '../finding.js';
import type { RuleContext } from '../rule.js';
import { declaredVersionRemedy } from './declared-version-remedy.js';

/** The projects that shared the product's version, and that a release gives another one, or leaves behind. */
export async function projectsOutOfStep(
  { release, head }: RuleContext,
  product: DeclaredVersion,
): Promise<Violation[]> {
  const { isReleasePullRequest, declaredVersionEdit, isOnlyVersionFile, sharedVersions } = release;
  if (!isReleasePullRequest || declaredVersionEdit !== 'changes' || isOnlyVersionFile || !product.version) return [];
  const violations: Violation[] = [];
  for (const shared of sharedVersions) {
    if (declaredValue(shared) === declaredValue(product) || dependsOnBuild(shared)) continue;
    const hasChanges = await shared.hasChanges();
    const fault = shared.isEdited
      ? `It declares ${code(shared.text)}`
      : `It still declares ${code(shared.text)}${hasChanges ? ' although its code has changed' : ''}`;
    violations.push({
      key: shared.path,
      // A pre-release, or the old number on the old code, hides no change from anyone.
      severity: !shared.preRelease && (shared.isEdited || hasChanges) ? undefined : 'warning',
      problem: `This file shared its version with ${code(product.path)}, which declares ${code(product.text)}. ${fault}.`,
      remedy: `Declare ${code(product.text)} here too.`,
      alternatives: [settingChoice('If only the other version counts', `version-file: ${product.entry}`)],
      ...(await declaredVersionRemedy(head, shared, product.text)),
    });
  }
  return violations;
}
