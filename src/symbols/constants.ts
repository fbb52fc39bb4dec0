import { cached } from '../base/collections.js';
import { unqualified } from '../csharp/code.js';
import type { MemberFacts } from '../csharp/facts.js';
import type { Constant } from '../csharp/literals.js';
import { dottedName } from '../csharp/tree/walk.js';
import type { TypeSymbol } from './assembly.js';
import { constantValue, converted, numberKeyword, type ConstantNames } from './constant-values.js';
import type { NameScope } from './resolver.js';
import type { SymbolIndex } from './symbol-index.js';

/** A `const` field or a member of an enum. */
export type DeclaredConstant = MemberFacts & { readonly owner: TypeSymbol; readonly path: string };

/** What constants need from the binder. */
interface Declarations {
  readonly index: SymbolIndex;
  lookUp(type: TypeSymbol, name: string): DeclaredConstant[];
}

const MAX_DEPTH = 32;

export function isConstant({ kind, modifiers }: MemberFacts): boolean {
  return kind === 'enum-member' || modifiers.includes('const');
}

/** The constants that a snapshot declares, and their values. */
export class Constants {
  private readonly values = new Map<DeclaredConstant, Constant | undefined>();
  private depth = 0;

  constructor(private readonly declarations: Declarations) {}

  /** The constant that a name such as `Limits.Name` means in a scope. */
  find(name: string, scope: NameScope): DeclaredConstant | undefined {
    const resolver = this.declarations.index.resolver(scope.path);
    const dot = name.lastIndexOf('.');
    const imported = scope.usings.filter(({ isStatic }) => isStatic).map(({ target }) => target);
    const holders = dot < 0 ? [...scope.types.map((type) => `global::${type}`), ...imported] : [name.slice(0, dot)];
    for (const holder of holders) {
      const type = resolver.resolve(holder, scope);
      // A member that is no constant hides those further out.
      const [nearest] = type ? this.declarations.lookUp(type, name.slice(dot + 1)) : [];
      if (nearest) return isConstant(nearest) ? nearest : undefined;
    }
    return undefined;
  }

  /** What names mean in a scope, for `constantValue`. A package's constants have no value. */
  namesIn(scope: NameScope): ConstantNames {
    return {
      valueOf: (node) => {
        const name = dottedName(node);
        const constant = name && this.find(name, scope);
        return constant ? this.valueOf(constant) : undefined;
      },
      enumNamed: (name) => {
        const type = this.declarations.index.resolver(scope.path).resolve(name, scope);
        return type?.kind === 'enum' ? type.fullName : undefined;
      },
    };
  }

  /** Undefined for one that differs between builds. */
  valueOf(constant: DeclaredConstant): Constant | undefined {
    if ((constant.condition && constant.kind !== 'enum-member') || constant.readings || this.depth > MAX_DEPTH)
      return undefined;
    return cached(this.values, constant, () => {
      // A constant that is defined by itself has no value.
      this.values.set(constant, undefined);
      const { index } = this.declarations;
      const { owner, path, type: written } = constant;
      const names = this.namesIn(index.resolver(path).scopeIn(path, owner.fullName));
      const code = index.snapshot.contents.expression(constant.value ?? '');
      this.depth++;
      const value = code && constantValue(code, names);
      this.depth--;
      const keyword = /^(?:string|bool)$/.exec(unqualified(written))?.[0] ?? numberKeyword(written);
      const type = owner.kind === 'enum' ? owner.fullName : (keyword ?? names.enumNamed(written));
      return value && type ? converted(value, type) : undefined;
    });
  }
}
