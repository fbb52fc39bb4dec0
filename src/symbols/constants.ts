import type { Parser } from 'web-tree-sitter';
import { cached } from '../base/collections.js';
import { unqualified } from '../csharp/code.js';
import { converted, evaluate } from '../csharp/constant-expression.js';
import type { FileFacts, MemberFacts } from '../csharp/facts.js';
import { loadParser } from '../csharp/grammar.js';
import { INTEGERS, type Constant } from '../csharp/literals.js';
import { readFacts } from '../csharp/parse.js';
import { wordsOf } from '../csharp/words.js';
import { namingTheFile } from '../snapshot/contents.js';
import type { TypeSymbol } from './assembly.js';
import type { NameScope } from './resolver.js';
import type { SourceFile } from './source-file.js';
import type { SymbolIndex } from './symbol-index.js';

/** A `const` field or a member of an enum. */
export interface DeclaredConstant {
  readonly owner: TypeSymbol;
  readonly path: string;
  readonly member: MemberFacts;
}

const MAX_DEPTH = 32;

const byIndex = new WeakMap<SymbolIndex, Constants>();
const parsed = new WeakMap<SourceFile, FileFacts>();

export async function constantsOf(index: SymbolIndex): Promise<Constants> {
  const parser = await loadParser();
  return cached(byIndex, index, () => new Constants(index, parser));
}

export function isConstant({ kind, modifiers }: MemberFacts): boolean {
  return kind === 'enum-member' || modifiers.includes('const');
}

/** The constants that a snapshot declares, and their values. It answers for the files that the index has loaded. */
export class Constants {
  private readonly declared = new Map<TypeSymbol, Map<string, DeclaredConstant | undefined>>();
  private readonly values = new Map<DeclaredConstant, Constant | undefined>();
  private depth = 0;

  constructor(
    private readonly index: SymbolIndex,
    private readonly parser: Parser,
  ) {}

  /** The constant that a name such as `Limits.Name` means in a scope. */
  find(name: string, scope: NameScope): DeclaredConstant | undefined {
    const resolver = this.index.resolver(scope.path);
    const dot = name.lastIndexOf('.');
    const imported = scope.usings.filter(({ isStatic }) => isStatic).map(({ target }) => target);
    const holders = dot < 0 ? [...scope.types.map((type) => `global::${type}`), ...imported] : [name.slice(0, dot)];
    const member = name.slice(dot + 1);
    for (const holder of holders) {
      const type = resolver.resolve(holder, scope);
      const members = type && resolver.withAncestors(type).map((each) => this.membersOf(each));
      const nearest = members?.find((each) => each.has(member));
      if (nearest) return nearest.get(member);
    }
    return undefined;
  }

  /** The value of a constant expression; undefined for any other, and for one that needs a package's constant. */
  valueOf(words: readonly string[], scope: NameScope): Constant | undefined {
    return evaluate(words, {
      valueOf: (name) => {
        const constant = this.find(name, scope);
        return constant && this.valueOfDeclared(constant);
      },
      enumNamed: (name) => this.enumNamed(name, scope),
    });
  }

  enumNamed(name: string, scope: NameScope): string | undefined {
    const type = this.index.resolver(scope.path).resolve(name, scope);
    return type?.kind === 'enum' ? type.fullName : undefined;
  }

  private valueOfDeclared(constant: DeclaredConstant): Constant | undefined {
    const { owner, path, member } = constant;
    if (this.values.has(constant) || member.condition || member.readings || this.depth > MAX_DEPTH)
      return this.values.get(constant);
    // A constant that is defined by itself has no value.
    this.values.set(constant, undefined);
    const scope = this.index.resolver(path).scopeIn(path, owner.fullName);
    this.depth++;
    const value = this.valueOf(wordsOf(member.value ?? ''), scope);
    this.depth--;
    const keyword = unqualified(member.type);
    const type = owner.kind === 'enum' ? owner.fullName : (this.enumNamed(member.type, scope) ?? keyword);
    const known = type !== keyword || INTEGERS.has(type) || /^(?:string|bool|double|float|decimal)$/.test(type);
    const result = value && known ? converted(value, type) : undefined;
    this.values.set(constant, result);
    return result;
  }

  /** Every member by its name, since one that is no constant hides those further out. */
  private membersOf(owner: TypeSymbol): ReadonlyMap<string, DeclaredConstant | undefined> {
    return cached(this.declared, owner, () => {
      const members = owner.parts.flatMap(({ path }) =>
        this.typesIn(path)
          .filter(({ fullName }) => fullName === owner.fullName)
          .flatMap((type) => type.members.map((member) => ({ owner, path, member }))),
      );
      return new Map(members.map((each) => [each.member.name, isConstant(each.member) ? each : undefined]));
    });
  }

  private typesIn(path: string): FileFacts['types'] {
    const file = this.index.file(path);
    return file ? cached(parsed, file, () => namingTheFile(path, () => readFacts(this.parser, file.text))).types : [];
  }
}
