import { cached, groupBy, once, unique } from '../base/collections.js';
import { fileNameOf, folderOf, isInside } from '../base/paths.js';
import { isDescriptionFile } from './descriptive.js';
import { fileSetOf, patternOf, remainingItems, splitList, type Item } from './items.js';
import type { FileIndex, LoadedEvaluation } from './loader.js';
import { resolvePath, withoutExtension } from './paths.js';
import { usingsOf, type Using } from './usings.js';
import { hasWildcard } from './wildcards.js';

export interface PackageReference {
  readonly name: string;
  readonly version?: string;
  /** False when only some builds reference it. */
  readonly certain: boolean;
}

/** The answers that a project's evaluation gives. */
export interface EvaluatedProject {
  readonly path: string;
  readonly folder: string;
  /** The file name without its extension. */
  readonly name: string;
  readonly evaluation: LoadedEvaluation;
  /** Without their versions. */
  readonly sdks: readonly string[];
  readonly targetFrameworks: readonly string[];
  /** The paths of the projects that it references itself, in any build. */
  readonly projectReferences: readonly string[];
  /** With the central versions and global references of `Directory.Packages.props`. */
  readonly packages: readonly PackageReference[];
  /** The global usings of `<Using>` items and of the SDK. */
  readonly usings: readonly Using[];
  /** It has an entry point, or a host runs it. */
  readonly isApplication: boolean;
  readonly isLibrary: boolean;
  /** It says that it is a NuGet package. */
  readonly isPublished: boolean;
  /** Its files that are not well-formed XML. */
  readonly errors: readonly { readonly path: string; readonly line: number }[];
  /** It may compile or carry files from outside its folder. */
  readonly linksFiles: boolean;
  /** Undefined when it is not set, or cannot be evaluated. */
  readonly property: (name: string) => string | undefined;
  readonly isTrue: (name: string) => boolean;
  readonly items: (type: string) => readonly Item[];
  /** Whether it compiles a source file. */
  readonly compiles: (path: string) => boolean;
  /** Whether a `Compile` item names the file, rather than the SDK's default of everything in the folder. */
  readonly names: (path: string) => boolean;
  /** Whether it embeds the file, copies it to the output, packs it, or gives it to a source generator. */
  readonly carries: (path: string) => boolean;
  readonly embeds: (path: string) => boolean;
  /** Whether the file is the README, icon or licence of its package. */
  readonly isDescribedBy: (path: string) => boolean;
  /** Equal for two evaluations that give the same answers about every file. */
  readonly fileRules: string;
}

const FUNCTIONS_PACKAGE = /^(?:Microsoft\.NET\.Sdk\.Functions|Microsoft\.Azure\.Functions\.Worker\.Sdk)$/i;
const ALWAYS_CARRIED =
  /^(?:embeddedresource|resource|avaloniaresource|mauiasset|androidasset|protobuf|additionalfiles)$/;

