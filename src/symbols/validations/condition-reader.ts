import type { Argument, Method, NodeOf, SyntaxNode } from '../../csharp/tree/nodes.js';
import { childrenOf, isWord, partsOf } from '../../csharp/tree/walk.js';
import { receiverCount, type BoundCode, type Binder, type MemberSymbol } from '../binding.js';
import { constantValue } from '../constant-values.js';
import {
  ALWAYS,
  both,
  callTerm,
  comparison,
  constantTerm,
  holds,
  inputTerm,
  isComparison,
  NEVER,
  termOf,
  type Condition,
  type Term,
} from './conditions.js';
import { textTest } from './known-guards.js';

/** One call of a method. */
export interface Frame {
  readonly code: BoundCode;
  readonly arguments: ReadonlyMap<SyntaxNode, Value | Term>;
  readonly callers: readonly MemberSymbol[];
}

interface Value {
  readonly node: SyntaxNode;
  readonly frame: Frame;
}

const MOST_STEPS = 50_000;
const MOST_ALTERNATIVES = 200;
const MAX_DEPTH = 300;

export class TooMuchCode extends Error {}

/** Reads conditions in terms of the first method's parameters: through locals, arguments, constants and helpers. */
export class ConditionReader {
  private readonly read: MemberSymbol[] = [];
  private steps = 0;
  private depth = 0;

  constructor(private readonly binder: Binder) {}

  /** The helpers and constants that were read since it was last asked. */
  takeMembersRead(): MemberSymbol[] {
    return this.read.splice(0);
  }

  condition(written: SyntaxNode, from: Frame, isTrue: boolean): Condition {
    return this.deeper(() => {
      const { node, frame } = this.valueOf({ node: written, frame: from });
      if (node.kind === 'literal' && typeof node.constant.value === 'boolean')
        return node.constant.value === isTrue ? ALWAYS : NEVER;
      if (node.kind === 'unary' && node.operator === '!') return this.condition(node.operand, frame, !isTrue);
      const verdict = named(node.kind === 'new' ? node.fields : node.kind === 'tuple' ? node.items : [], 'Condition');
      if (verdict) return this.condition(verdict, frame, isTrue);
      const callee = node.kind === 'call' ? this.enter(node, frame) : undefined;
      const [text] = node.kind === 'call' && !callee && node.name.startsWith('IsNullOr') ? node.arguments : [];
      const ofText = text && node.kind === 'call' && textTest(node.name, this.term(text, frame), isTrue);
      if (ofText) return this.step(ofText);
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
    if (operator === 'is' && right.kind === 'other') return this.ofPattern(left, right, frame, isTrue);
    const compares = operator === 'is' && right.kind === 'literal' ? '==' : operator;
    if (!isComparison(compares)) return undefined;
    if (right.kind === 'literal' && typeof right.constant.value === 'boolean')
      return this.condition(left, frame, (right.constant.value === isTrue) === (compares === '=='));
    return comparison(this.term(left, frame), compares, this.term(right, frame), isTrue);
  }

  /** For `is > 5`, and for `and` and `or` between patterns. */
  private ofPattern(
    tested: SyntaxNode,
    pattern: NodeOf<'other'>,
    frame: Frame,
    isTrue: boolean,
  ): Condition | undefined {
    const word = pattern.form.replaceAll('§', '').trim();
    const [first, second] = pattern.items;
    if (first && isComparison(word)) return comparison(this.term(tested, frame), word, this.term(first, frame), isTrue);
    if (!first || !second || (word !== 'and' && word !== 'or')) return undefined;
    const binary = (operator: string, left: SyntaxNode, right: SyntaxNode): NodeOf<'binary'> => ({
      kind: 'binary',
      start: pattern.start,
      end: pattern.end,
      operator,
      left,
      right,
    });
    const joined = binary(word === 'and' ? '&&' : '||', binary('is', tested, first), binary('is', tested, second));
    return this.ofOperator(joined, frame, isTrue);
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

  term(written: SyntaxNode, from: Frame): Term {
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
    const term = callTerm(node.name, inside);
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
  enter(node: NodeOf<'call' | 'name'>, frame: Frame): Value | undefined {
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

  memberOf(node: SyntaxNode, { code }: Frame): MemberSymbol | undefined {
    const use = code.names.useOf(node);
    const [only, other] = (use && code.membersOf(use)) ?? [];
    return (use && code.targetOf(use)) ?? (other ? undefined : only);
  }

  /** Counts the work, and gives up when it is too much. */
  step(condition: Condition): Condition {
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

export function methodIn({ names }: BoundCode): Method | undefined {
  return names.nodes.find((node) => node.kind === 'method');
}

function localAt(node: SyntaxNode, { code }: Frame): NodeOf<'declare'> | undefined {
  const use = node.kind === 'name' ? code.names.useOf(node) : undefined;
  const declaration = use && code.localOf(use)?.node;
  return declaration?.kind === 'declare' ? declaration : undefined;
}

export function named(items: readonly Argument[], name: string): SyntaxNode | undefined {
  return items.find((item) => item.name === name)?.value;
}

function onlyDeclares(statement: SyntaxNode): boolean {
  return statement.kind === 'statement' && statement.items.every(({ kind }) => kind === 'declare');
}
