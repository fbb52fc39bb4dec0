import { groupBy } from '../base/collections.js';
import { isInside } from '../base/paths.js';
import { classify } from '../classify/classify.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Baseline } from './baseline.js';
import { declaredValue, projectVersions, type DeclaredVersion } from './declared-version.js';
import type { CommitRange } from './pending.js';

/** A further file that declares the product's version, for projects that are released with it. */
export interface SharedVersion extends DeclaredVersion {
  /** The change gives it another value. */
  readonly isEdited: boolean;
  /** Whether the pending release changes what one of its projects ships. */
  readonly hasChanges: () => Promise<boolean>;
}

/** The head's versions of the other projects that had the product's version at the base, or have it now. */
export function sharedVersions(
  base: Snapshot,
  pending: CommitRange,
  { pkg, declaredVersion: old }: Baseline,
  product: DeclaredVersion,
): SharedVersion[] {
  const atBase = new Map(projectVersions(base, pkg).map((each) => [each.entry, declaredValue(each)]));
  const isEdited = (each: DeclaredVersion): boolean => atBase.get(each.entry) !== declaredValue(each);
  // Beside a `version-file`, a project may go its own way.
  const sharedAtBase = (each: DeclaredVersion): boolean =>
    old !== undefined && atBase.get(each.entry) === declaredValue(old) && !(pkg.versionFile && isEdited(each));
  const sharing = projectVersions(pending.after, pkg).filter(
    (each) =>
      each.path !== product.path &&
      (base.config.packages.length === 1 || isInside(each.path, pkg.path)) &&
      (declaredValue(each) === declaredValue(product) || sharedAtBase(each)),
  );
  return [...groupBy(sharing, ({ path }) => path).values()].map(([first, ...others]) => ({
    ...first,
    isEdited: isEdited(first),
    async hasChanges() {
      const entries = [first, ...others].map(({ entry }) => entry);
      const { edits } = await classify(pending.before, pending.after);
      return edits.some(({ paths }) =>
        paths.some((path) => entries.includes(pending.after.projectOf(path)?.path ?? '')),
      );
    },
  }));
}
