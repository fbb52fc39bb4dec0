import type { Rule } from '../rule.js';
import { projectUnshipped } from './project-unshipped.js';
import { suppressionStale } from './suppression-stale.js';
import { changeUnderstated } from './change-understated.js';
import { versionFormat } from './version-format.js';
import { versionMismatch } from './version-mismatch.js';
import { versionTaken } from './version-taken.js';

/** The rules that every review runs. */
export const RELEASE_RULES: readonly Rule[] = [
  versionMismatch,
  versionFormat,
  versionTaken,
  projectUnshipped,
  changeUnderstated,
  suppressionStale,
];
