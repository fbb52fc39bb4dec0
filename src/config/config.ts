export const CONFIG_PATH = '.github/standard-versioning.yml';

export type Severity = 'error' | 'warning' | 'notice';

export interface PackageConfig {
  readonly name: string;
  /** The package's folder, without a leading `./` or a trailing slash; '' is the whole repository. */
  readonly path: string;
  readonly tagPrefix: string;
  /** The configuration gives the prefix, so that of a project file does not count. */
  readonly isTagPrefixSet?: boolean;
  /** Relative to the repository's root. */
  readonly versionFile?: string;
}

export type PathMatcher = (path: string) => boolean;

export const TAG_PREFIX = /^(?:[\w@][\w@./-]*)?$/;

/** One entry of `ignore` or `paths`. */
export interface Glob {
  /** Such as `paths.model`. */
  readonly key: string;
  readonly text: string;
  /** Whether it names the file, be it to include or to exclude it. */
  readonly matches: PathMatcher;
  readonly matchesInAnyCase: PathMatcher;
}

/** The settings with their defaults filled in and their globs compiled. */
export interface Config {
  readonly preset: 'standard' | 'gradual' | 'aspnet';
  /** `free`: while the last release is 0.x, nothing is immutable. */
  readonly beforeV1: 'standard' | 'free';
  readonly rules: Readonly<Record<string, Severity | 'off'>>;
  readonly ignore: PathMatcher;
  readonly paths: Readonly<Record<'model' | 'service' | 'config' | 'unshipped', PathMatcher>>;
  /** Whether one of the `paths` that start with a folder's name, not a wildcard, matches. */
  readonly namedInPaths: PathMatcher;
  readonly globs: readonly Glob[];
  readonly versionSource: 'auto' | 'tags' | 'project';
  readonly protect: 'release' | 'base';
  readonly additiveModelChanges: 'model' | 'service';
  readonly requireVersionBump: boolean;
  readonly minimumNoticeDays: number;
  /** OpenAPI documents to compare besides those that are found. */
  readonly openApiDocuments?: PathMatcher;
  /** Never empty: without `packages`, one named `default` holds the top-level `tag-prefix` and `version-file`. */
  readonly packages: readonly PackageConfig[];
}

const nothing: PathMatcher = () => false;

export const DEFAULT_CONFIG: Config = {
  preset: 'standard',
  beforeV1: 'standard',
  rules: {},
  ignore: nothing,
  paths: { model: nothing, service: nothing, config: nothing, unshipped: nothing },
  namedInPaths: nothing,
  globs: [],
  versionSource: 'auto',
  protect: 'release',
  additiveModelChanges: 'model',
  requireVersionBump: false,
  minimumNoticeDays: 90,
  packages: [{ name: 'default', path: '', tagPrefix: 'v' }],
};
