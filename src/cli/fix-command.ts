import { UserError } from '../base/errors.js';
import { code } from '../base/wording.js';
import type { Command } from './command.js';
import type { Options } from './options.js';

export const fixCommand: Command = {
  summary: 'Repair the working tree: write the next versions, move misplaced files, set the version',
  flags: [
    'base',
    'title',
    'label',
    'description',
    'current-version',
    'dry-run',
    'max-files',
    'verbose',
    'deprecate',
    'link',
  ],
  formats: ['text', 'json'],
  async run(options, terminal) {
    const deprecationLink = linkOf(options);
    const [{ fix }, { runWriteCommand }] = await Promise.all([import('../fix/fix.js'), import('./write-command.js')]);
    return runWriteCommand(
      {
        name: 'fix',
        nothingToDo: 'Nothing to repair.',
        run: (repository, writing) => fix(repository, { ...options, ...writing, deprecationLink }),
      },
      options,
      terminal,
    );
  },
};

function linkOf({ deprecate, link }: Options): string | undefined {
  if (deprecate && link === undefined)
    throw new UserError('--deprecate needs a migration guide to point to.', 'Add --link URL.');
  if (link === undefined) return undefined;
  if (!deprecate) throw new UserError('--link is used only by --deprecate.', 'Add --deprecate, or leave --link out.');
  return parseLink(link);
}

export function parseLink(link: string): string {
  if (!/^https?:\/\/[^\s\p{Cc}]+$/iu.test(link) || !URL.canParse(link))
    throw new UserError(
      `--link ${code(link)} is not a URL.`,
      'Give a whole address, such as https://example.com/migration.',
    );
  // It goes into string literals and a header, so anything but plain ASCII is escaped.
  return /^[!#-;=?-[\]-~]+$/.test(link) ? link : new URL(link).href;
}
