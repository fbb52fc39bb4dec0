import { openRepository, type Repository } from '../git/repository.js';
import { PROJECT_URL } from '../report/links.js';
import type { Flag, Options } from './options.js';
import type { Terminal } from './terminal.js';

export const REPORT_IT = `Please report it at ${PROJECT_URL}/issues.`;

export interface Command {
  readonly summary: string;
  /** The name of its one operand, if it takes one. */
  readonly operand?: string;
  /** It takes any number of that operand. */
  readonly repeatsOperand?: boolean;
  /** Besides the common ones. */
  readonly flags: readonly Flag[];
  /** The common ones that it does not take. */
  readonly omits?: readonly Flag[];
  readonly formats: readonly [string, ...string[]];
  /** Gives the exit code. */
  run(options: Options, terminal: Terminal): Promise<number>;
}

export async function inRepository<Result>(
  folder: string,
  { env }: Terminal,
  work: (repository: Repository) => Promise<Result>,
): Promise<Result> {
  const repository = await openRepository(folder, { env });
  try {
    return await work(repository);
  } finally {
    repository.close();
  }
}
