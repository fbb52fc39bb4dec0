import { UserError } from '../base/errors.js';
import type { Command } from './command.js';

export const newVersionCommand: Command = {
  summary: "Start an entity's next version as a plain copy, with its registrations and routes",
  operand: 'ENTITY',
  flags: ['model', 'behavior', 'base', 'title', 'label', 'current-version', 'dry-run', 'max-files', 'verbose'],
  formats: ['text', 'json'],
  async run(options, terminal) {
    const [name] = options.operands;
    if (name === undefined)
      throw new UserError('"new-version" needs an entity.', 'Name one, as in "new-version Student --model".');
    if (options.model === options.behavior)
      throw new UserError(
        '"new-version" needs one of --model and --behavior.',
        'Give --model if the model will change, and --behavior if only a service will.',
      );
    const request = { ...options, name, counter: options.model ? 'model' : 'behavior' } as const;
    const [{ newVersion }, { runWriteCommand }] = await Promise.all([
      import('../fix/new-version/new-version.js'),
      import('./write-command.js'),
    ]);
    return runWriteCommand(
      {
        name: 'new-version',
        nothingToDo: 'Nothing to copy.',
        run: (repository, writing) => newVersion(repository, { ...request, ...writing }),
      },
      options,
      terminal,
    );
  },
};
