import { cached } from '../../base/collections.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile, MemberSymbol } from '../../symbols/binding.js';
import type { Site } from '../wiring/sites.js';

/** What a repair can do, and to what. Types are top-level. */
export interface Actions {
  /** The type gets a next version. */
  copy: TypeSymbol;
  /** Its callers need that version too. Without this, only new code uses it. */
  'update-callers': TypeSymbol;
  /** The copied type goes back to what it was, or goes away if the change added it. */
  restore: TypeSymbol;
  /** The type is edited in place to use the next versions. */
  switch: TypeSymbol;
  /** The same for top-level statements, and for a registration that is not copied. */
  'switch-code': BoundFile | Site;
  /** The type needs a next version that only a person can connect, so it stays as it is. */
  leave: TypeSymbol;
  /** The member gets a next version beside it, in a type that is not copied. */
  'add-member': MemberSymbol;
  /** The member's edit is undone. */
  revert: MemberSymbol;
  /** The file may have registrations, mappings or endpoints to copy. */
  wire: BoundFile;
}

export type Action = keyof Actions;
export type Subject = Actions[Action];

/** How a node's subject relates to its cause. `reasons.ts` words each. */
export type Relation =
  | 'is-edited'
  | 'is-requested'
  | 'uses'
  | 'is-used-by'
  | 'holds'
  | 'is-part-of'
  | 'is-given-key-of'
  | 'derives-from'
  | 'is-base-of'
  | 'is-service-of'
  | 'is-exception-of'
  | 'is-request-of'
  | 'declares'
  | 'implements'
  | 'maps'
  | 'tests'
  | 'works-on-rows-of'
  | 'uses-edit-of'
  | 'is-edited-under';

/** Why a rule asks for an action. Only what the plan starts from has no cause. */
export interface Reason {
  readonly relation: Relation;
  readonly cause?: Subject;
}

/** One action on one subject. Its cause was in the graph before it, so every chain of causes ends. */
export interface PlanNode {
  readonly action: Action;
  readonly subject: Subject;
  readonly relation: Relation;
  readonly cause?: PlanNode;
}

export function because(relation: Relation, cause: Subject): Reason {
  return { relation, cause };
}

/** All that a repair does, each action with the first reason that was found for it. No node is ever removed. */
export class PlanGraph {
  readonly nodes: PlanNode[] = [];
  private readonly byAction = new Map<Action, Set<Subject>>();
  private readonly bySubject = new Map<Subject, PlanNode[]>();

  /** `typeOf` gives the top-level type around a subject, which stands for it as a cause while it has no node itself. */
  constructor(private readonly typeOf: (subject: Subject) => TypeSymbol | undefined) {}

  /** It follows the graph as that grows. A type that is copied after all is not among those that are switched. */
  subjectsOf<Each extends Action>(action: Each): ReadonlySet<Actions[Each]> {
    return this.setOf(action) as Set<Actions[Each]>;
  }

  add<Each extends Action>(action: Each, subject: Actions[Each], { relation, cause }: Reason): void {
    if (this.setOf(action).has(subject) || (action === 'switch' && this.setOf('copy').has(subject))) return;
    const node = { action, subject, relation, cause: cause && (this.nodeOf(cause) ?? this.nodeOf(this.typeOf(cause))) };
    this.nodes.push(node);
    this.setOf(action).add(subject);
    cached(this.bySubject, subject, () => []).push(node);
    if (action === 'copy') this.setOf('switch').delete(subject);
  }

  /** From the node of a subject back to what the plan started from. */
  chainOf(subject: Subject): PlanNode[] {
    const chain: PlanNode[] = [];
    for (let node = this.nodeOf(subject); node; node = node.cause) chain.push(node);
    return chain;
  }

  private nodeOf(subject: Subject | undefined): PlanNode | undefined {
    const nodes = subject && this.bySubject.get(subject);
    return nodes?.find(({ action }) => action === 'copy') ?? nodes?.[0];
  }

  private setOf(action: Action): Set<Subject> {
    return cached(this.byAction, action, () => new Set());
  }
}
