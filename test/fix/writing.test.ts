import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { EMAIL, ID, model, MODELS, SCHOOL, STUDENT } from '../support/csharp.js';
import { GIT_ENV, Repo, temporaryFolder } from '../support/repo.js';
import { addHue, kiln, modern } from './kiln.js';
import { edit, fix, fixOnTerminal, onDisk, repaired } from './support.js';

const STUDENT_V1 = `${MODELS}/V1/StudentV1.cs`;
const JOURNAL = '.git/standard-versioning/writing.json';

/** Its repair changes 5 files. */
function overwritten() {
  return Repo.released(SCHOOL).write(model(STUDENT, [ID, EMAIL]));
}

/** Its repair changes two files for each model. */
function manyOverwritten(count: number) {
  const models = (members: string[]) =>
    Object.assign({}, ...Array.from({ length: count }, (_, at) => model(`School/Models/Cards/Card${at}.cs`, members)));
  return Repo.released({ ...SCHOOL, ...models([ID]) }).write(models([ID, EMAIL]));
}

describe('a run that is killed while it writes', () => {
  /** Runs the bundled `fix`, which dies before it gives the file of this number its name, or drops the journal. */
  function kill(repo: Repo, at: number) {
    const preload = join(temporaryFolder(), 'kill.mjs');
    writeFileSync(
      preload,
      `import fs from 'node:fs';
      import { syncBuiltinESMExports } from 'node:module';
      let count = 0;
      for (const name of ['renameSync', 'rmSync']) {
        const real = fs[name];
        fs[name] = (...args) => {
          const counts = name === 'rmSync' ? args[0].endsWith('writing.json') : args[1].endsWith('.cs');
          if (counts && ++count === ${at}) process.kill(process.pid, 'SIGKILL');
          return real(...args);
        };
      }
      syncBuiltinESMExports();`,
    );
    const args = ['--import', pathToFileURL(preload).href, 'dist/cli/index.js', 'fix', '--base', 'main'];
    expect(spawnSync(process.execPath, [...args, '--repo', repo.folder], { env: GIT_ENV }).status).not.toBe(0);
    expect(repo.read(JOURNAL)).toContain(STUDENT_V1);
    return repo;
  }

  it.each([
    [1, ''],
    [2, 'after it had written 1 of 5 files. They were put back first.'],
    [5, 'after it had written 4 of 5 files. They were put back first.'],
    [6, 'after it had written 5 of 5 files. They were put back first.'],
  ])('at step %i is followed by a run that gives the whole repair', async (at, message) => {
    const repo = kill(overwritten(), at);
    expect(await fix(repo)).toMatchObject({ status: 0, stderr: message && expect.stringContaining(message) });
    expect(onDisk(repo)).toEqual((await repaired(overwritten())).files);
    expect(await fix(repo)).toMatchObject({ status: 0, stderr: '' });
  });

  it('stops a dry run, and any run while one of its files is edited', async () => {
    const repo = kill(overwritten(), 3);
    const before = onDisk(repo);
    expect(await fix(repo, '--dry-run')).toMatchObject({ status: 2, stderr: expect.stringContaining('2 of 5 files') });
    expect(onDisk(repo)).toEqual(before);

    const edited = onDisk(edit(repo, STUDENT_V1, 'Email', 'Mine'));
    expect(await fix(repo)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('StudentV1.cs` changed since'),
    });
    expect(onDisk(repo)).toEqual(edited);

    const { stdout } = await fix(
      edit(repo, STUDENT_V1, 'Mine', 'Email').write({ 'notes.txt': 'mine' }),
      '--format=json',
    );
    expect(JSON.parse(stdout)).toMatchObject({ conclusion: 'success', recovered: expect.stringContaining('put back') });
    expect(repo.read('notes.txt')).toBe('mine');
  });

  it.each([
    ['that cannot be read', () => '{"pid":', 'cannot be read'],
    [
      'with a path outside the tree',
      () => JSON.stringify({ pid: process.pid, startedAt: 0, changes: [{ path: 'a/../b.cs' }] }),
      'cannot be read',
    ],
    ['of a live run', () => JSON.stringify({ pid: process.ppid, startedAt: Date.now(), changes: [] }), 'Another run'],
  ])('is not guessed at from a journal %s', async (_, journal, message) => {
    const repo = overwritten().write({ [JOURNAL]: journal() });
    expect(await fix(repo)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(repo.read(STUDENT)).toContain(EMAIL);
  });
});