export function describeEvaluation(evaluation: LoadedEvaluation, index: FileIndex): EvaluatedProject {
  const { path, sdks, properties } = evaluation;
  const folder = folderOf(path);
  const byType = groupBy(evaluation.items, ({ type }) => type);
  const remaining = new Map<string, Item[]>();
  const items = (type: string): Item[] =>
    cached(remaining, type, () => remainingItems(byType.get(type.toLowerCase()) ?? []));
  const property = (name: string): string | undefined => properties.get(name.toLowerCase())?.value || undefined;
  const is = (name: string, value: string): boolean => property(name)?.toLowerCase() === value;
  const isTrue = (name: string): boolean => is(name, 'true');

  const packages = packagesOf(items);
  const isApplication =
    /exe$/i.test(property('OutputType') ?? '') ||
    ['AzureFunctionsVersion', 'AWSProjectType'].some(property) ||
    packages.some(({ name }) => FUNCTIONS_PACKAGE.test(name));
  const named = ['PackageId', 'PackageLicenseExpression', 'PackageLicenseFile', 'PackageReadmeFile'].some(
    (name) => properties.get(name.toLowerCase())?.place?.path === path,
  );
  const packs = ['IsPackable', 'GeneratePackageOnBuild', 'PackAsTool'].some(isTrue) || (named && !isApplication);

  const compileItems = (byType.get('compile') ?? []).filter(({ operation }) => operation !== 'update');
  const compiled = once(() => fileSetOf(folder, compileItems));
  const listsEveryFile =
    (sdks.length === 0 || is('EnableDefaultCompileItems', 'false') || is('EnableDefaultItems', 'false')) &&
    compileItems.some(({ operation }) => operation === 'include') &&
    compileItems.every(({ include }) => !/[$@]\(/.test(include));
  const carriedItems = evaluation.items.filter(
    (item) => isCarried(item) || isPacked(item, is('PackageType', 'template')),
  );
  const carried = once(() =>
    [...groupBy(carriedItems, ({ type }) => type)].map(([type, each]) => [type, fileSetOf(folder, each)] as const),
  );
  const descriptions = ['PackageReadmeFile', 'PackageIcon', 'PackageLicenseFile'].flatMap(
    (name) =>
      property(name)
        ?.replace(/.*[\\/]/, '')
        .toLowerCase() ?? [],
  );

  return {
    path,
    folder,
    name: withoutExtension(path),
    evaluation,
    sdks,
    targetFrameworks: splitList(property('TargetFramework') ?? property('TargetFrameworks') ?? ''),
    projectReferences: unique(
      items('ProjectReference').flatMap(({ include }) => projectsNamed(include, folder, index)),
    ),
    packages,
    usings: usingsOf(sdks, property, byType.get('using') ?? []),
    isApplication,
    isLibrary: !isApplication,
    isPublished: packs && !is('IsPackable', 'false'),
    errors: [...evaluation.files].flatMap(([file, { errorLine }]) =>
      errorLine ? [{ path: file, line: errorLine }] : [],
    ),
    linksFiles: [...compileItems, ...carriedItems].some(
      ({ include }) => !isInside(patternOf(folder, include) ?? folder, folder),
    ),
    property,
    isTrue,
    items,
    compiles: (file) => compiled().has(file) ?? (!listsEveryFile && isInside(file, folder)),
    names: (file) => compileItems.length > 0 && compiled().has(file) === true,
    carries: (file) => carried().some(([, files]) => files.has(file)),
    embeds: (file) => carried().some(([type, files]) => type.endsWith('resource') && files.has(file)),
    isDescribedBy: (file) => descriptions.includes(fileNameOf(file).toLowerCase()),
    fileRules: JSON.stringify([path, listsEveryFile, compileItems, carriedItems, descriptions]),
  };
}

function isCarried({ type, operation, metadata }: Item): boolean {
  if (ALWAYS_CARRIED.test(type)) return operation !== 'update';
  return (
    operation !== 'remove' &&
    [metadata.copytooutputdirectory, metadata.copytopublishdirectory].some((copy) => copy && !/^never$/i.test(copy))
  );
}

function isPacked({ type, operation, include, metadata }: Item, isTemplate: boolean): boolean {
  const packed = metadata.pack ? /^true$/i.test(metadata.pack) : isTemplate && type === 'content';
  return packed && operation !== 'remove' && !isDescriptionFile(include);
}

function packagesOf(items: (type: string) => readonly Item[]): PackageReference[] {
  const central = new Map(
    items('PackageVersion').map(({ include, metadata }) => [include.toLowerCase(), metadata.version]),
  );
  return [...items('PackageReference'), ...items('GlobalPackageReference')].map(({ include, metadata, certain }) => ({
    name: include,
    version: metadata.versionoverride ?? metadata.version ?? central.get(include.toLowerCase()),
    certain,
  }));
}

function projectsNamed(include: string, folder: string, index: FileIndex): string[] {
  const pattern = patternOf(folder, include) ?? resolvePath(folder, include);
  if (pattern === undefined) return [];
  return hasWildcard(pattern) ? index.matching(pattern) : [index.find(pattern) ?? pattern];
}
