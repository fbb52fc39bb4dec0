import { once } from '../../base/collections.js';
import type { Correction } from '../../base/encoding.js';
import type { Constant } from '../../csharp/literals.js';
import { isOwnName, NameUses, type NameUse } from '../../csharp/name-uses.js';
import type { Catch, Invocation, Name, SyntaxNode } from '../../csharp/tree/nodes.js';
import { dottedName, isWord } from '../../csharp/tree/walk.js';
import type { Binder, BoundCode, CodeOrigin } from '../binding.js';
import { constantValue, NO_NAMES } from '../constant-values.js';
import { Names } from './names.js';

/** How one side's code is read. */
export interface Side {
  /** Those in scope, outermost first. They are known by their places, whatever their names. */
  readonly typeParameters: readonly string[];
  readonly correction?: Correction;
  /** Without these two, only the code's spelling is known. */
  readonly binder?: Binder;
  readonly origin?: CodeOrigin;
  /** With it, what does not affect the code's behaviour is left out. */
  readonly behavior?: Behavior;
}

/** What a type's members do, as far as that makes two spellings of a body behave alike. */
export interface Behavior {
  /** For each private member that has another name on the other side, a name that both sides share. */
  readonly renamed: ReadonlyMap<string, string>;
  /** The private `async` methods that wait for nothing but logging. Awaited, they act as synchronous ones. */
  readonly synchronous: ReadonlySet<string>;
  /** Whether that name is a private method of the type which does nothing but log. */
  onlyLogs(name: string): boolean;
  /** Whether a `catch` clause may be left out, because it makes no difference to the code of interest. */
  ignoresCatch?(clause: Catch, code: BoundCode | undefined): boolean;
}

const NOT_ASCII = /[^\0-\x7f]/;

/** One of two trees that are compared, with what its side knows of it. */
export class CodeSide {
  constructor(
    readonly root: SyntaxNode,
    readonly side: Side,
  ) {}

  readonly code: () => BoundCode | undefined = once(
    () => this.side.origin && this.side.binder?.bindCode(this.root, this.side.origin),
  );

  readonly uses: () => NameUses = once(() => this.code()?.names ?? new NameUses([this.root]));

  readonly names: () => Names | undefined = once(() => {
    const { binder, origin } = this.side;
    return binder && origin && new Names(binder, origin);
  });

  /** Text as it was meant, where the two sides are in different code pages. */
  corrected(text: string): string {
    return this.side.correction && NOT_ASCII.test(text) ? this.side.correction(text) : text;
  }

  /** The declaration of the local or parameter that a name refers to or declares. */
  localOf(node: SyntaxNode): NameUse | undefined {
    const use = node.kind === 'name' && node.isType ? undefined : this.uses().useOf(node);
    return use && this.uses().localOf(use);
  }

  /**
   * `A.B.C` for a name that starts with no variable, without `this.` and with one name for what was renamed. Undefined
   * for any other.
   */
  globalName(node: Name | Invocation): string | undefined {
    let first = node;
    while (first.target?.kind === 'name' && !this.isOwn(first)) first = first.target;
    const written = dottedName(node);
    // `value` and `field` are variables in an accessor.
    const isVariable = !first.target && (this.localOf(first) ?? /^(?:value|field|this|base)$/.test(first.name));
    if (!written || isVariable) return undefined;
    const rest = written.slice((dottedName(first) ?? '').length);
    const place = first.target ? -1 : this.side.typeParameters.lastIndexOf(first.name);
    return this.corrected(
      (place >= 0 ? `!${place}` : (this.side.behavior?.renamed.get(first.name) ?? first.name)) + rest,
    );
  }

  /** Undefined for what is no constant, and for a name that only the semantic model could tell. */
  constantOf(node: SyntaxNode): Constant | undefined {
    const names = this.names()?.constants ?? NO_NAMES;
    const value = constantValue(node, {
      ...names,
      valueOf: (name) => (name.kind === 'name' && this.globalName(name) ? names.valueOf(name) : undefined),
    });
    return value?.type === 'string' ? { ...value, value: this.corrected(String(value.value)) } : value;
  }

  /** Whether a node would be a constant, if its names were. */
  mayBeConstant(node: SyntaxNode): boolean {
    switch (node.kind) {
      case 'name':
        return !node.isType && this.globalName(node) !== undefined;
      case 'call':
        return isNameOf(node);
      case 'cast':
      case 'unary':
        return this.mayBeConstant(node.operand);
      case 'binary':
        return this.mayBeConstant(node.right) && this.mayBeConstant(node.left);
      case 'interpolation':
        return node.items.every((item) => this.mayBeConstant(item));
      default:
        return node.kind === 'literal';
    }
  }

  /** It stands alone or after `this.`, or it is a renamed member after the name of its own type. */
  private isOwn(node: Name | Invocation): boolean {
    const { origin, behavior } = this.side;
    return isOwnName(node) || (isWord(node.target, origin?.type?.name ?? '') && !!behavior?.renamed.has(node.name));
  }
}

export function isNameOf(node: SyntaxNode): boolean {
  return node.kind === 'call' && node.name === 'nameof' && !node.target;
}
