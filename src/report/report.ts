import type { Config } from '../config/config.js';
import type { VersionDifference } from '../layout/difference/difference.js';
import type { ApiSummary } from '../rules/api-change.js';
import type { Outcome } from '../rules/edit-log.js';
import type { Finding, NotChecked, Suggestion, SuppressedFinding } from '../rules/finding.js';
import type { Kind } from '../version/kind.js';

export type FailOn = 'error' | 'warning' | 'never';

export interface FileReport {
  readonly path: string;
  readonly previousPath?: string;
  readonly status: 'added' | 'modified' | 'removed' | 'renamed';
  readonly role: 'model' | 'service' | 'exception' | 'code' | 'config' | 'unshipped';
  readonly kind: Kind;
  readonly reason: string;
}

/** One edit and what became of it. */
export type EditReport = Outcome & {
  readonly path: string;
  readonly line: number;
  readonly reason: string;
  readonly kind: Kind;
  /** A sentence on why it is excused or not checked, or why its finding does not count. */
  readonly explanation?: string;
};

/** A merged change in the pending release. */
export interface MergedChangeSummary {
  readonly commit: string;
  readonly number?: number;
  readonly title: string;
}

/** Versions are written `v1.2.3.4`, whatever the tag prefix. */
export interface ReleaseReport {
  readonly kind: Kind;
  readonly current: string;
  readonly next: string;
  readonly source: 'tag' | 'project' | 'input' | 'none';
  /** Why the pending release has its kind: a phrase such as "adds the model `StudentV1`". */
  readonly reason: string;
  /** The earlier change that makes the release a higher kind than this one. */
  readonly forcedBy?: MergedChangeSummary;
  /** The commit of the last release. */
  readonly commit?: string;
  /** The last release is a declared version that a change set, and that has no tag. */
  readonly untagged?: true;
  /** `next` differs from the declared version only in numbers that its `version.json` leaves out. */
  readonly leftToGitHeight?: true;
  /** The name of the tag for `next`, with the package's prefix. */
  readonly tag: string;
  /** The version in the project file at the head, when the package declares one. `changed`: this change sets or releases it. */
  readonly declared?: { readonly version: string; readonly path: string; readonly changed: boolean };
}

export interface ReleaseNotes {
  readonly changes: readonly (MergedChangeSummary & { readonly kind: Kind })[];
  /** Type names of the model and service versions that the release brings. */
  readonly newVersions: readonly string[];
  /** Type names that the release marks `[Obsolete]`. */
  readonly obsoleted: readonly string[];
  readonly versionDifferences: readonly VersionDifference[];
  readonly clientChanges: ApiSummary['clientChanges'];
}

/** All that one file needs to declare `version`. */
export interface VersionEdit extends Suggestion {
  readonly version: string;
}

export interface PackageReport extends ApiSummary {
  readonly name: string;
  readonly change: Kind;
  /** Why this change has its kind, phrased like `ReleaseReport.reason`. */
  readonly reason: string;
  readonly release: ReleaseReport;
  /** With no release, the one of the report's `notes` that says what follows from that. */
  readonly unprotected?: string;
  readonly files: readonly FileReport[];
  readonly edits: readonly EditReport[];
  /** For each unreleased version that the change adds or edits, what differs from the version before it. */
  readonly versionDifferences: readonly VersionDifference[];
  /** The whole pending release; present when the request says `tagging`. */
  readonly releaseNotes?: ReleaseNotes;
  /** When the request says `tagging`, or the declared version is wrong: the edits that declare the right one. */
  readonly versionEdits?: readonly VersionEdit[];
}

export interface Report {
  readonly command: 'check' | 'audit';
  readonly conclusion: 'success' | 'failure';
  /** The label `versioning: override` is set: the findings stay and the check passes. */
  readonly overridden: boolean;
  readonly preset?: Config['preset'];
  readonly packages: readonly PackageReport[];
  /** Errors first. */
  readonly findings: readonly Finding[];
  readonly suppressed: readonly SuppressedFinding[];
  readonly notChecked: readonly NotChecked[];
  /** What only a reviewer can confirm. */
  readonly questions: readonly string[];
  /** Facts about this run that the reader should know, such as "Nothing is released yet". */
  readonly notes: readonly string[];
  /** Problems with the set-up that did not stop the run, such as an unusable configuration at the base. */
  readonly warnings: readonly string[];
}

export interface HistoryEntry {
  readonly package: string;
  readonly previous: string;
  readonly actual: string;
  readonly required: string;
  readonly kind: Kind;
  readonly reason: string;
  readonly commit: string;
}
