import { highestKind, type Kind } from '../version/kind.js';
import { isSharedBranch } from './branches.js';
import {
  declaresBugFix,
  isBackportTitle,
  isFixLabel,
  isFixTitle,
  isReleaseLabel,
  isReleaseTitle,
  isVersioningLabel,
} from './titles.js';

export interface PullRequestText {
  readonly number?: number;
  readonly title?: string;
  readonly labels?: readonly string[];
  readonly description?: string;
  /** The branch that it comes from, unless that is in a fork. */
  readonly headBranch?: string;
  /** The last commit of that branch, if the repository has it. A squash or a rebase keeps no link to it. */
  readonly headCommit?: string;
}

/** What the author of a pull request says about it. */
export interface Declaration {
  readonly fix: boolean;
  /** The fix is a refactoring, which promises the same behaviour. */
  readonly refactoring: boolean;
  /** The least kind that its labels ask for. */
  readonly atLeast: Kind;
  readonly release: boolean;
  readonly override: boolean;
}

export function declarationOf({ title = '', labels = [] }: PullRequestText): Declaration {
  const says = (word: string): boolean => labels.some((label) => isVersioningLabel(label, word));
  const fix = isFixTitle(title) || labels.some(isFixLabel);
  return {
    fix,
    refactoring: fix && !declaresBugFix(title, labels),
    atLeast: highestKind((['model', 'service'] as const).filter(says)),
    release: isReleaseTitle(title) || labels.some(isReleaseLabel),
    override: says('override'),
  };
}

/** What several pull requests declare together. */
export function combinedDeclaration(all: readonly Declaration[]): Declaration {
  return {
    fix: all.length > 0 && all.every(({ fix }) => fix),
    refactoring: all.length > 0 && all.every(({ refactoring }) => refactoring),
    atLeast: highestKind(all.map(({ atLeast }) => atLeast)),
    release: all.some(({ release }) => release),
    override: all.some(({ override }) => override),
  };
}

/** Whether a pull request says that it carries earlier ones to another branch: `develop` into `main`, or a backport. */
export function isPromotion(text: PullRequestText): boolean {
  return declarationOf(text).release || isSharedBranch(text.headBranch ?? '') || isBackportTitle(text.title ?? '');
}

const MERGED_BRANCH =
  /^Merge (?:pull request #\d+ from [^/\s]+\/(\S+)|branch '([^']+)'|remote-tracking branch '[^/']+\/([^']+)')|^Merged in (\S+) \(pull request/;
/** The subjects that GitHub, GitLab and Bitbucket Cloud write, with the title on the next line. */
const TITLE_IN_BODY = /^Merge (?:pull request|branch|remote-tracking) |^Merged in \S+ \(pull request #\d+\)$/;
/** What Azure Repos and Bitbucket Server put before the title, and GitHub after it. */
const NUMBER_BESIDE_TITLE = /^Merged PR (\d+): ?|^Pull request #(\d+): ?| ?\(#(\d+)\)$/;

/** What a commit message keeps of its pull request: in a merge's subject and body, or in a squash's subject. */
export function pullRequestInMessage(message: string): PullRequestText & { readonly title: string } {
  const [subject = '', body] = message
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const numbered = /^Merge(?:d in \S+)? \(?pull request #(\d+)/.exec(subject) ?? NUMBER_BESIDE_TITLE.exec(subject);
  const number = numbered?.slice(1).find(Boolean);
  const title = TITLE_IN_BODY.test(subject) ? (body ?? subject) : subject.replace(NUMBER_BESIDE_TITLE, '');
  const headBranch = MERGED_BRANCH.exec(subject)?.slice(1).find(Boolean);
  return { title, number: number ? Number(number) : undefined, headBranch };
}
