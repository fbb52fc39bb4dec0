import { UserError } from '../../base/errors.js';
import { folderOf, isCSharp, isInside } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { differingPaths } from '../../classify/changes.js';
import { declarationOf, type Declaration } from '../../release/declaration.js';
import { isComparable } from '../../classify/file-edits.js';
import { preloadParser } from '../../csharp/grammar.js';
import type { Repository } from '../../git/repository.js';
import type { FileMap } from '../../git/trees.js';
import { mergedChangeOf, type MergedChange } from '../../release/merged-changes.js';
import { unshippedByName } from '../../snapshot/shipping.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { Workspace } from '../../snapshot/workspace.js';
import { highestKind } from '../../version/kind.js';
import { findBaseline, parseCurrentVersion, UnclearVersion, type Baseline } from './baseline.js';
import { chooseConfig, configPaths, fallBackTo, type ChosenConfig } from './configuration.js';
import { projectForecast, SourceForecast } from './forecast.js';
import { readHead, type Head } from './head.js';
import type { ReviewRequest } from './request.js';
import { Timeline, type Range } from '../../release/timeline.js';

/** The states that a review compares, for the whole repository. */
export interface ReviewInputs {
  readonly request: ReviewRequest;
  readonly workspace: Workspace;
  readonly timeline: Timeline;
  readonly forecast: SourceForecast;
  readonly baselines: readonly Baseline[];
  readonly baseCommit: string | undefined;
  readonly headCommit: string;
  readonly dirty: boolean;
  /** The merge base. */
  readonly ancestor: Snapshot;
  readonly base: Snapshot;
  readonly head: Snapshot;
  /** The head as if merged into the base. */
  readonly merged: Snapshot;
  /** The steps of the change itself, and what they declare together. */
  readonly steps: readonly MergedChange[];
  readonly declaration: Declaration;
  readonly configChanges: boolean;
  readonly warnings: readonly string[];
}

interface Commits {
  readonly head: Head;
  readonly base: string | undefined;
  readonly ancestor: string | undefined;
}

/** `exact`: the versions will be used as they stand, so doubt about them is an error. */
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
  const [baseFiles, ancestorFiles] = await Promise.all([filesAt(base), filesAt(ancestor)]);
  repository.blobs.forecast = projectForecast(repository, {
    states: [head.files, baseFiles, ancestorFiles].filter((files) => files !== undefined),
    tips: [base, head.commit].filter((tip) => tip !== undefined),
    configPaths: configPaths(request.config),
  });

  // The grammar loads while git looks for the last release.
  if (ancestorFiles && differingPaths(head.files, ancestorFiles).some(probablyNeedsParsing)) preloadParser();
  const chosen = await chooseConfig(repository, request.config, {
    base: request.mode === 'audit' || !baseFiles ? head.files : baseFiles,
    head: head.files,
  });
  const under = async ({ config, proposed, warnings }: ChosenConfig): Promise<ReviewInputs> => {
    if (currentVersion && config.packages.length > 1) {
      throw new UserError(
        'One current version cannot stand for several packages.',
        'Leave it out, and tag each package.',
      );
    }
    const workspace = new Workspace(repository, config);
    const search = { base, currentVersion, exact, mergedHead: request.mode === 'merged' ? head.commit : undefined };
    const baselines = await Promise.all(config.packages.map((pkg) => findBaseline(workspace, pkg, search)));
    requireConfiguredPaths(baselines, [head.files, baseFiles ?? head.files]);
    return {
      ...(await loadSnapshots(workspace, request, commits, baselines)),
      configChanges: proposed !== undefined && request.mode === 'proposed',
      warnings,
    };
  };
  return under(chosen).catch((error: unknown) => {
    if (!chosen.proposed || !(error instanceof UnclearVersion)) throw error;
    return under(fallBackTo(chosen.proposed, error));
  });
}

