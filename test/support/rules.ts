import { expect, test, vi } from 'vitest';
import { decode } from '../../src/base/encoding.js';
import { parseCSharp } from '../../src/csharp/parse.js';
import * as gate from '../../src/classify/endpoints/gate.js';
import { RULES } from '../../src/rules/registry.js';
import * as selection from '../../src/rules/select.js';
import { SCHOOL } from './csharp.js';
import { MemoryRepo } from './memory-repo.js';
import type { Files } from './repo.js';
import { applySuggestion, check, errorsOf, findingsOf, type Options } from './review.js';

export interface Example extends Options {
  /** Released as v1.2.3.4, beside the `Student` entity. */
  released?: Files;
  /** Merged since. */
  merged?: Files;
  change: Files;
  /** The one file that is meant not to parse. */
  unparsable?: string;
}

export function repoFor({ released, merged, change }: Example) {
  const repo = MemoryRepo.released({ ...SCHOOL, ...released });
  return (merged ? repo.commit(merged) : repo).write(change);
}

/** The report with every rule run, those that the review would skip as having nothing to judge included. */
export async function checkWithEveryRule(repo: MemoryRepo, options: Options = {}) {
  const { selectRules } = selection;
  const forced = [
    vi.spyOn(selection, 'selectRules').mockImplementation((context) => selectRules(context, true)),
    vi
      .spyOn(gate, 'affectedProjects')
      .mockImplementation(
        async (...[before, after]) =>
          new Set(['', ...[before, after].flatMap(({ projects }) => projects.map(({ path }) => path))]),
      ),
  ];
  return check(repo, options).finally(() => forced.forEach((spy) => spy.mockRestore()));
}

/** A rule is only proved silent when it ran, on code that parses, and no setting hid what it found. */
export async function expectSilent(id: string, repo: MemoryRepo, options: Omit<Example, 'change'> = {}) {
  for (const { files } of [...repo.history, repo]) {
    for (const [path, content] of Object.entries(files).filter(
      ([path]) => path.endsWith('.cs') && path !== options.unparsable,
    ))
      expect((await parseCSharp(decode(Buffer.from(content)))).errorLine, `${path} must parse`).toBeUndefined();
  }
  const ran = vi.spyOn(
    RULES.find((rule) => rule.id === id)!,
    'check',
  );
  const report = await checkWithEveryRule(repo, options);
  expect(ran, `${id} must run`).toHaveBeenCalled();
  expect([...report.findings, ...report.suppressed].filter(({ rule }) => rule === id)).toEqual([]);
}

/** Declares the tests of one rule. */
export function ruleTests(rule: string) {
  return {
    /** The rule gives exactly one finding, and its remedy holds `remedy`. */
    fires(name: string, example: Example, remedy: string, more: object = {}) {
      test(`fires: ${name}`, async () => {
        const findings = findingsOf(await check(repoFor(example), example), rule);
        expect(findings).toMatchObject([{ remedy: expect.stringContaining(remedy), ...more }]);
      });
    },

    silent(name: string, example: Example) {
      test(`silent: ${name}`, () => expectSilent(rule, repoFor(example), example));
    },

    /** Its suggestion is `replacement`; applied, it leaves neither this finding nor any error. */
    suggests(name: string, example: Example, replacement: string) {
      test(`suggests: ${name}`, async () => {
        const repo = repoFor(example);
        const [finding] = findingsOf(await check(repo, example), rule);
        expect(finding.suggestion?.replacement).toBe(replacement);
        const report = await check(applySuggestion(repo, finding), example);
        expect([findingsOf(report, rule), errorsOf(report), report.notChecked]).toEqual([[], [], []]);
      });
    },
  };
}
