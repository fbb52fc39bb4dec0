import { groupBy } from '../base/collections.js';
import { isInside, joinPath } from '../base/paths.js';
import { lineAt, type Span } from '../base/span.js';
import type { PackageConfig } from '../config/config.js';
import { evaluate, type EvaluatedProperty, type Evaluation } from '../msbuild/evaluate.js';
import { isMsBuildFile, type ProjectFacts } from '../msbuild/project.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { parseVersion, versionNumber, type Version } from '../version/version.js';

/** The version that a package declares in a file. */
export interface DeclaredVersion {
  readonly text: string;
  /** Undefined for a pre-release, junk, or text that depends on the build. */
  readonly version: Version | undefined;
  /** Where the text is written: the whole element, in a project file. */
  readonly path: string;
  readonly span: Span;
  /** The text stands there as it is, and is not put together from properties. */
  readonly literal: boolean;
  /** The file that was evaluated, and all that it drew on. */
  readonly entry: string;
  readonly sources: readonly string[];
}

/** Each gives undefined when there is no such file. */
export interface StampFiles {
  project(path: string): Promise<ProjectFacts | undefined>;
  text(path: string): Promise<string | undefined>;
}

export function dependsOnBuild(declaredVersion: DeclaredVersion): boolean {
  return declaredVersion.text.includes('$(');
}

/** Equal for stamps of the same value, such as `1.3` and `1.3.0.0`. */
export function declaredValue(declaredVersion: DeclaredVersion): string {
  return declaredVersion.version ? versionNumber(declaredVersion.version) : declaredVersion.text;
}

export async function readStamp(entry: string, files: StampFiles): Promise<DeclaredVersion | undefined> {
  const plain = isMsBuildFile(entry) ? undefined : await files.text(entry);
  if (!isMsBuildFile(entry) && !plain?.includes('<PropertyGroup'))
    return plain === undefined ? undefined : stampInText(entry, plain);
  const evaluation = await evaluate(entry, (path) => files.project(path));
  const [version, prefix] = ['version', 'versionprefix'].map((name) => evaluation.properties.get(name));
  const declared = !version?.value || (version.value.includes('$(') && prefix) ? prefix : version;
  if (!declared?.value || !evaluation.paths.includes(entry)) return undefined;
  const { path, property } = origin(declared, evaluation);
  const text = declared.value;
  return {
    text,
    version: valueOf(text),
    path,
    span: property.span,
    literal: property.value === text,
    entry,
    sources: evaluation.paths,
  };
}

/** Follows `<Version>$(ProductVersion)</Version>` to the property that holds the text. */
function origin(start: EvaluatedProperty, { properties }: Evaluation): EvaluatedProperty {
  const seen = new Set([start]);
  for (const each of seen) {
    const next = properties.get(/^\$\((\w+)\)$/.exec(each.property.value)?.[1]?.toLowerCase() ?? '');
    if (next) seen.add(next);
  }
  return [...seen].at(-1) ?? start;
}

function valueOf(text: string): Version | undefined {
  return parseVersion(text.replace(/\+.*/, ''));
}

const VERSION_IN_TEXT = [
  /(?<=^\[assembly: ?(?:[\w.]{1,30}\.)?AssemblyVersion\(")[^"\n]+/m,
  /(?<=<version>)[^<\n]+/i,
  /(?<="version"\s{0,9}:\s{0,9}")[^"\n]+/i,
  /(?<=^[ \t]{0,80})v?\d\S*/im,
];

/** A `version-file` that is no MSBuild file: `AssemblyInfo.cs`, a `.nuspec`, JSON, or the version alone on a line. */
function stampInText(path: string, content: string): DeclaredVersion | undefined {
  const match = VERSION_IN_TEXT.map((pattern) => pattern.exec(content)).find(Boolean);
  if (!match) return undefined;
  const [text] = match;
  const line = lineAt(content, match.index);
  const span = { start: match.index, end: match.index + text.length, line, endLine: line };
  return { text, version: valueOf(text), path, span, literal: true, entry: path, sources: [path] };
}

/** The package's stamps, one for each distinct value: more than one means that `version-file` must choose. */
export async function findDeclaredVersions(snapshot: Snapshot, pkg: PackageConfig): Promise<DeclaredVersion[]> {
  if (snapshot.config.versionSource === 'tags') return [];
  const files: StampFiles = {
    project: (path) => snapshot.project(path),
    text: async (path) => (snapshot.whole.files.has(path) ? snapshot.whole.text(path) : undefined),
  };
  const preferred = await readStamp(pkg.versionFile ?? joinPath(pkg.path, 'Directory.Build.props'), files);
  if (preferred || pkg.versionFile) return preferred ? [preferred] : [];
  const shipped = snapshot.projects.filter(({ path, unshipped }) => !unshipped && snapshot.files.has(path));
  const declaredVersions = (await Promise.all(shipped.map(({ path }) => readStamp(path, files)))).filter(
    (declaredVersion) => declaredVersion !== undefined,
  );
  // A version that several packages inherit cannot follow the changes of each.
  const own = declaredVersions.filter(({ path }) => snapshot.config.packages.length === 1 || isInside(path, pkg.path));
  return [...groupBy(own, declaredValue).values()].map(([first]) => first);
}
