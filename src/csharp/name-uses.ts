import { groupBy } from '../base/collections.js';
import { contains, type Range } from '../base/span.js';
import type { Argument, Creation, Declaration, Invocation, Name, SyntaxNode } from './tree/nodes.js';
import { childrenOf, dottedName, isWord } from './tree/walk.js';

/** One identifier in the code, with as much of its meaning as the syntax gives. */
export interface NameUse extends Range {
  readonly text: string;
  readonly node: Name | Invocation | Declaration | Argument;
  /**
   * - `type-declaration`: a type's own name, and its constructors'
   * - `declaration`: a member, parameter or local
   * - `type`: where only a type can be written
   * - `simple`: alone in an expression
   * - `member`: after a dot, or set in an initializer or a pattern
   * - `argument`: an argument's label
   */
  readonly role: 'type-declaration' | 'declaration' | 'type' | 'simple' | 'member' | 'argument';
  /** A `simple` or `member` name is in `nameof`, a pattern or a `cref`, where a type is as likely as a value. */
  readonly mayBeType?: boolean;
  /** The dotted name before it, such as `global::School.Models`. */
  readonly qualifier?: { readonly text: string; readonly start: number };
  /** The name after the dot that follows it. */
  readonly next?: string;
  readonly typeArguments?: readonly SyntaxNode[];
  /** For a parameter or local, where it can be used. */
  readonly scope?: Range;
  /** For a method that is called, a type after `new` or in a base list with arguments, and an attribute. */
  readonly call?: Invocation | Creation;
  readonly assigned?: boolean;
  readonly inComment?: boolean;
}

/** The names in some trees, and what the trees alone say of them. */
export class NameUses {
  /** In the order of the text. Where the trees are builds of one file, each name is there once. */
  readonly uses: readonly NameUse[];
  readonly nodes: SyntaxNode[] = [];
  private readonly parents = new Map<SyntaxNode, SyntaxNode>();
  private readonly byStart = new Map<number, NameUse>();
  private readonly locals: ReadonlyMap<string, NameUse[]>;

  constructor(roots: readonly SyntaxNode[], inComments: readonly NameUse[] = []) {
    for (const root of roots) this.visit(root, root);
    for (const use of inComments) this.byStart.set(use.start, use);
    this.uses = [...this.byStart.values()].sort((left, right) => left.start - right.start);
    this.locals = groupBy(
      this.uses.filter(({ scope }) => scope),
      ({ text }) => text,
    );
  }

  parentOf(node: SyntaxNode): SyntaxNode | undefined {
    return this.parents.get(node);
  }

  /** Undefined for a node without a name, and for `this` and the keywords of types. */
  useOf(node: SyntaxNode | undefined): NameUse | undefined {
    return node && 'nameRange' in node && node.nameRange ? this.byStart.get(node.nameRange.start) : undefined;
  }

  /** For an argument: the name of the method that it is given to, or of the type that is created with it. */
  calleeOf(argument: SyntaxNode | undefined): NameUse | undefined {
    const call = argument && this.parents.get(argument);
    return this.useOf(call?.kind === 'new' ? call.type : call);
  }

  localsNamed(name: string): readonly NameUse[] {
    return this.locals.get(name) ?? [];
  }

  /** The declaration of the local or parameter that a name refers to or declares. */
  localOf(use: NameUse): NameUse | undefined {
    if (use.role !== 'simple') return use.scope && use;
    return this.localsNamed(use.text)
      .filter(({ scope, node }) => scope && contains(scope, use.start) && !isInSource(node, use))
      .sort((left, right) => (right.scope?.start ?? 0) - (left.scope?.start ?? 0))[0];
  }

  private visit(node: SyntaxNode, scope: Range): void {
    this.nodes.push(node);
    const use = this.describe(node, scope);
    if (use) this.byStart.set(use.start, use);
    for (const child of childrenOf(node)) {
      this.parents.set(child, node);
      this.visit(child, opensScope(node) ? node : scope);
    }
  }

