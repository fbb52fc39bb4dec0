import { compareText, unique } from '../base/collections.js';
import { TAG_PREFIX, type PackageConfig } from '../config/config.js';
import type { Repository, Tag } from '../git/repository.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { compareVersions, isDate, parseTag, sameVersion, withoutMetadata, type Version } from '../version/version.js';
import { projectsOf, type DeclaredVersion } from './declared-version.js';

export interface Release {
  readonly version: Version;
  /** The version as the tag or the file spells it. */
  readonly text: string;
  readonly commit: string;
  readonly source: 'tag' | 'project';
}

export interface VersionTag extends Release {
  readonly name: string;
}

/** A package's tags, wherever they point. */
export interface PackageTags {
  readonly prefix: string;
  /** Highest first. */
  readonly releases: readonly VersionTag[];
  /** The versions that have a tag such as `v2.0.0-rc1`. */
  readonly preReleased: readonly Version[];
  /** Those of them that have no final tag. */
  readonly onlyPreReleased: readonly Version[];
}

/** This many dates, written like the version tags, show that the team has moved to calendar versions. */
const DATES_THAT_ARE_VERSIONS = 5;

export async function packageTags(
  repository: Repository,
  snapshot: Snapshot,
  pkg: PackageConfig,
  declaredVersions: readonly DeclaredVersion[],
): Promise<PackageTags> {
  const all = await repository.tags();
  const prefix = prefixOf(snapshot, pkg, all);
  const finals: VersionTag[] = [];
  const preReleased: Version[] = [];
  for (const { name, commit } of all) {
    const plain = withoutMetadata(name);
    const version = parseTag(plain, prefix);
    if (version) finals.push({ name, text: /[\d.]+$/.exec(plain)?.[0] ?? plain, commit, version, source: 'tag' });
    const candidate = version ? undefined : parseTag(/^(.*?\d\.\d+)-[\w.-]+$/.exec(plain)?.[1] ?? '', prefix);
    if (candidate) preReleased.push(candidate);
  }
  finals.sort((left, right) => compareVersions(right.version, left.version) || compareNames(right.name, left.name));
  const isFinal = (version: Version): boolean => finals.some((tag) => sameVersion(tag.version, version));
  return {
    prefix,
    releases: countsInDates(finals, declaredVersions) ? finals : finals.filter(({ version }) => !isDate(version)),
    preReleased,
    onlyPreReleased: preReleased.filter((version) => !isFinal(version)),
  };
}

/** Among tags of one version, the fullest spelling is the highest, and then `+10` is above `+9`. */
function compareNames(left: string, right: string): number {
  return (
    withoutMetadata(left).length - withoutMetadata(right).length ||
    left.length - right.length ||
    compareText(left, right)
  );
}

/** The configured prefix, else the projects' `MinVerTagPrefix`, unless only the default prefix has releases. */
function prefixOf(snapshot: Snapshot, pkg: PackageConfig, tags: readonly Tag[]): string {
  if (pkg.isTagPrefixSet) return pkg.tagPrefix;
  const own = projectsOf(snapshot, pkg);
  const [prefix, another] = unique(own.flatMap(({ property }) => property('MinVerTagPrefix') ?? []));
  if (prefix === undefined || another !== undefined || !TAG_PREFIX.test(prefix)) return pkg.tagPrefix;
  // A prefix that several packages inherit cannot tell their releases apart.
  const isShared =
    snapshot.config.packages.length > 1 &&
    snapshot.solution.shipped.some((each) => !own.includes(each) && each.property('MinVerTagPrefix') === prefix);
  const hasReleases = (each: string): boolean => tags.some(({ name }) => parseTag(name, each));
  return !isShared && (hasReleases(prefix) || !hasReleases(pkg.tagPrefix)) ? prefix : pkg.tagPrefix;
}

/** Beside version tags, a tag such as `2024.05.01` names a deployment, unless dates are the team's versions. */
function countsInDates(tags: readonly VersionTag[], declaredVersions: readonly DeclaredVersion[]): boolean {
  const declared = declaredVersions.flatMap(({ number }) => (number ? [number] : []));
  const highestVersion = tags.find(({ version }) => !isDate(version));
  if (declared.length > 0 || !highestVersion) return declared.length === 0 || declared.some(isDate);
  const startOf = ({ name, text }: VersionTag): string => withoutMetadata(name).slice(0, -text.length);
  const alike = tags.filter((tag) => isDate(tag.version) && startOf(tag) === startOf(highestVersion));
  return alike.length >= DATES_THAT_ARE_VERSIONS && !alike.some(({ text }) => /\.0\d/.test(text));
}
