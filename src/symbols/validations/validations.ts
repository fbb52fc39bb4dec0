import type { Invocation, NodeOf, SyntaxNode } from '../../csharp/tree/nodes.js';
import { childrenOf, dottedName } from '../../csharp/tree/walk.js';
import type { Binder, MemberSymbol } from '../binding.js';
import { ConditionReader, methodIn, named, TooMuchCode, type Frame } from './condition-reader.js';
import { ALWAYS, both, holds, inputTerm, termOf, type Condition, type Term, type Test } from './conditions.js';
import { isNull, refusedBy } from './known-guards.js';

/** A method refuses its input when all of these tests hold. */
export interface Validation {
  readonly tests: readonly Test[];
  /** The methods and constants that lead to it or decide it. */
  readonly members: ReadonlySet<MemberSymbol>;
}

export interface Validations {
  readonly all: readonly Validation[];
  /** The methods that it calls which may validate too, and whose code is not known. */
  readonly notFollowed: ReadonlySet<string>;
}

/** When some code runs, and the members that were read to know that. */
interface Reach {
  readonly when: Condition;
  readonly members: readonly MemberSymbol[];
}

const VALIDATES = /(?:^|\.)(?:Validate|ThrowIf(?!Cancel)|Guard)(?![a-z])/;
const MAY_VALIDATE = /(?:^|\.)(?:Ensure|Check|Verify|Requires?|Assert)(?![a-z])/;
/**
 * What a method validates, itself or through the repository's methods that it calls: each rule that it gives to The
 * Standard's `Validate((Rule: …), …)`, each `throw` under a condition, and each call such as `ThrowIfNull`. Undefined
 * when there is too much code to follow.
 */
export function validationsOf(binder: Binder, member: MemberSymbol): Validations | undefined {
  const reader = new ValidationReader(new ConditionReader(binder));
  try {
    for (const code of binder.codeOf(member)) {
      const method = methodIn(code);
      const inputs = new Map(method?.parameters.map((parameter, at) => [parameter, inputTerm(String(at))]));
      if (method)
        reader.run(method.body, { code, arguments: inputs, callers: [member] }, { when: ALWAYS, members: [] });
    }
  } catch (error) {
    if (error instanceof TooMuchCode) return undefined;
    throw error;
  }
  return reader;
}

class ValidationReader implements Validations {
  readonly all: Validation[] = [];
  readonly notFollowed = new Set<string>();
  constructor(private readonly conditions: ConditionReader) {}

  /** Records the validations in some code, and gives the condition under which the code after it runs. */
  run(node: SyntaxNode, frame: Frame, reach: Reach): Reach {
    this.conditions.step(reach.when);
    if (node.kind === 'block') return node.items.reduce((now, item) => this.run(item, frame, now), reach);
    if (node.kind === 'choice' && node.test && (node.form === 'if' || node.form === '?:')) {
      const { test, branches } = node;
      const [then, otherwise] = branches;
      const when = (isTrue: boolean): Reach =>
        this.narrowed(reach, () => this.conditions.condition(test, frame, isTrue));
      this.run(test, frame, reach);
      // What follows a guard is validated as before, whichever guard comes first.
      if (then) this.run(then, frame, when(true));
      if (otherwise) this.run(otherwise, frame, endOf(then) === 'throw' ? reach : when(false));
      return endOf(then) === 'leave' ? when(false) : endOf(otherwise) === 'leave' ? when(true) : reach;
    }
    const rule = node.kind === 'tuple' ? ruleIn(node, frame) : undefined;
    if (rule)
      this.record(
        this.narrowed(reach, () => this.conditions.condition(rule, frame, true)),
        frame,
      );
    else if (node.kind === 'binary' && node.operator === '??') {
      this.run(node.left, frame, reach);
      const isMissing = (): Condition => isNull(this.conditions.term(node.left, frame), true);
      this.run(node.right, frame, this.narrowed(reach, isMissing));
    } else if (node.kind === 'choice' && node.test && node.form === 'switch') {
      const { test } = node;
      const inside = this.narrowed(reach, () => holds(termOf('switch', [this.conditions.term(test, frame)])));
      for (const child of childrenOf(node)) this.run(child, frame, child === test ? reach : inside);
    } else if (node.kind === 'throw') this.record(reach, frame);
    else if (node.kind === 'call') this.runCall(node, frame, reach);
    else if (node.kind === 'name' && frame.code.names.parentOf(node)?.kind === 'argument') {
      const callee = this.conditions.enter(node, frame);
      if (callee) this.run(callee.node, callee.frame, reach);
    } else if (node.kind !== 'catch') for (const child of childrenOf(node)) this.run(child, frame, reach);
    return reach;
  }

