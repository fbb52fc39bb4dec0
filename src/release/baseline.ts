import { UserError } from '../base/errors.js';
import { code } from '../base/wording.js';
import type { PackageConfig } from '../config/config.js';
import { compareVersions, NO_VERSION, parseVersion, sameVersion, type Version } from '../version/version.js';
import type { ChangeCommits } from './change.js';
import { declaredReleases, isPlaceholder } from './declared-releases.js';
import { findDeclaredVersions, projectVersions, unreadVersions, type DeclaredVersion } from './declared-version.js';
import { findLastTag, type LastTag } from './last-tag.js';
import { onlyChangedVersion, productVersion, severalDeclaredVersions } from './product-version.js';
import { packageTags, type PackageTags } from './tags.js';

/** The release that the next version is counted from. */
export interface LastRelease extends Pick<LastTag, 'version' | 'elsewhere'> {
  readonly source: 'tag' | 'project' | 'input' | 'none';
  readonly commit: string | undefined;
  readonly mayBePlaceholder?: boolean;
}

export const NO_RELEASE: LastRelease = { version: NO_VERSION, source: 'none', commit: undefined };

/** One package's releases and declared versions before the change. */
export interface Baseline {
  readonly pkg: PackageConfig;
  readonly last: LastRelease;
  readonly lastTag: LastTag | undefined;
  readonly tags: PackageTags;
  /** The version that a merged head is tagged with already. */
  readonly tagged: Version | undefined;
  /** The versions that the base declares, one for each value, and the product's among them. */
  readonly declaredVersions: readonly DeclaredVersion[];
  readonly declaredVersion: DeclaredVersion | undefined;
  /** Set when the product's version is unknown, and one of the candidates is above the release that was used. */
  readonly warning?: string;
  readonly notChecked: ReturnType<typeof unreadVersions>;
}

export interface BaselineOptions {
  readonly currentVersion?: Version;
  /** What to do when it is unclear which declared version is the product's: go on from the last tag, or stop. */
  readonly whenUnclear: 'go-on' | 'stop';
  /** Which of a merged head's tags is asked about. */
  readonly tagged?: Version;
}

export function parseCurrentVersion(text: string | undefined): Version | undefined {
  const version = text === undefined ? undefined : parseVersion(text);
  if (text === undefined || version) return version;
  throw new UserError(
    `The current version ${code(text)} is not a version.`,
    'Write it as four numbers, such as v1.2.3.4.',
  );
}

/** The last release is the higher of the last tag and the declared version. The tag wins a tie. */
export async function findBaseline(
  change: ChangeCommits,
  pkg: PackageConfig,
  options: BaselineOptions,
): Promise<Baseline> {
  const { workspace, baseCommit, headCommit } = change;
  const { currentVersion, whenUnclear } = options;
  const base = workspace.within(change.base, pkg);
  const declaredVersions = await findDeclaredVersions(base, pkg);
  const tags = await packageTags(workspace.repository, base, pkg, declaredVersions);

  // The push that brought the head got its lowest tag; a later run with nothing new got its highest.
  const onHead = change.mode === 'merged' ? tags.releases.filter(({ commit }) => commit === headCommit) : [];
  const tagged = options.tagged ?? onHead.at(baseCommit === headCommit ? 0 : -1)?.version;
  const earlier = tags.releases.filter(
    (tag) => !tagged || !onHead.includes(tag) || compareVersions(tag.version, tagged) < 0,
  );
  const search = { pkg, tags: earlier, tagged, declared: declaredVersions.map(({ version }) => version) };
  const needsTag = workspace.config.versionSource !== 'project' || declaredVersions.length > 1;
  const lastTag = needsTag ? await findLastTag(change, search) : undefined;
  const declaredVersion =
    (await productVersion(workspace, declaredVersions, lastTag)) ??
    (baseCommit && !lastTag ? await onlyChangedVersion(workspace, pkg, baseCommit, declaredVersions) : undefined);

  const found = { pkg, tags, tagged, lastTag, declaredVersions, declaredVersion };
  const [last = NO_RELEASE] = await lastReleases(change, found, 1);
  const notChecked = unreadVersions(base, pkg, declaredVersion ? [declaredVersion] : declaredVersions);
  let warning: string | undefined;
  if (declaredVersions[0] && !declaredVersion) {
    const unclear = severalDeclaredVersions(projectVersions(base, pkg));
    const reason = `${unclear.problem} None of them was used. ${unclear.nextStep}`;
    const matters =
      !currentVersion && search.declared.some((version) => version && compareVersions(version, last.version) > 0);
    if (matters && whenUnclear === 'stop') throw unclear;
    const consequence =
      last === NO_RELEASE
        ? 'The last release is unknown, so no code is protected, and the next version is not one to publish.'
        : 'The last release may be later than its highest tag.';
    if (matters) warning = `${consequence} ${reason}`;
    notChecked.unshift({ path: declaredVersions[0].path, line: declaredVersions[0].span.line, reason });
  }
  if (!currentVersion) return { ...found, last, warning, notChecked };

  // The given number names its tag's commit, if it has one. With no release at all, it names the base.
  const named = earlier.filter(({ version }) => sameVersion(version, currentVersion));
  const { commit = baseCommit, elsewhere } = (await findLastTag(change, { ...search, tags: named })) ?? last;
  return { ...found, last: { version: currentVersion, source: 'input', commit, elsewhere }, notChecked };
}

/** The newest releases, up to `count`: the declared versions that are above the last tag, and then that tag. */
export async function lastReleases(
  change: ChangeCommits,
  { pkg, tags, tagged, lastTag, declaredVersion }: Omit<Baseline, 'last' | 'notChecked'>,
  count: number,
): Promise<LastRelease[]> {
  const { workspace, baseCommit: tip } = change;
  const tag = workspace.config.versionSource === 'project' ? undefined : lastTag;
  const isAboveTag = (version: Version | undefined): boolean =>
    !tag || !version || compareVersions(version, tag.version) > 0;
  const releases: LastRelease[] = [];
  if (tip && declaredVersion && isAboveTag(declaredVersion.number)) {
    for await (const release of declaredReleases(change, { pkg, tags, tip, declaredVersion })) {
      if (!isAboveTag(release.version) || isPlaceholder(workspace, release)) break;
      if (!sameVersion(release.version, tagged) && releases.push(release) === count) return releases;
    }
  }
  return tag ? [...releases, tag] : releases;
}
