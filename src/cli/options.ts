import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { decode } from '../base/encoding.js';
import { UserError } from '../base/errors.js';
import { nearestWord } from '../base/nearest.js';
import { code } from '../base/wording.js';
import type { Config } from '../config/config.js';
import type { FailOn } from '../report/report.js';
import type { NextRequest } from '../commands/next.js';
import type { ConfigSource } from '../commands/review/request.js';

/** Each flag's placeholder (none for a switch) and help. */
export const FLAGS = {
  repo: ['DIR', 'The repository; a bare one will do. Default: the current folder'],
  head: ['REF', 'What to look at. Default: the working tree, with uncommitted and untracked files'],
  config: ['FILE', 'A configuration file to use instead of the committed one'],
  today: ['YYYY-MM-DD', 'The date that sunsets are measured from'],
  format: ['FORMAT', 'The form of the output'],
  base: ['REF', 'The branch that the change will be merged into. Default: the default branch'],
  title: ['TEXT', "The pull request's title. Default: each commit's message speaks for that commit"],
  label: ['NAME', 'A label of the pull request; repeat it for several'],
  description: ['TEXT', "The pull request's description, for accept lines about deleted files"],
  'current-version': ['VERSION', "The last release's number, instead of the one that is found"],
  preview: ['', 'Print a pre-release of the next version, for packing the head before it is released'],
  'pull-request': ['NUMBER', 'With --preview: the pull request that the head belongs to'],
  'fail-on': ['LEVEL', 'error, warning or never. Default: error'],
  verbose: ['', 'Also list the details: every edit and its outcome, or every step and file'],
  'dry-run': ['', 'Print what would be written, and change nothing'],
  'max-files': ['COUNT', 'Change nothing if more files would change. Default: no limit, but a terminal asks above 50'],
  model: ['', 'Copy the model, with its services, storage and routes'],
  behavior: ['', 'Copy the services and their routes, and keep the model'],
  deprecate: ['', 'Also mark the superseded versions; needs --link'],
  link: ['URL', 'The migration guide that deprecation markers point to'],
  sunset: ['YYYY-MM-DD', 'The day on which the version may go. Default: minimum-notice-days and 90 days from today'],
  from: ['VERSION', 'The earlier version, such as V0. Default: the one before --to'],
  to: ['VERSION', 'The later version, such as V1.1. Default: the newest'],
  preset: ['NAME', 'standard, gradual or aspnet. Default: the one that the replay recommends'],
  limit: ['COUNT', 'How many merged pull requests to replay. Default: 50'],
} as const;

export type Flag = keyof typeof FLAGS;
export const COMMON_FLAGS: readonly Flag[] = ['repo', 'head', 'config', 'today', 'format'];

export interface Options {
  readonly operands: readonly string[];
  readonly repo: string;
  readonly head?: string;
  readonly config?: ConfigSource;
  readonly today: string;
  readonly format: string;
  readonly base?: string;
  readonly pullRequest: { readonly title?: string; readonly labels: readonly string[]; readonly description?: string };
  readonly currentVersion?: string;
  readonly preview?: NextRequest['preview'];
  readonly failOn: FailOn;
  readonly verbose: boolean;
  readonly dryRun: boolean;
  readonly maxFiles?: number;
  readonly model: boolean;
  readonly behavior: boolean;
  readonly deprecate: boolean;
  readonly link?: string;
  readonly sunset?: string;
  readonly from?: string;
  readonly to?: string;
  readonly preset?: Config['preset'];
  readonly limit: number;
}

