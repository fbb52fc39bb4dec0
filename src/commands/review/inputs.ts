import { once } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { folderOf, isCSharp, isInside } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { differingPaths, type FileMap } from '../../git/file-map.js';
import type { Config, PackageConfig } from '../../config/config.js';
import { preloadParser } from '../../csharp/grammar.js';
import type { Repository } from '../../git/repository.js';
import { findBaseline, parseCurrentVersion, type Baseline, type BaselineOptions } from '../../release/baseline.js';
import type { ReviewedChange } from '../../release/change.js';
import { combinedDeclaration, declarationOf } from '../../release/declaration.js';
import { ownChanges } from '../../release/own-changes.js';
import { UnclearVersion } from '../../release/product-version.js';
import { mergeSnapshots } from '../../release/released-code.js';
import { sourceBranch } from '../../release/target-branch.js';
import type { Range } from '../../release/timeline.js';
import { unshippedByName } from '../../snapshot/shipping.js';
import { Workspace } from '../../snapshot/workspace.js';
import { loadCommits, resolveCommits, type Commits } from './commits.js';
import { chooseConfig, configPaths, fallBackTo, type ChosenConfig } from './configuration.js';
import { prefetchProjects, prefetchSources } from './prefetch.js';
import type { ReviewRequest } from './request.js';

/** The states that a review compares, for the whole repository, and each package's last release. */
export interface ReviewInputs extends ReviewedChange {
  readonly request: ReviewRequest;
  readonly baselines: readonly Baseline[];
  /** The configuration that applies once the change is merged, if that is another one. */
  readonly proposedConfig: Config | undefined;
  readonly warnings: readonly string[];
}

/** `exact`: the versions will be used without a review, so an unclear last release is an error. */
export async function loadReviewInputs(
  repository: Repository,
  request: ReviewRequest,
  exact = Boolean(request.tagging),
): Promise<ReviewInputs> {
  const currentVersion = parseCurrentVersion(request.currentVersion);
  // The tags are listed while the trees are read.
  const [commits] = await Promise.all([resolveCommits(repository, request), repository.tags()]);
  const { head, base, ancestor } = commits;
  const filesAt = (commit: string | undefined): Promise<FileMap> | undefined =>
    commit ? repository.files(commit) : undefined;
  const [baseFiles = head.files, ancestorFiles = head.files] = await Promise.all([filesAt(base), filesAt(ancestor)]);
  await prefetchProjects(repository, {
    states: [head.files, baseFiles, ancestorFiles],
    tips: [base, head.commit].filter((tip) => tip !== undefined),
    configPaths: configPaths(request.config),
  });

  // The grammar loads while git looks for the last release.
  if (differingPaths(head.files, ancestorFiles).some(probablyNeedsParsing)) preloadParser();
  const chosen = await chooseConfig(repository, request.config, {
    base: request.mode === 'audit' ? head.files : baseFiles,
    head: head.files,
  });
  const under = async ({ config, proposed, warnings }: ChosenConfig): Promise<ReviewInputs> => {
    if (currentVersion) requireOnePackage(config);
    requireConfiguredPaths(config.packages, [head.files, baseFiles]);
    const options: BaselineOptions = { currentVersion, whenUnclear: exact ? 'stop' : 'go-on' };
    const change = await loadChange(new Workspace(repository, config), request, commits, options);
    return { ...change, request, proposedConfig: request.mode === 'proposed' ? proposed : undefined, warnings };
  };
  const { proposed } = chosen;
  const inputs = await under(chosen).catch((error: unknown) => {
    if (!proposed || !(error instanceof UnclearVersion)) throw error;
    return under(fallBackTo(proposed, error));
  });
  // The change that says which version counts is reviewed by it, since nothing else would be protected.
  if (!hasUnknownRelease(inputs) || !inputs.proposedConfig) return inputs;
  const clarified = await under({
    config: inputs.proposedConfig,
    warnings: ["The base does not say which of several versions counts, so this change's own configuration was used."],
  });
  return hasUnknownRelease(clarified) ? inputs : clarified;
}

function hasUnknownRelease({ baselines }: ReviewInputs): boolean {
  return baselines.some(({ last, warning }) => warning !== undefined && last.source === 'none');
}

async function loadChange(
  workspace: Workspace,
  request: ReviewRequest,
  commits: Commits,
  options: BaselineOptions,
): Promise<ReviewedChange & Pick<ReviewInputs, 'baselines'>> {
  const { repository, config } = workspace;
  const { tagging, pullRequest = {} } = request;
  const change = await loadCommits(workspace, request, commits);
  const { base, head, baseCommit, headCommit } = change;
  const needsBranch = request.mode === 'proposed' && change.ownCommits.size > 0;
  const [baselines, ancestor, headBranch] = await Promise.all([
    Promise.all(config.packages.map((pkg) => findBaseline(change, pkg, options))),
    workspace.at(commits.ancestor),
    pullRequest.headBranch ?? (needsBranch ? sourceBranch(repository, request.head) : undefined),
  ]);
  const pendingRanges = baselines.flatMap(({ last }): Range[] => (baseCommit ? [[last.commit, baseCommit]] : []));
  await prefetchSources(repository, [base, head], [[commits.ancestor, headCommit], ...pendingRanges]);

  const merged = await mergeSnapshots(workspace, { ancestor, base, head });
  const mergedChanges = await ownChanges(change, merged, { ...pullRequest, headBranch });
  const declaration = combinedDeclaration(mergedChanges.map((each) => each.declaration));
  return {
    ...change,
    baselines,
    ancestor,
    merged,
    mergedChanges,
    declaration: { ...declaration, override: declaration.override || declarationOf(pullRequest).override },
    pendingRanges,
    isTagging: (name) => (typeof tagging === 'object' ? tagging.includes(name) : tagging === true),
    mainline: once(async () => request.mainline ?? (await repository.defaultBranch().catch(() => undefined))),
  };
}

function requireOnePackage({ packages }: Config): void {
  if (packages.length === 1) return;
  throw new UserError('One current version cannot serve several packages.', 'Leave it out, and tag each package.');
}

function probablyNeedsParsing(path: string): boolean {
  return (
    isCSharp(path) &&
    !folderOf(path)
      .split('/')
      .some((folder) => unshippedByName(folder) ?? /^migrations$/i.test(folder))
  );
}

function requireConfiguredPaths(packages: readonly PackageConfig[], states: readonly FileMap[]): void {
  for (const { path, versionFile, name } of packages) {
    if (versionFile && !states.some((files) => files.has(versionFile))) {
      throw new UnclearVersion(
        `The \`version-file\` ${code(versionFile)} is not in the repository.`,
        'Give its path from the root in the configuration.',
      );
    }
    if (path && !states.some((files) => [...files.keys()].some((file) => isInside(file, path)))) {
      throw new UnclearVersion(
        `The package ${code(name)} has no files under ${code(path)}.`,
        'Correct its `path` in the configuration.',
      );
    }
  }
}
