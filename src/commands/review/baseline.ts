import { UserError } from '../../base/errors.js';
import { isInside } from '../../base/paths.js';
import { code, listOf } from '../../base/wording.js';
import type { PackageConfig } from '../../config/config.js';
import { firstReachable, lastRelease, versionTags, type VersionTag } from '../../release/releases.js';
import { dependsOnBuild, findDeclaredVersions, type DeclaredVersion } from '../../release/declared-version.js';
import type { ReleaseReport } from '../../report/report.js';
import type { NotChecked } from '../../rules/finding.js';
import type { Workspace } from '../../snapshot/workspace.js';
import { compareVersions, NO_VERSION, parseVersion, sameVersion, type Version } from '../../version/version.js';

/** The configuration does not say enough to find the last release; a change that mends it may use its own. */
export class UnclearVersion extends UserError {}

/** Where one package stands before the change. */
export interface Baseline {
  readonly pkg: PackageConfig;
  readonly current: Version;
  readonly source: ReleaseReport['source'];
  /** The commit of the last release, if there is one. */
  readonly commit: string | undefined;
  readonly tags: readonly VersionTag[];
  /** The version that a merged head is tagged with already. */
  readonly tagged: Version | undefined;
  /** The stamps at the base, one for each value. */
  readonly declaredVersions: readonly DeclaredVersion[];
  /** Set when several stamps disagree and one of them is above the release that was used. */
  readonly doubt?: string;
  readonly notChecked: readonly NotChecked[];
}

export interface BaselineSearch {
  readonly base: string | undefined;
  /** A merged head: its history holds the last release, but its own tags are the next one. */
  readonly mergedHead?: string;
  readonly currentVersion?: Version;
  /** The number will be used as it stands, so doubt about it is an error. */
  readonly exact: boolean;
}

export function parseCurrentVersion(text: string | undefined): Version | undefined {
  const version = text === undefined ? undefined : parseVersion(text);
  if (text === undefined || version) return version;
  throw new UserError(
    `The current version ${code(text)} is not a version.`,
    'Write it as four numbers, such as v1.2.3.4.',
  );
}

export function severalDeclaredVersions(declaredVersions: readonly DeclaredVersion[]): UnclearVersion {
  return new UnclearVersion(
    `Several projects declare a version: ${listOf(declaredVersions.map(({ path, text }) => `${code(path)} (${code(text)})`))}.`,
    'Name the one that counts with `version-file` in `.github/standard-versioning.yml`, or list them under `packages`.',
  );
}

export async function findBaseline(
  workspace: Workspace,
  pkg: PackageConfig,
  search: BaselineSearch,
): Promise<Baseline> {
  const { base, mergedHead, currentVersion, exact } = search;
  const { repository } = workspace;
  const [tags, snapshot] = await Promise.all([versionTags(repository, pkg), workspace.at(base)]);
  const declaredVersions = await findDeclaredVersions(workspace.within(snapshot, pkg), pkg);
  // The push that brought the head got its lowest tag; a later run with nothing new got its highest.
  const onHead = tags.filter(({ commit }) => commit === mergedHead);
  const tagged = onHead.at(base === mergedHead ? 0 : -1)?.version;
  const earlier = tags.filter((tag) => !tagged || !onHead.includes(tag) || compareVersions(tag.version, tagged) < 0);
  const tip = mergedHead ?? base;
  const release = await lastRelease(workspace, pkg, {
    base,
    declaredVersion: declaredVersions.length === 1 ? declaredVersions[0] : undefined,
    tags: earlier,
    tip,
  });

  const notChecked: NotChecked[] = [];
  const [first] = declaredVersions;
  let doubt: string | undefined;
  if (first && declaredVersions.length > 1) {
    const unclear = severalDeclaredVersions(declaredVersions);
    const reason = `${unclear.problem} None of them was used. ${unclear.nextStep}`;
    const above = declaredVersions.some(
      ({ version }) => version && (!release || compareVersions(version, release.version) > 0),
    );
    if (above && !currentVersion && (exact || !release)) throw unclear;
    if (above && !currentVersion) doubt = `The last release may be later than its highest tag. ${reason}`;
    notChecked.push({ path: first.path, line: first.span.line, reason });
  } else if (first && dependsOnBuild(first)) {
    notChecked.push({
      path: first.path,
      line: first.span.line,
      reason: `The declared version ${code(first.text)} is settled only by the build.`,
    });
  }
  for (const { path, facts, unshipped } of snapshot.projects) {
    if (unshipped || !isInside(path, pkg.path)) continue;
    const conditional =
      declaredVersions.length === 0 &&
      workspace.config.versionSource !== 'tags' &&
      facts.properties.find(({ name, conditions }) => name === 'version' && conditions.length > 0);
    if (conditional)
      notChecked.push({
        path,
        line: conditional.span.line,
        reason: 'The declared version stands under a condition that only the build settles.',
      });
    if (facts.errorLine)
      notChecked.push({
        path,
        line: facts.errorLine,
        reason: 'At the base this project file is not well-formed XML, so no version was read from it.',
      });
  }

  const found = { pkg, tags, tagged, declaredVersions, doubt, notChecked };
  if (!currentVersion)
    return {
      ...found,
      current: release?.version ?? NO_VERSION,
      source: release?.source ?? 'none',
      commit: release?.commit,
    };
  // The given number names its tag's commit, if it has one; with no release at all, the base stands for it.
  const named = tip
    ? await firstReachable(
        repository,
        earlier.filter(({ version }) => sameVersion(version, currentVersion)),
        tip,
      )
    : undefined;
  return { ...found, current: currentVersion, source: 'input', commit: named?.commit ?? release?.commit ?? base };
}
