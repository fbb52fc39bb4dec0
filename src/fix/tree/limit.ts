import { countOf } from '../../base/wording.js';
import type { Plan } from './write.js';

/** Undefined within the limit. `setting` is the flag or the input that sets it. */
export function overLimit({ changes }: Plan, limit: number | undefined, setting: string): string | undefined {
  if (limit === undefined || changes.length <= limit) return undefined;
  return `This would change ${countOf(changes.length, 'file')}, and ${setting} allows ${limit}.`;
}
