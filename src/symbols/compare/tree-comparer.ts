import { isOwnName, type NameUse } from '../../csharp/name-uses.js';
import type { Declaration, Method, SyntaxNode } from '../../csharp/tree/nodes.js';
import { partsOf, returnedBy, stringIn, type Slot } from '../../csharp/tree/walk.js';
import { isNameOf, type CodeSide } from './code-side.js';
import type { Comparison, HarmlessDifference, NamePair } from './comparison.js';
import { sameArguments, sameName, sameText } from './same-names.js';
import { sameButForStyle, sameConstant, sameCreatedType, sameDeclaredType } from './same-values.js';
import { blockOf, statementsOf, type Omission } from './statements.js';

/** Walks two trees side by side. It notes what it lets pass, so one comparer serves one pair of trees. */
export class TreeComparer implements Comparison {
  readonly differences: HarmlessDifference[] = [];
  readonly pairs: NamePair[] = [];
  /** It let something pass that only the semantic model could tell. */
  isUnresolved = false;
  private readonly variables = new Map<NameUse, NameUse>();
  private readonly pairedVariables = new Set<NameUse>();

  constructor(
    readonly before: CodeSide,
    readonly after: CodeSide,
    readonly namesMayDiffer: boolean,
  ) {}

  /** The code of two members, whose signatures are compared apart from it. */
  sameMember(left: Declaration, right: Declaration): boolean {
    const [was, is] = [left.value, right.value];
    const isMethod = was?.kind === 'method' && is?.kind === 'method' && !was.isLambda;
    const parametersOf = (member: Declaration): readonly SyntaxNode[] =>
      isMethod && member.value?.kind === 'method' ? member.value.parameters : member.items.filter(isParameter);
    // A parameter is known by its place. Its name is a part of the signature.
    for (const [at, parameter] of parametersOf(left).entries()) {
      const [one, other] = [this.before.localOf(parameter), parametersOf(right)[at]];
      const facing = other && this.after.localOf(other);
      if (one && facing) this.pairVariables(one, facing);
    }
    if (isMethod) return this.same(was.initializer, is.initializer) && this.sameBody(was, is);
    const accessors = ({ items }: Declaration): SyntaxNode[] => items.filter((item) => !isParameter(item));
    return this.all(accessors(left), accessors(right)) && this.same(was, is);
  }

  same(leftNode: SyntaxNode | undefined, rightNode: SyntaxNode | undefined): boolean {
    if (!leftNode || !rightNode) return leftNode === rightNode;
    const [left, right] = [this.simplified(this.before, leftNode), this.simplified(this.after, rightNode)];
    const [differences, pairs] = [this.differences.length, this.pairs.length];
    if (this.sameForm(left, right)) {
      if (isAwait(leftNode) !== isAwait(rightNode)) this.allow('async');
      return true;
    }
    [this.differences.length, this.pairs.length] = [differences, pairs];
    return sameConstant(this, left, right) || sameButForStyle(this, left, right) || this.mayBeAlias(left, right);
  }

  all(left: readonly SyntaxNode[], right: readonly SyntaxNode[]): boolean {
    return left.length === right.length && left.every((node, at) => this.same(node, right[at]));
  }

  allow(difference: HarmlessDifference): true {
    this.differences.push(difference);
    return true;
  }

  unresolved(): true {
    return (this.isUnresolved = true);
  }

  sameVariable(left: NameUse, right: NameUse): boolean {
    if (!this.variables.has(left) && !this.pairedVariables.has(right)) this.pairVariables(left, right);
    if (this.variables.get(left) !== right) return false;
    return sameText(this, left.text, right.text) || (this.before.side.behavior !== undefined && this.allow('renamed'));
  }

  pair(left: SyntaxNode, right: SyntaxNode): void {
    if (!this.before.side.behavior) return;
    const [one, other] = [this.before.uses().useOf(left), this.after.uses().useOf(right)];
    if (one?.node === left && other?.node === right) this.pairs.push([one, other]);
  }

  private pairVariables(left: NameUse, right: NameUse): void {
    this.variables.set(left, right);
    this.pairedVariables.add(right);
  }

  private simplified(side: CodeSide, node: SyntaxNode): SyntaxNode {
    if (node.kind === 'name' && !node.target && node.isType) return side.names()?.aliasedType(node.name) ?? node;
    // `x + "a" + "b"` is `x + "ab"`.
    if (node.kind === 'binary' && node.operator === '+' && node.left.kind === 'binary' && node.left.operator === '+') {
      const [first, second] = [stringIn(node.left.right), stringIn(node.right)];
      if (first !== undefined && second !== undefined)
        return this.simplified(side, {
          ...node.left,
          right: { ...node, kind: 'literal', constant: { type: 'string', value: first + second } },
        });
    }
    const synchronous = side.side.behavior?.synchronous;
    if (!synchronous?.size) return node;
    const isSynchronous = (call: SyntaxNode): boolean =>
      call.kind === 'call' && isOwnName(call) && synchronous.has(call.name) && !side.localOf(call);
    if (node.kind === 'unary' && isAwait(node) && isSynchronous(node.operand)) return node.operand;
    // A call that is not awaited gives a task, and keeps its exception in it.
    return isSynchronous(node) && node.kind === 'call'
      ? { ...node, target: { ...node, kind: 'other', form: 'task', items: [] } }
      : node;
  }

