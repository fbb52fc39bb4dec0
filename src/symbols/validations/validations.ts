import type { Argument, Invocation, Method, NodeOf, SyntaxNode } from '../../csharp/tree/nodes.js';
import { childrenOf, dottedName, isWord, partsOf } from '../../csharp/tree/walk.js';
import { receiverCount, type BoundCode, type Binder, type MemberSymbol } from '../binding.js';
import { constantValue } from '../constant-values.js';
import {
  ALWAYS,
  both,
  comparison,
  constantTerm,
  holds,
  inputTerm,
  isComparison,
  NEVER,
  termOf,
  type Condition,
  type Term,
  type Test,
} from './conditions.js';

/** A method refuses its input when all of these tests hold. */
export interface Validation {
  readonly tests: readonly Test[];
  /** The methods and constants that lead to it or decide it. */
  readonly members: ReadonlySet<MemberSymbol>;
}

export interface Validations {
  readonly all: readonly Validation[];
  /** The repository's interface methods that it calls, which may validate too. */
  readonly notFollowed: ReadonlySet<string>;
}

/** One call of a method. */
interface Frame {
  readonly code: BoundCode;
  readonly arguments: ReadonlyMap<SyntaxNode, Value | Term>;
  readonly callers: readonly MemberSymbol[];
}

interface Value {
  readonly node: SyntaxNode;
  readonly frame: Frame;
}

/** When some code runs, and the members that were read to know that. */
interface Reach {
  readonly when: Condition;
  readonly members: readonly MemberSymbol[];
}

const VALIDATES = /(?:^|\.)(?:Validate|Ensure|ThrowIf|Guard|Check|Verify|Require|Assert)(?![a-z])/;
const MOST_STEPS = 50_000;
const MOST_ALTERNATIVES = 200;
const MAX_DEPTH = 300;

class TooMuchCode extends Error {}

/**
 * What a method validates, itself or through the repository's methods that it calls: each rule that it gives to The
 * Standard's `Validate((Rule: …), …)`, each `throw` under a condition, and each call such as `ThrowIfNull`. Undefined
 * when there is too much code to follow.
 */
