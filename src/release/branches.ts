import type { Version } from '../version/version.js';

const MAIN = /^(?:main|master|trunk|prod|production|stable)$/i;
const RELEASE = /^(?:releases?|hotfix(?:es)?|rc)(?:$|[/_-])/i;
const SUPPORT = /^(?:support|maintenance|maint|lts|stable|servicing)[/_-]/i;
const VERSION_ONLY = /^v?\d+(?:\.(?:\d+|x))*(?:[_-](?:stable|maintenance|lts))?$/i;

export const DEVELOPMENT_BRANCHES = ['develop', 'dev', 'development', 'next', 'staging'];

/** The branches that get promoted, as patterns for `git rev-list --branches`, which takes a plain name for a folder. */
export const PROMOTED_BRANCHES = [...DEVELOPMENT_BRANCHES.map((name) => `${name}*`), 'release*', 'hotfix*'];

export function isMainBranch(name: string): boolean {
  return MAIN.test(name);
}

/** Where a team works between releases, when it releases from another branch. */
export function isDevelopmentBranch(name: string): boolean {
  return DEVELOPMENT_BRANCHES.includes(name.toLowerCase());
}

/** A branch that pull requests are merged into, unlike the branch of one pull request. */
export function isSharedBranch(name: string): boolean {
  return isDevelopmentBranch(name) || [MAIN, RELEASE, SUPPORT, VERSION_ONLY].some((pattern) => pattern.test(name));
}

/**
 * Whether a release that was tagged on another branch can come before this branch's next one. `release/1.2` ends
 * with 1.2.x, so it follows v1.1 and never v2. A support branch without a number follows only its own tags.
 */
export function canFollow(branch: string, version: Version): boolean {
  if (![RELEASE, SUPPORT, VERSION_ONLY].some((pattern) => pattern.test(branch))) return true;
  const line = /(?:^|[/_-])v?(\d+(?:\.\d+){0,3})(?:\.x)*(?:[_-](?:stable|maintenance|lts))?$/i.exec(branch)?.[1];
  if (line === undefined) return !SUPPORT.test(branch);
  const differences = line.split('.').map((number, index) => (version[index] ?? 0) - Number(number));
  return (differences.find((difference) => difference !== 0) ?? 0) <= 0;
}
