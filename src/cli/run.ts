import { readFileSync } from 'node:fs';
import { assetPath } from '../base/assets.js';
import { explainError, UserError } from '../base/errors.js';
import { nearestWord } from '../base/nearest.js';
import { code, printable } from '../base/wording.js';
import { REPORT_IT, type Command } from './command.js';
import { COMMANDS } from './commands.js';
import { COMMON_FLAGS, FLAGS, parseOptions, type Flag } from './options.js';
import type { Terminal } from './terminal.js';

const EXIT_CODES = 'Exit codes: 0 passes, 1 has findings at or above --fail-on, 2 could not decide.';

/** Runs a command line and gives its exit code. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    return await dispatch(args, terminal);
  } catch (error) {
    const { message } = explainError(error, REPORT_IT);
    terminal.stderr.write(`standard-versioning: ${printable(message)}\n`);
    return 2;
  }
}

async function dispatch([name, ...args]: readonly string[], terminal: Terminal): Promise<number> {
  const say = (text: string): number => {
    terminal.stdout.write(`${text}\n`);
    return 0;
  };
  const find = (word = ''): Command | undefined => (Object.hasOwn(COMMANDS, word) ? COMMANDS[word] : undefined);
  if (name === undefined) throw new UserError('No command was given.', 'Try "check", or "--help" for them all.');
  if (name === '--version' || name === '-V')
    return say((JSON.parse(readFileSync(assetPath('package.json'), 'utf8')) as { version: string }).version);
  if (['help', '--help', '-h'].includes(name)) return say(helpFor(args[0], find(args[0])));
  const command = find(name);
  if (!command && name.startsWith('-'))
    throw new UserError(`${code(name)} comes before the command.`, 'Name the command first, such as "check".');
  if (!command)
    throw new UserError(
      `Unknown command ${code(name)}.`,
      `Did you mean "${nearestWord(name, Object.keys(COMMANDS))}"? --help lists the commands.`,
    );
  const isValue = (index: number): boolean => /^--(?:title|label|description)$/.test(args[index - 1] ?? '');
  if (args.some((arg, index) => (arg === '--help' || arg === '-h') && !isValue(index)))
    return say(helpFor(name, command));

  const options = parseOptions(args, flagsOf(command), command.formats);
  const extra = command.repeatsOperand ? undefined : options.operands[command.operand ? 1 : 0];
  if (extra !== undefined)
    throw new UserError(
      `"${name}" does not take ${code(extra)}.`,
      'Quote a value that has spaces; --help lists the options.',
    );
  return command.run(options, terminal);
}

function flagsOf({ flags, omits }: Command): Flag[] {
  return [...flags, ...COMMON_FLAGS.filter((flag) => !omits?.includes(flag))];
}

function helpFor(name: string | undefined, command: Command | undefined): string {
  if (!command) {
    const commands = Object.entries(COMMANDS).map(([word, { summary }]) => `  ${word.padEnd(14)}${summary}`);
    return [
      'Usage: standard-versioning COMMAND [OPTIONS]',
      '',
      ...commands,
      '',
      'COMMAND --help lists its options.',
      EXIT_CODES,
    ].join('\n');
  }
  const flags = flagsOf(command).map((flag) => {
    const [placeholder, help] = FLAGS[flag];
    return `  ${`--${flag} ${placeholder}`.padEnd(28)}${flag === 'format' ? `${help}: ${command.formats.join(', ')}` : help}`;
  });
  const usage = `Usage: standard-versioning ${name}${command.operand ? ` [${command.operand}]` : ''} [OPTIONS]`;
  return [usage, '', `${command.summary}.`, '', ...flags, '', EXIT_CODES].join('\n');
}