  private sameForm(left: SyntaxNode, right: SyntaxNode): boolean {
    if (left.kind === 'name' && right.kind === 'name') return sameName(this, left, right);
    if (left.kind === 'call' && right.kind === 'call')
      return !isNameOf(left) && sameName(this, left, right) && sameArguments(this, left, right);
    if (left.kind === 'declare' && right.kind === 'declare') return this.sameDeclaration(left, right);
    if (left.kind === 'method' && right.kind === 'method') return this.sameMethod(left, right);
    if (left.kind === 'block' && right.kind === 'block') return this.sameStatements(left, right);
    if (left.kind === 'each' && right.kind === 'each')
      return (
        left.isAwaited === right.isAwaited &&
        this.same(left.variable, right.variable) &&
        this.sameStatements(left.body, right.body)
      );
    if (left.kind === 'choice' && right.kind === 'choice' && left.form === 'if' && right.form === 'if')
      return (
        this.same(left.test, right.test) &&
        [0, 1].every((at) => this.sameStatements(left.branches[at], right.branches[at]))
      );
    // A variable that one of two `catch` clauses lacks is not used by either, or their bodies differ.
    if (left.kind === 'catch' && right.kind === 'catch' && !left.variable !== !right.variable)
      return this.sameForm({ ...left, variable: undefined }, { ...right, variable: undefined }) && this.allow('style');
    if (left.kind === 'new' && right.kind === 'new') {
      const isAlike = left.form === right.form && this.same(left.source, right.source);
      return (
        isAlike &&
        sameCreatedType(this, left, right) &&
        sameArguments(this, left, right) &&
        this.all(left.fields, right.fields)
      );
    }
    if (left.kind !== right.kind || left.kind === 'literal') return false;
    const [[words, ...slots], [otherWords, ...otherSlots]] = [partsOf(left), partsOf(right)];
    return (
      sameText(this, words, otherWords) && slots.every((slot, at) => this.all(nodesIn(slot), nodesIn(otherSlots[at])))
    );
  }

  private sameDeclaration(left: Declaration, right: Declaration): boolean {
    const [was, is] = [left, right].map(({ declares, modifiers }) => `${declares} ${modifiers.join()}`);
    const [one, other] = [this.before.localOf(left), this.after.localOf(right)];
    return (
      was === is &&
      (one && other ? this.sameVariable(one, other) : left.name === right.name) &&
      sameDeclaredType(this, left, right) &&
      this.same(left.source, right.source) &&
      this.all(left.items, right.items) &&
      this.same(left.value, right.value)
    );
  }

  private sameMethod(left: Method, right: Method): boolean {
    const effective = ({ modifiers, isLambda }: Method): string =>
      modifiers.filter((word) => !isLambda || word !== 'static').join();
    return (
      effective(left) === effective(right) &&
      (left.modifiers.length === right.modifiers.length || this.allow('style')) &&
      this.all(left.header, right.header) &&
      this.same(left.returnType, right.returnType) &&
      this.all(left.parameters, right.parameters) &&
      this.sameBody(left, right)
    );
  }

  sameBody(left: Method, right: Method): boolean {
    const returnsValue = [left, right].some(({ body }) => body.kind === 'block' && returnedBy(body).length > 0);
    // A lambda with a block cannot be an expression tree, and one without a result may be another kind of delegate.
    const isDelegate = returnsValue && (left.parameters.length === 0 || left.modifiers.includes('async'));
    if (left.body.kind !== right.body.kind) {
      if ([left, right].some(({ body }) => body.kind === 'other')) return false;
      if (left.isLambda && !isDelegate) this.allow('style');
    }
    return this.sameStatements(blockOf(left, returnsValue), blockOf(right, returnsValue));
  }

  private sameStatements(left: SyntaxNode | undefined, right: SyntaxNode | undefined): boolean {
    const [was, is]: [Omission[], Omission[]] = [[], []];
    if (!this.all(statementsOf(this.before, left, was), statementsOf(this.after, right, is))) return false;
    const unmatched = (
      own: Omission[],
      other: Omission[],
      isSame: (one: SyntaxNode, facing: SyntaxNode) => boolean,
    ): Omission[] => own.filter(({ node }) => !other.some((facing) => isSame(node, facing.node)));
    const isSame = (one: SyntaxNode, other: SyntaxNode): boolean =>
      new TreeComparer(this.before, this.after, false).same(one, other);
    for (const { reason } of [...unmatched(was, is, isSame), ...unmatched(is, was, (other, one) => isSame(one, other))])
      this.allow(reason);
    return true;
  }

  /** Without the semantic model, one name may be an alias for a longer type. */
  private mayBeAlias(left: SyntaxNode, right: SyntaxNode): boolean {
    const isOneName = (node: SyntaxNode): boolean =>
      node.kind === 'name' &&
      !!node.isType &&
      !node.target &&
      node.typeArguments.length === 0 &&
      /^[A-Z]/.test(node.name);
    const [name, other] = isOneName(left) ? [left, right] : [right, left];
    const mentionsIt = other.kind === 'type' && other.items.some((item) => partsOf(item)[0] === partsOf(name)[0]);
    return !this.before.names() && isOneName(name) && !isOneName(other) && !mentionsIt && this.unresolved();
  }
}

function nodesIn(slot: Slot): readonly SyntaxNode[] {
  return !slot ? [] : 'kind' in slot ? [slot] : slot;
}

function isParameter(node: SyntaxNode): boolean {
  return node.kind === 'declare' && node.declares === 'parameter';
}

function isAwait(node: SyntaxNode): boolean {
  return node.kind === 'unary' && node.operator === 'await';
}
