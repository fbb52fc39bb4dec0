import { compareVersions, parseVersion, type Version } from '../version/version.js';

const MAIN = /^(?:main|master|trunk|prod|production|stable)$/i;
const RELEASE = /^(?:releases?|hotfix(?:es)?|rc)(?:$|[/_-])/i;
const SUPPORT = /^(?:support|maintenance|maint|lts|stable|servicing)[/_-]/i;
const VERSION_ONLY = /^(?!\d+$)v?\d+(?:\.(?:\d+|x))*(?:[_-](?:stable|maintenance|lts))?$/i;

/** `release/1.x` and `release/api-1.2` name a version; `release/sprint-4` does not. */
const NUMBER_IN_NAME = /^(?:[a-z]+[/_-])?v?(\d+(?:\.\d+){0,3})|[/_-]v?(\d+(?:\.\d+){1,3})/i;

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
 * Whether a release that was tagged on another branch can come before this branch's next one. `release/1.2` is cut for
 * v1.2.0.0, so it follows nothing higher. A support branch without a number follows only its own tags.
 */
export function canFollow(branch: string, version: Version): boolean {
  if (![RELEASE, SUPPORT, VERSION_ONLY].some((pattern) => pattern.test(branch))) return true;
  const numbers = NUMBER_IN_NAME.exec(branch)?.slice(1).find(Boolean);
  const cutFor = numbers && parseVersion(numbers.includes('.') ? numbers : `${numbers}.0`);
  return cutFor ? compareVersions(version, cutFor) <= 0 : !SUPPORT.test(branch);
}
