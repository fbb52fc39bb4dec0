import { groupBy, unique } from '../base/collections.js';
import { UserError } from '../base/errors.js';
import { fileNameOf, folderOf } from '../base/paths.js';
import { code, listOf } from '../base/wording.js';
import { CONFIG_PATH, type PackageConfig } from '../config/config.js';
import type { Workspace } from '../snapshot/workspace.js';
import { sameVersion } from '../version/version.js';
import { wasEverChanged } from './declared-releases.js';
import { declaredVersionAt, type DeclaredVersion } from './declared-version.js';
import type { Release } from './tags.js';

/** The configuration does not say enough to find the last release; a change that corrects it may use its own. */
export class UnclearVersion extends UserError {}

/** Takes the version of each project. */
export function severalDeclaredVersions(versions: readonly DeclaredVersion[]): UnclearVersion {
  const files = [...groupBy(versions, ({ path }) => path).values()].map(([first]) => first);
  const folders = unique(files.map(({ path }) => folderOf(path)));
  const entries = folders.map((folder) => {
    const name = folders.some((other) => other !== folder && fileNameOf(other) === fileNameOf(folder))
      ? folder
      : fileNameOf(folder);
    return `{ name: ${yamlText(name.toLowerCase().replace(/[^\w.-]+/g, '-') || 'repository')}, path: ${yamlText(folder || '.')} }`;
  });
  const setting = `packages: [${entries.join(', ')}]`;
  // A long setting would be cut short in a message.
  const canBeShown = folders.length === files.length && code(setting).includes(setting);
  const apart = canBeShown ? `add ${code(setting)}` : 'list them under `packages`, as `standard-versioning init` does,';
  return new UnclearVersion(
    `Several projects declare a version: ${listOf(files.map(({ path, text }) => `${code(path)} (${code(text)})`))}.`,
    `If they are released apart, ${apart} in \`${CONFIG_PATH}\`. If only one counts, name it there with \`version-file\`.`,
  );
}

function yamlText(text: string): string {
  return /^(?!(?:true|false|null)$)[a-z][\w./-]*$/i.test(text) ? text : JSON.stringify(text);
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