export function validationsOf(binder: Binder, member: MemberSymbol): Validations | undefined {
  const reader = new ValidationReader(binder);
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

function methodIn({ names }: BoundCode): Method | undefined {
  return names.nodes.find((node) => node.kind === 'method');
}

class ValidationReader implements Validations {
  readonly all: Validation[] = [];
  readonly notFollowed = new Set<string>();
  /** The members that the condition at hand has read. */
  private read: MemberSymbol[] = [];
  private steps = 0;
  private depth = 0;

  constructor(private readonly binder: Binder) {}

  /** Records the validations in some code, and gives the condition under which the code after it runs. */
  run(node: SyntaxNode, frame: Frame, reach: Reach): Reach {
    this.step(reach.when);
    if (node.kind === 'block') return node.items.reduce((now, item) => this.run(item, frame, now), reach);
    if (node.kind === 'choice' && node.test && (node.form === 'if' || node.form === '?:')) {
      const { test, branches } = node;
      const [then, otherwise] = branches;
      const when = (isTrue: boolean): Reach => this.narrowed(reach, () => this.condition(test, frame, isTrue));
      this.run(test, frame, reach);
      // What follows a guard is validated as before, whichever guard comes first.
      if (then) this.run(then, frame, when(true));
      if (otherwise) this.run(otherwise, frame, endOf(then) === 'throw' ? reach : when(false));
      return endOf(then) === 'leave' ? when(false) : endOf(otherwise) === 'leave' ? when(true) : reach;
    }
    if (node.kind === 'binary' && node.operator === '??') {
      this.run(node.left, frame, reach);
      const isNull = (): Condition => comparison(this.term(node.left, frame), '==', termOf('null'), true);
      this.run(node.right, frame, this.narrowed(reach, isNull));
    } else if (node.kind === 'choice' && node.test && node.form === 'switch') {
      const { test } = node;
      const inside = this.narrowed(reach, () => holds(termOf('switch', [this.term(test, frame)])));
      for (const child of childrenOf(node)) this.run(child, frame, child === test ? reach : inside);
    } else if (node.kind === 'throw') this.record(reach, frame);
    else if (node.kind === 'call') this.runCall(node, frame, reach);
    else if (node.kind === 'name' && frame.code.names.parentOf(node)?.kind === 'argument') {
      const callee = this.enter(node, frame);
      if (callee) this.run(callee.node, callee.frame, reach);
    } else if (node.kind !== 'catch') for (const child of childrenOf(node)) this.run(child, frame, reach);
    return reach;
  }

  private runCall(call: Invocation, frame: Frame, reach: Reach): void {
    if (call.name === 'nameof') return;
    const rules = call.arguments.flatMap(({ value }) =>
      this.rulesIn({ node: value, frame }, VALIDATES.test(call.name)),
    );
    for (const rule of rules) {
      const broken = this.narrowed(reach, () => this.condition(rule.node, rule.frame, true));
      this.record(broken, frame);
    }
    if (rules.length > 0) return;
    for (const child of childrenOf(call)) this.run(child, frame, reach);
    const callee = this.enter(call, frame);
    if (callee) this.run(callee.node, callee.frame, reach);
    else if (VALIDATES.test(dottedName(call) ?? call.name) && call.name !== 'ThrowIfCancellationRequested') {
      // Its texts are messages and the names of parameters.
      const given = (): Term[] =>
        [...(call.target ? [call.target] : []), ...call.arguments.map(({ value }) => value)]
          .map((each) => this.term(each, frame))
          .filter(({ constant }) => constant?.type !== 'string');
      this.record(
        this.narrowed(reach, () => holds(termOf(call.name, given()))),
        frame,
      );
    } else if (this.memberOf(call, frame)) this.notFollowed.add(call.name);
  }

  /** The rules in an argument: `(Rule: IsInvalid(x), Parameter: …)`, or a list of those. */
  private rulesIn(value: Value, isGivenToValidate: boolean): Value[] {
    const { node, frame } = this.valueOf(value);
    if (node.kind === 'list')
      return node.items.flatMap((item) => this.rulesIn({ node: item, frame }, isGivenToValidate));
    if (node.kind !== 'tuple') return [];
    const rule = named(node.items, 'Rule') ?? (isGivenToValidate ? node.items[0]?.value : undefined);
    return rule ? [{ node: rule, frame }] : [];
  }

  private record({ when, members }: Reach, { callers }: Frame): void {
    for (const tests of when)
      if (tests.length > 0) this.all.push({ tests, members: new Set([...callers, ...members]) });
  }

  private narrowed({ when, members }: Reach, condition: () => Condition): Reach {
    this.read = [];
    return { when: this.step(both(when, condition())), members: [...members, ...this.read] };
  }

  private condition(written: SyntaxNode, from: Frame, isTrue: boolean): Condition {
    return this.deeper(() => {
      const { node, frame } = this.valueOf({ node: written, frame: from });
      if (node.kind === 'literal' && typeof node.constant.value === 'boolean')
        return node.constant.value === isTrue ? ALWAYS : NEVER;
      if (node.kind === 'unary' && node.operator === '!') return this.condition(node.operand, frame, !isTrue);
      const verdict = named(node.kind === 'new' ? node.fields : node.kind === 'tuple' ? node.items : [], 'Condition');
      if (verdict) return this.condition(verdict, frame, isTrue);
      const callee = node.kind === 'call' ? this.enter(node, frame) : undefined;
      const found =
        node.kind === 'binary' ? this.ofOperator(node, frame, isTrue) : callee && this.ofResult(callee, isTrue);
      return this.step(found ?? holds(this.term(node, frame), isTrue));
    });
  }

  private ofOperator(
    { operator, left, right }: NodeOf<'binary'>,
    frame: Frame,
    isTrue: boolean,
  ): Condition | undefined {
    if (operator === '&&' || operator === '||') {
      const [one, other] = [this.condition(left, frame, isTrue), this.condition(right, frame, isTrue)];
      return (operator === '&&') === isTrue ? both(one, other) : [...one, ...other];
    }
    if (operator === 'is' && right.kind === 'unary' && right.operator === 'not')
      return this.ofOperator({ ...right, kind: 'binary', operator, left, right: right.operand }, frame, !isTrue);
    const compares = operator === 'is' && right.kind === 'literal' ? '==' : operator;
    if (!isComparison(compares)) return undefined;
    if (right.kind === 'literal' && typeof right.constant.value === 'boolean')
      return this.condition(left, frame, (right.constant.value === isTrue) === (compares === '=='));
    return comparison(this.term(left, frame), compares, this.term(right, frame), isTrue);
  }

  /** When a method of locals, `if`s and `return`s gives true, or false. Undefined for any other method. */
  private ofResult(
    { node, frame }: Value,
    isTrue: boolean,
    following: readonly SyntaxNode[] = [],
  ): Condition | undefined {
    this.read.push(...frame.callers.slice(-1));
    const statements = node.kind === 'block' ? [...node.items, ...following] : [node, ...following];
    const at = statements.findIndex((each) => !onlyDeclares(each));
    const [first, next, ...rest] = statements.slice(at);
    if (first?.kind === 'return' && first.value) return this.condition(first.value, frame, isTrue);
    if (first?.kind !== 'choice' || first.form !== 'if' || !first.test) return undefined;
    const after = next ? [next, ...rest] : [];
    const [then, otherwise] = [0, 1].map((side) => {
      const [start, ...more] = [...first.branches.slice(side, side + 1), ...after];
      return start && this.deeper(() => this.ofResult({ node: start, frame }, isTrue, more));
    });
    if (!then || !otherwise) return undefined;
    const [yes, no] = [this.condition(first.test, frame, true), this.condition(first.test, frame, false)];
    return this.step([...both(yes, then), ...both(no, otherwise)]);
  }

  private term(written: SyntaxNode, from: Frame): Term {
    return this.deeper(() => {
      const { node, frame } = this.valueOf({ node: written, frame: from });
      const local = localAt(node, frame);
      const given = local && frame.arguments.get(local);
      if (given && 'text' in given) return given;
      if (local) return termOf('local', local.source ? [this.term(local.source, frame)] : []);
      if (node.kind === 'argument') return this.term(node.value, frame);
      if (node.kind === 'declare') return termOf('declare', node.type ? [this.term(node.type, frame)] : []);
      if (node.kind === 'call' && node.name === 'nameof') return constantTerm({ type: 'string', value: '' });

      const composed = this.composed(node, frame);
      const constant = constantValue(node, this.binder.constants.namesIn(frame.code.scopeAt(node.start)));
      return constant ? constantTerm(constant) : composed;
    });
  }

  private composed(node: SyntaxNode, frame: Frame): Term {
    const parts = (nodes: readonly SyntaxNode[]): Term[] => nodes.map((each) => this.term(each, frame));
    if (node.kind !== 'name' && node.kind !== 'call')
      return termOf(node.kind + partsOf(node)[0], parts(childrenOf(node)));
    const member = this.memberOf(node, frame);
    const value = member && this.fixedValueOf(member, frame);
    if (value) return this.term(value.node, value.frame);
    const inside = parts(childrenOf(node).filter((child) => !isWord(child, 'this')));
    const [target] = inside;
    if (node.kind === 'name' && target?.isInput) return inputTerm(`${target.text}.${node.name}`);
    const term = termOf(node.name.replace(/Async$/, ''), inside);
    // What is passed to a broker or another service is no limit.
    return node.kind === 'call' && member ? { ...term, outline: term.text } : term;
  }

  /** The value of a constant, or of a `readonly` field that its declaration sets. */
  private fixedValueOf(member: MemberSymbol, { callers }: Frame): Value | undefined {
    const isFixed = member.modifiers.some((word) => word === 'const' || word === 'readonly');
    const node = isFixed && member.value && this.binder.index.snapshot.contents.expression(member.value);
    if (!node || callers.includes(member)) return undefined;
    this.read.push(member);
    const code = this.binder.bindCode(node, { ...this.binder.originOf(member), member });
    return { node, frame: { code, arguments: new Map(), callers: [...callers, member] } };
  }

  /** Looks through `await`, parentheses, arguments, and locals that keep their first value. */
  private valueOf(value: Value): Value {
    const { node, frame } = value;
    const local = localAt(node, frame);
    const given = local && frame.arguments.get(local);
    if (given) return 'node' in given ? this.valueOf(given) : value;
    const { code } = frame;
    const keepsValue =
      local?.declares === 'local' && !code.uses.some((use) => use.assigned && code.localOf(use)?.node === local);
    const inner =
      node.kind === 'unary' && /^(?:await|\(\))$/.test(node.operator)
        ? node.operand
        : node.kind === 'call' && node.name === 'FromResult'
          ? node.arguments[0]?.value
          : keepsValue && local.value;
    return inner ? this.deeper(() => this.valueOf({ node: inner, frame })) : value;
  }

  /** The body of the repository's method that a call or a method group means. */
  private enter(node: NodeOf<'call' | 'name'>, frame: Frame): Value | undefined {
    const member = this.memberOf(node, frame);
    const [code] = member?.kind === 'method' && member.body ? this.binder.codeOf(member) : [];
    const method = code && methodIn(code);
    const use = frame.code.names.useOf(node);
    if (!member || !code || !method || !use || frame.callers.includes(member)) return undefined;
    const given = node.kind === 'call' ? node.arguments : [];
    const receivers = receiverCount(frame.code, member, use);
    const values = method.parameters.flatMap((parameter, at): [SyntaxNode, Value][] => {
      const inPlace = given[at - receivers];
      const value = at < receivers ? node.target : (named(given, parameter.name) ?? (!inPlace?.name && inPlace?.value));
      return value ? [[parameter, { node: value, frame }]] : [];
    });
    return { node: method.body, frame: { code, arguments: new Map(values), callers: [...frame.callers, member] } };
  }

  private memberOf(node: SyntaxNode, { code }: Frame): MemberSymbol | undefined {
    const use = code.names.useOf(node);
    const [only, other] = (use && code.membersOf(use)) ?? [];
    return (use && code.targetOf(use)) ?? (other ? undefined : only);
  }

  private step(condition: Condition): Condition {
    if (++this.steps > MOST_STEPS || condition.length > MOST_ALTERNATIVES) throw new TooMuchCode();
    return condition;
  }

  private deeper<Result>(read: () => Result): Result {
    this.step(NEVER);
    if (++this.depth > MAX_DEPTH) throw new TooMuchCode();
    const result = read();
    this.depth--;
    return result;
  }
}

function localAt(node: SyntaxNode, { code }: Frame): NodeOf<'declare'> | undefined {
  const use = node.kind === 'name' ? code.names.useOf(node) : undefined;
  const declaration = use && code.localOf(use)?.node;
  return declaration?.kind === 'declare' ? declaration : undefined;
}

function named(items: readonly Argument[], name: string): SyntaxNode | undefined {
  return items.find((item) => item.name === name)?.value;
}

function onlyDeclares(statement: SyntaxNode): boolean {
  return statement.kind === 'statement' && statement.items.every(({ kind }) => kind === 'declare');
}

/** How a branch ends, if it never goes on to the code after it. */
function endOf(branch: SyntaxNode | undefined): 'throw' | 'leave' | undefined {
  const last = branch?.kind === 'block' ? branch.items.at(-1) : branch;
  if (last?.kind === 'throw') return 'throw';
  const leaves =
    last?.kind === 'return' || (last?.kind === 'other' && /^(?:continue|break|yield break)/.test(last.form));
  return leaves ? 'leave' : undefined;
}