export function parseOptions(
  args: readonly string[],
  accepted: readonly Flag[],
  formats: readonly [string, ...string[]],
): Options {
  const types = accepted.map((flag) => [flag, { type: FLAGS[flag][0] ? 'string' : 'boolean' }] as const);
  // Not strict: a title or label may start with a dash, and our own messages name the next step.
  const { tokens, positionals } = parseArgs({
    args: [...args],
    options: Object.fromEntries(types),
    strict: false,
    tokens: true,
  });
  const given = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag = accepted.find((each) => each === token.name);
    if (!flag)
      throw new UserError(
        `Unknown option ${code(token.rawName)}.`,
        `Did you mean --${nearestWord(token.name, accepted)}? --help lists the options.`,
      );
    const [placeholder] = FLAGS[flag];
    if (placeholder && token.value === undefined)
      throw new UserError(`--${flag} needs a value.`, `Write --${flag} ${placeholder}.`);
    if (!placeholder && token.value !== undefined)
      throw new UserError(`--${flag} takes no value.`, `Write --${flag} alone, or leave it out.`);
    given.set(flag, [...(given.get(flag) ?? []), token.value ?? '']);
  }
  const value = (flag: Flag): string | undefined => given.get(flag)?.at(-1);
  const repo = value('repo') ?? '.';
  const config = value('config');
  return {
    operands: positionals,
    repo,
    head: value('head'),
    config: config === undefined ? undefined : readConfig(config, repo),
    today: parseDate('today', value('today')),
    format: oneOf('format', value('format'), formats),
    base: value('base'),
    pullRequest: { title: value('title'), labels: given.get('label') ?? [], description: value('description') },
    currentVersion: value('current-version'),
    preview: parsePreview(given.has('preview'), value('pull-request'), value('base')),
    failOn: oneOf('fail-on', value('fail-on'), ['error', 'warning', 'never']),
    verbose: given.has('verbose'),
    dryRun: given.has('dry-run'),
    maxFiles: parseMaxFiles(value('max-files')),
    model: given.has('model'),
    behavior: given.has('behavior'),
    deprecate: given.has('deprecate'),
    link: value('link'),
    sunset: given.has('sunset') ? parseDate('sunset', value('sunset')) : undefined,
    from: value('from'),
    to: value('to'),
    preset: given.has('preset')
      ? oneOf('preset', value('preset'), ['standard', 'gradual', 'aspnet'] as const)
      : undefined,
    limit: parseLimit(value('limit')),
  };
}

function oneOf<Choice extends string>(
  flag: Flag,
  value: string | undefined,
  choices: readonly [Choice, ...Choice[]],
): Choice {
  const choice = value === undefined ? choices[0] : choices.find((each) => each === value);
  if (!choice)
    throw new UserError(`--${flag} cannot be ${code(value ?? '')} here.`, `Use one of: ${choices.join(', ')}.`);
  return choice;
}

function parsePreview(isAsked: boolean, number: string | undefined, base: string | undefined): Options['preview'] {
  if (number === undefined) return isAsked ? {} : undefined;
  if (!isAsked) throw new UserError('--pull-request only names a preview.', 'Add --preview, or leave it out.');
  if (/^[1-9]\d{0,8}$/.test(number)) return { pullRequest: Number(number), base };
  throw new UserError(`--pull-request ${code(number)} is not a number.`, "Give the pull request's number, such as 42.");
}

function parseLimit(text = '50'): number {
  if (/^\d{1,6}$/.test(text)) return Number(text);
  throw new UserError(`--limit ${code(text)} is not a count.`, 'Give a whole number; 0 replays nothing.');
}

function parseMaxFiles(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new UserError(`--max-files ${code(text)} is not a count.`, 'Give a whole number, such as 50.');
}

function parseDate(flag: Flag, text = new Date().toISOString().slice(0, 10)): string {
  const date = new Date(`${text}T00:00:00Z`);
  if (!Number.isNaN(date.getTime()) && date.toISOString().slice(0, 10) === text) return text;
  throw new UserError(`--${flag} ${code(text)} is not a date.`, 'Write it as YYYY-MM-DD.');
}

function readConfig(path: string, repo: string): ConfigSource {
  try {
    return { path, text: decode(readFileSync(existsSync(path) ? path : resolve(repo, path))) };
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'does not exist' : 'cannot be read';
    throw new UserError(`The configuration file ${code(path)} ${cause}.`, 'Correct the path given to --config.');
  }
}
