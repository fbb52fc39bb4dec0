import { groupBy } from '../../base/collections.js';
import { isInside } from '../../base/paths.js';
import { targetOf } from '../../git/file-map.js';
import { versionProperty, type EvaluatedVersion } from '../../msbuild/version.js';
import type { Baseline } from '../../release/baseline.js';
import { commitBeforeValue } from '../../release/declared-releases.js';
import { declares, projectsOf, projectVersions, type DeclaredVersion } from '../../release/declared-version.js';
import type { Plan } from '../../release/plan.js';
import type { ReleaseNotes, VersionEdit } from '../../report/report.js';
import { placeOfNumber, writtenLike } from '../../rules/release/declared-version-remedy.js';
import { suggestReplacing } from '../../rules/suggest.js';
import type { Project } from '../../snapshot/shipping.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { parseVersion, sameVersion, versionNumber, withoutMetadata, type Version } from '../../version/version.js';
import type { ReviewInputs } from './inputs.js';
import { packageNotesEdits, type TextEdit } from './package-notes.js';

/** The SDK derives these from the version, unless a project writes them out. */
const MAY_FOLLOW = ['Version', 'PackageVersion', 'AssemblyVersion', 'FileVersion', 'InformationalVersion'];

/**
 * One edit for each file that holds the package's version, to make it `version`. With `notes`, `PackageReleaseNotes`
 * is written too. Empty when the version is declared already, or is not written out.
 */
export async function versionEdits(
  inputs: ReviewInputs,
  baseline: Baseline,
  { facts, pending: { after: head } }: Plan,
  { version, notes }: { readonly version: Version; readonly notes?: ReleaseNotes },
): Promise<VersionEdit[]> {
  const { declaredVersion: product } = facts;
  if (!product?.literal || declares(product, version)) return [];
  const declared = [product, ...facts.sharedVersions];
  const entries = projectVersions(head, baseline.pkg)
    .filter(({ path }) => declared.some((each) => each.path === path))
    .map(({ entry }) => entry);
  const projects = projectsOf(head, baseline.pkg).filter(({ path }) => entries.includes(path));

  const text = writtenLike(product, version);
  const replace = async (old: EvaluatedVersion, replacement: string): Promise<TextEdit[]> => {
    const place = await placeOfNumber(head, old);
    return place ? [{ path: old.path, ...place, replacement }] : [];
  };
  const followers = await propertiesThatFollow(inputs, baseline, product, projects);
  const edits = await Promise.all([
    ...declared.filter((each) => !declares(each, version)).map((each) => replace(each, text)),
    ...followers.map((each) => replace(each, each.text.includes('-') ? text : versionNumber(version))),
    notes ? packageNotesEdits(head, projects, notes) : [],
  ]);
  const own = edits
    .flat()
    .filter(
      ({ path }) => head.config.packages.length === 1 || isInside(path, baseline.pkg.path) || path === product.path,
    );
  const byFile = [...groupBy(own, ({ path }) => path)];
  return Promise.all(
    byFile.map(async ([path, inFile]) => ({
      ...(await asOneEdit(head, path, inFile)),
      path: targetOf(inputs.head.files, path),
      version: text,
    })),
  );
}

/**
 * The properties that have the version's value, and had it before the version last changed. So an `AssemblyVersion`
 * that moves only with the first number stays, although it equals a version such as 2.0.0.0.
 */
async function propertiesThatFollow(
  { workspace, baseCommit }: ReviewInputs,
  { pkg, declaredVersion: old }: Baseline,
  product: DeclaredVersion,
  projects: readonly Project[],
): Promise<EvaluatedVersion[]> {
  const isAt = (property: EvaluatedVersion, version: DeclaredVersion | undefined): boolean =>
    version?.number !== undefined &&
    sameVersion(parseVersion(withoutMetadata(property.text).replace(/-.*/, '')), version.number);
  const equal = projects.flatMap(({ path: entry, evaluation }) =>
    MAY_FOLLOW.flatMap((name) => {
      const property = versionProperty(evaluation, name);
      const isItself = property?.path === product.path && property.span.start === product.span.start;
      return property && !isItself && (isAt(property, product) || isAt(property, old)) ? { entry, name, property } : [];
    }),
  );
  if (equal.length === 0) return [];

  const commit =
    old && baseCommit && (await commitBeforeValue(workspace, { pkg, tip: baseCommit, declaredVersion: old }));
  const earlier = workspace.within(await workspace.at(commit), pkg);
  const earlierVersions = projectVersions(earlier, pkg);
  return equal.flatMap(({ entry, name, property }) => {
    const evaluation = earlier.projects.find(({ path }) => path === entry)?.evaluation;
    const then = evaluation && versionProperty(evaluation, name);
    const version = earlierVersions.find((each) => each.entry === entry);
    return !then || !version || isAt(then, version) ? property : [];
  });
}

/** Several edits may be on one line, and a line edit replaces whole lines. */
async function asOneEdit(
  head: Snapshot,
  path: string,
  edits: readonly TextEdit[],
): ReturnType<typeof suggestReplacing> {
  const source = await head.whole.text(path);
  const ordered = edits.toSorted((left, right) => left.start - right.start);
  const start = ordered[0]?.start ?? 0;
  let [end, replacement] = [start, ''];
  for (const edit of ordered) {
    // Projects that inherit a property all name the same place.
    if (edit.start < end) continue;
    replacement += source.slice(end, edit.start) + edit.replacement;
    end = edit.end;
  }
  return suggestReplacing(head, path, { start, end }, replacement);
}
