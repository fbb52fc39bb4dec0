import type { Edit } from '../classify/edit.js';
import type { Severity } from '../config/config.js';
import type { SuppressionComment } from './suppression-lines.js';

/** The most severe first. */
export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'notice'];

/** Replaces whole lines of a file at the head. Both texts join their lines with `\n` and have no final line end. */
export interface Suggestion {
  readonly path: string;
  readonly line: number;
  readonly endLine: number;
  readonly original: string;
  readonly replacement: string;
}

/** What a rule reports. `problem` and the choices are sentences; text from the repository goes through `code()`. */
export interface Violation {
  /** Names the cause within its rule, without a line number, so that it stays the same when lines move. */
  readonly key: string;
  readonly path: string;
  readonly line: number;
  readonly problem: string;
  /** The first choice: what The Standard asks for. */
  readonly remedy: string;
  /** Other choices, such as "If it is a bug fix, …". Each one alone removes the finding, and brings no other error. */
  readonly alternatives?: readonly string[];
  /** The other files of the same cause. An accept or ignore comment in any of them counts. */
  readonly otherPaths?: readonly string[];
  /** The edits that it objects to. Default: those at its place. */
  readonly edits?: readonly Edit[];
  /** The remedy as a line edit that needs nothing added. */
  readonly suggestion?: Suggestion;
  /** C# to paste where the remedy says, when it is no plain line edit or needs a value from the author. */
  readonly snippet?: string;
  /** The command that repairs it, such as `standard-versioning fix`. */
  readonly command?: string;
  /** Many violations of one rule and one group, usually an entity, are reported as one finding. */
  readonly group?: string;
  /** Replaces the rule's default severity; the configuration still wins. */
  readonly severity?: Severity;
  /** Replaces the rule's answer, for a rule that reports both what breaks a consumer and what does not. */
  readonly breaksConsumers?: boolean;
}

export interface Finding extends Violation {
  readonly rule: string;
  readonly severity: Severity;
  readonly package: string;
  readonly standardOnly: boolean;
  readonly breaksConsumers: boolean;
  /** The last choice of a finding that fails the check: the line that suppresses it. */
  readonly suppressionChoice?: string;
  /** The rest of its group. */
  readonly more?: readonly Violation[];
}

export interface SuppressedFinding extends Finding {
  readonly suppressedBy: 'comment' | 'description' | 'ignore' | 'rules';
  readonly reason: string;
  /** The comments that cover it. */
  readonly comments?: readonly SuppressionComment[];
  /** Nothing but ignore comments covers it. */
  readonly isOnlyIgnored?: boolean;
}

/** Something that cannot be decided from the source. */
export interface NotChecked {
  readonly path: string;
  readonly line?: number;
  readonly reason: string;
  /** The change touches API code here that was not read, which the verdict's own line then says. */
  readonly unreadApi?: boolean;
}
