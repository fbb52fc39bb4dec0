import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { withTemporaryFolder } from '../base/temporary-folder.js';
import { diff } from '../commands/diff.js';
import { review } from '../commands/review.js';
import type { ReviewRequest } from '../commands/review/request.js';
import { fix } from '../fix/fix.js';
import { renderFixText } from '../fix/render.js';
import { Git } from '../git/process.js';
import { renderDifferenceText } from '../report/migration-guide.js';
import type { Report } from '../report/report.js';
import { renderText } from '../report/text.js';
import { inRepository } from './command.js';
import { completedDeprecation, PULL_REQUEST, RELEASED, type DemoFiles } from './demo-files.js';
import type { Options } from './options.js';
import { painter, type Terminal } from './terminal.js';

const RELEASE = 'v1.2.3.4';
const GUIDE = 'https://example.com/students-v1';
const TITLE = 'DATA: Give Students An Email';

/** Reviews a sample pull request. As text, it goes on to repair it; any other format holds the first report alone. */
export function runDemo(
  { today, config, format }: Options,
  terminal: Terminal,
  print: (report: Report) => Promise<unknown>,
): Promise<void> {
  const paint = painter(terminal);
  const say = (heading: string, body = ''): unknown => terminal.stdout.write(`${paint('bold', heading)}\n\n${body}`);
  const request: ReviewRequest = {
    mode: 'proposed',
    base: RELEASE,
    pullRequest: { title: TITLE },
    failOn: 'error',
    today,
    config,
  };

  return withTemporaryFolder(async (folder) => {
    const check = (): Promise<Report> => inRepository(folder, terminal, (repository) => review(repository, request));
    await writeSample(folder, terminal.env);
    if (format !== 'text') return void (await print(await check()));

    say('1. A pull request adds Email to a released model, and deprecates an endpoint. "check" says:');
    await print(await check());
    const repair = await inRepository(folder, terminal, (repository) =>
      fix(repository, { ...request, dryRun: false, deprecationLink: GUIDE }),
    );
    say(
      '\n2. "fix --deprecate" moves the change into a new version, and deprecates the old one:',
      renderFixText(repair, paint),
    );
    write(folder, completedDeprecation(today));
    say('\n3. The author adds a sunset date and a link. "check" says:', renderText(await check(), paint));
    const difference = await inRepository(folder, terminal, (repository) =>
      diff(repository, { entity: 'Student', config }),
    );
    say('\n4. "diff Student" shows what differs between the versions:', renderDifferenceText(difference, paint));
  });
}

function write(folder: string, files: DemoFiles): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

async function writeSample(folder: string, env: NodeJS.ProcessEnv): Promise<void> {
  // The user's own git settings, such as signing and hooks, have no part in the sample.
  const git = new Git(folder, {
    ...env,
    GIT_CONFIG_GLOBAL: join(folder, '.git', 'none'),
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_COUNT: '0',
  });
  const commit = async (files: DemoFiles, message: string): Promise<void> => {
    write(folder, files);
    await git.run(['add', '--all', '--force']);
    await git.run(['-c', 'user.name=Demo', '-c', 'user.email=demo@example.com', 'commit', '--quiet', '-m', message]);
  };
  await git.run(['init', '--quiet', '--template=']);
  await commit(RELEASED, `RELEASES: ${RELEASE}`);
  await git.run(['tag', RELEASE]);
  await commit(PULL_REQUEST, TITLE);
}
