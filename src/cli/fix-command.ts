import { UserError } from '../base/errors.js';
import { code } from '../base/wording.js';
import { inRepository, type Command } from './command.js';
import type { Options } from './options.js';
import { painter } from './terminal.js';

export const fixCommand: Command = {
  summary: 'Repair the working tree: write the next versions, move misplaced files, set the version',
  flags: ['base', 'title', 'label', 'description', 'current-version', 'dry-run', 'deprecate', 'link'],
  formats: ['text', 'json'],
  async run(options, terminal) {
    if (options.head !== undefined && !options.dryRun)
      throw new UserError(
        '"fix" repairs the working tree, so it takes no --head.',
        'Check that ref out and leave --head out, or add --dry-run to get a patch for it.',
      );
    const deprecationLink = linkOf(options);
    const [{ fix }, render] = await Promise.all([import('../fix/fix.js'), import('../fix/render.js')]);
    const result = await inRepository(options.repo, terminal, (repository) => {
      if (repository.hasWorkTree || options.dryRun) return fix(repository, { ...options, deprecationLink });
      throw new UserError(
        `${code(options.repo)} has no working tree to repair: it is a bare repository.`,
        'Run "fix" in a clone of it, or add --dry-run to get a patch.',
      );
    });
    if (options.format === 'json') {
      terminal.stdout.write(render.renderFixJson(result));
    } else {
      const account = result.patch ? terminal.stderr : terminal.stdout;
      if (result.patch) terminal.stdout.write(result.patch);
      account.write(render.renderFixText(result, painter({ ...terminal, stdout: account })));
    }
    return result.finished ? 0 : 1;
  },
};

function linkOf({ deprecate, link }: Options): string | undefined {
  if (deprecate && link === undefined)
    throw new UserError('--deprecate needs a migration guide to point to.', 'Add --link URL.');
  if (link === undefined) return undefined;
  if (!deprecate) throw new UserError('--link is used only by --deprecate.', 'Add --deprecate, or leave --link out.');
  if (!/^https?:\/\/[^\s\p{Cc}]+$/iu.test(link) || !URL.canParse(link))
    throw new UserError(
      `--link ${code(link)} is not a URL.`,
      'Give a whole address, such as https://example.com/migration.',
    );
  // It goes into string literals and a header, so anything but plain ASCII is escaped.
  return /^[!#-;=?-[\]-~]+$/.test(link) ? link : new URL(link).href;
}
