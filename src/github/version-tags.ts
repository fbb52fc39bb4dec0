import { UserError } from '../base/errors.js';
import { code } from '../base/wording.js';
import type { Scratch } from '../git/scratch.js';
import type { ReleaseReport } from '../report/report.js';
import { compareVersions, isDate, parseTag, parseVersion, NO_VERSION } from '../version/version.js';

/** One of a package's version tags, seen from the commit and the version that are to be released. */
export interface VersionTag {
  readonly name: string;
  readonly place: 'here' | 'older' | 'newer' | 'apart';
  /** Below zero, zero or above zero, as its version is below, equal to or above the next one. */
  readonly order: number;
}

export async function readVersionTags(scratch: Scratch, head: string, release: ReleaseReport): Promise<VersionTag[]> {
  const list = async (...filter: readonly string[]): Promise<Set<string>> => {
    const names = await scratch.git.run(['for-each-ref', '--format=%(refname:strip=2)', ...filter, 'refs/tags']);
    return new Set(names.split('\n'));
  };
  const [all, upTo, from] = await Promise.all([list(), list(`--merged=${head}`), list(`--contains=${head}`)]);
  const next = parseVersion(release.next) ?? NO_VERSION;
  const prefix = release.tag.slice(0, release.tag.length - next.join('.').length);
  return [...all].flatMap((name) => {
    const version = parseTag(name, prefix);
    const place = upTo.has(name) ? (from.has(name) ? 'here' : 'older') : from.has(name) ? 'newer' : 'apart';
    // A deployment tag such as 2024.05.01 is no version, and would be higher than every release.
    if (!version || (isDate(version) && !isDate(next))) return [];
    return [{ name, place, order: compareVersions(version, next) } as const];
  });
}

export function tagAtHead(tags: readonly VersionTag[]): VersionTag | undefined {
  return tags.find((tag) => tag.place === 'here' && tag.order === 0);
}

/** A newer release that already holds the commit. A declared version still gets its tag, if it is the lower one. */
export function supersededBy(release: ReleaseReport, tags: readonly VersionTag[]): VersionTag | undefined {
  if (tagAtHead(tags)) return undefined;
  return tags.find((tag) => tag.place === 'newer' && (!release.declared || tag.order <= 0));
}

/** A tag that keeps the head from getting the next version. */
export function obstacleTo(release: ReleaseReport, tags: readonly VersionTag[]): VersionTag | undefined {
  if (tagAtHead(tags)) return undefined;
  return supersededBy(release, tags) ?? tags.find((tag) => tag.order === 0) ?? outOfOrder(tags);
}

export function blockedRelease(release: ReleaseReport, obstacle: VersionTag): UserError {
  const why = obstacle.order === 0 ? 'names another commit' : 'gives an older commit a higher number';
  const remedy = release.declared
    ? `Declare a free, higher version in ${code(release.declared.path)}`
    : 'Check the input "current-version"';
  return new UserError(
    `${release.next} cannot be released: the tag ${code(obstacle.name)} ${why}, and tags are never moved.`,
    `${remedy}.`,
  );
}

/** A tag beside which the next version would give an older commit the higher number. */
export function outOfOrder(tags: readonly VersionTag[]): VersionTag | undefined {
  return tags.find((tag) => (tag.place === 'older' && tag.order >= 0) || (tag.place === 'newer' && tag.order <= 0));
}