function probablyNeedsParsing(path: string): boolean {
  return (
    isCSharp(path) &&
    !folderOf(path)
      .split('/')
      .some((folder) => unshippedByName(folder) ?? /^migrations$/i.test(folder))
  );
}

async function resolveCommits(repository: Repository, request: ReviewRequest): Promise<Commits> {
  const { mode, base: ref } = request;
  const named =
    mode === 'audit' || ref === null
      ? undefined
      : ref === undefined
        ? repository.defaultBranch()
        : repository.resolve(ref);
  const [head, found] = await Promise.allSettled([readHead(repository, request.head), named]);
  if (head.status === 'rejected') throw head.reason;
  if (found.status === 'rejected') throw found.reason;
  const base = mode === 'audit' ? head.value.commit : found.value;
  const ancestor = base && (await repository.mergeBase(base, head.value.commit));
  // After a force push, what the old tip and the new one share is all the past there is.
  if (mode === 'merged') return { head: head.value, base: ancestor, ancestor };
  if (base && !ancestor) {
    throw new UserError(
      `The head shares no history with ${ref ? code(ref) : 'the default branch'}.`,
      'Name the branch that it will be merged into with --base.',
    );
  }
  return { head: head.value, base, ancestor };
}

function requireConfiguredPaths(baselines: readonly Baseline[], states: readonly FileMap[]): void {
  for (const { path, versionFile, name } of baselines.map(({ pkg }) => pkg)) {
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

async function loadSnapshots(
  workspace: Workspace,
  request: ReviewRequest,
  commits: Commits,
  baselines: readonly Baseline[],
): Promise<Omit<ReviewInputs, 'configChanges' | 'warnings'>> {
  const { repository } = workspace;
  const {
    base: baseCommit,
    head: { commit: headCommit, files, dirty },
  } = commits;
  const [ancestor, base, head] = await Promise.all([
    workspace.at(commits.ancestor),
    workspace.at(baseCommit),
    workspace.of(files),
  ]);
  const own: Range = [commits.ancestor, headCommit];
  const forecast = new SourceForecast(repository, base, head);
  await Promise.all([forecast.expect(...own), ...baselines.map(({ commit }) => forecast.expect(commit, baseCommit))]);
  repository.blobs.forecast = () => forecast.ids();

  let merged = head;
  if (ancestor !== base) {
    const { mergeFiles } = await import('../../git/merge.js');
    const sides = { ancestor: ancestor.files, base: base.files, head: head.files };
    merged = await workspace.of(
      await mergeFiles(repository, sides, (path) => isComparable({ path, role: head.role(path) })),
    );
  }
  const timeline = new Timeline(
    repository,
    request.lookUpPullRequests,
    baseCommit ? baselines.map(({ commit }) => [commit, baseCommit]) : [],
  );
  const stated = declarationOf(request.pullRequest ?? {});
  let steps = [mergedChangeOf(base, merged, request.pullRequest ?? {})];
  if (request.mode === 'merged') {
    steps = await timeline.merged(own, true);
  } else if (request.pullRequest?.title === undefined && !stated.fix) {
    // With no title to go by, each commit speaks for itself, as it would once it was pushed.
    const labels = request.pullRequest?.labels;
    const written = (await timeline.written(own)).map(({ before, after, text }) =>
      mergedChangeOf(before, after, { ...text, labels }),
    );
    steps = [...written, ...(dirty || written.length === 0 ? [mergedChangeOf(headCommit, head, { labels })] : [])];
  }
  const all = steps.map((step) => step.declaration);
  const declaration: Declaration = {
    fix: all.length > 0 && all.every(({ fix }) => fix),
    atLeast: highestKind(all.map(({ atLeast }) => atLeast)),
    release: all.some(({ release }) => release),
    override: stated.override || all.some(({ override }) => override),
  };
  return {
    request,
    workspace,
    timeline,
    forecast,
    baselines,
    baseCommit,
    headCommit,
    dirty,
    ancestor,
    base,
    head,
    merged,
    steps,
    declaration,
  };
}
