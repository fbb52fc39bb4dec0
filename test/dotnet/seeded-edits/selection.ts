import { CHANGES } from './kinds/changes.js';
import { NEAR_MISSES } from './kinds/near-misses.js';
import { OVERWRITES } from './kinds/overwrites.js';
import { RESPELLINGS } from './kinds/respellings.js';
import { TYPE_HEADERS } from './kinds/type-headers.js';

const KINDS = [RESPELLINGS, TYPE_HEADERS, CHANGES, OVERWRITES, NEAR_MISSES].flatMap((kinds) => Object.keys(kinds));

/** The one kind of edit to run, from `EDIT_KIND`. Without it, all of them run. */
export const SELECTED_KIND = process.env.EDIT_KIND || undefined;

if (SELECTED_KIND !== undefined && !KINDS.includes(SELECTED_KIND))
  throw new Error(`EDIT_KIND must be one of these:\n${KINDS.join('\n')}`);

export function isSelected(kind: string) {
  return SELECTED_KIND === undefined || SELECTED_KIND === kind;
}
