// Measures how `check` and `audit` grow with a generated repository, and a docs-only check against bare Node.
// Usage: npm run bench:scale
import { withTemporaryFolder } from '../src/base/temporary-folder.js';
import { FILES_PER_ENTITY, generateRepository } from './generated-repository.js';
import { CLI, runInTurns } from './measure.js';

const SIZES = [2_000, 20_000];
const CHECK = [CLI, 'check', '--head', 'code'];
const DOCS = [CLI, 'check', '--head', 'docs'];
const AUDIT = [CLI, 'audit', '--format', 'json'];

const results: { check: number; audit: number }[] = [];
for (const files of SIZES) {
  await withTemporaryFolder((folder) => {
    const entities = files / FILES_PER_ENTITY;
    generateRepository(folder, entities);
    const runs = [...runInTurns([CHECK, DOCS, ['-e', '0']], folder, 9), ...runInTurns([AUDIT], folder, 3)];
    if (!runs[0]?.stdout.includes('service-overwritten')) throw new Error('The check missed the edited service.');
    const [check = NaN, docs = NaN, floor = NaN, audit = NaN] = runs.map(({ time }) => time);
    results.push({ check, audit });
    console.log(`${files} C# files, ${entities} commits, ${entities / 10} tags`);
    console.log(
      `  check ${check.toFixed(0)} ms; docs only ${docs.toFixed(0)} ms, which is ${(docs / floor).toFixed(2)}x node at ${floor.toFixed(0)} ms`,
    );
    console.log(`  audit ${audit.toFixed(0)} ms, ${runs.at(-1)?.memory.toFixed(0)} MiB`);
  });
}
const [small, large] = results;
if (small && large)
  console.log(
    `Ten times the size: check ${(large.check / small.check).toFixed(2)}x, audit ${(large.audit / small.audit).toFixed(2)}x`,
  );
