import { UserError } from '../base/errors.js';
import { code, listOf } from '../base/wording.js';
import type { PackageConfig } from '../config/config.js';
import type { Workspace } from '../snapshot/workspace.js';
import { sameVersion } from '../version/version.js';
import { wasEverChanged } from './declared-releases.js';
import { declaredVersionAt, type DeclaredVersion } from './declared-version.js';
import type { Release } from './tags.js';

/** The configuration does not say enough to find the last release; a change that corrects it may use its own. */
export class UnclearVersion extends UserError {}

export function severalDeclaredVersions(declaredVersions: readonly DeclaredVersion[]): UnclearVersion {
  return new UnclearVersion(
    `Several projects declare a version: ${listOf(declaredVersions.map(({ path, text }) => `${code(path)} (${code(text)})`))}.`,
    'Name the one that counts with `version-file` in `.github/standard-versioning.yml`, or list them under `packages`.',
  );
}

/**
 * The product's version among those that the projects declare. Of several, it is the one whose file declared the
 * release's version at its commit, or does now. When projects that were released together have parted, one that has
 * moved on counts, and `School` before `School.Web`.
 */
export async function productVersion(
  workspace: Workspace,
  declaredVersions: readonly DeclaredVersion[],
  release: Pick<Release, 'commit' | 'version'> | undefined,
): Promise<DeclaredVersion | undefined> {
  if (declaredVersions.length < 2) return declaredVersions[0];
  if (!release) return undefined;
  const earlier = await Promise.all(
    declaredVersions.map(({ entry, sources }) => declaredVersionAt(workspace, release.commit, entry, sources)),
  );
  const followers = declaredVersions.filter((_, index) => sameVersion(earlier[index]?.number, release.version));
  const moved = followers.filter(({ number }) => !sameVersion(number, release.version));
  const [main] = moved.sort((left, right) => left.entry.length - right.entry.length);
  return main ?? followers[0] ?? declaredVersions.find(({ version }) => sameVersion(version, release.version));
}

/** Where no tag shows the product's version, it is the only one that the team has ever changed. */
export async function onlyChangedVersion(
  workspace: Workspace,
  pkg: PackageConfig,
  tip: string,
  declaredVersions: readonly DeclaredVersion[],
): Promise<DeclaredVersion | undefined> {
  const changed: DeclaredVersion[] = [];
  for (const declaredVersion of declaredVersions) {
    if (changed.length < 2 && (await wasEverChanged(workspace, { pkg, tip, declaredVersion })))
      changed.push(declaredVersion);
  }
  return changed.length === 1 ? changed[0] : undefined;
}
