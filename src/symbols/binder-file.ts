import { groupBy, once } from '../base/collections.js';
import type { MemberFacts } from '../csharp/facts.js';
import { outlineOf } from '../csharp/file-outline.js';
import { contains, type Range } from '../csharp/name-tree.js';
import type { NameUse } from '../csharp/name-use.js';
import type { TypeSymbol } from './assembly.js';
import { MemberLookup } from './binder-members.js';
import { ValueTypes } from './binder-values.js';
import type { Binder, BoundFile, MemberSymbol, Source, Values } from './binding.js';
import { parseDottedName } from './dotted-name.js';
import type { NameScope, Resolver } from './resolver.js';

/** Finds the types and locals that the names of one file refer to. */
export class FileBinder implements BoundFile {
  readonly path: string;
  readonly text: string;
  readonly types: Source['types'];
  readonly errorLine?: number;
  readonly usings: Source['usings'];
  readonly namespaces: Source['namespaces'];
  readonly uses: Source['uses'];
  readonly statements: Source['statements'];
  readonly strings: Source['strings'];
  readonly resolver: Resolver;
  readonly values: Values = new ValueTypes(this);
  private readonly lookup: MemberLookup = new MemberLookup(this);
  private readonly typesByUse = new Map<NameUse, TypeSymbol | undefined>();

  constructor(
    readonly binder: Binder,
    source: Source,
  ) {
    ({ path: this.path, text: this.text, types: this.types, errorLine: this.errorLine } = source);
    ({ usings: this.usings, namespaces: this.namespaces, uses: this.uses } = source);
    ({ statements: this.statements, strings: this.strings } = source);
    this.resolver = binder.index.resolver(source.path);
  }

  typeOf(use: NameUse): TypeSymbol | undefined {
    if (!this.typesByUse.has(use)) {
      this.typesByUse.set(use, undefined);
      this.typesByUse.set(use, this.findType(use));
    }
    return this.typesByUse.get(use);
  }

  membersOf(use: NameUse): readonly MemberSymbol[] | undefined {
    return this.lookup.membersOf(use);
  }

  localOf(use: NameUse): NameUse | undefined {
    if (use.role !== 'simple') return use.scope && use;
    const member = this.memberAt(use.start);
    const [nearest] = (this.locals().get(use.text) ?? [])
      .filter(
        ({ scope, start }) => scope && (contains(scope, use.start) || (use.inComment && this.isDocumented(use, start))),
      )
      // Top-level statements are a method of their own.
      .filter(({ start }) => !member || this.typeAt(start) !== undefined)
      .sort((left, right) => (right.scope?.start ?? 0) - (left.scope?.start ?? 0));
    return nearest;
  }

  overloadsOf(use: NameUse): readonly MemberSymbol[] | undefined {
    return this.lookup.named(use);
  }

  usesIn({ start, end }: Range): readonly NameUse[] {
    return this.uses.slice(this.firstFrom(start), this.firstFrom(end));
  }

  endingAt(end: number): NameUse | undefined {
    const use = this.uses[this.firstFrom(end) - 1];
    return use?.end === end ? use : undefined;
  }

  typeAt(offset: number): TypeSymbol | undefined {
    const facts = this.types.findLast(({ span }) => contains(span, offset));
    return facts && this.binder.index.symbolOf({ ...facts, path: this.path });
  }

  memberAt(offset: number): MemberFacts | undefined {
    const members = this.types.findLast(({ span }) => contains(span, offset))?.members ?? [];
    const holding = members.filter(({ span }) => contains(span, offset));
    return holding.findLast(({ nameSpan }) => nameSpan.start <= offset) ?? holding[0];
  }

  scopeAt(offset: number): NameScope {
    const scope = this.resolver.scopeAt(this.path, offset, this.outline());
    const own = this.memberAt(offset)?.typeParameters.match(/[\p{L}\p{N}_]+/gu) ?? [];
    return { ...scope, typeParameters: [...scope.typeParameters, ...own] };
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
        each.parts.some(({ outline }) => outline.bases.some((base) => !/^(?:.*\.)?I[A-Z]/.test(base))) &&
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
    const arity = typeArguments ? typeArguments.length || undefined : mayBeType ? undefined : 0;
    const [first, ...rest] = dotted.segments;
    const last = { name, arity };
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
    const first = use.qualifier ? this.uses[this.firstFrom(use.qualifier.start)] : use;
    const isValue = !!first && !this.typeOf(first) && this.lookup.isValue(first);
    if (use.next === undefined) return !isValue && (!!use.mayBeType || !this.inheritsFromPackage(use.start));
    // In `Status.Active`, a property `Status` of the type `Status` gives way to the type for its static members.
    if (isValue) return first === use && this.lookup.hasOwnTypeName(use, type) && this.lookup.hasStatic(type, use.next);
    return !!use.mayBeType || this.lookup.hasStatic(type, use.next) || !this.inheritsFromPackage(use.start);
  }

  /** In `<param name="…">`, above the member that has the parameter. */
  private isDocumented({ start }: NameUse, parameter: number): boolean {
    const from = this.memberAt(parameter)?.span.start ?? 0;
    return start < from && this.usesIn({ start, end: from }).every(({ inComment }) => inComment);
  }

  private firstFrom(offset: number): number {
    let [low, high] = [0, this.uses.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.uses[middle]?.start ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private readonly locals = once(() =>
    groupBy(
      this.uses.filter(({ scope }) => scope),
      ({ text }) => text,
    ),
  );

  private readonly outline = once(() => {
    const known = this.binder.index.file(this.path);
    return known?.text === this.text ? known.outline : outlineOf(this.text);
  });
}
