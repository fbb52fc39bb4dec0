// Runs actionlint on this repository's workflows, and on each one that a team may copy.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { documentedWorkflows, type Workflow } from './documented-workflows.js';

const own = readdirSync('.github/workflows').map((file): Workflow => {
  const name = `.github/workflows/${file}`;
  return { name, text: readFileSync(name, 'utf8') };
});
const workflows = [...own, ...documentedWorkflows()];
const failed = workflows.filter(({ name, text }) => {
  const { status, error } = spawnSync('actionlint', ['-stdin-filename', name, '-'], {
    input: text,
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  if (error) throw error;
  return status !== 0;
});
console.log(`actionlint accepts ${workflows.length - failed.length} of ${workflows.length} workflows.`);
process.exitCode = failed.length > 0 ? 1 : 0;
