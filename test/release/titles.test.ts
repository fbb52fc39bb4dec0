import { expect, test } from 'vitest';
import { declarationOf, pullRequestInMessage } from '../../src/release/declaration.js';

test.each([
  'FIX: a',
  'MINOR FIX: a',
  ' major  fixes : a',
  '[MEDIUM] FIX: a',
  'CODE RUB: a',
  'MAJOR CODE RUBS : a',
  'CODERUB: a',
  'CODE-RUB: a',
  'MINOR-FIX: a',
  'MEDIUM_FIX: a',
  'BUGFIX: a',
  'Bug fix: a',
  'HOTFIX: a',
  'MAJOR HOT-FIX: a',
  'CONFIG: a',
  'Configs: a',
  'fix(api): a',
  'refactor: a',
  'FIX - a',
  'Fix #12: a',
  '[HOTFIX] a',
  'Hotfix/fee rounding',
  '[Backport release/1.x] FIX: a',
  '[release/8.0] [PM-12] fix: a',
  'Backport #4 to 1.x: FIX: a',
  '(1.x) FIX: a',
  'ABC-123 FIX: a',
  'ABC-123: BUGFIX: a',
  'ABC-123 - FIX: a',
  '#123 FIX: a',
  'AB#123 FIX: a',
  '🐛 fix: a',
  ':bug: fix: a',
  'Revert "FIX: a"',
  'Revert "Revert "[ABC-1] FIX: a (#4)""',
  'Reapply "FIX: a"',
  'revert: fix(api): a',
  '[Backport 1.x] Revert "HOTFIX: a"',
])('the title %s declares a fix', (title) => expect(declarationOf({ title }).fix).toBe(true));

test.each([
  '',
  'FIXTURES: a',
  'Fix the bug',
  'FOUNDATIONS: FIX: a',
  'fix!: a',
  'prefix: a',
  'FIX-123: Add cards',
  '[FIX-123] Add cards',
  'Fix-up cards',
  '[Backport 1.x] FOUNDATIONS: a',
  'ABC-123 Add a fix: a',
  'Revert "FOUNDATIONS: a"',
  'Revert the fix: a',
])('the title %s does not', (title) => expect(declarationOf({ title }).fix).toBe(false));

test.each(['fix', 'MINOR FIX', 'Code Rub', 'CONFIG', 'bugfix', 'hotfix', 'versioning: fix', 'Versioning:fix'])(
  'the label %s declares a fix',
  (label) => expect(declarationOf({ labels: ['docs', label] }).fix).toBe(true),
);

test.each([
  ['RELEASES: v2', true],
  ['[ABC-1] Release: March', true],
  ['Revert "RELEASES: v2"', false],
  ['Release notes: March', false],
])('whether the title %s declares a release', (title, release) =>
  expect(declarationOf({ title }).release).toBe(release),
);

test.each([
  ['Merge pull request #7 from team/release/2\n\nShip', { number: 7, title: 'Ship', headBranch: 'release/2' }],
  ["Merge branch 'develop' into main", { title: "Merge branch 'develop' into main", headBranch: 'develop' }],
  ['FIX: Fee (#4)\n\n* Work', { number: 4, title: 'FIX: Fee' }],
])('the pull request in the message %j', (message, text) => expect(pullRequestInMessage(message)).toEqual(text));
