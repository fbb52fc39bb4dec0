import { printable } from '../base/wording.js';
import type { Paint, Style } from '../report/text.js';

export interface Stream {
  write(text: string | Uint8Array): unknown;
  readonly isTTY?: boolean;
}

/** What a command may use of its process. */
export interface Terminal {
  readonly stdin?: NodeJS.ReadableStream & { readonly isTTY?: boolean };
  readonly stdout: Stream;
  readonly stderr: Stream;
  readonly env: NodeJS.ProcessEnv;
}

const CODES: Readonly<Record<Style, number>> = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34 };
// A run that is over sooner than this needs no progress.
const QUIET_MS = 1000;

export function painter({ stdout, env }: Terminal): Paint {
  const forced = env.FORCE_COLOR !== undefined && !['', '0', 'false'].includes(env.FORCE_COLOR);
  const colours = !env.NO_COLOR && (forced || (stdout.isTTY === true && env.TERM !== 'dumb'));
  return (style, text) => (colours ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

/** Runs long work with its steps on standard error: one line that rewrites itself on a terminal, few lines elsewhere. */
export async function withProgress<Result>(
  terminal: Terminal,
  work: (onProgress: (step: string) => void) => Promise<Result>,
): Promise<Result> {
  let due = Date.now() + QUIET_MS;
  let showing = false;
  try {
    return await work((step) => {
      if (Date.now() < due) return;
      showing = terminal.stderr.isTTY === true;
      terminal.stderr.write(showing ? `\r\x1b[K${printable(step)}…` : `${printable(step)}…\n`);
      due = Date.now() + (showing ? 100 : 5 * QUIET_MS);
    });
  } finally {
    if (showing) terminal.stderr.write('\r\x1b[K');
  }
}
