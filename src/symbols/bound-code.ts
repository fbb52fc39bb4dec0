import { cached, once } from '../base/collections.js';
import { simpleName } from '../csharp/type-names.js';
import type { MemberFacts } from '../csharp/facts.js';
import { typeParameterNames } from '../csharp/generics.js';
import type { NameUse, NameUses } from '../csharp/name-uses.js';
import { isInterfaceName } from '../csharp/naming.js';
import type { TypeSymbol } from './assembly.js';
import type { Binder, BoundCode, CodeOrigin, ExpressionTypes, MemberSymbol, Surroundings } from './binding.js';
import { parseDottedName } from './dotted-name.js';
import { CodeTypes } from './expression-types.js';
import { MemberLookup } from './member-lookup.js';
import type { NameScope, Resolver } from './resolver.js';
import { typeOfMember } from './type-info.js';
import type { Bindings } from './type-references.js';

/** For code that is read apart from its file: every place of it has the same surroundings. */
export function surroundingsOf({ index }: Binder, { path, type, member, bindings }: CodeOrigin): Surroundings {
  const scope = once(() => withTypeParameters(index.resolver(path).scopeIn(path, type?.fullName), member));
  const symbol = once(() => type && index.symbolOf(type));
  return { path, bindings, typeAt: symbol, memberAt: () => member, scopeAt: scope };
}

export function withTypeParameters(scope: NameScope, member: MemberFacts | undefined): NameScope {
  return member?.typeParameters
    ? { ...scope, typeParameters: [...scope.typeParameters, ...typeParameterNames(member)] }
    : scope;
}

/** Finds the types and locals that the names of some code refer to. */
export class CodeBinder implements BoundCode {
  readonly path: string;
  readonly bindings?: Bindings;
  readonly uses: readonly NameUse[];
  readonly resolver: Resolver;
  readonly expressions: ExpressionTypes = new CodeTypes(this);
  private readonly lookup: MemberLookup = new MemberLookup(this);
  private readonly typesByUse = new Map<NameUse, TypeSymbol | undefined>();

  constructor(
    readonly binder: Binder,
    readonly names: NameUses,
    private readonly surroundings: Surroundings,
  ) {
    ({ path: this.path, bindings: this.bindings } = surroundings);
    this.uses = names.uses;
    this.resolver = binder.index.resolver(this.path);
  }

  typeAt(offset: number): TypeSymbol | undefined {
    return this.surroundings.typeAt(offset);
  }

  memberAt(offset: number): MemberFacts | undefined {
    return this.surroundings.memberAt(offset);
  }

  scopeAt(offset: number): NameScope {
    return this.surroundings.scopeAt(offset);
  }

  typeOf(use: NameUse): TypeSymbol | undefined {
    return cached(this.typesByUse, use, () => {
      this.typesByUse.set(use, undefined);
      return this.findType(use);
    });
  }

  membersOf(use: NameUse): readonly MemberSymbol[] | undefined {
    return this.lookup.resolve(use)?.members;
  }

  targetOf(use: NameUse): MemberSymbol | undefined {
    return this.lookup.resolve(use)?.proved;
  }

  overloadsOf(use: NameUse): readonly MemberSymbol[] | undefined {
    return this.lookup.named(use);
  }

  localOf(use: NameUse): NameUse | undefined {
    return this.names.localOf(use);
  }

  aliasedBy({ text, start, qualifier }: NameUse): TypeSymbol | undefined {
    const scope = this.scopeAt(start);
    return !qualifier && scope.usings.some(({ alias }) => alias === text)
      ? this.resolver.resolve(text, scope)
      : undefined;
  }

  inheritsFromPackage(offset: number): boolean {
    const type = this.typeAt(offset);
    return (type ? this.binder.withAncestors(type) : []).some(
      (each) =>
        each.parts.some(({ outline }) => outline.bases.some((base) => !isInterfaceName(simpleName(base)))) &&
        this.binder.basesOf(each).every(({ kind }) => kind === 'interface'),
    );
  }

  private findType(use: NameUse): TypeSymbol | undefined {
    const { role, text, start } = use;
    if (role === 'type-declaration') return this.typeAt(start);
    if (role === 'declaration') return use.scope || this.memberAt(start) ? undefined : this.typeAt(start);
    if (role === 'argument' || (role !== 'type' && use.call) || (role === 'member' && !use.qualifier)) return undefined;
    const type = this.resolved(use, text) ?? (role === 'type' ? this.resolved(use, `${text}Attribute`) : undefined);
    return type && (role === 'type' || this.isTypeInExpression(use, type)) ? type : undefined;
  }

  private resolved({ qualifier, typeArguments, mayBeType, start }: NameUse, name: string): TypeSymbol | undefined {
    if (this.resolver.typesNamed(name).length === 0) return undefined;
    const prefix = qualifier ? qualifier.text.replace(/(?<!::)$/, '.') : '';
    const dotted = parseDottedName(prefix + name);
    if (!dotted) return undefined;
    const scope = this.scopeAt(start);
    if (!qualifier && scope.usings.some(({ alias }) => alias === name)) return undefined;
    // A `cref` writes its type arguments in braces, and `typeof(Page<>)` has none.
    const isOpen = typeArguments ? typeArguments[0]?.kind === 'other' : mayBeType;
    const [first, ...rest] = dotted.segments;
    const last = { name, arity: isOpen ? undefined : (typeArguments?.length ?? 0) };
    const meaning = this.resolver.lookUp(
      { ...dotted, segments: rest.length > 0 ? [first, ...rest.slice(0, -1), last] : [last] },
      scope,
    );
    if (meaning.kind !== 'declared' || meaning.members.length > 0) return undefined;
    // A nested delegate counts as a member.
    return meaning.type.kind === 'delegate' && meaning.type.container ? undefined : meaning.type;
  }

  /** A value of the same name comes first, and a base class from a package may have one, such as a controller's `User`. */
  private isTypeInExpression(use: NameUse, type: TypeSymbol): boolean {
    let leftmost = use.node;
    while (leftmost.kind === 'name' && leftmost.target?.kind === 'name') leftmost = leftmost.target;
    const first = this.names.useOf(leftmost);
    const value = first?.role === 'simple' && !this.typeOf(first) ? this.valueNamed(first) : undefined;
    if (use.next === undefined) return !value && (!!use.mayBeType || !this.inheritsFromPackage(use.start));
    // In `Status.Active`, a property `Status` of the type `Status` gives way to the type for its static members.
    if (value) return first === use && value.types[0] === type && this.lookup.hasStatic(type, use.next);
    return !!use.mayBeType || this.lookup.hasStatic(type, use.next) || !this.inheritsFromPackage(use.start);
  }

  /** The type of the local, parameter or member that has a name. */
  private valueNamed(use: NameUse): { readonly types: readonly TypeSymbol[] } | undefined {
    const local = this.localOf(use);
    const [member] = local ? [] : this.lookup.inScope(use);
    return local ? this.expressions.of(local.node) : member && typeOfMember(this.binder, member);
  }
}
