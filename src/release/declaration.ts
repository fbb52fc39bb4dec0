import { highestKind, type Kind } from '../version/kind.js';

export interface PullRequestText {
  readonly number?: number;
  readonly title?: string;
  readonly labels?: readonly string[];
  readonly description?: string;
}

/** What the author of a pull request says about it. */
export interface Declaration {
  readonly fix: boolean;
  /** The least kind that its labels ask for. */
  readonly atLeast: Kind;
  readonly release: boolean;
  readonly override: boolean;
}

const FIX = String.raw`(?:(?:minor|medium|major) ?)?(?:fix(?:es|s)?|code ?rubs?|configs?)|refactors?`;
const FIX_TITLE = new RegExp(
  String.raw`^(?:${FIX}|\[(?:minor|medium|major)\] ?(?:fix(?:es)?|code ?rubs?)) ?(?:\([^()]*\) ?)?:`,
);
const FIX_LABEL = new RegExp(`^(?:${FIX}|versioning ?: ?fix)$`);

function tidy(text: string): string {
  return text.toLowerCase().replace(/\s+/g, ' ').trim();
}

export function declarationOf({ title = '', labels = [] }: PullRequestText): Declaration {
  const names = labels.map((label) => tidy(label).replace(/ ?:$/, ''));
  const says = (word: string): boolean => names.some((name) => name.replaceAll(' ', '') === `versioning:${word}`);
  return {
    fix: FIX_TITLE.test(tidy(title)) || names.some((name) => FIX_LABEL.test(name)),
    atLeast: highestKind((['model', 'service'] as const).filter(says)),
    release: /^releases? ?:/.test(tidy(title)) || names.some((name) => /^releases?$/.test(name)),
    override: says('override'),
  };
}

/** The title and number that a commit message keeps of its pull request: in a merge's body, or a squash's subject. */
export function pullRequestInMessage(message: string): PullRequestText & { readonly title: string } {
  const [subject = '', body] = message
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const number = /^Merge pull request #(\d+)|\(#(\d+)\)$/.exec(subject)?.slice(1).find(Boolean);
  const title = /^Merge (?:pull request|branch|remote-tracking) /.test(subject)
    ? (body ?? subject)
    : subject.replace(/ ?\(#\d+\)$/, '');
  return { title, number: number ? Number(number) : undefined };
}
