import { printable } from '../base/wording.js';
import type { Severity } from '../config/config.js';
import { basicCredential } from '../git/scratch.js';
import { tokenOf } from './inputs.js';
import type { AnnotationPlace, Runner } from './runner.js';

/** No real token is shorter, and hiding a placeholder such as "x" would shred every line. */
const SHORTEST_TOKEN = 8;

/** The only way to the job's log. No text that passes through can be a workflow command or a terminal escape. */
export class Log {
  private readonly secrets: readonly string[];

  constructor(private readonly runner: Runner) {
    const token = tokenOf(runner);
    this.secrets = token.length < SHORTEST_TOKEN ? [] : [token, basicCredential(token)];
  }

  info(text: string): void {
    this.runner.info(this.inert(text));
  }

  annotate(severity: Severity, text: string, place: AnnotationPlace = {}): void {
    const file = place.file === undefined ? undefined : this.inert(place.file);
    this.runner.annotate(severity, this.inert(text), { ...place, file });
  }

  redacted(text: string): string {
    return this.secrets.reduce((hidden, secret) => hidden.replaceAll(secret, '***'), text);
  }

  /** The runner obeys `::` at the start of a line, even after white space, and `##[` anywhere. */
  private inert(text: string): string {
    return printable(this.redacted(text))
      .replace(/^(\s*):(?=:)/, '$1: ')
      .replaceAll('##[', '## [');
  }
}
