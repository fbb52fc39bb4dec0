import type { Report } from '../report/report.js';
import type { FileChange } from './tree/originals.js';

export const STEP_KINDS = [
  'caller',
  'storage',
  'registration',
  'controller',
  'service',
  'deprecation',
  'port',
] as const;

/** Something that only a person can do. */
export interface ManualStep {
  readonly kind: (typeof STEP_KINDS)[number];
  readonly message: string;
  readonly path?: string;
  readonly line?: number;
  /** C# to paste, or a command to run. */
  readonly snippet?: string;
  /** Until this is done, the code does not compile, the change does not run, clients get no notice, or a version stays. */
  readonly blocks?: 'compiling' | 'running' | 'announcing' | 'retiring';
}

/** A consequence of the repair that its author must agree to, such as rows in two tables, or a route that moved. */
export interface Decision {
  readonly kind: 'rows' | 'route' | 'table';
  readonly message: string;
  readonly path?: string;
  readonly line?: number;
  /** SQL to run, or C# to paste. */
  readonly snippet?: string;
}

/** A type that got a next version, or whose edit went into one. */
export interface Copy {
  readonly type: string;
  readonly name: string;
  readonly kind: 'model' | 'service' | 'controller' | 'exception' | 'test' | 'other';
  /** The released type is as it was before the change. */
  readonly restored: boolean;
  /** The route that the next version serves. */
  readonly route?: string;
  /** Why it is copied: one clause for each step from this type back to the edit. */
  readonly because: readonly string[];
}

/** What the repairs report. Messages are sentences, worded like those of findings. */
export interface FixLog {
  readonly done: string[];
  readonly copies: Copy[];
  /** The sentences in `done` that are about `copies`. A short summary gives counts in their place. */
  readonly copySteps: string[];
  readonly decisions: Decision[];
  readonly left: ManualStep[];
  /** What would have made the findings pass without new versions, such as a title or a setting. */
  readonly alternatives: string[];
}

export interface FixResult extends FixLog {
  readonly changes: readonly FileChange[];
  /** No error remains, and no manual step keeps the code from compiling or the change from running. */
  readonly finished: boolean;
  /** The review of the repaired files. */
  readonly report: Report;
  /** When nothing is written, the changes as a patch. */
  readonly patch?: Buffer;
}
