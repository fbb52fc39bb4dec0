import { SYSTEM_NAMES } from '../../csharp/literals.js';
import { asField } from '../../csharp/parse-code.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import type { TypeSymbol } from '../assembly.js';
import type { Binder } from '../binding.js';
import type { ConstantNames } from '../constant-values.js';
import { parseDottedName } from '../dotted-name.js';
import type { Meaning, NameScope, Resolver } from '../resolver.js';
import type { Origin } from '../type-references.js';

/** What a written name may refer to. */
interface Referent {
  /** It has one of these. */
  readonly fullNames: readonly string[];
  readonly type?: TypeSymbol;
  readonly members?: readonly string[];
}

/** What names mean inside one declaration of a type, in one snapshot. */
export class Names {
  readonly constants: ConstantNames;
  private readonly resolver: Resolver;
  private readonly scope: NameScope;

  constructor(
    private readonly binder: Binder,
    { path, type }: Origin,
  ) {
    this.resolver = binder.index.resolver(path);
    this.scope = this.resolver.scopeIn(path, type?.fullName);
    this.constants = binder.constants.namesIn(this.scope);
  }

  /** For an alias of a type such as `List<int>`, which is more than a name. */
  aliasedType(name: string): SyntaxNode | undefined {
    const meaning = this.scope.usings.some(({ alias }) => alias === name) ? this.meaningOf(name, false) : undefined;
    const { contents } = this.binder.index.snapshot;
    return meaning?.kind === 'alias' ? contents.declaration(asField('0', meaning.target))?.type : undefined;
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

  /**
   * The same for one word, wherever it stands. Most words name no type or imported member on either side. An alias
   * may stand for more than a name, so it takes the full comparison.
   */
  sameWord(word: string, other: Names): boolean {
    if ([this, other].some(({ scope }) => scope.usings.some(({ alias }) => alias === word))) return false;
    const mayBeName = ({ resolver, scope }: Names): boolean =>
      resolver.typesNamed(word).length > 0 || scope.usings.some(({ isStatic }) => isStatic);
    return (!mayBeName(this) && !mayBeName(other)) || this.same(word, other, word, { generic: true, isType: true });
  }

  private referent(name: string, generic: boolean): Referent {
    const [first = '', ...rest] = name.split('.');
    const builtIn = SYSTEM_NAMES.get(first);
    if (builtIn) return { fullNames: [['System', builtIn, ...rest].join('.')] };
    const imported = rest.length === 0 && this.scope.usings.some(({ isStatic }) => isStatic);
    const owner = imported ? this.binder.constants.find(name, this.scope)?.owner : undefined;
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
    const name = parseDottedName(word);
    if (!name) return undefined;
    const [first, ...rest] = name.segments;
    const last = { name: (rest.pop() ?? first).name, arity: generic ? undefined : 0 };
    const segments = name.segments.length > 1 ? ([first, ...rest, last] as const) : ([last] as const);
    return this.resolver.lookUp({ ...name, segments }, this.scope);
  }

  private declares({ name, fullName }: TypeSymbol): boolean {
    return this.resolver.typesNamed(name).some((type) => type.fullName === fullName);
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
