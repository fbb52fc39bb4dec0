import { checkChange, errorsOf } from '../../support/review.js';
import { expectCompiles, fingerprint, type Fingerprint, type Sources } from '../support/roslyn.js';
import { describeEdit, describeVerdict } from './describe.js';
import type { Fixture } from './fixtures.js';
import type { Edit } from './seeded-edits.js';

export const COMPARISONS = ['Is the same', 'Differs only in the order of members', 'Differs'] as const;
type Comparison = (typeof COMPARISONS)[number];

/** What the compiler and the review say about one edit. */
export interface Outcome {
  comparison: Comparison;
  isBuild: boolean;
  hasError: boolean;
  /** Present when the review contradicts the compiler, or gives no verdict. */
  fault?: string;
}

const released = new Map<Fixture, Promise<Fingerprint[]>>();

function fingerprints(files: Sources, { builds }: Fixture) {
  return Promise.all(builds.map((options) => fingerprint(files, options)));
}

async function compileReleased(fixture: Fixture) {
  for (const options of fixture.builds) await expectCompiles(fixture.files, options);
  return (await fingerprints(fixture.files, fixture)) as Fingerprint[];
}

/** Undefined when the edit does not compile under every combination of symbols. */
async function compare({ fixture, after }: Edit): Promise<Comparison | undefined> {
  if (!released.has(fixture)) released.set(fixture, compileReleased(fixture));
  const [old, edited] = await Promise.all([released.get(fixture)!, fingerprints(after, fixture)]);
  if (edited.includes(undefined)) return undefined;
  const same = (hash: keyof Fingerprint) => old.every((each, index) => each[hash] === edited[index]![hash]);
  if (same('exact')) return 'Is the same';
  return same('unordered') ? 'Differs only in the order of members' : 'Differs';
}

async function review({ fixture, after }: Edit, comparison: Comparison): Promise<Outcome> {
  const edit = describeEdit(fixture.files, after);
  try {
    const report = await checkChange(fixture.files, after);
    const outcome = {
      comparison,
      isBuild: report.packages[0].change === 'build',
      hasError: errorsOf(report).length > 0,
    };
    const isWrong = comparison === 'Differs' ? outcome.isBuild : outcome.hasError;
    const fault = `${edit}\nThe compiled program: ${comparison.toLowerCase()}\n${describeVerdict(report)}`;
    return isWrong ? { ...outcome, fault } : outcome;
  } catch (error) {
    return { comparison, isBuild: false, hasError: true, fault: `${edit}\nNo verdict: ${(error as Error).stack}` };
  }
}

/** The outcomes of the edits that compile. The host compiles the later edits while the earlier ones are reviewed. */
export async function outcomesOf(edits: Edit[]) {
  const comparisons = edits.map(compare);
  // A failure is thrown by the loop below, when it reaches that edit.
  void Promise.allSettled(comparisons);
  const outcomes: Outcome[] = [];
  for (const [index, edit] of edits.entries()) {
    const comparison = await comparisons[index];
    if (comparison) outcomes.push(await review(edit, comparison));
  }
  return outcomes;
}
