import { readdirSync, readFileSync } from 'node:fs';
import { WORKFLOW } from '../src/commands/init/workflow.js';

export interface Workflow {
  readonly name: string;
  readonly text: string;
}

/** Every workflow that a team may copy: those in the README and the manual, and the one that `init` writes. */
export function documentedWorkflows(): Workflow[] {
  const pages = [...readdirSync('.'), ...readdirSync('docs').map((name) => `docs/${name}`)];
  const inPages = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(page, 'utf8').matchAll(/^```yaml\r?\n([^]*?)^```/gm)]
        .map(([, text = '']) => text)
        .filter((text) => /^jobs:/m.test(text))
        .map((text, index) => ({ name: `${page} workflow ${index + 1}`, text })),
    );
  return [...inPages, { name: 'the workflow of init', text: WORKFLOW }];
}
