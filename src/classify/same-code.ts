import type { Correction } from '../base/encoding.js';
import { MAX_CODE_LENGTH } from '../base/limits.js';
import { unqualified } from '../csharp/code.js';
import { converted, evaluate } from '../csharp/constant-expression.js';
import { INTEGERS, literalValue, spell, SYSTEM_NAMES, type Constant } from '../csharp/literals.js';
import { isName, wordsOf } from '../csharp/words.js';
import type { Names } from './names.js';

/** How one side's code is read. Without `names`, only its spelling is known. */
export interface Side {
  readonly names?: Names;
  /** Those in scope, outermost first. They are known by their places, whatever their names. */
  readonly typeParameters: readonly string[];
  readonly locals?: ReadonlySet<string>;
  readonly correction?: Correction;
}

export interface Resolution {
  /** A name that is spelt the same may mean something else, since `using`s or declarations changed. */
  readonly namesMayDiffer: boolean;
  /** Called when code differs in a way that its names or its code page might explain. */
  readonly onUnresolved?: () => void;
}

const NO_NAMES = { valueOf: (): undefined => undefined, enumNamed: (): undefined => undefined };
const FOREIGN = /[^\0-\x7f]/;
const NEVER_CONSTANT = /^(?:[{[;,]|new|typeof|=>)$/;

/** Compares pieces of code from two snapshots. */
export class CodeComparer {
  protected readonly sameSpellingSuffices: boolean;

  constructor(
    protected readonly before: Side = { typeParameters: [] },
    protected readonly after: Side = { typeParameters: [] },
    protected readonly resolution: Resolution = { namesMayDiffer: false },
  ) {
    this.sameSpellingSuffices =
      !resolution.namesMayDiffer &&
      before.typeParameters.every((name, at) => name === (after.typeParameters[at] ?? name));
  }

  type(left: string, right: string): boolean {
    return this.spelledAlike(left, right) || this.words(wordsOf(left), wordsOf(right), true);
  }

  /** Any code. Expressions are the same when they have the same constant value, as a `type` would hold it. */
  code(left: string, right: string, type = ''): boolean {
    if (this.spelledAlike(left, right)) return true;
    if (isTooLong(left, right)) return left === right;
    const [one, other] = [wordsOf(left), wordsOf(right)];
    if (this.words(one, other)) return true;
    if (!mayBeConstant(one) || !mayBeConstant(other)) return false;
    if ([...one, ...other].some(isName)) this.resolution.onUnresolved?.();
    const [was, is] = [valueOf(one, type, this.before), valueOf(other, type, this.after)];
    return was !== undefined && was === is;
  }

  protected spelledAlike(left: string, right: string): boolean {
    return left === right && (this.sameSpellingSuffices || !left);
  }

  protected words(left: readonly string[], right: readonly string[], isType = false): boolean {
    const [one, other] = [prepared(left, this.before), prepared(right, this.after)];
    if (one.length !== other.length) {
      // One name may be an alias for a longer type.
      const [[name = '', ...rest], longer] = one.length < other.length ? [one, other] : [other, one];
      if (isType && rest.length === 0 && /^[A-Z]/.test(name) && !longer.includes(name))
        this.resolution.onUnresolved?.();
      return false;
    }
    const unresolved: number[] = [];
    for (const [at, word] of one.entries()) {
      const facing = other[at] ?? '';
      if (word === facing && !this.resolution.namesMayDiffer) continue;
      if (!this.isResolvable(word, facing, one[at + 1] === '(' && one[at - 1] !== 'new')) {
        if (FOREIGN.test(word) && FOREIGN.test(facing)) this.resolution.onUnresolved?.();
        if (word !== facing) return false;
      } else unresolved.push(at);
    }
    if (unresolved.length === 0) return true;
    const [was, is] = [this.before.names, this.after.names];
    this.resolution.onUnresolved?.();
    if (!was || !is) return false;
    return unresolved.every((at) => {
      const [word = '', facing = ''] = [one[at], other[at]];
      const place = { generic: one[at + 1] === '<', isType: isType || one[at - 1] === 'new' };
      if (isName(word) && isName(facing) && was.same(word, is, facing, place)) return true;
      const value = word === facing || isType ? undefined : valueOf([word], '', this.before);
      return value !== undefined && value === valueOf([facing], '', this.after);
    });
  }

  /** Whether two words can be one thing under two names, or two things under one. */
  private isResolvable(word: string, facing: string, isCalled: boolean): boolean {
    const isGlobal = (each: string, { locals }: Side): boolean =>
      isName(each) ? !locals?.has(each.split('.')[0] ?? '') && !each.startsWith('this.') : !!literalValue(each);
    if (!isGlobal(word, this.before) || !isGlobal(facing, this.after) || !(isName(word) || isName(facing)))
      return false;
    if (SYSTEM_NAMES.has(word) && SYSTEM_NAMES.has(facing)) return false;
    return !isCalled || word.split('.').at(-1) === facing.split('.').at(-1);
  }
}

export function isTooLong(...codes: readonly string[]): boolean {
  return codes.some(({ length }) => length > MAX_CODE_LENGTH);
}

function prepared(words: readonly string[], { names, typeParameters, correction }: Side): readonly string[] {
  const corrected = correction ? words.map((word) => (FOREIGN.test(word) ? correction(word) : word)) : words;
  const placed = corrected.map((word) =>
    typeParameters.length === 0
      ? word
      : word.replace(/^[^.]+/, (name) =>
          typeParameters.includes(name) ? `!${typeParameters.lastIndexOf(name)}` : name,
        ),
  );
  return names?.expand(placed) ?? placed;
}

function mayBeConstant(words: readonly string[]): boolean {
  return (
    words.length > 0 &&
    words.every((word, at) => !NEVER_CONSTANT.test(word) && !(isName(word) && words[at + 1] === '('))
  );
}

function valueOf(words: readonly string[], type: string, { names }: Side): string | undefined {
  const value = names ? names.valueOf(words) : evaluate(words, NO_NAMES);
  const keyword = unqualified(type).replace(/\?$/, '');
  const target = INTEGERS.has(keyword) || /^(?:double|float|decimal)$/.test(keyword) ? keyword : names?.enumNamed(type);
  const held: Constant | undefined = value && target ? converted(value, target) : value;
  return held && spell(held);
}
