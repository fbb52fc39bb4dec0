import { SYSTEM_NAMES, type Constant } from '../csharp/literals.js';
import { isName, wordsOf } from '../csharp/words.js';
import type { TypeSymbol } from '../symbols/assembly.js';
import type { Constants } from '../symbols/constants.js';
import { parseDottedName } from '../symbols/dotted-name.js';
import type { Meaning, NameScope } from '../symbols/resolver.js';
import type { SymbolIndex } from '../symbols/symbol-index.js';

/** What a written name may refer to. */
interface Referent {
  /** It has one of these. */
  readonly fullNames: readonly string[];
  readonly type?: TypeSymbol;
  readonly members?: readonly string[];
}

/** What names mean inside one declaration of a type, in one snapshot. */
export class Names {
  private readonly scope: NameScope;

  constructor(
    private readonly index: SymbolIndex,
    private readonly constants: Constants,
    path: string,
    typeFullName: string,
  ) {
    this.scope = index.resolver(path).scopeIn(path, typeFullName);
  }

  /** Replaces the aliases of types such as `List<int>`, which are more than a name. */
  expand(words: readonly string[]): readonly string[] {
    const aliases = new Set(this.scope.usings.flatMap(({ alias }) => alias ?? []));
    if (aliases.size === 0) return words;
    return words.flatMap((word) => {
      const meaning = aliases.has(word) ? this.meaningOf(word, false) : undefined;
      return meaning?.kind === 'alias' ? wordsOf(meaning.target) : [word];
    });
  }

  valueOf(words: readonly string[]): Constant | undefined {
    return this.constants.valueOf(words, this.scope);
  }

  enumNamed(type: string): string | undefined {
    return this.constants.enumNamed(type, this.scope);
  }

  /**
   * Whether a name here and a name in the other snapshot refer to one thing. In an expression, a name may be that of
   * a member, so `isType` says when it cannot.
   */
  same(
    name: string,
    other: Names,
    otherName: string,
    { generic, isType }: { generic: boolean; isType: boolean },
  ): boolean {
    const [one, two] = [this.referent(name, generic), other.referent(otherName, generic)];
    if (one.fullNames.some((fullName) => two.fullNames.includes(fullName))) return true;
    if (one.type && two.type) {
      const moved = one.type.name === two.type.name && !other.declares(one.type) && !this.declares(two.type);
      return moved && one.members?.join() === two.members?.join();
    }
    if (name === otherName) return !isType && (one.type ?? two.type) !== undefined;
    return this.mayImport(one, name, otherName) || other.mayImport(two, otherName, name);
  }

  private referent(name: string, generic: boolean): Referent {
    const [first = '', ...rest] = name.split('.');
    const builtIn = SYSTEM_NAMES.get(first);
    if (builtIn) return { fullNames: [['System', builtIn, ...rest].join('.')] };
    const imported = rest.length === 0 && this.scope.usings.some(({ isStatic }) => isStatic);
    const owner = imported ? this.constants.find(name, this.scope)?.owner : undefined;
    const meaning: Meaning | undefined = owner
      ? { kind: 'declared', type: owner, members: [name] }
      : this.meaningOf(name, generic);
    if (meaning?.kind === 'declared') {
      const { type, members } = meaning;
      return { fullNames: [withoutArity([type.fullName, ...members].join('.'))], type, members };
    }
    if (meaning?.kind !== 'external') return { fullNames: [name] };
    const aliased = this.scope.usings.some(({ alias }) => alias === first) || name.startsWith('global::');
    const holders = aliased ? [] : ['System', ...this.scope.types.map(withoutArity)];
    return { fullNames: [...meaning.fullNames, ...holders.map((holder) => `${holder}.${name}`)] };
  }

  private meaningOf(word: string, generic: boolean): Meaning | undefined {
    const name = isName(word) ? parseDottedName(word) : undefined;
    if (!name) return undefined;
    const [first, ...rest] = name.segments;
    const last = { name: (rest.pop() ?? first).name, arity: generic ? undefined : 0 };
    const segments = name.segments.length > 1 ? ([first, ...rest, last] as const) : ([last] as const);
    return this.index.resolver(this.scope.path).lookUp({ ...name, segments }, this.scope);
  }

  private declares({ name, fullName }: TypeSymbol): boolean {
    return this.index
      .resolver(this.scope.path)
      .typesNamed(name)
      .some((type) => type.fullName === fullName);
  }

  /** A file without any `using` gets the framework's names from a place that is not read, such as a package. */
  private mayImport({ type }: Referent, name: string, qualified: string): boolean {
    const framework = /^(?:global::)?(?:System|Microsoft)\./.test(qualified);
    return !type && this.scope.usings.length === 0 && framework && qualified.endsWith(`.${name}`);
  }
}

function withoutArity(fullName: string): string {
  return fullName.replace(/`\d+/g, '');
}
