import { code, listOf } from '../../base/wording.js';
import { formatVersion } from '../../version/version.js';
import type { Rule } from '../rule.js';

export const versionTaken: Rule = {
  id: 'version-taken',
  severity: 'notice',
  summary: 'A number was skipped because it tags a commit outside this history.',
  check({ release, change, head }) {
    if (release.skipped.length === 0) return [];
    const tags = listOf(release.skipped.map(({ name, commit }) => `${code(name)} (on ${commit.slice(0, 7)})`));
    const project = head.projects.find(({ path, unshipped }) => !unshipped && head.files.has(path));
    return [
      {
        key: 'skipped',
        path: release.declaredVersion?.path ?? project?.path ?? change.files[0]?.path ?? '',
        line: release.declaredVersion?.span.line ?? 1,
        problem: `${tags} already ${release.skipped.length === 1 ? 'tags a commit' : 'tag commits'} outside this history.`,
        remedy: `Release as ${formatVersion(release.required)}, the first free number.`,
      },
    ];
  },
};
