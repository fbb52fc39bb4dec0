import { cachedPerOwner, type CacheOwner } from '../base/cache.js';
import type { ChangeSet } from '../classify/classify.js';
import type { Edit } from '../classify/edit.js';
import type { Config, Severity } from '../config/config.js';
import type { ReleaseFacts } from '../release/plan.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Kind } from '../version/kind.js';
import type { EditLog } from './edit-log.js';
import type { NotChecked, SuppressedFinding, Violation } from './finding.js';

/** What the rules may know about one package. Snapshots read lazily, so a rule pays only for what it asks. */
export interface RuleContext extends CacheOwner {
  readonly config: Config;
  /** YYYY-MM-DD */
  readonly today: string;
  /** Report everything in the head, whoever introduced it. */
  readonly audit: boolean;
  /** The code that may no longer change: the last release, or the base under `protect: base`. */
  readonly released: Snapshot;
  /** The last release, whatever `protect` says. */
  readonly lastRelease: Snapshot;
  /** The state before the change. In an audit, the released one. */
  readonly base: Snapshot;
  /** The change as if merged into the base. */
  readonly head: Snapshot;
  /** From `base` to `head`. In an audit it leaves out added files unless files were removed too. */
  readonly change: ChangeSet;
  readonly changeKind: Kind;
  /** The author declared the whole change a fix. */
  readonly declaredFix: boolean;
  /** That fix is a refactoring: `CODE RUB:` or `refactor:`. */
  readonly declaredRefactoring: boolean;
  /** The edits of `change`, other than to a model's shape or to configuration, that only declared fixes made. */
  readonly fixes: ReadonlySet<Edit>;
  readonly release: ReleaseFacts;
  /** Where a rule that judges edits says why one raises no finding. */
  readonly edits: EditLog;
  /** False when the configuration turns the rule off, so that another rule must report what it would have. */
  isEnabled(rule: string): boolean;
  notChecked(entry: NotChecked): void;
}

/** For a rule that runs last. */
export interface OtherRules {
  readonly ran: readonly Rule[];
  readonly suppressed: readonly SuppressedFinding[];
}

export interface Rule {
  /** Names the rule's file, its page and its tests. */
  readonly id: string;
  readonly severity: Severity;
  /** One sentence: when it fires. */
  readonly summary: string;
  /** Not about the HTTP contract or its deprecations: `preset: aspnet` turns it off. */
  readonly standardOnly?: boolean;
  /** Under `preset: gradual`, only what breaks a consumer is an error. Default: true, unless `standardOnly`. */
  readonly breaksConsumers?: boolean;
  /** A rule whose finding in the same file has the same cause, and says more. */
  readonly yieldsTo?: string;
  /** It runs after the others, so that it can ask what they reported and what was suppressed. */
  readonly runsLast?: boolean;
  /** It judges what earlier changes brought too, so their accept lines count until the release. */
  readonly isAboutPendingRelease?: (context: RuleContext) => boolean;
  check(context: RuleContext, others?: OtherRules): Violation[] | Promise<Violation[]>;
}

/** Whether a declared fix covers these edits of the change. A refactoring does not cover a changed validation. */
export function isDeclaredFix({ declaredFix, fixes }: RuleContext, edits: readonly Edit[]): boolean {
  if (!declaredFix) return edits.length > 0 && edits.every((edit) => fixes.has(edit));
  return edits.every((edit) => fixes.has(edit) || edit.category === 'shape' || edit.category === 'configuration');
}

/** Runs an analysis once for each context, however many rules ask. */
export const memoize: <Result>(analyse: (context: RuleContext) => Result) => (context: RuleContext) => Result =
  cachedPerOwner;

/** What `find` sees in the head and did not see in the base; in an audit, all that it sees. */
export async function introduced<Found extends { readonly key: string }>(
  context: RuleContext,
  find: (snapshot: Snapshot) => Promise<Found[]>,
): Promise<Found[]> {
  const found = await find(context.head);
  if (context.audit || found.length === 0) return found;
  const known = new Set((await find(context.base)).map(({ key }) => key));
  return found.filter(({ key }) => !known.has(key));
}
