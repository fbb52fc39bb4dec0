import type { Rule } from '../rule.js';
import { placementRule } from './placement-rule.js';

export const versionPosition: Rule = placementRule({
  id: 'version-position',
  severity: 'warning',
  summary: 'A version marker is right, but is in the wrong place in the name.',
});
