import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { readInputs } from '../../src/action/inputs.js';
import { NO_OUTPUTS } from '../../src/action/outputs.js';
import { FakeGitHub } from '../support/github/fake-github.js';
import { CLEAN_ENV } from '../support/github/hosted-repo.js';

const read = (path: string) => readFileSync(path, 'utf8');
const metadata = parse(read('action.yml'));
const defaults = Object.entries<any>(metadata.inputs).map(([name, input]) => [name, input.default]);

const pages = [...readdirSync('.'), ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const documented = pages.flatMap((page) =>
  [...read(page).matchAll(/^```yaml\n([^]*?)^```/gm)]
    .filter(([, text]) => /^jobs:/m.test(text))
    .map(([, text], index) => [`${page} workflow ${index + 1}`, text]),
);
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
    // A cancelled run can leave a required check waiting.
    if ('pull_request' in on) expect(concurrency).toMatchObject({ queue: 'max' });
    expect(text).not.toMatch(/if: .*\.released(?! == 'true')/);
  });

  test('a release moves v1 to the highest v1 version, or says which token it needs', async () => {
    const { repo, folder } = await FakeGitHub.start();
    for (const tag of ['v1', 'v1.10.0', 'v1.9.1', 'v1.11.0-rc1', 'v11.0.0'])
      repo.tag(tag, repo.commit('main', { tag }));
    execFileSync('git', ['clone', '--quiet', repo.folder, 'clone'], { cwd: folder, env: CLEAN_ENV });
    const { steps } = parse(read('.github/workflows/major-tag.yml')).jobs.move;
    const options = { cwd: join(folder, 'clone'), env: { ...CLEAN_ENV, TAG: 'v1.9.1' }, encoding: 'utf8' } as const;
    const release = () => spawnSync('bash', ['-eo', 'pipefail', '-c', steps.at(-1).run], options);

    expect(release().status).toBe(0);
    expect(repo.tags().v1).toBe(repo.tags()['v1.10.0']);

    // GitHub refuses the workflow's own token when the workflow files have changed.
    repo.tag('v1', 'v1.9.1');
    mkdirSync(join(repo.folder, 'hooks'));
    writeFileSync(join(repo.folder, 'hooks/pre-receive'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    const { status, stdout } = release();
    const [secret] = /(?<=secrets\.)\w+/.exec(steps[0].with.token)!;
    expect([status, stdout]).toEqual([1, expect.stringContaining(`Set the secret ${secret}`)]);
  });
});
