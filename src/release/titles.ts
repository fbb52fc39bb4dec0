/** Brackets, ticket numbers, emoji and words such as `Backport:` that teams and bots put before a title. */
const PREFIX =
  /^(?:\[[^[\]]*\]|\([^()]*\)|(?:[a-z][a-z\d]*-|[a-z]*#)\d+\b|:\w+:|[^\p{L}\p{N}"[(#:]|(?:wip|draft|merged pr \d+|pull request #\d+|(?:backport|cherry[ -]?pick)\b[^:]*):) ?[:|–-]? ?/u;
const REVERT = /^(?:(?:revert|reapply) "|revert ?: ?"?)/;

const SIZE = String.raw`(?:(?:minor|medium|major)[ _-]?)?`;
const FIX = String.raw`${SIZE}(?:(?:(?:bug|hot)[ _-]?)?fix(?:es|s)?|configs?)`;
const REFACTORING = String.raw`${SIZE}code[ _-]?rubs?|refactors?`;
const SCOPE = String.raw`\([^()]*\)|\[[^[\]]*\]|(?:[a-z][a-z\d]*-|#)\d+`;
const FIX_TITLE = titleWith(`${FIX}|${REFACTORING}`);
const BUG_FIX_TITLE = titleWith(FIX);
const FIX_LABEL = new RegExp(`^(?:${FIX}|${REFACTORING})$`);
const BUG_FIX_LABEL = new RegExp(`^(?:${FIX})$`);
const RELEASE_TITLE = /^releases? ?:/;
const BACKPORT_TITLE = /^[[(]?(?:automated )?(?:backport|cherry[ -]?pick)/;

/** Titles are short on GitHub, but a commit's subject can have any length. */
const MAX_TITLE_LENGTH = 256;

/** `FIX: …`, `fix(api): …`, `FIX - …`, `[FIX] …`, and `Hotfix/…`, which GitHub makes of a branch's name. */
function titleWith(words: string): RegExp {
  return new RegExp(String.raw`^(?:(?:${words})(?: ?(?:${SCOPE}))?(?: ?:| [–-] |/)|\[(?:${words})\])`);
}

function tidy(text: string): string {
  return text.slice(0, MAX_TITLE_LENGTH).toLowerCase().replace(/\s+/g, ' ').trim();
}

/** Whether the title matches, as it is or after any number of leading prefixes. */
function startsWith(title: string, wanted: RegExp, prefixes: readonly RegExp[]): boolean {
  for (let rest = tidy(title); !wanted.test(rest);) {
    const prefix = prefixes.map((pattern) => pattern.exec(rest)?.[0]).find(Boolean);
    if (!prefix) return false;
    rest = rest.slice(prefix.length);
  }
  return true;
}

/** Reverting a fix is a fix too. */
export function isFixTitle(title: string): boolean {
  return startsWith(title, FIX_TITLE, [REVERT, PREFIX]);
}

/** Whether a title or a label declares a fix that may change behaviour, unlike `CODE RUB:` and `refactor:`. */
export function declaresBugFix(title: string, labels: readonly string[]): boolean {
  return (
    startsWith(title, BUG_FIX_TITLE, [REVERT, PREFIX]) ||
    labels.some((label) => BUG_FIX_LABEL.test(labelName(label)) || isVersioningLabel(label, 'fix'))
  );
}

export function isReleaseTitle(title: string): boolean {
  return startsWith(title, RELEASE_TITLE, [PREFIX]);
}

export function isBackportTitle(title: string): boolean {
  return startsWith(title, BACKPORT_TITLE, [PREFIX]);
}

export function isFixLabel(label: string): boolean {
  return FIX_LABEL.test(labelName(label)) || isVersioningLabel(label, 'fix');
}

export function isReleaseLabel(label: string): boolean {
  return /^releases?$/.test(labelName(label));
}

/** Whether the label is `versioning: <word>`. */
export function isVersioningLabel(label: string, word: string): boolean {
  return labelName(label).replaceAll(' ', '') === `versioning:${word}`;
}

function labelName(label: string): string {
  return tidy(label).replace(/ ?:$/, '');
}

/** The numbers of each version that a title names: `[2]` for `v2`, `[2, 1]` for `2.1`. */
export function versionsInTitle(title: string): number[][] {
  const found = tidy(title).match(/(?<![\w.])(?:v\d+(?:\.\d+){0,3}|\d+(?:\.\d+){1,3})(?!\.?\d)/g) ?? [];
  return found.map((text) => text.replace('v', '').split('.').map(Number));
}
