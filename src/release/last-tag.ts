import { cached } from '../base/collections.js';
import { isInside } from '../base/paths.js';
import type { PackageConfig } from '../config/config.js';
import { commitGraph, type CommitGraph } from '../git/graph.js';
import { descendantsUpTo, isYounger } from '../git/walks.js';
import { compareVersions, sameVersion, type Version } from '../version/version.js';
import { canFollow } from './branches.js';
import type { ChangeCommits } from './change.js';
import { hasCopyOf } from './copies.js';
import type { VersionTag } from './tags.js';

export interface LastTag extends VersionTag {
  /** Set when the tag is on another branch. */
  readonly elsewhere?: {
    /** Where its branch and this one parted. */
    readonly mergeBase: string;
    /** This branch has the release only as a squashed or rebased copy. */
    readonly isCopied: boolean;
  };
}

export interface TagSearch {
  readonly pkg: PackageConfig;
  /** Highest first. */
  readonly tags: readonly VersionTag[];
  /** The versions that the base declares. */
  readonly declared: readonly (Version | undefined)[];
  /** The version that the head is tagged with. No higher or younger tag of another branch came before it. */
  readonly tagged?: Version;
}

/** Git walks back as far as the oldest tag that it is asked about, so the highest few go first. */
const FIRST_BATCH = 4;
/** Comparing files costs more than comparing commits, and a branch is never many releases behind its own copies. */
const MOST_COMPARED_BY_FILES = 3;

/** The highest tag that this branch will have once the change is merged, or that released its work from another branch. */
export async function findLastTag(change: ChangeCommits, search: TagSearch): Promise<LastTag | undefined> {
  const { repository } = change.workspace;
  const { tags } = search;
  const tip = change.mode === 'merged' ? change.headCommit : change.baseCommit;
  if (!tip || !tags[0]) return undefined;
  if (await repository.isAncestor(tags[0].commit, tip)) return tags[0];

  const branch = new Branch(change, search, tip);
  for (let from = 0, size = FIRST_BATCH; from < tags.length; from += size, size *= 8) {
    const batch = tags.slice(from, from + size);
    const outside = await commitGraph(
      repository,
      batch.map(({ commit }) => commit),
      tip,
    );
    const shared = sharedCommits(outside, change.ownCommits);
    for (const tag of batch) {
      const found = outside.has(tag.commit) ? await branch.follows(tag, shared.get(tag.commit) ?? new Set()) : tag;
      if (found) return found;
    }
  }
  return undefined;
}

/** For each commit outside the branch, those of the branch and of the change that its history leads to first. */
function sharedCommits(outside: CommitGraph, own: CommitGraph): Map<string, ReadonlySet<string>> {
  const shared = new Map<string, ReadonlySet<string>>();
  for (const [id, parents] of outside) {
    const sets = parents.map((parent) => shared.get(parent) ?? new Set([parent]));
    if (own.has(id) && !parents.some((parent) => own.has(parent))) sets.push(new Set([id]));
    const [first = new Set<string>(), ...others] = sets;
    const added = others.flatMap((each) => [...each].filter((commit) => !first.has(commit)));
    shared.set(id, added.length > 0 ? new Set([...first, ...added]) : first);
  }
  return shared;
}

/** Decides which of the tags that a branch cannot reach came before its next release. */
class Branch {
  private readonly mergeBases = new Map<string, Promise<string | undefined>>();
  private readonly released = new Map<string, Promise<boolean>>();
  private readonly lacks = new Set<string | undefined>();
  private comparedByFiles = 0;

  constructor(
    private readonly change: ChangeCommits,
    private readonly search: TagSearch,
    private readonly tip: string,
  ) {}

  async follows(tag: VersionTag, shared: ReadonlySet<string>): Promise<LastTag | undefined> {
    const { change, search, tip } = this;
    const { mode, ownCommits, workspace } = change;
    if (shared.has(tip) && (mode === 'merged' || !(await change.target()).isCurrent)) return undefined;
    if (ownCommits.has(tag.commit)) return tag;
    if (search.tagged && (await this.cameAfterHead(tag, search.tagged))) return undefined;
    const isDeclared = search.declared.some((version) => sameVersion(version, tag.version));
    if (!isDeclared && !canFollow((await change.target()).name ?? '', tag.version)) return undefined;

    const mergeBase = await cached(this.mergeBases, [...shared].join(), () =>
      workspace.repository.mergeBase(tag.commit, tip),
    );
    if (!mergeBase) return undefined;
    const holdsUnreleased = [...shared].some((commit) => ownCommits.has(commit)) || !(await this.isReleased(mergeBase));
    if (holdsUnreleased) return { ...tag, elsewhere: { mergeBase, isCopied: false } };
    const isCopied = isDeclared || (await this.hasCopy(tag, mergeBase));
    return isCopied ? { ...tag, elsewhere: { mergeBase, isCopied } } : undefined;
  }

  private async cameAfterHead({ version, commit }: VersionTag, tagged: Version): Promise<boolean> {
    const { workspace, headCommit } = this.change;
    return compareVersions(version, tagged) >= 0 || isYounger(workspace.repository.git, commit, headCommit);
  }

  /** Whether one of the branch's own releases holds the commit. */
  private isReleased(commit: string): Promise<boolean> {
    return cached(this.released, commit, async () => {
      const tagged = new Set(this.search.tags.map((tag) => tag.commit));
      if (tagged.has(commit)) return true;
      return (await descendantsUpTo(this.change.workspace.repository.git, commit, this.tip)).some((id) =>
        tagged.has(id),
      );
    });
  }

  private async hasCopy({ commit }: VersionTag, mergeBase: string): Promise<boolean> {
    if (this.comparedByFiles++ >= MOST_COMPARED_BY_FILES) return false;
    const { workspace, timeline, head } = this.change;
    const { repository } = workspace;
    const [parted, released] = await Promise.all([repository.files(mergeBase), repository.files(commit)]);
    const line = {
      parted,
      proposed: head.files,
      lacks: this.lacks,
      commits: () => timeline.lineOf([mergeBase, this.tip]),
    };
    const isShipped = (path: string): boolean =>
      isInside(path, this.search.pkg.path) && head.role(path).name !== 'unshipped';
    return hasCopyOf(repository, released, line, isShipped);
  }
}
