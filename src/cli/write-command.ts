import { createInterface } from 'node:readline';
import { relative } from 'node:path';
import { UserError } from '../base/errors.js';
import { LARGE_CHANGE_FILES } from '../base/large-change.js';
import { code, printable } from '../base/wording.js';
import { countCopies, countFiles } from '../fix/overview.js';
import { renderFixJson, renderFixText } from '../fix/render.js';
import type { FixResult } from '../fix/result.js';
import { overLimit } from '../fix/tree/limit.js';
import { runFilePath, writeRunFile } from '../fix/tree/run-files.js';
import type { WriteOptions } from '../fix/tree/write.js';
import type { Repository } from '../git/repository.js';
import { inRepository } from './command.js';
import type { Options } from './options.js';
import { painter, type Terminal } from './terminal.js';

/** A command that rewrites the working tree. */
export interface WriteCommand {
  readonly name: string;
  /** What it says when it changes nothing. */
  readonly nothingToDo: string;
  /** Plans the changes, and hands them to `planAndWrite` with these options. */
  readonly run: (repository: Repository, options: WriteOptions<FixResult>) => Promise<FixResult>;
}

/** Gives such a command `--dry-run`, `--max-files`, the question on a terminal, its summary and its exit code. */
export async function runWriteCommand(
  { name, nothingToDo, run }: WriteCommand,
  options: Options,
  terminal: Terminal,
): Promise<number> {
  const { dryRun, head, verbose } = options;
  if (head !== undefined && !dryRun)
    throw new UserError(
      `"${name}" changes the working tree, so it takes no --head.`,
      'Check that ref out and leave --head out, or add --dry-run to get a patch for it.',
    );
  return inRepository(options.repo, terminal, async (repository) => {
    if (!repository.hasWorkTree && !dryRun)
      throw new UserError(
        `${code(options.repo)} has no working tree to change: it is a bare repository.`,
        `Run "${name}" in a clone of it, or add --dry-run to get a patch.`,
      );
    let recovered: string | undefined;
    const result = await run(repository, {
      dryRun,
      head,
      approve: (plan) => approve(plan, options, terminal),
      onRecovered: (message) => terminal.stderr.write(`${(recovered = message)}\n`),
    });
    const savedIn = dryRun || result.changes.length === 0 ? undefined : await saveSummary(repository, result, name);
    if (options.format === 'json') {
      terminal.stdout.write(renderFixJson(result, recovered));
    } else {
      const summary = result.patch ? terminal.stderr : terminal.stdout;
      if (result.patch) terminal.stdout.write(result.patch);
      summary.write(
        renderFixText(result, painter({ ...terminal, stdout: summary }), {
          verbose,
          savedIn,
          nothingToDo,
          command: name,
        }),
      );
    }
    return result.finished ? 0 : 1;
  });
}

/** Whoever gives `--max-files` has answered the question already. */
async function approve(plan: FixResult, { maxFiles, dryRun }: Options, terminal: Terminal): Promise<void> {
  const instead = plan.alternatives.map((choice) => `Instead: ${choice}`);
  const tooMany = overLimit(plan, maxFiles, '--max-files');
  if (tooMany)
    throw new UserError(
      `${tooMany} Nothing was changed.`,
      [...instead, 'Raise the limit, or see why with --dry-run --verbose and no limit.'].join(' '),
    );
  if (maxFiles !== undefined || dryRun || plan.changes.length <= LARGE_CHANGE_FILES) return;
  const question = `Change ${countFiles(plan.changes)}?`;
  if (!(await agrees(terminal, [...instead, ...countCopies(plan)], question)))
    throw new UserError('Nothing was changed.', 'To see what needs so many files, add --dry-run --verbose.');
}

/** Without a terminal, the answer is yes. */
async function agrees({ stdin, stderr, env }: Terminal, lines: readonly string[], question: string): Promise<boolean> {
  if (!stdin?.isTTY || !stderr.isTTY || env.CI) return true;
  const answers = createInterface({ input: stdin, terminal: false });
  try {
    stderr.write(`${lines.map((line) => `${printable(line)}\n`).join('')}${question} [y/N] `);
    for await (const answer of answers) {
      if (/^(?:y|yes|n|no|)$/i.test(answer.trim())) return /y/i.test(answer);
      stderr.write(`${question} [y/N] `);
    }
    return false;
  } finally {
    answers.close();
  }
}

/** A second run has nothing to do, so `--verbose` could not give the rest afterwards. */
async function saveSummary({ git }: Repository, result: FixResult, command: string): Promise<string | undefined> {
  const path = await runFilePath(git, 'summary.txt');
  try {
    writeRunFile(
      path,
      renderFixText(result, (_, text) => text, { verbose: true, command }),
    );
  } catch {
    // The files are written, and the short summary must still be shown.
    return undefined;
  }
  const nearby = relative(process.cwd(), path);
  return nearby.length < path.length ? nearby : path;
}
