import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import * as z from 'zod/mini';
import type { FileMap } from '../git/file-map.js';
import type { Repository } from '../git/repository.js';
import { STEP_KINDS, type ManualStep } from './result.js';
import { parseRunFile, readRunFile, runFilePath, writeRunFile } from './tree/run-files.js';

const UNFINISHED = 'unfinished.json';

const recordSchema = z.object({
  files: z.string(),
  steps: z.array(
    z.object({
      kind: z.enum(STEP_KINDS),
      message: z.string(),
      path: z.optional(z.string()),
      line: z.optional(z.int()),
      snippet: z.optional(z.string()),
      blocks: z.enum(['compiling', 'running']),
    }),
  ),
});

/** Only the run that repairs can see which steps are missing, so it leaves them for the next. */
export async function rememberUnfinished(repository: Repository, left: readonly ManualStep[]): Promise<void> {
  const path = await runFilePath(repository.git, UNFINISHED);
  const steps = left.filter(({ blocks }) => blocks);
  if (steps.length === 0) return rmSync(path, { force: true });
  const files = await repository.workingTree(await repository.resolve('HEAD'));
  writeRunFile(path, JSON.stringify({ files: fingerprintOf(files), steps }));
}

/** The steps that the last run left undone, as long as no file has changed since. */
export async function stillUnfinished({ git }: Repository, files: FileMap): Promise<ManualStep[]> {
  const text = readRunFile(await runFilePath(git, UNFINISHED));
  const record = text === undefined ? undefined : recordSchema.safeParse(parseRunFile(text)).data;
  return record && record.files === fingerprintOf(files) ? record.steps : [];
}

function fingerprintOf(files: FileMap): string {
  const entries = [...files.keys()].sort().map((path) => `${path}\0${files.get(path)}\0`);
  return createHash('sha256').update(entries.join('')).digest('hex');
}
