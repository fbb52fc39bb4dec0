import { lstatSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { UserError } from '../../base/errors.js';
import { code, countOf, listOf } from '../../base/wording.js';
import type { Git } from '../../git/process.js';
import { applyChanges, causeOf, inWritingOrder, removeTemporaryFiles, undoChanges, WriteNotUndone } from './apply.js';
import { sameButForCase } from './guards.js';
import type { Content, FileChange } from './originals.js';
import { parseRunFile, readRunFile, runFilePath, writeRunFile } from './run-files.js';

const JOURNAL = 'writing.json';
// Writing takes a moment. After this long, a process with the writer's id is another one.
const LONGEST_WRITE_MS = 60_000;

const storedContent = z.optional(z.object({ base64: z.string(), mode: z.int() }));
const pathInTree = z.string().check(z.refine((path) => path.split('/').every((part) => part !== '' && part !== '..')));
const journalSchema = z.object({
  pid: z.int().check(z.positive()),
  startedAt: z.number(),
  /** In the order in which they are written. */
  changes: z.array(z.object({ path: pathInTree, before: storedContent, after: storedContent })),
});
type Journal = z.infer<typeof journalSchema>;
type StoredContent = z.infer<typeof storedContent>;

/**
 * Writes the changes, and keeps a journal of them until `finish` is done too. By that journal, the next run can undo a
 * run that was killed.
 */
export async function writeWithJournal(
  git: Git,
  changes: readonly FileChange[],
  finish: () => Promise<void>,
): Promise<void> {
  if (changes.length === 0) return;
  const path = await runFilePath(git, JOURNAL);
  if (readRunFile(path) !== undefined) throw anotherRunWrites();
  const stored = (content?: Content): StoredContent =>
    content && { base64: content.bytes.toString('base64'), mode: content.mode };
  const journal: Journal = {
    pid: process.pid,
    startedAt: Date.now(),
    changes: inWritingOrder(changes).map((each) => ({
      path: each.path,
      before: stored(each.before),
      after: stored(each.after),
    })),
  };
  try {
    writeRunFile(path, JSON.stringify(journal));
  } catch (error) {
    throw new UserError(
      `${code(path)} could not be written (${causeOf(error)}), so nothing was changed.`,
      "Check the permissions of git's folder and the free space, and run this again.",
    );
  }
  try {
    applyChanges(git.folder, changes);
  } catch (error) {
    if (!(error instanceof WriteNotUndone)) rmSync(path);
    throw error;
  }
  await finish();
  rmSync(path);
}

/**
 * Undoes what a killed run had written, even all of it, since its summary was never shown. Gives a sentence that says
 * so. A dry run refuses instead.
 */
export async function recoverKilledRun(
  git: Git,
  { dryRun }: { readonly dryRun: boolean },
): Promise<string | undefined> {
  const path = await runFilePath(git, JOURNAL);
  const text = readRunFile(path);
  if (text === undefined) return undefined;
  const journal = journalSchema.safeParse(parseRunFile(text)).data;
  if (!journal)
    throw new UserError(
      `An earlier run was stopped while it wrote, and its journal ${code(path)} cannot be read.`,
      'See what it changed with "git status", undo that, delete the journal, and run this again.',
    );
  if (isRunning(journal)) throw anotherRunWrites();

  const content = (stored: StoredContent): Content | undefined =>
    stored && { bytes: Buffer.from(stored.base64, 'base64'), mode: stored.mode };
  const changes = journal.changes.map((each) => ({
    path: each.path,
    before: content(each.before),
    after: content(each.after),
  }));
  const written = writtenPart(git.folder, changes, path);
  const stopped = `An earlier run was stopped after it had written ${written.length} of ${countOf(changes.length, 'file')}.`;
  if (dryRun && written.length > 0)
    throw new UserError(stopped, 'Run this without --dry-run, which first undoes them.');
  if (dryRun) return undefined;
  removeTemporaryFiles(git.folder, changes, journal.pid);
  undoChanges(git.folder, written);
  rmSync(path);
  return written.length > 0 ? `${stopped} They were put back first.` : undefined;
}

/** Changes are written in order and undone in reverse, so a killed run leaves the first of them and no other. */
function writtenPart(root: string, changes: readonly FileChange[], journalPath: string): FileChange[] {
  const isAs = (side: 'before' | 'after', { path, [side]: content }: FileChange): boolean => {
    const file = join(root, path);
    const status = lstatSync(file, { throwIfNoEntry: false });
    if (content) return status?.isFile() === true && readFileSync(file).equals(content.bytes);
    // Where letter case does not count, a file that only changes its case is found under both names.
    return !status || changes.some((other) => sameButForCase(other.path, path) && isSameFile(root, other.path, path));
  };
  const firstUnwritten = changes.findIndex((change) => !isAs('after', change));
  const count = firstUnwritten < 0 ? changes.length : firstUnwritten;
  const unexpected = changes.slice(count).filter((change) => !isAs('before', change));
  if (unexpected.length === 0) return changes.slice(0, count);
  const edited = unexpected.filter((change) => !isAs('after', change));
  const names = (edited.length > 0 ? edited : changes.slice(count, count + 1)).map(({ path }) => code(path));
  throw new UserError(
    `An earlier run was stopped while it wrote, and ${listOf(names)} changed since, so its work cannot be undone.`,
    `Take that change back, and run this again. Or undo that run's work yourself, as "git status" shows it, and delete ${code(journalPath)}.`,
  );
}

function isSameFile(root: string, left: string, right: string): boolean {
  const [one, other] = [left, right].map((path) => lstatSync(join(root, path), { throwIfNoEntry: false })?.ino);
  return one === other;
}

function isRunning({ pid, startedAt }: Journal): boolean {
  if (pid === process.pid || Math.abs(Date.now() - startedAt) > LONGEST_WRITE_MS) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function anotherRunWrites(): UserError {
  return new UserError('Another run is writing to this working tree.', 'Run this again in a minute.');
}