  private runCall(call: Invocation, frame: Frame, reach: Reach): void {
    if (call.name === 'nameof') return;
    for (const child of childrenOf(call)) this.run(child, frame, reach);
    if (this.takesRules(call, frame)) return;
    const callee = this.isAnotherOperation(call, frame) ? undefined : this.conditions.enter(call, frame);
    if (callee) this.run(callee.node, callee.frame, reach);
    else if (VALIDATES.test(dottedName(call) ?? call.name)) {
      // Its texts are messages and the names of parameters.
      const given = (): Term[] =>
        [...(call.target ? [call.target] : []), ...call.arguments.map(({ value }) => value)]
          .map((each) => this.conditions.term(each, frame))
          .filter(({ constant }) => constant?.type !== 'string');
      const isOfFramework = call.target?.kind === 'name' && /^Argument\w*Exception$/.test(call.target.name);
      const refused = (terms: Term[]): Condition =>
        (isOfFramework ? refusedBy(call.name, terms.slice(1)) : undefined) ?? holds(termOf(call.name, terms));
      this.record(
        this.narrowed(reach, () => refused(given())),
        frame,
      );
    } else if (
      MAY_VALIDATE.test(dottedName(call) ?? call.name) ||
      (call.arguments.length > 0 && this.conditions.memberOf(call, frame))
    )
      this.notFollowed.add(call.name);
  }

  /** What another public method of the same class validates is that method's own matter. */
  private isAnotherOperation(call: Invocation, frame: Frame): boolean {
    const member = this.conditions.memberOf(call, frame);
    return member !== undefined && member.owner === frame.callers[0]?.owner && member.modifiers.includes('public');
  }

  /** The Standard's `Validate` only collects the rules that it is given, and throws if one is broken. */
  private takesRules(call: Invocation, frame: Frame): boolean {
    if (!VALIDATES.test(call.name)) return false;
    const parameters = this.conditions.memberOf(call, frame)?.parameters ?? [];
    return (
      call.arguments.some(({ value }) => value.kind === 'tuple') || parameters.some(({ type }) => type.includes('('))
    );
  }

  private record({ when, members }: Reach, { callers }: Frame): void {
    for (const tests of when)
      if (tests.length > 0) this.all.push({ tests, members: new Set([...callers, ...members]) });
  }

  private narrowed({ when, members }: Reach, condition: () => Condition): Reach {
    const narrower = this.conditions.step(both(when, condition()));
    return { when: narrower, members: [...members, ...this.conditions.takeMembersRead()] };
  }
}

/** The test in `(Rule: IsInvalid(x), Parameter: …)`, or in a tuple without names that is given to `Validate`. */
function ruleIn(tuple: NodeOf<'tuple'>, { code: { names } }: Frame): SyntaxNode | undefined {
  const isValidated = VALIDATES.test(names.calleeOf(names.parentOf(tuple))?.text ?? '');
  return named(tuple.items, 'Rule') ?? (isValidated ? tuple.items[0]?.value : undefined);
}

/** How a branch ends, if it never goes on to the code after it. */
function endOf(branch: SyntaxNode | undefined): 'throw' | 'leave' | undefined {
  const last = branch?.kind === 'block' ? branch.items.at(-1) : branch;
  if (last?.kind === 'throw') return 'throw';
  const leaves =
    last?.kind === 'return' || (last?.kind === 'other' && /^(?:continue|break|yield break)/.test(last.form));
  return leaves ? 'leave' : undefined;
}
