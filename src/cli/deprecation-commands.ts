import { UserError } from '../base/errors.js';
import type { Command } from './command.js';
import { parseLink } from './fix-command.js';
import type { Flag, Options } from './options.js';

const FLAGS: readonly Flag[] = ['base', 'title', 'label', 'current-version', 'dry-run', 'max-files', 'verbose'];

export const deprecateCommand: Command = {
  summary: 'Mark a superseded version: its types, its endpoints and their headers',
  operand: 'ENTITY@VERSION...',
  repeatsOperand: true,
  flags: ['link', 'sunset', ...FLAGS],
  formats: ['text', 'json'],
  async run(options, terminal) {
    const versions = versionsOf('deprecate', options);
    if (options.link === undefined)
      throw new UserError(
        '"deprecate" needs a migration guide to point to.',
        'Add --link URL. "diff --format markdown" writes such a guide.',
      );
    const request = { ...options, versions, link: parseLink(options.link) };
    const [{ deprecate }, { runWriteCommand }] = await Promise.all([
      import('../fix/deprecate/command.js'),
      import('./write-command.js'),
    ]);
    return runWriteCommand(
      {
        name: 'deprecate',
        nothingToDo: 'Nothing is left to deprecate.',
        run: (repository, writing) => deprecate(repository, { ...request, ...writing }),
      },
      options,
      terminal,
    );
  },
};

export const retireCommand: Command = {
  summary: 'Remove a deprecated version after its sunset, with all that only it uses',
  operand: 'ENTITY@VERSION...',
  repeatsOperand: true,
  flags: [...FLAGS],
  formats: ['text', 'json'],
  async run(options, terminal) {
    const request = { ...options, versions: versionsOf('retire', options) };
    const [{ retire }, { runWriteCommand }] = await Promise.all([
      import('../fix/retire/retire.js'),
      import('./write-command.js'),
    ]);
    return runWriteCommand(
      {
        name: 'retire',
        nothingToDo: 'Nothing is left to retire.',
        run: (repository, writing) => retire(repository, { ...request, ...writing }),
      },
      options,
      terminal,
    );
  },
};

function versionsOf(name: string, { operands }: Options): readonly string[] {
  if (operands.length > 0) return operands;
  throw new UserError(`"${name}" needs a version of an entity.`, `Name one, as in "${name} Student@V0".`);
}
