// Edits across the parts of a model and of a service, made in one commit or in several since the release.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { project, PROJECT } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { check, rulesOf } from '../support/review.js';
import { applyEdits, edit, filesOf, PART_NAMES, RELEASED, type Edit, type State } from './partial-types.js';

const SETTINGS = { seed: 20_261_224, numRuns: 60 };

/** Each pull request's edits. The last is the one under review, and the others are merged. */
const pullRequests = fc.array(fc.array(edit, { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 4 });
const shuffledNames = fc.shuffledSubarray(PART_NAMES, { minLength: PART_NAMES.length });

/** The state after each pull request. */
function statesAfter(batches: Edit[][]) {
  return batches.map((_, index) => applyEdits(RELEASED, batches.slice(0, index + 1).flat()));
}

/** Reviews the last state, with the earlier ones merged since the release. */
async function review(states: State[], names = PART_NAMES) {
  const repo = MemoryRepo.released({ [PROJECT]: project(), ...filesOf(RELEASED, names) });
  for (const [index, state] of states.entries()) {
    const sources = Object.keys(repo.files).filter((path) => path !== PROJECT);
    repo.write(Object.fromEntries(sources.map((path) => [path, null]))).write(filesOf(state, names));
    if (index < states.length - 1) repo.merged('Work', {});
  }
  const report = await check(repo, { title: 'Work' });
  const [{ change, release }] = report.packages;
  const rules = [...new Set(rulesOf(report))].sort();
  return { conclusion: report.conclusion, change, releaseKind: release.kind, next: release.next, rules };
}

describe('edits across partial types', () => {
  test('always get a verdict', () =>
    fc.assert(
      fc.asyncProperty(pullRequests, async (batches) => {
        expect((await review(statesAfter(batches))).next).toMatch(/^v(?:2\.0\.0\.0|1\.3\.0\.0|1\.2\.4\.0|1\.2\.3\.5)$/);
      }),
      { ...SETTINGS, numRuns: 150 },
    ));

  test('get the same verdict in whatever order the names of the files sort', () =>
    fc.assert(
      fc.asyncProperty(pullRequests, shuffledNames, async (batches, names) => {
        const states = statesAfter(batches);
        expect(await review(states, names)).toEqual(await review(states));
      }),
      SETTINGS,
    ));

  test('get the same verdict whether the earlier edits were merged together or apart', () =>
    fc.assert(
      fc.asyncProperty(
        pullRequests.filter((batches) => batches.length > 2),
        async (batches) => {
          const states = statesAfter(batches);
          expect(await review(states.slice(-2))).toEqual(await review(states));
        },
      ),
      SETTINGS,
    ));

  // A pull request answers only for what it introduces, so its own kind and findings do depend on where it starts.
  test('lead to the same next version in one pull request as in several', () =>
    fc.assert(
      fc.asyncProperty(
        pullRequests.filter((batches) => batches.length > 1),
        async (batches) => {
          const states = statesAfter(batches);
          const { releaseKind, next } = await review(states);
          expect(await review(states.slice(-1))).toMatchObject({ releaseKind, next });
        },
      ),
      SETTINGS,
    ));
});
