import { describe } from 'vitest';
import { edits } from './edits.js';
import { PAIRS } from './pairs/index.js';

describe.each(Object.entries(PAIRS))('%s', (_, rows) => {
  edits(rows);
});
