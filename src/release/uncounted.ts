import { fileNameOf, isInside } from '../base/paths.js';
import { code } from '../base/wording.js';
import { TAG_PREFIX } from '../config/config.js';
import { UnreadableFile } from '../git/blobs.js';
import { versionOf, versionProperty } from '../msbuild/version.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { compareVersions, NO_VERSION, parseTag, parseVersion, splitTag, type Version } from '../version/version.js';
import type { Baseline } from './baseline.js';
import type { ChangeCommits } from './change.js';
import { projectsOf } from './declared-version.js';
import { versionInText } from './version-in-text.js';

interface Uncounted {
  /** The lower, the more likely it is a release. */
  readonly distance: number;
  readonly version: Version;
  readonly sentence: string;
}

const HOLDS_VERSION = /^(?:version(?:\.txt)?|\w*AssemblyInfo\.cs|.*\.nuspec)$/i;
const MOST_FILES_READ = 5;

/** When nothing counts as released: the tag or file that came nearest, why it does not count, and what would make it. */
export async function nearestUncounted(change: ChangeCommits, baseline: Baseline): Promise<string | undefined> {
  const { workspace } = change;
  const others = workspace.config.packages.filter((pkg) => pkg !== baseline.pkg);
  const [tag] = (await workspace.repository.tags())
    .filter(({ name }) => !others.some(({ tagPrefix }) => parseTag(name, tagPrefix)))
    .flatMap(({ name }) => whyTagIsSkipped(name, change, baseline) ?? [])
    .sort((left, right) => left.distance - right.distance || compareVersions(right.version, left.version));
  return tag?.sentence ?? whyFileIsSkipped(workspace.within(change.base, baseline.pkg), baseline);
}

function whyTagIsSkipped(name: string, change: ChangeCommits, { tags, tagged }: Baseline): Uncounted | undefined {
  const { prefix = '', number = '', suffix } = splitTag(name) ?? {};
  const version = parseVersion(number);
  const because = (distance: number, reason: string): Uncounted => ({
    distance,
    version: version ?? NO_VERSION,
    sentence: `The tag ${code(name)} does not count: ${reason}`,
  });
  if (!version) return /\d/.test(name) ? because(4, 'a version is two to four numbers with dots between.') : undefined;
  const release = tags.releases.find((each) => each.name === name);
  // The tag that the head got is the release that is being made.
  if (release && tagged && release.commit === change.headCommit) return undefined;
  if (release) {
    return change.workspace.config.versionSource === 'project'
      ? because(0, 'the configuration says `version-source: project`.')
      : because(0, 'its commit is not in the history of the base.');
  }
  if (suffix) return because(2, 'it is a pre-release.');
  if (parseTag(name, tags.prefix)) return because(3, 'it reads as a date.');
  const advice = TAG_PREFIX.test(prefix) ? ` If it is a release, set ${code(`tag-prefix: '${prefix}'`)}.` : '';
  return because(1, `release tags start with ${code(tags.prefix)}.${advice}`);
}

async function whyFileIsSkipped(
  base: Snapshot,
  { pkg, declaredVersion, declaredVersions }: Baseline,
): Promise<string | undefined> {
  const because = ({ text, path }: { text: string; path: string }, reason: string): string =>
    `The version ${code(text)} in ${code(path)} does not count: ${reason}`;
  if (declaredVersion?.preRelease) return because(declaredVersion, 'it is a pre-release.');
  if (declaredVersion && !declaredVersion.number) return because(declaredVersion, 'it is not two to four numbers.');
  if (declaredVersions.length > 0) return undefined;

  const projects = projectsOf(base, pkg);
  const [unused] = projects.flatMap(({ evaluation }) => versionOf(evaluation) ?? []);
  if (unused && base.config.versionSource === 'tags')
    return because(unused, 'the configuration says `version-source: tags`.');
  if (unused) return because(unused, 'it is not declared inside the folder of this package.');
  const [assembly] = projects.flatMap(({ evaluation }) =>
    ['AssemblyVersion', 'FileVersion'].flatMap((name) => versionProperty(evaluation, name) ?? []),
  );
  if (assembly)
    return because(assembly, 'it is only that of the assembly. If it is your release, declare it as `<Version>`.');

  const files = base
    .paths()
    .filter((path) => HOLDS_VERSION.test(fileNameOf(path)) && !base.projectOf(path)?.unshipped)
    .sort((left, right) => left.split('/').length - right.split('/').length);
  for (const path of files.slice(0, MOST_FILES_READ)) {
    const found = versionInText(path, await base.text(path).catch(emptyIfUnreadable));
    if (found && parseVersion(found.text))
      return because(
        found,
        `such a file is read only on request. If it is your release, set ${code(`version-file: ${path}`)}.`,
      );
  }

  const [unshipped] = base.projects.flatMap((project) =>
    project.unshipped && isInside(project.path, pkg.path) ? (versionOf(project.evaluation) ?? []) : [],
  );
  return (
    unshipped &&
    because(
      unshipped,
      `no shipped project has it. If it is your release, set ${code(`version-file: ${unshipped.path}`)}.`,
    )
  );
}

function emptyIfUnreadable(error: unknown): string {
  if (error instanceof UnreadableFile) return '';
  throw error;
}
