import { cached, once } from '../../base/collections.js';
import type { MemberFacts } from '../../csharp/facts.js';
import { accessOf } from '../../csharp/modifiers.js';
import type { Catch, SyntaxNode } from '../../csharp/tree/nodes.js';
import type { BoundCode, MemberSymbol } from '../../symbols/binding.js';
import { References } from '../../symbols/references.js';
import {
  catches,
  catchesAll,
  NOTHING_THROWN,
  ThrownExceptions,
  together,
  type Thrown,
} from '../../symbols/thrown-exceptions.js';
import { clausesLike } from './added-catches.js';
import type { BoundType } from './bound-type.js';

/** Tells which `catch` clauses of a type make no difference to the methods that a release has. */
export class NewCatches {
  private readonly answers = new Map<string, boolean>();

  constructor(
    private readonly type: BoundType,
    private readonly released: BoundType,
  ) {}

  /** Whether the release lacks a clause, and none of its methods can reach it. */
  isOutOfReach(clause: Catch, code: BoundCode): boolean {
    const facts = code.memberAt(clause.start);
    const member = facts && this.type.symbolOf(facts);
    if (!member) return false;
    return cached(
      this.answers,
      `${facts.key} ${facts.body} ${clause.start}`,
      () => this.isNew(clause, code, member) && !this.isReached(clause, code, member),
    );
  }

  /** It is new when the released member has fewer clauses for that exception. */
  private isNew(clause: Catch, code: BoundCode, member: MemberSymbol): boolean {
    const alike = ({ names }: BoundCode): SyntaxNode[] => clausesLike(clause, names.nodes[0]);
    const { binder } = this.released;
    // A private method may have been renamed, so any that has gone may be this one.
    const earlier = this.released.symbolOf(member)
      ? [member]
      : this.released.members.filter((each) => !this.type.symbolOf(each));
    const counts = earlier
      .flatMap((each) => binder.codeOf(this.released.symbolOf(each) ?? each))
      .map((each) => alike(each).length);
    return alike(code).indexOf(clause) >= Math.max(0, ...counts);
  }

  private isReached(clause: Catch, code: BoundCode, member: MemberSymbol): boolean {
    const statement = code.names.parentOf(clause);
    const callers = this.type.withUsers(member);
    const isEntry = (each: MemberSymbol): boolean => accessOf(each, each.owner) !== 'private';
    const releasedEntries = callers.filter((each) => isEntry(each) && this.isReleased(each));
    if (statement?.kind !== 'try' || releasedEntries.length === 0) return false;

    const releasedCallers = callers.filter((each) =>
      this.type.withUsers(each).some((user) => releasedEntries.includes(user)),
    );
    const passed = together(releasedCallers.map((caller) => this.passedBy(caller, member)));
    const given = isEntry(member) ? { ...passed, mayThrowOthers: true } : passed;
    const { known, mayThrowOthers } = this.exceptions().reaching(clause, statement, code, given);
    if (known.some((exception) => catches(clause, exception))) return true;

    // What a package throws is not known. A clause that no new method can need was added for the released ones.
    const hasNewEntry = callers.some((each) => isEntry(each) && !this.isReleased(each));
    const [declared] = code.expressions.of(clause.type).types;
    const isNewException = declared !== undefined && !this.released.binder.index.symbolOf(declared);
    return mayThrowOthers && !isNewException && (!hasNewEntry || catchesAll(clause));
  }

  /** What the lambdas throw that one member gives to another. */
  private passedBy(caller: MemberSymbol, callee: MemberSymbol): Thrown {
    return together(
      this.type.binder.codeOf(caller).flatMap((code) =>
        code.uses
          .filter((use) => use.call && code.membersOf(use)?.length === 1 && code.membersOf(use)?.[0] === callee)
          .flatMap((use) => use.call?.arguments ?? [])
          .map(({ value }): Thrown =>
            value.kind === 'method'
              ? this.exceptions().of(value, code, NOTHING_THROWN)
              : { known: [], mayThrowOthers: true },
          ),
      ),
    );
  }

  private isReleased(member: MemberFacts): boolean {
    return this.released.symbolOf(member) !== undefined;
  }

  private readonly exceptions = once(() => {
    const { binder, type } = this.type;
    return new ThrownExceptions(new References(binder, binder.index.pathsVisibleFrom(type.path)));
  });
}
