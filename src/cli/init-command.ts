import { createInterface } from 'node:readline';
import { UserError } from '../base/errors.js';
import { propose, type Proposal } from '../commands/init.js';
import { settingsOf, type Choice } from '../commands/init/choices.js';
import { configFile } from '../commands/init/config-file.js';
import { planFiles, requireOwnFolders, writeFiles } from '../commands/init/files.js';
import { jsonDocument } from '../report/json.js';
import { inRepository } from './command.js';
import { renderComparison, renderFiles } from './init-text.js';
import type { Options } from './options.js';
import { painter, withProgress, type Terminal } from './terminal.js';

export function runInit(options: Options, terminal: Terminal): Promise<number> {
  const { dryRun, format, preset } = options;
  return inRepository(options.repo, terminal, async (repository) => {
    const root = repository.hasWorkTree ? repository.git.folder : undefined;
    if (!dryRun && root === undefined)
      throw new UserError(
        'A bare repository has no working tree to write to.',
        'Run "init" in a clone, or add --dry-run.',
      );
    if (!dryRun && root) requireOwnFolders(root);

    const proposal = await withProgress(terminal, (onProgress) => propose(repository, { ...options, onProgress }));
    const { survey, comparison, recommended } = proposal;
    if (format === 'text') terminal.stdout.write(renderComparison(proposal, painter(terminal)));
    const filesFor = (choice: Choice): ReturnType<typeof planFiles> =>
      planFiles(root, configFile(survey, choice, comparison));
    const asks =
      format === 'text' && !dryRun && !preset && comparison.replayed.length > 0 && !filesFor(recommended)[0]?.exists;
    const chosen = asks ? await ask(proposal, terminal) : recommended;

    const files = filesFor(chosen);
    if (!dryRun && root) writeFiles(root, files);
    terminal.stdout.write(
      format === 'text'
        ? renderFiles(files, survey, dryRun, painter(terminal))
        : jsonDocument({
            replayed: comparison.replayed.length,
            skipped: comparison.skipped.map(({ commit, number, title, reason }) => ({ commit, number, title, reason })),
            choices: comparison.choices.map((each) => ({
              settings: settingsOf(each),
              chosen: each === chosen,
              blocked: each.blocked,
            })),
            taggingWorkflows: survey.taggingWorkflows,
            files: files.map(({ path, text, exists }) => ({
              path,
              status: exists ? 'kept' : dryRun ? 'proposed' : 'written',
              text,
            })),
          }),
    );
    return 0;
  });
}

/** Without a terminal, the answer is the recommendation. */
async function ask(
  { comparison: { choices }, recommended }: Proposal,
  { stdin, stdout, env }: Terminal,
): Promise<Choice> {
  if (!stdout.isTTY || env.CI || !stdin?.isTTY) return recommended;
  const question = `Which choice, 1 to ${choices.length}? [${choices.indexOf(recommended) + 1}] `;
  const answers = createInterface({ input: stdin, terminal: false });
  try {
    stdout.write(`\n${question}`);
    for await (const answer of answers) {
      const choice = answer.trim() === '' ? recommended : choices[Number(answer) - 1];
      if (choice) return choice;
      stdout.write(question);
    }
  } finally {
    answers.close();
  }
  throw new UserError('No choice was made, so nothing was written.', 'Run "init" again, or name one with --preset.');
}
