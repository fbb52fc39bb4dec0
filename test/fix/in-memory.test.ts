import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { planFix } from '../../src/fix/fix.js';
import { Repository } from '../../src/git/repository.js';
import { Scratch } from '../../src/git/scratch.js';
import { EMAIL, ID, model, MODELS, project, PROJECT, SCHOOL, STUDENT } from '../support/csharp.js';
import { GIT_ENV, Repo, temporaryFolder } from '../support/repo.js';
import { TODAY } from '../support/review.js';
import { fix, onDisk, repaired } from './support.js';

/** A bare clone without blobs, as the action makes it. */
async function blobless(repo: Repo) {
  repo.git('config', 'uploadpack.allowFilter', 'true');
  repo.git('config', 'uploadpack.allowAnySHA1InWant', 'true');
  const folder = temporaryFolder();
  const options = {
    folder,
    url: `file://${repo.folder}`,
    token: 'none',
    objectFormat: 'sha1' as const,
    env: GIT_ENV,
    sleep: async () => {},
  };
  const scratch = await Scratch.create(options);
  await scratch.fetchHistory(['refs/heads/*']);
  const batches: string[][] = [];
  const fetchBlobs = (ids: string[]) => (batches.push(ids), scratch.fetchBlobs(ids));
  const repository = new Repository(scratch.git, false, fetchBlobs);
  onTestFinished(() => repository.close());
  return { repository, batches };
}

describe('a plan for a commit', () => {
  const request = { base: 'main', head: 'pr', today: TODAY };

  it('has the bytes and modes that a repair of its checkout writes, and fetches in batches', async () => {
    const repo = Repo.released(SCHOOL).write(model(STUDENT, [ID, EMAIL]));
    chmodSync(join(repo.folder, STUDENT), 0o755);
    const { repository, batches } = await blobless(repo.branch({}));
    const { changes, finished, report, patch } = await planFix(repository, request);

    const planned = changes.map(({ path, after }) => [path, after?.bytes.toString('latin1')]);
    expect({ ...onDisk(repo), ...Object.fromEntries(planned) }).toEqual((await repaired(repo)).files);
    expect(changes.filter(({ after }) => after?.mode === 0o755)).toHaveLength(2);
    expect([finished, report.conclusion]).toEqual([true, 'success']);
    expect(patch.toString()).toContain(`+++ b/${MODELS}/V1/StudentV1.cs`);
    expect(batches.length).toBeLessThanOrEqual(3);
  });

  it('does not write through a link', async () => {
    const repo = Repo.released(SCHOOL).write(model(STUDENT, [ID, EMAIL]));
    symlinkSync('..', join(repo.folder, MODELS, 'V1'));
    const { repository } = await blobless(repo.branch({}));
    await expect(planFix(repository, request)).rejects.toThrow('a file or a link');
  });

  it('can set the declared version alone', async () => {
    const repo = Repo.released({ ...SCHOOL, [PROJECT]: project('<Version>1.2.3.4</Version>') });
    const { repository } = await blobless(repo.commit(model(STUDENT, [ID, EMAIL])));
    const pullRequest = { title: 'RELEASES: v2.0.0.0' };
    const { report } = await planFix(repository, { ...request, head: 'main' });
    const onlyVersionOf = report.packages[0]!.name;
    const { changes } = await planFix(repository, { ...request, head: 'main', pullRequest, onlyVersionOf });
    expect(changes.map(({ path, after }) => [path, after?.bytes.toString()])).toEqual([
      [PROJECT, project('<Version>2.0.0.0</Version>')],
    ]);
  });

  it('is what a dry run prints in a bare repository', async () => {
    const folder = temporaryFolder();
    const repo = Repo.released(SCHOOL).branch(model(STUDENT, [ID, EMAIL]));
    repo.git('clone', '--quiet', '--bare', '.', folder);
    const { stdout } = await fix(repo, '--dry-run');
    expect(stdout).toContain('StudentV1.cs');
    expect(await fix({ folder }, '--dry-run', '--head', 'pr')).toMatchObject({ status: 0, stdout });
  });
});
