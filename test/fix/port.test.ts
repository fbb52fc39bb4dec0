import { expect, test } from 'vitest';
import { POT_SERVICE, POT_V1_SERVICE, pots } from '../layout/pots.js';
import { PROJECT, project } from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { check, findingsOf } from '../support/review.js';
import { fix, onDisk, repaired } from './support.js';

const title = 'FIX: Refuse A Missing Pot';
const fixed = (version: string) =>
  Object.values(pots(version))
    .at(-1)!
    .replace('\n\nnamespace', `\nusing School.Models.Pots${version && `.${version}`}.Exceptions;\n\nnamespace`)
    .replace('        return', `        ValidatePot${version}(storedPot${version});\n        return`)
    .replace(
      '    public int Count',
      `    private static void ValidatePot${version}(Pot${version} pot${version}) =>
        _ = pot${version} ?? throw new NullPot${version}Exception();

    public int Count`,
    );
const released = (more = {}) =>
  Repo.released({ [PROJECT]: project(), ...pots(), ...pots('V1'), ...more }).branch({ 'NOTES.md': 'Pots' });

test('makes a fix in the other version, with its helper and its using, and keeps comments and line ends', async () => {
  const repo = released(pots('V1', (text) => text.replaceAll('\n', '\r\n'))).write({ [POT_SERVICE]: fixed('') });
  await repaired(repo, '--title', title);
  expect(onDisk(repo)[POT_V1_SERVICE]).toBe(fixed('V1').replaceAll('\n', '\r\n'));
  expect(findingsOf(await check(repo, { title }), 'fix-not-ported')).toEqual([]);
});

test('leaves a version whose finding is suppressed', async () => {
  const kept = `// standard-versioning-ignore fix-not-ported: its callers rely on null\n${pots('V1')[POT_V1_SERVICE]}`;
  const repo = released({ [POT_V1_SERVICE]: kept }).write({ [POT_SERVICE]: fixed('') });
  expect((await fix(repo, '--title', title)).status).toBe(0);
  expect(onDisk(repo)[POT_V1_SERVICE]).toBe(kept);
});

test('asks for a title when only a commit message declares the fix, since that would not cover the new edit', async () => {
  const repo = released().commit({ [POT_SERVICE]: fixed('') }, title);
  const { status, stdout } = await fix(repo);
  expect([status, repo.git('status', '--short')]).toEqual([0, '']);
  expect(stdout).toContain('standard-versioning fix --title "FIX: ');
});
