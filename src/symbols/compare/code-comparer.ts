import { unique } from '../../base/collections.js';
import { calledWords } from '../../csharp/code.js';
import type { MemberFacts } from '../../csharp/facts.js';
import { asDeclaration, asField, asMethod, parseMember } from '../../csharp/parse-code.js';
import type { Declaration, Method, SyntaxNode } from '../../csharp/tree/nodes.js';
import type { Contents } from '../../snapshot/contents.js';
import type { BoundCode } from '../binding.js';
import { wordsIn } from '../mentions.js';
import { CodeSide, type Side } from './code-side.js';
import type { HarmlessDifference, NamePair } from './comparison.js';
import { Names } from './names.js';
import { TreeComparer } from './tree-comparer.js';

/** How two pieces of code relate. Only `identical` says that they compile to the same program. */
export interface CodeDifference {
  readonly verdict: 'identical' | 'same-behavior' | 'different';
  /** For `same-behavior`, what differs. */
  readonly harmless: readonly HarmlessDifference[];
  /** Unless they differ, and where the sides have a `behavior`: the names that stand in each other's places. */
  readonly names?: { readonly before: BoundCode; readonly after: BoundCode; readonly pairs: readonly NamePair[] };
  /** It is too long or does not parse, so it was compared as it is written. */
  readonly isUnread?: boolean;
}

export interface Resolution {
  /** A name that is spelt the same may mean something else, since `using`s or declarations changed. */
  readonly namesMayDiffer: boolean;
  /** Called when code differs in a way that its names or its code page might explain. */
  readonly onUnresolved?: () => void;
  /** Keeps the trees for the rest of the run. */
  readonly contents?: Contents;
}

const IDENTICAL: CodeDifference = { verdict: 'identical', harmless: [] };
const DIFFERENT: CodeDifference = { verdict: 'different', harmless: [] };

/** Compares pieces of code from two snapshots. Made without arguments, it knows their spelling only. */
export class CodeComparer {
  protected readonly sameSpellingSuffices: boolean;

  constructor(
    protected readonly before: Side = { typeParameters: [] },
    protected readonly after: Side = { typeParameters: [] },
    protected readonly resolution: Resolution = { namesMayDiffer: false },
  ) {
    this.sameSpellingSuffices =
      !resolution.namesMayDiffer &&
      !before.behavior &&
      before.typeParameters.every((name, at) => name === (after.typeParameters[at] ?? name));
  }

  type(left: string, right: string): boolean {
    if (!left || !right) return left === right;
    const sameType = (comparer: TreeComparer, was: Declaration, is: Declaration): boolean =>
      comparer.same(resultOf(was), resultOf(is));
    return this.compare(`${left} M(){}`, `${right} M(){}`, sameType).verdict !== 'different';
  }

  /** Two expressions, as variables of these types would hold them. */
  expressions(left: string, right: string, type = '', earlierType = type): CodeDifference {
    if (!left || !right) return left === right ? IDENTICAL : DIFFERENT;
    return left === right && this.sameSpellingSuffices
      ? IDENTICAL
      : this.compare(asField(left, earlierType), asField(right, type));
  }

  /** Whether two expressions compile to the same code. */
  code(left: string, right: string, type = ''): boolean {
    return this.expressions(left, right, type).verdict === 'identical';
  }

  statements(left: string, right: string): CodeDifference {
    return this.compare(asMethod(left), asMethod(right));
  }

  /** The code of two members, without their signatures and initial values. */
  bodies(left: MemberFacts, right: MemberFacts): CodeDifference {
    if (left.body === right.body && (this.sameSpellingSuffices || !left.body)) return IDENTICAL;
    // Most edits show without parsing. Only a comparison by behaviour lets other calls pass.
    if (!this.before.behavior && calledWords(left.body) !== calledWords(right.body)) return DIFFERENT;
    return this.compare(asDeclaration(left), asDeclaration(right));
  }

  /** Spares parsing code that is written as before: none of its words could be another type than it was. */
  private wordsMeanTheSame(code: string): boolean {
    const { before, after } = this;
    if (before.behavior || before.typeParameters.join() !== after.typeParameters.join()) return false;
    const [was, is] = [before, after].map(({ binder, origin }) => binder && origin && new Names(binder, origin));
    return !!was && !!is && [...wordsIn(code)].every((word) => was.sameWord(word, is));
  }

  private compare(
    left: string,
    right: string,
    same = (comparer: TreeComparer, was: Declaration, is: Declaration): boolean => comparer.sameMember(was, is),
  ): CodeDifference {
    if (left === right && (this.sameSpellingSuffices || this.wordsMeanTheSame(left))) return IDENTICAL;
    const { contents, namesMayDiffer, onUnresolved } = this.resolution;
    const [was, is] = [left, right].map((text) => (contents ? contents.declaration(text) : parseMember(text)));
    if (!was || !is) return { ...(left === right ? IDENTICAL : DIFFERENT), isUnread: true };
    const comparer = new TreeComparer(new CodeSide(was, this.before), new CodeSide(is, this.after), namesMayDiffer);
    if (!same(comparer, was, is)) return DIFFERENT;
    if (comparer.isUnresolved) {
      onUnresolved?.();
      return DIFFERENT;
    }
    const [before, after] = this.before.behavior ? [comparer.before.code(), comparer.after.code()] : [];
    const harmless = unique(comparer.differences);
    const names = before && after && { before, after, pairs: comparer.pairs };
    return { verdict: harmless.length > 0 ? 'same-behavior' : 'identical', harmless, names };
  }
}

/** A type is parsed as a method's result, which `void` and `ref` types can be too. */
function resultOf({ value }: Declaration): SyntaxNode | undefined {
  return value?.kind === 'method' ? value.returnType : undefined;
}

/** Whether the bodies of two methods are identical, by their spelling alone. */
export function isSpeltAlike(left: Method, right: Method): boolean {
  const comparer = new TreeComparer(
    new CodeSide(left, { typeParameters: [] }),
    new CodeSide(right, { typeParameters: [] }),
    false,
  );
  return comparer.sameBody(left, right) && !comparer.isUnresolved && comparer.differences.length === 0;
}
