// Each seeded edit is compiled by Roslyn and reviewed. No changed program may be `build`, and no identical one may
// give an error.
import { afterAll, describe, expect, test } from 'vitest';
import { markdownTable } from './describe.js';
import { COMPARISONS, outcomesOf, type Outcome } from './outcome.js';
import { seededEdits } from './seeded-edits.js';
import { isSelected, SELECTED_KIND } from './selection.js';

const FEWEST_EDITS = 1500;
const FAULTS_SHOWN = SELECTED_KIND ? Infinity : 3;

const outcomes: Outcome[] = [];

describe('the review agrees with the compiler', () => {
  for (const { kind, edits } of seededEdits()) {
    test.runIf(isSelected(kind))(kind, async () => {
      const found = await outcomesOf(edits);
      outcomes.push(...found);
      expect(found.length, 'the number of edits that compile').toBeGreaterThan(0);

      const faults = found.flatMap(({ fault }) => fault ?? []).sort((left, right) => left.length - right.length);
      const summary = `${faults.length} of ${found.length} edits are judged wrongly. EDIT_KIND="${kind}" lists them all.`;
      if (faults.length > 0) expect.fail([summary, ...faults.slice(0, FAULTS_SHOWN)].join('\n\n'));
    });
  }

  test.runIf(!SELECTED_KIND)(`on at least ${FEWEST_EDITS} edits`, () => {
    expect(outcomes.length).toBeGreaterThanOrEqual(FEWEST_EDITS);
  });

  afterAll(() => {
    const rows = COMPARISONS.map((comparison) => {
      const group = outcomes.filter((outcome) => outcome.comparison === comparison);
      const builds = group.filter(({ isBuild }) => isBuild).length;
      return [comparison, group.length, builds, group.length - builds, group.filter(({ hasError }) => hasError).length];
    });
    const header = ['The compiled program', 'Edits', 'Called `build`', 'Called a higher kind', 'With an error'];
    process.stdout.write(`\n${outcomes.length} edits compiled.\n\n${markdownTable(header, rows)}\n\n`);
  });
});
