import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decode } from '../../base/encoding.js';
import { messageOf, UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import { CONFIG_PATH } from '../../config/config.js';
import { isWorkflowFile, runsThisAction } from '../workflows.js';
import { WORKFLOW } from './workflow.js';

export interface PlannedFile {
  readonly path: string;
  readonly text: string;
  /** The file is there already, and stays as it is. */
  readonly exists: boolean;
}

const WORKFLOWS = '.github/workflows';

/** `root` is undefined for a bare repository. A file on disk counts even when git ignores it. */
export function planFiles(root: string | undefined, config: string): PlannedFile[] {
  const entry = (path: string): ReturnType<typeof lstatSync> =>
    root ? attempt(path, () => lstatSync(join(root, path), { throwIfNoEntry: false })) : undefined;
  const configPath = [CONFIG_PATH, CONFIG_PATH.replace(/yml$/, 'yaml')].find(entry);
  const workflows =
    root && entry(WORKFLOWS)?.isDirectory()
      ? readdirSync(join(root, WORKFLOWS)).map((name) => `${WORKFLOWS}/${name}`)
      : [];
  const running = workflows.find(
    (path) =>
      isWorkflowFile(path) &&
      entry(path)?.isFile() &&
      runsThisAction(decode(attempt(path, () => readFileSync(join(root ?? '', path))))),
  );
  let free = `${WORKFLOWS}/versioning.yml`;
  for (let count = 2; entry(free); count++) free = `${WORKFLOWS}/versioning-${count}.yml`;
  return [
    { path: configPath ?? CONFIG_PATH, text: config, exists: configPath !== undefined },
    { path: running ?? free, text: WORKFLOW, exists: running !== undefined },
  ];
}

/** Fails before the replay, so that nobody waits for files that cannot be written. */
export function requireOwnFolders(root: string): void {
  for (const folder of ['.github', WORKFLOWS]) {
    if (lstatSync(join(root, folder), { throwIfNoEntry: false })?.isDirectory() === false)
      throw new UserError(
        `${code(folder)} is a file or a link, not a folder.`,
        'Make it a folder, or copy the files from "init --dry-run".',
      );
  }
}

export function writeFiles(root: string, files: readonly PlannedFile[]): void {
  for (const { path, text } of files.filter(({ exists }) => !exists)) {
    attempt(path, () => {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text, { flag: 'wx' });
    });
  }
}

function attempt<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new UserError(
      `${code(path)} cannot be used: ${messageOf(error)}.`,
      'Check the folder and its permissions, then run "init" again.',
    );
  }
}
