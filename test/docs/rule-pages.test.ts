import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { RULE_IDS, RULES } from '../../src/rules/registry.js';
import { MemoryRepo } from '../support/memory-repo.js';
import type { Files } from '../support/repo.js';
import { check, errorsOf, findingsOf, rulesOf } from '../support/review.js';
import { applySuppression } from '../rules/choices.js';

const WEB_PROJECT = { 'School/School.csproj': '<Project Sdk="Microsoft.NET.Sdk.Web" />\n' };

/** What a section of a page says: files written and deleted, the title, and tags on another branch. */
function exampleIn(page: string, heading: string) {
  const section = page.split(/^## /m).find((part) => part.startsWith(`${heading}\n`)) ?? '';
  const files: Files = {};
  for (const [, path, content] of section.matchAll(/^`([^`\n]+)`:\n\n```\w*\n([^]*?)^```/gm)) files[path] = content;
  for (const [, path] of section.matchAll(/^`([^`\n]+)` is deleted\.$/gm)) files[path] = null;
  const foreignTag = /^A commit on another branch has the tag `(.+)`\.$/m.exec(section)?.[1];
  return { files, title: /^Title: `(.+)`$/m.exec(section)?.[1] ?? 'Change', foreignTag };
}

async function runExample(page: string, heading: string) {
  const { files, title, foreignTag } = exampleIn(page, heading);
  expect(Object.keys(files)).not.toEqual([]);
  const released = MemoryRepo.released({ ...WEB_PROJECT, ...exampleIn(page, 'Released').files });
  const inGit = foreignTag ? released.toGit() : undefined;
  inGit?.git('tag', foreignTag!, inGit.git('commit-tree', 'HEAD^{tree}', '-m', 'Elsewhere'));
  const repo = inGit ?? released;
  return { repo, title, report: await check(repo.write(files), { title }) };
}

describe.each(RULES)('$id', ({ id, severity }) => {
  const page = () => readFileSync(`docs/rules/${id}.md`, 'utf8');

  test('has its file, its tests, its page and its line in the list', () => {
    expect(
      readdirSync('src/rules', { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith(`/${id}.ts`)),
    ).toHaveLength(1);
    expect(existsSync(`test/rules/${id}.test.ts`)).toBe(true);
    expect(page()).toMatch(new RegExp(`^# \`${id}\`\n[^]*## Why\n[^]*## Wrong\n[^]*## Right\n[^]*## Suppressing\n`));
    expect(readFileSync('docs/rules.md', 'utf8')).toMatch(new RegExp(`\\(rules/${id}\\.md\\) +\\| ${severity} `));
  });

  test('fires on its wrong example, and no longer once that is merged', async () => {
    const { repo, report } = await runExample(page(), 'Wrong');
    expect(rulesOf(report)).toContain(id);
    // A taken number is a fact about the tags, not about the tree.
    expect(rulesOf(await check(repo.commit({}))).filter((rule) => rule !== 'version-taken')).toEqual([]);
  });

  test('is suppressed by the line that its finding gives', async () => {
    const { repo, title } = await runExample(page(), 'Wrong');
    const options = { title, failOn: 'warning' as const };
    const findings = findingsOf(await check(repo, options), id);
    expect(findings).not.toEqual([]);
    const description = findings.map((finding) => applySuppression(repo, finding)).join('\n');
    const left = findingsOf(await check(repo, { ...options, description }), id);
    expect(left).toEqual(findings.filter((finding) => finding.severity === 'notice'));
  });

  test('passes its right example', async () => {
    const { report } = await runExample(page(), 'Right');
    expect([rulesOf(report).includes(id), errorsOf(report)]).toEqual([false, []]);
  });
});

test('every page belongs to a rule', () => {
  expect(readdirSync('docs/rules').sort()).toEqual(RULE_IDS.map((id) => `${id}.md`).sort());
});
