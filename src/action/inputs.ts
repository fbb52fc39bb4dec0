import { UserError } from '../base/errors.js';
import { code, listOf } from '../base/wording.js';
import type { FailOn } from '../report/report.js';
import { parseVersion } from '../version/version.js';
import type { Runner } from './runner.js';

export interface Inputs {
  readonly token: string;
  readonly configFile?: string;
  readonly failOn: FailOn;
  readonly comment: 'always' | 'on-findings' | 'never';
  readonly suggestions: boolean;
  readonly checkRun: boolean;
  readonly applyLabel: boolean;
  readonly applyFix: boolean;
  /** Undefined for no limit. */
  readonly applyFixMaxFiles?: number;
  readonly release: boolean;
  readonly skipBuildReleases: boolean;
  readonly releaseDraft: boolean;
  readonly releasePullRequest: boolean;
  readonly releaseBranches: readonly string[];
  readonly capabilities: boolean;
  readonly currentVersion?: string;
}

const RELEASE_BRANCHES = 'main, master, release/**, releases/**';

/** An empty input, as an unset expression gives, means the default. */
export function readInputs(runner: Pick<Runner, 'input' | 'env'>): Inputs {
  function choice<Value extends string>(name: string, fallback: Value, ...others: readonly Value[]): Value {
    const text = runner.input(name) || fallback;
    const value = [fallback, ...others].find((candidate) => candidate === text.toLowerCase());
    if (value !== undefined) return value;
    throw new UserError(`The input "${name}" is ${code(text)}.`, `Use one of ${listOf([fallback, ...others])}.`);
  }
  const flag = (name: string, fallback: boolean): boolean =>
    choice(name, String(fallback), String(!fallback)) === 'true';

  return {
    token: readToken(tokenOf(runner)),
    configFile: runner.input('config-file').replace(/^\.\//, '') || undefined,
    failOn: choice('fail-on', 'error', 'warning', 'never'),
    comment: choice('comment', 'always', 'on-findings', 'never'),
    suggestions: flag('suggestions', true),
    checkRun: flag('check-run', true),
    applyLabel: flag('apply-label', false),
    applyFix: flag('apply-fix', false),
    applyFixMaxFiles: readMaxFiles(runner.input('apply-fix-max-files')),
    release: flag('release', false),
    skipBuildReleases: flag('skip-build-releases', false),
    releaseDraft: flag('release-draft', false),
    releasePullRequest: flag('release-pull-request', false),
    releaseBranches: (runner.input('release-branches') || RELEASE_BRANCHES).split(/[\s,]+/).filter(Boolean),
    capabilities: flag('capabilities', false),
    currentVersion: readVersion(runner.input('current-version')),
  };
}

/** A runner always sets the input. Whatever else starts the action may give the token in the usual variable. */
export function tokenOf(runner: Pick<Runner, 'input' | 'env'>): string {
  const { env } = runner;
  return env['INPUT_GITHUB-TOKEN'] === undefined ? (env.GITHUB_TOKEN ?? '') : runner.input('github-token');
}

function readToken(text: string): string {
  if (/^[\x21-\x7e]+$/.test(text)) return text;
  throw new UserError(
    `The input "github-token" is ${text ? 'not a token' : 'empty'}.`,
    'Leave it out to use the token of the workflow. Forks and Dependabot get no secrets.',
  );
}

function readMaxFiles(text: string): number | undefined {
  if (!text) return undefined;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new UserError(
    `The input "apply-fix-max-files" is ${code(text)}.`,
    'Give a whole number, such as 50, or leave it out for no limit.',
  );
}

function readVersion(text: string): string | undefined {
  if (!text || parseVersion(text)) return text || undefined;
  throw new UserError(`The input "current-version" is ${code(text)}.`, 'Give a version such as v1.2.3.4.');
}
