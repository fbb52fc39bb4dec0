import { cached, unique } from '../../base/collections.js';
import { contains } from '../../base/span.js';
import { findAttribute } from '../../csharp/facts.js';
import { isPublic } from '../../csharp/modifiers.js';
import { withoutVersionSuffix } from '../../csharp/naming.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import type { Reference, References } from '../../symbols/references.js';
import { typeOfMember } from '../../symbols/type-info.js';
import type { Kinds } from '../versions/kinds.js';

/** A property of one stored model that holds another. */
export interface Navigation {
  readonly member: MemberSymbol;
  readonly target: TypeSymbol;
  /** The foreign key is in the target's table, as for `Post.Comments`. */
  readonly isInverse: boolean;
}

export const TABLE_TYPE = /^(?:[\w.]+\.)?I?DbSet ?</;
const MAPS_ENTITY = /^(?:I?DbSet|Entity|EntityTypeBuilder|IEntityTypeConfiguration)$/;
const CONTEXT_BASE = /(?:Db|Identity(?:User)?|EFxceptions)Context$/;
/** Rules out the files that can neither map a model nor give it an alias for a file that does. */
const MAY_MAP = /(?:DbSet|Entity\w*|Context)\s*<|\bglobal\s+using\b/;
const KEEPS_ROWS = /Storage|Repository|Store|Database|Db(?![a-z])/;

/** What Entity Framework stores, and how, as far as the source and the framework's conventions tell. */
export class StoredModels {
  private readonly mappings = new Map<TypeSymbol, Reference[]>();
  private readonly navigations = new Map<TypeSymbol, Navigation[]>();

  private readonly inMappings: References;

  /** `references` are those of shipped code. */
  constructor(
    private readonly references: References,
    private readonly kinds: Kinds,
  ) {
    this.inMappings = references.among((path) => MAY_MAP.test(references.binder.index.file(path)?.text ?? ''));
  }

  isContext(type: TypeSymbol): boolean {
    return (
      type.kind === 'class' &&
      (this.kinds.baseNames(type).some((name) => CONTEXT_BASE.test(name)) ||
        this.references.binder.membersOf(type).some((member) => TABLE_TYPE.test(member.type)))
    );
  }

  /** Where shipped code names the model in a `DbSet`, in `Entity<…>()` or in a configuration. */
  mappingsOf(model: TypeSymbol): readonly Reference[] {
    return cached(this.mappings, model, () =>
      this.inMappings.toType(model).filter((reference) => MAPS_ENTITY.test(genericAround(reference) ?? '')),
    );
  }

  /** The `DbSet` property of a context. */
  setOf(model: TypeSymbol): Reference | undefined {
    return this.mappingsOf(model).find(({ file, use, user }) => {
      const member = file.memberAt(use.start);
      return user?.kind === 'class' && member?.kind === 'property' && TABLE_TYPE.test(member.type);
    });
  }

  /** The contexts that store the model. For a configuration class, those of its project. */
  contextsOf(model: TypeSymbol): TypeSymbol[] {
    const users = unique(this.mappingsOf(model).flatMap(({ user }) => user ?? []));
    const own = users.filter((user) => this.isContext(user));
    if (own.length > 0) return own;
    return this.kinds
      .topLevelTypes()
      .filter((type) => users.some(({ project }) => project === type.project))
      .filter((type) => this.kinds.baseNames(type).some((name) => CONTEXT_BASE.test(name)));
  }

  /** Where a context's base class takes the model, as in `IdentityDbContext<User>`. */
  inBaseOfContext(model: TypeSymbol): Reference | undefined {
    return this.inMappings.toType(model).find((reference) => {
      const { file, use, user } = reference;
      return user && !file.memberAt(use.start) && CONTEXT_BASE.test(genericAround(reference) ?? '');
    });
  }

  isMapped(model: TypeSymbol): boolean {
    return this.mappingsOf(model).length > 0 || this.inBaseOfContext(model) !== undefined;
  }

  /** By Entity Framework, or else by a storage broker, a repository or a collection in memory. */
  isStored(model: TypeSymbol): boolean {
    return (
      this.isMapped(model) ||
      this.references.toType(model).some((reference) => {
        const { file, use, user } = reference;
        const isCollection = /List|Dictionary|Bag|Set|Queue|Collection/.test(genericAround(reference) ?? '');
        const isField = file.memberAt(use.start)?.kind === 'field';
        return user && !this.kinds.isData(user) && (KEEPS_ROWS.test(user.name) || (isField && isCollection));
      })
    );
  }

  /** The public properties that may have a column or be a navigation, inherited ones too. */
  propertiesOf(model: TypeSymbol): MemberSymbol[] {
    const { binder } = this.references;
    const all = binder
      .withAncestors(model)
      .flatMap((type) => (type.kind === 'interface' ? [] : binder.membersOf(type)))
      .filter((each) => each.kind === 'property' && isPublic(each, each.owner) && !each.modifiers.includes('static'));
    return all.filter(
      (each) => all.find(({ name }) => name === each.name) === each && !findAttribute(each, 'NotMapped'),
    );
  }

  /** A target that is not mapped by name counts if it refers back, since the framework then finds it by itself. */
  navigationsOf(model: TypeSymbol): readonly Navigation[] {
    return cached(this.navigations, model, () =>
      this.propertiesOf(model).flatMap((member): Navigation[] => {
        const { types, exact } = typeOfMember(this.references.binder, member);
        const target = types.find(({ kind }) => kind === 'class' || kind === 'record');
        if (!target || target.container) return [];
        const back = this.propertiesOf(target).filter((each) => this.holds(each, model));
        const hasKeyThere = this.hasKey(target, [model, ...back]);
        if (!this.isMapped(target) && back.length === 0 && !hasKeyThere) return [];
        const isOneToOne = back.every((each) => typeOfMember(this.references.binder, each).exact);
        const isInverse = !exact || (isOneToOne && hasKeyThere && !this.hasKey(model, [target, member]));
        return [{ member, target, isInverse }];
      }),
    );
  }

  holds(member: MemberSymbol, model: TypeSymbol): boolean {
    return typeOfMember(this.references.binder, member).types.includes(model);
  }

  hasKey(model: TypeSymbol, namesakes: readonly { readonly name: string }[]): boolean {
    return this.propertiesOf(model).some((property) => isKeyOf(property, namesakes));
  }
}

/** By convention, a foreign key is named after its navigation or its model. */
export function isKeyOf(property: MemberSymbol, namesakes: readonly { readonly name: string }[]): boolean {
  return namesakes
    .flatMap(({ name }) => [name, withoutVersionSuffix(name)])
    .some((name) => `${name}id`.toLowerCase() === property.name.toLowerCase());
}

/** The name of the generic type or method that a name is a type argument of. */
function genericAround({ file, use }: Reference): string | undefined {
  const outer = file.names.useOf(file.names.parentOf(use.node));
  return outer?.typeArguments?.some((argument) => contains(argument, use.start)) ? outer.text : undefined;
}