describe('two new paths that differ only in case', () => {
  it('are both named as new', async () => {
    const models = (members: string[]) => ({
      ...model('School/Models/Cards/Card.cs', members),
      'School/Models/Cards/Other.cs': Object.values(model('School/Models/Cards/CARD.cs', members)).join(),
    });
    const repo = Repo.released(models([ID])).write(models([ID, EMAIL]));
    expect(await fix(repo)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/needs both `\S+CARDV1.cs` and `\S+CardV1.cs`.*Rename one of the types/),
    });
  });
});

describe('--max-files', () => {
  it('refuses above the number, dry run or not, and names the lighter choice', async () => {
    const repo = overwritten();
    const before = onDisk(repo);
    for (const args of [[], ['--dry-run']])
      expect(await fix(repo, '--max-files', '4', ...args)).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringMatching(/change 5 files, and --max-files allows 4.*additive-model-changes/),
      });
    expect(onDisk(repo)).toEqual(before);
    await repaired(repo, '--max-files', '5');
  });

  it.each(['many', '-1', '2.5', ''])('is not %j', async (count) => {
    expect((await fix(overwritten(), '--max-files', count)).stderr).toContain('is not a count');
  });
});

describe('on a terminal', () => {
  const typing = (text: Iterable<string>) => Object.assign(Readable.from(text), { isTTY: true });
  const QUESTION = 'Change 52 files: 26 added and 26 modified? [y/N] ';

  it('more than 50 files are written only after a yes', async () => {
    const repo = manyOverwritten(26);
    const before = onDisk(repo);
    for (const answer of ['n\n', '\n', '']) {
      const { status, stderr } = await fixOnTerminal(typing([answer]), repo);
      expect(stderr).toMatch(/^Instead: .*additive-model-changes/);
      expect([status, stderr]).toEqual([2, expect.stringContaining(QUESTION)]);
    }
    expect(onDisk(repo)).toEqual(before);
    const { status, stderr } = await fixOnTerminal(typing(['what?\n', 'Y\n']), repo);
    expect([status, stderr.split(QUESTION).length - 1]).toEqual([0, 2]);
    expect(repo.read('School/Models/Cards/V1/Card0V1.cs')).toContain(EMAIL);
  });

  it('a file that is edited before the answer is not overwritten', async () => {
    const repo = manyOverwritten(26);
    const path = 'School/Models/Cards/Card0.cs';
    function* answer() {
      edit(repo, path, 'Email', 'Mine');
      yield 'y\n';
    }
    expect((await fixOnTerminal(typing(answer()), repo)).stderr).toContain('changed while the repair was planned');
    expect(repo.read(path)).toContain('Mine');
  });

  it.each([
    ['for 50 files', 25, []],
    ['with --max-files', 26, ['--max-files', '52']],
    ['in a dry run', 26, ['--dry-run']],
  ])('nothing is asked %s', async (_, count, args) => {
    const { status, stderr } = await fixOnTerminal(typing(['n\n']), manyOverwritten(count), ...args);
    expect([status, stderr.includes('[y/N]')]).toEqual([0, false]);
  });
});

describe('the summary', () => {
  it('opens with the two tables and their SQL, and then names the lighter choice', async () => {
    const context = 'public class KilnContext : DbContext\n{\n    public DbSet<Pot> Pots { get; set; }\n}';
    const { stdout } = await fix(addHue(kiln(modern('Kiln/Data/KilnContext.cs', context))).toGit());
    const parts = stdout.split('\n\n');
    expect(parts[0]).toMatch(/^The rows are now in two tables\n[^]*INSERT INTO "PotV1s"/);
    expect(parts[1]).toMatch(/^Instead of this repair\n.*additive-model-changes/);
  });

  it('fits a screen, and the rest is in a file, under --verbose and in the JSON', async () => {
    const repo = manyOverwritten(40);
    const verbose = (await fix(repo, '--dry-run', '--verbose')).stderr;
    const json = JSON.parse((await fix(repo, '--dry-run', '--format', 'json')).stdout);
    const { stdout } = await fix(repo);
    expect(stdout.split('\n').length).toBeLessThan(25);
    expect(stdout).toContain('Changed 80 files: 40 added and 40 modified.');
    const saved = readFileSync(/The full summary is in (.*)/.exec(stdout)![1]!, 'utf8');
    for (const full of [verbose, saved, json.done.join()]) expect(full.match(/Restored `Card\d+`/g)).toHaveLength(40);
    expect(verbose).toContain('added    School/Models/Cards/V1/Card39V1.cs');
  });
});
