import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { documentedWorkflows } from '../../scripts/documented-workflows.js';
import { readInputs } from '../../src/action/inputs.js';
import { NO_OUTPUTS } from '../../src/action/outputs.js';

const read = (path: string) => readFileSync(path, 'utf8');
const metadata = parse(read('action.yml'));
const defaults = Object.entries<any>(metadata.inputs).map(([name, input]) => [name, input.default]);

const documented = documentedWorkflows().map(({ name, text }) => [name, text]);
const own = readdirSync('.github/workflows').map((name) => [name, read(`.github/workflows/${name}`)]);

let parser: any;
beforeAll(() => {
  // The parser imports JSON in a way that only a bundler accepts.
  const folder = mkdtempSync(join(tmpdir(), 'workflow-parser-'));
  const contents = `export * from '@actions/workflow-parser'; export * from '@actions/workflow-parser/actions/action-parser';`;
  const outfile = join(folder, 'parser.cjs');
  buildSync({ stdin: { contents, resolveDir: process.cwd() }, bundle: true, platform: 'node', outfile });
  parser = createRequire(import.meta.url)(outfile);
  rmSync(folder, { recursive: true });
});

async function problemsOf(content: string) {
  const { context, value } = parser.parseWorkflow(
    { name: 'workflow.yml', content },
    new parser.NoOperationTraceWriter(),
  );
  if (value) await parser.convertWorkflowTemplate(context, value);
  return context.errors.getErrors().map((error: Error) => error.message);
}

function tableUnder(heading: string) {
  const section = read('docs/action.md').split(`\n## ${heading}\n`)[1].split('\n## ')[0];
  return [...section.matchAll(/^\| `([\w-]+)` +\| *`?(.*?)`? *\|/gm)].map(([, name, value]) => [name, value]);
}

describe('action.yml', () => {
  test("passes GitHub's parser", () => {
    const file = { name: 'action.yml', content: read('action.yml') };
    expect(parser.parseAction(file, new parser.NoOperationTraceWriter()).context.errors.getErrors()).toEqual([]);
    expect(metadata.runs).toEqual({ using: 'node24', main: 'dist/action/index.js' });
  });

  test('declares the inputs that the code reads, with the same defaults', () => {
    const asked: string[] = [];
    const withValues = (values: Record<string, string>) =>
      readInputs({
        env: { 'INPUT_GITHUB-TOKEN': 'token' },
        input: (name) => (asked.push(name), name === 'github-token' ? 'token' : (values[name] ?? '')),
      });

    expect(withValues({})).toEqual(withValues(Object.fromEntries(defaults)));
    expect(new Set(asked)).toEqual(new Set(Object.keys(metadata.inputs)));
  });

  test('declares the outputs that the code sets', () => {
    expect(Object.keys(metadata.outputs)).toEqual(Object.keys(NO_OUTPUTS));
  });

  test('agrees with docs/action.md', () => {
    expect(tableUnder('Inputs')).toEqual(defaults);
    expect(tableUnder('Outputs').map(([name]) => name)).toEqual(Object.keys(metadata.outputs));
  });
});

describe('workflows', () => {
  test('the parser notices a mistake', async () => {
    expect(await problemsOf(own[0][1].replace('runs-on', 'run-on'))).not.toEqual([]);
    expect(documented.length).toBeGreaterThanOrEqual(5);
  });

  test.each([...documented, ...own])('%s is valid and limits its permissions', async (_, text) => {
    expect(await problemsOf(text)).toEqual([]);
    expect(parse(text).permissions).toBeDefined();
  });

  test.each(documented)('%s uses the action as action.yml declares it', (_, text) => {
    const { on, jobs, concurrency } = parse(text);
    const steps = Object.values<any>(jobs).flatMap((job) => job.steps);
    const step = steps.find(({ uses }) => uses?.endsWith('/standard-versioning-action@v1'));
    const outputs = [...text.matchAll(/steps\.versioning\.outputs\.([\w-]+)/g)].map(([, name]) => name);

    expect(Object.keys(metadata.inputs)).toEqual(expect.arrayContaining(Object.keys(step.with ?? {})));
    expect(Object.keys(metadata.outputs)).toEqual(expect.arrayContaining(outputs));
    // A label must start a run, and the string 'false' is truthy.
    if ('pull_request' in on) expect(on.pull_request.types).toEqual(expect.arrayContaining(['labeled', 'unlabeled']));
    // A plain group cancels waiting runs, and not every GitHub knows `queue`.
    expect(concurrency).toBeUndefined();
    expect(text).not.toMatch(/if: .*\.released(?! == 'true')/);
  });
});