  private describe(node: SyntaxNode, scope: Range): NameUse | undefined {
    if (!('nameRange' in node) || !node.nameRange) return undefined;
    const parent = this.parents.get(node);
    const text = node.name?.replace('@', '') ?? '';
    const { start, end } = node.nameRange;
    if (node.kind === 'declare') {
      if (node.declares === 'type') return { text, start, end, node, role: 'type-declaration' };
      return { text, start, end, node, role: 'declaration', scope: node.declares === 'member' ? undefined : scope };
    }
    if (node.kind === 'argument') {
      if (parent?.kind !== 'new' || !parent.fields.includes(node)) return { text, start, end, node, role: 'argument' };
      const assigned = parent.form === 'new' || parent.form === 'nested';
      return parent.form === 'anonymous' ? undefined : { text, start, end, node, role: 'member', assigned };
    }
    const { target, typeArguments } = node;
    const isFollowed = (parent?.kind === 'name' || parent?.kind === 'call') && parent.target === node;
    if (node.kind === 'name' && !target && (KEYWORD.test(node.name) || (isFollowed && parent.separator === '::')))
      return undefined;
    const isType = node.kind === 'name' && (node.isType === true || node.separator === '::');
    const before =
      target && node.separator !== '?.' && target.kind === 'name' && target.typeArguments.length === 0
        ? dottedName(target)
        : undefined;
    const qualifier =
      before && !/^(?:this|base)\b/.test(before)
        ? { text: node.separator === '::' ? 'global::' : before, start: node.start }
        : undefined;
    return {
      text,
      start,
      end,
      node,
      role: isType ? 'type' : target ? 'member' : 'simple',
      qualifier,
      next: isFollowed && !(node.kind === 'name' && node.isType) && parent.separator !== '?.' ? parent.name : undefined,
      typeArguments: typeArguments.length > 0 ? typeArguments : undefined,
      call:
        node.kind === 'call'
          ? node
          : parent?.kind === 'new' && parent.type === node && parent.form !== 'pattern'
            ? parent
            : undefined,
      mayBeType: this.isWhereTypesAre(node),
      assigned:
        (parent?.kind === 'assign' && parent.target === node) ||
        (parent?.kind === 'unary' && /\+\+|--/.test(parent.operator)),
    };
  }

  private isWhereTypesAre(name: SyntaxNode): boolean {
    let [node, parent] = [name, this.parents.get(name)];
    while (parent?.kind === 'name' && parent.target === node) [node, parent] = [parent, this.parents.get(parent)];
    const call = parent?.kind === 'argument' ? this.parents.get(parent) : undefined;
    return (call?.kind === 'call' && call.name === 'nameof' && !call.target) || this.testedBy(node) !== undefined;
  }

  /** For a pattern: the value, or the member in a property pattern, that it tests. */
  testedBy(pattern: SyntaxNode): SyntaxNode | undefined {
    const parent = this.parents.get(pattern);
    switch (parent?.kind) {
      case 'binary':
        return parent.operator === 'is' && parent.right === pattern ? parent.left : undefined;
      case 'unary':
        return parent.operator === 'not' ? this.testedBy(parent) : undefined;
      case 'argument': {
        const holder = this.parents.get(parent);
        if (holder?.kind !== 'new' || holder.form !== 'pattern') return undefined;
        return parent.name ? parent : holder;
      }
      case 'choice':
        return parent.form === 'switch' && parent.test !== pattern ? parent.test : undefined;
      case 'arm':
        return parent.tests[0] === pattern ? this.testedBy(parent) : undefined;
      case 'other': {
        const isPart =
          /^(?:§(?:and|or)§|\(§\)|§|\{§*\})$/.test(parent.form) ||
          (parent.form.startsWith('case') && parent.items[0] === pattern);
        return isPart ? this.testedBy(parent) : undefined;
      }
      default:
        return undefined;
    }
  }
}

const KEYWORD = /^(?:this|base|bool|s?byte|char|decimal|double|float|u?int|u?long|object|u?short|string|void)$/;

function opensScope(node: SyntaxNode): boolean {
  if (node.kind === 'declare') return node.declares === 'type' || node.declares === 'member';
  return node.kind === 'other' ? node.isScope === true : /^(?:block|method|catch|arm|query|each)$/.test(node.kind);
}

/** The variable of a `foreach` is not in scope in the collection that it runs through. */
function isInSource(declaration: SyntaxNode, use: Range): boolean {
  return declaration.kind === 'declare' && declaration.source !== undefined && contains(declaration.source, use.start);
}

/** Whether a name is a member of the object itself: it stands alone, or after `this.`. */
export function isOwnName({ target }: Name | Invocation): boolean {
  return !target || isWord(target, 'this');
}
