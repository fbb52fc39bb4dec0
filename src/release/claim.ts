import { UserError } from '../base/errors.js';
import { isInside } from '../base/paths.js';
import { code } from '../base/wording.js';
import { classify, classifyCode } from '../classify/classify.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { compareVersions, type Version } from '../version/version.js';
import type { Baseline } from './baseline.js';
import { isDevelopmentBranch, isSharedBranch } from './branches.js';
import type { ReviewedChange } from './change.js';
import { declaredValue, declaredVersionAt, findDeclaredVersions, type DeclaredVersion } from './declared-version.js';
import { changesTouching, mergedChangeOf, type State } from './merged-changes.js';
import { productVersion } from './product-version.js';
import { versionsInTitle } from './titles.js';

/** What a change says about one package's version. */
export interface Claim {
  /** The versions that the head declares, one for each value, and the product's among them. */
  readonly declaredVersions: readonly DeclaredVersion[];
  readonly declaredVersion: DeclaredVersion | undefined;
  /**
   * What the change does to the declared version.
   * - `changes`: it gives it a new value.
   * - `repeats`: it gives it the value that the base has been given meanwhile.
   * - `repeated`: it did so, and has since merged the base, so that its diff no longer shows it.
   */
  readonly edit: 'changes' | 'repeats' | 'repeated' | undefined;
  /** Its title or a label calls it a release of this package. */
  readonly isTitledRelease: boolean;
  /** The versions that those titles name. */
  readonly titleVersions: readonly (readonly number[])[];
}

/** `base` holds the released code that the change merges back. */
export async function claimOf(change: ReviewedChange, baseline: Baseline, base: Snapshot): Promise<Claim> {
  const { workspace, baseCommit } = change;
  const { pkg, declaredVersion: old } = baseline;
  const declaredVersions = await findDeclaredVersions(workspace.within(change.merged, pkg), pkg);
  if (pkg.versionFile && workspace.config.versionSource !== 'tags' && !old && declaredVersions.length === 0) {
    throw new UserError(
      `The \`version-file\` ${code(pkg.versionFile)} declares no version that can be read.`,
      'Give it a plain `<Version>`, or name another file.',
    );
  }
  const atBase = old?.number && baseCommit ? { commit: baseCommit, version: old.number } : undefined;
  const declaredVersion = baseline.warning ? undefined : await productVersion(workspace, declaredVersions, atBase);
  const found = { declaredVersions, declaredVersion };
  if (change.mode === 'audit' || (await onlyMergesBack(change, baseline, base)))
    return { ...found, edit: undefined, isTitledRelease: false, titleVersions: [] };

  const titles = change.mergedChanges.flatMap(({ text, declaration }) =>
    declaration.release ? [text.title ?? ''] : [],
  );
  return {
    ...found,
    edit: declaredVersion && (await editOf(change, baseline, base, declaredVersion)),
    isTitledRelease: titles.length > 0 && (await concernsPackage(change, baseline)),
    titleVersions: titles.flatMap(versionsInTitle),
  };
}

/** Whether a version in a title, such as `v2`, is this one or its beginning. */
export function isNamedBy({ titleVersions }: Claim, version: Version): boolean {
  return titleVersions.some((numbers) => numbers.every((number, index) => number === version[index]));
}

/** It brings a release back to where the work goes on. The version is judged where it is released. */
async function onlyMergesBack(change: ReviewedChange, { pkg }: Baseline, base: Snapshot): Promise<boolean> {
  const { workspace, merged } = change;
  if (base !== change.base) {
    const { edits } = await classify(workspace.within(base, pkg), workspace.within(merged, pkg));
    const values = async (snapshot: Snapshot): Promise<string> =>
      (await findDeclaredVersions(workspace.within(snapshot, pkg), pkg)).map(declaredValue).join();
    if (edits.length === 0 && (await values(base)) === (await values(merged))) return true;
  }
  const isFromSharedBranch = isSharedBranch(change.mergedChanges.at(-1)?.text.headBranch ?? '');
  return isFromSharedBranch && !change.isTagging(pkg.name) && isDevelopmentBranch((await change.target()).name ?? '');
}

async function editOf(
  change: ReviewedChange,
  { pkg, last, declaredVersions, declaredVersion: old }: Baseline,
  base: Snapshot,
  declaredVersion: DeclaredVersion,
): Promise<Claim['edit']> {
  const isSame = (other: DeclaredVersion | undefined): boolean =>
    other !== undefined && declaredValue(other) === declaredValue(declaredVersion);
  const declares = async (snapshot: Snapshot): Promise<boolean> =>
    (await findDeclaredVersions(change.workspace.within(snapshot, pkg), pkg)).some(isSame);
  if (base !== change.base && (await declares(base))) return undefined;
  const wasInherited = async (): Promise<boolean> => change.ancestor !== change.base && declares(change.ancestor);
  if (!(old ? isSame(old) : declaredVersions.some(isSame))) {
    // The head wins a conflict in the file, and with it a version that the base has changed since.
    if (await wasInherited()) return undefined;
    // It may only catch up with the last tag, or be a first version from below it.
    const ahead =
      declaredVersion.version && last.source === 'tag' ? compareVersions(declaredVersion.version, last.version) : 1;
    return ahead > 0 || (ahead < 0 && declaredVersions.length > 0) ? 'changes' : undefined;
  }

  // After a squashed promotion, `develop` keeps the commit that declared the released version.
  const isFromDevelopment = isDevelopmentBranch(change.mergedChanges.at(-1)?.text.headBranch ?? '');
  if (change.mode !== 'proposed' || !declaredVersion.version || isFromDevelopment) return undefined;
  if (change.ancestor !== change.base && !(await wasInherited()) && (await declares(change.head))) return 'repeats';
  return (await wasSetByOwnCommit(change, declaredVersion, isSame)) ? 'repeated' : undefined;
}

async function wasSetByOwnCommit(
  { workspace, ownCommits }: ReviewedChange,
  { path, entry, sources }: DeclaredVersion,
  isSame: (other: DeclaredVersion | undefined) => boolean,
): Promise<boolean> {
  const plain = [...ownCommits].filter(([, parents]) => parents.length === 1);
  if (plain.length === ownCommits.size) return false;
  const commits = plain.map(([id, [parent]]) => mergedChangeOf(parent, id, {}));
  const has = async (commit: State): Promise<boolean> =>
    typeof commit === 'string' && isSame(await declaredVersionAt(workspace, commit, entry, sources));
  for (const { before, after } of await changesTouching(workspace, commits, [path]))
    if ((await has(after)) && !(await has(before))) return true;
  return false;
}

/** Among several packages, a release title speaks for those whose shipped files the change touches. */
async function concernsPackage({ workspace, base, merged }: ReviewedChange, { pkg }: Baseline): Promise<boolean> {
  const { packages } = workspace.config;
  if (packages.length === 1) return true;
  const { files } = await classifyCode(workspace.within(base, pkg), workspace.within(merged, pkg));
  const isInOther = (path: string): boolean =>
    packages.some((other) => other.path.length > pkg.path.length && isInside(path, other.path));
  return files.some(({ path, role }) => role.name !== 'unshipped' && isInside(path, pkg.path) && !isInOther(path));
}
