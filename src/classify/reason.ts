import type { TypeRole } from '../symbols/types.js';

// Why an edit counts, as data. `wording.ts` turns it into a phrase.

/** A side of a type, a member or a file that can change by itself. */
export type Aspect =
  | 'access'
  | 'accessors'
  | 'assembly-attributes'
  | 'arguments'
  | 'attributes'
  | 'bases'
  | 'constraints'
  | 'constructors'
  | 'declaration'
  | 'default'
  | 'deprecation'
  | 'directives'
  | 'endpoints'
  | 'generator'
  | 'nullable-context'
  | 'place'
  | 'public-api'
  | 'routing'
  | 'signature'
  | 'style'
  | 'unread-endpoints'
  | 'usings'
  | 'value';

/** What an edit does to its subject. */
export type Reason =
  | { readonly action: 'adds' | 'removes' | 'edits' }
  | { readonly action: 'changes'; readonly aspect: Aspect }
  | { readonly action: 'edits-code'; readonly code: 'start-up' | 'handler' | 'conditional' }
  /** A type moves to a namespace, where '' is the global one. A file moves without. */
  | { readonly action: 'moves'; readonly namespace?: string }
  | { readonly action: 'retypes' | 'changes-modifiers'; readonly from: string; readonly to: string }
  /** The member's type is written as before, and means another type. */
  | { readonly action: 'rebinds'; readonly type: string }
  /** From a field into a property, or a type into a record. */
  | { readonly action: 'converts'; readonly from?: string; readonly to: string }
  /** The member's own code is as it was, and what it uses is not. `name` is what it uses. */
  | { readonly action: 'changes-use'; readonly of: 'value' | 'member' | 'type' | 'parameters'; readonly name: string }
  | { readonly action: 'overrides' }
  | { readonly action: 'changes-condition' }
  | { readonly action: 'renames-action'; readonly from: string };

/** A type, or one of its members. */
export interface CodeSubject {
  readonly kind: 'code';
  readonly type: string;
  readonly role: TypeRole;
  readonly member?: { readonly name: string; readonly isConstructor: boolean };
  /** The model whose shape depends on the type. */
  readonly usedBy?: string;
  /** The type, or the model that uses it, is a settings class. */
  readonly isSettings?: boolean;
}

export interface FileSubject {
  readonly kind: 'file';
  readonly path: string;
  /** What sort of configuration file it is. */
  readonly detail?: string;
  /** Its code was not read. */
  readonly isJudgedByPath?: boolean;
}

/** What was edited, as a report names it. */
export type Subject = CodeSubject | FileSubject | { readonly kind: 'endpoints'; readonly names: readonly string[] };

export interface Explained {
  readonly reason: Reason;
  readonly subject: Subject;
}

export function changeOf(aspect: Aspect): Reason {
  return { action: 'changes', aspect };
}

export function isChangeOf(reason: Reason, aspect: Aspect): boolean {
  return reason.action === 'changes' && reason.aspect === aspect;
}
