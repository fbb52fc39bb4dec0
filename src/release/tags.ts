import type { PackageConfig } from '../config/config.js';
import type { Repository } from '../git/repository.js';
import { compareVersions, isDate, parseTag, sameVersion, type Version } from '../version/version.js';
import type { DeclaredVersion } from './declared-version.js';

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
  /** Highest first. */
  readonly releases: readonly VersionTag[];
  /** The versions that have a tag such as `v2.0.0-rc1`, and no final one. */
  readonly onlyPreReleased: readonly Version[];
}

/** This many dates, written like the version tags, show that the team has moved to calendar versions. */
const DATES_THAT_ARE_VERSIONS = 5;

export async function packageTags(
  repository: Repository,
  { tagPrefix }: PackageConfig,
  declaredVersions: readonly DeclaredVersion[],
): Promise<PackageTags> {
  const finals: VersionTag[] = [];
  const preReleased: Version[] = [];
  for (const { name, commit } of await repository.tags()) {
    const [, final = name, suffix] = /^(.*?\d\.\d+)(-[\w.-]+)?(?:\+[\w.-]+)?$/.exec(name) ?? [];
    const whole = parseTag(name, tagPrefix);
    const version = whole ?? parseTag(final, tagPrefix);
    if (whole) finals.push({ name, text: /[\d.]+$/.exec(name)?.[0] ?? name, commit, version: whole, source: 'tag' });
    else if (version && suffix) preReleased.push(version);
  }
  finals.sort((left, right) => compareVersions(right.version, left.version) || right.name.length - left.name.length);
  const isFinal = (version: Version): boolean => finals.some((tag) => sameVersion(tag.version, version));
  return {
    releases: countsInDates(finals, declaredVersions) ? finals : finals.filter(({ version }) => !isDate(version)),
    onlyPreReleased: preReleased.filter((version) => !isFinal(version)),
  };
}

/** Beside version tags, a tag such as `2024.05.01` names a deployment, unless dates are the team's versions. */
function countsInDates(tags: readonly VersionTag[], declaredVersions: readonly DeclaredVersion[]): boolean {
  const declared = declaredVersions.flatMap(({ number }) => (number ? [number] : []));
  const highestVersion = tags.find(({ version }) => !isDate(version));
  if (declared.length > 0 || !highestVersion) return declared.length === 0 || declared.some(isDate);
  const prefixOf = ({ name, text }: VersionTag): string => name.slice(0, -text.length);
  const alike = tags.filter((tag) => isDate(tag.version) && prefixOf(tag) === prefixOf(highestVersion));
  return alike.length >= DATES_THAT_ARE_VERSIONS && !alike.some(({ text }) => /\.0\d/.test(text));
}
