// Runs a released service before and after each edit. The review must find an overwrite exactly when its answers change.
import { beforeAll, describe, expect, test } from 'vitest';
import { checkChange, errorsOf, rulesOf } from '../../support/review.js';
import { output, type Sources } from '../support/roslyn.js';
import { describeEdit, describeVerdict } from './describe.js';
import { fixture, readSources } from './fixtures.js';
import { NEAR_MISSES } from './kinds/near-misses.js';
import { OVERWRITES } from './kinds/overwrites.js';
import type { NamedEdits } from './kinds/service-steps.js';
import { isSelected } from './selection.js';

const RELEASED = fixture('released-service').files;
/** Compiled with the service, but not reviewed with it. */
const CALLER = readSources('released-service-caller');

const answersOf = (files: Sources) => output({ ...files, ...CALLER });

let releasedAnswers: string;
beforeAll(async () => {
  releasedAnswers = await answersOf(RELEASED);
});

function testEach(kinds: NamedEdits, check: (after: Sources) => Promise<void>) {
  for (const [kind, edits] of Object.entries(kinds)) {
    describe.runIf(isSelected(kind))(kind, () => {
      for (const [name, steps] of Object.entries(edits))
        test(name, () => check([steps].flat().reduce((files, step) => step(files), RELEASED)));
    });
  }
}

describe('an edit that changes the answers of a released service overwrites it', () => {
  testEach(OVERWRITES, async (after) => {
    expect(await answersOf(after), 'the edit must change an answer').not.toBe(releasedAnswers);
    const report = await checkChange(RELEASED, after);
    const explanation = `\n${describeEdit(RELEASED, after)}\n${describeVerdict(report)}\n`;
    expect(rulesOf(report), explanation).toContain('service-overwritten');
  });
});

describe('an edit that keeps the answers of a released service gives no error', () => {
  testEach(NEAR_MISSES, async (after) => {
    expect(await answersOf(after), 'the edit must change no answer').toBe(releasedAnswers);
    const report = await checkChange(RELEASED, after);
    expect(errorsOf(report), `\n${describeEdit(RELEASED, after)}\n${describeVerdict(report)}\n`).toEqual([]);
  });
});
