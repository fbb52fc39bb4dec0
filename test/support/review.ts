import type { Report } from '../../src/report/report.js';
import { review } from '../../src/commands/review.js';
import type { ReviewRequest } from '../../src/commands/review/request.js';
import type { Finding } from '../../src/rules/finding.js';
import { MemoryRepo, withRepository } from './memory-repo.js';
import type { Files, Repo } from './repo.js';

export const TODAY = '2026-06-01';

export type Options = Partial<ReviewRequest> & { title?: string; labels?: string[]; description?: string };

/** Reviews the working tree against `main`, through the real pipeline. */
export function check(repo: Repo | MemoryRepo, { title, labels, description, ...request }: Options = {}) {
  const pullRequest = { title, labels, description };
  return withRepository(repo, (repository) =>
    review(repository, { mode: 'proposed', base: 'main', today: TODAY, failOn: 'error', pullRequest, ...request }),
  );
}

/** Releases `before` as v1.2.3.4, and reviews a pull request that writes `after`. */
export function checkChange(before: Files, after: Files, options: Options = {}) {
  return check(MemoryRepo.released(before).write(after), options);
}

export function audit(repo: Repo | MemoryRepo, options: Options = {}) {
  return check(repo, { mode: 'audit', ...options });
}

export function rulesOf(report: Report) {
  return report.findings.map(({ rule }) => rule);
}

export function errorsOf(report: Report) {
  return report.findings.filter(({ severity }) => severity === 'error').map(({ rule }) => rule);
}

export function findingsOf(report: Report, rule: string) {
  return report.findings.filter((finding) => finding.rule === rule);
}

/** Does what GitHub's "Commit suggestion" does. */
export function applySuggestion(repo: Repo | MemoryRepo, { suggestion }: Finding) {
  const { path, line, endLine, replacement } = suggestion!;
  const lines = repo.read(path).split('\n');
  lines.splice(line - 1, endLine - line + 1, replacement);
  return repo.write({ [path]: lines.join('\n') });
}
