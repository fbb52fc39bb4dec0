import { UserError } from '../base/errors.js';
import { printable } from '../base/wording.js';

const REFUSED = /could not read Username|Authentication failed|returned error: 40[13]|repository '.*' not found/;
const ABSENT = /couldn't find remote ref|not our ref|unadvertised object/;

export class FetchError extends UserError {}

/** The server has no such ref or object. */
export class AbsentRefError extends FetchError {}

/** Whether the same fetch would fail again. */
export function isLasting(stderr: string): boolean {
  return REFUSED.test(stderr) || ABSENT.test(stderr);
}

/** Just after a write, the server that answers a fetch may not have the new commit yet. */
export function mayBeLagging(stderr: string): boolean {
  return /not our ref/.test(stderr);
}

export function fetchFailure(url: string, stderr: string): FetchError {
  const lines = stderr.trim().split('\n');
  const cause = printable(lines.find((line) => /^(fatal|error):/.test(line)) ?? lines[0] ?? '') || 'it timed out';
  if (REFUSED.test(stderr)) {
    return new FetchError(`The token may not read ${url}.`, 'Give the job the permission "contents: read".');
  }
  if (ABSENT.test(stderr)) {
    return new AbsentRefError(
      `A commit or branch of this event is no longer in ${url} (${cause}).`,
      'Push again to start a run for the current commit.',
    );
  }
  return new FetchError(`git could not fetch ${url} (${cause}).`, 'Run the job again.');
}
