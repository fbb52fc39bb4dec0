import type { Config } from '../config/config.js';
import type { Kind } from '../version/kind.js';
import { bump, compareVersions, sameVersion, type Version } from '../version/version.js';
import type { ReviewedChange } from './change.js';
import type { VersionTag } from './tags.js';

export interface NextVersion {
  readonly version: Version;
  /** The tags that hold the numbers which were passed over. */
  readonly skipped: readonly VersionTag[];
}

/** The last release bumped once, then on through the same segment while a tag of another history holds the number. */
export async function nextVersion(
  change: ReviewedChange,
  tags: readonly VersionTag[],
  current: Version,
  kind: Kind,
): Promise<NextVersion> {
  const skipped: VersionTag[] = [];
  for (let version = bump(current, kind); ; version = bump(version, kind)) {
    const holder = await foreignTag(change, tags, version);
    if (!holder) return { version, skipped };
    skipped.push(holder);
  }
}

/** The tag that has taken a number. One on the head, or on a later commit of its branch, is the head's own release. */
export async function foreignTag(
  { workspace: { repository }, headCommit, dirty, mainline }: ReviewedChange,
  tags: readonly VersionTag[],
  version: Version,
): Promise<VersionTag | undefined> {
  const tag = tags.find((each) => sameVersion(each.version, version));
  if (!tag || dirty || !(await repository.isAncestor(headCommit, tag.commit))) return tag;
  if (tag.commit === headCommit) return undefined;
  const tip = await mainline();
  return tip && (await repository.isAncestor(tag.commit, tip)) ? undefined : tag;
}

/** Whether `before-v1: free` applies after this release. */
export function isFreeBeforeV1({ beforeV1 }: Config, current: Version): boolean {
  return beforeV1 === 'free' && current[0] === 0;
}

/** A higher 0.x or 1.0.0.0, after a 0.x: what `before-v1: free` allows. */
export function staysBeforeV1(current: Version, version: Version): boolean {
  return compareVersions(version, current) > 0 && compareVersions(version, [1, 0, 0, 0]) <= 0;
}

/** Under `preset: aspnet`, a version of fewer than four parts follows the team's own scheme, such as SemVer. */
export function isOwnScheme({ preset }: Config, text: string): boolean {
  return preset === 'aspnet' && !/^v?\d+(?:\.\d+){3}/i.test(text);
}
