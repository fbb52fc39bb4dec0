import { equalButForPlaces, type AttributeFacts, type MemberFacts, type ParameterFacts } from '../csharp/facts.js';
import { constraintsIn, typeParameterNames } from '../csharp/generics.js';
import { isZero } from '../csharp/literals.js';
import type { MemberSymbol } from '../symbols/binding.js';
import { CodeComparer } from '../symbols/compare/code-comparer.js';
import type { Side } from '../symbols/compare/code-side.js';
import { inGroup, sameAttribute, type AttributeGroup } from './attributes.js';

/** A member, with its file and its type where those are known. */
type Placed = MemberFacts & Partial<Pick<MemberSymbol, 'path' | 'owner'>>;

/** Compares declarations of two snapshots. Made without arguments, it knows their spelling only. */
export class Comparer extends CodeComparer {
  /** The comparer for the code of two members, which knows their files and their type parameters. */
  within(left: Placed, right: Placed): Comparer {
    if (!left.typeParameters && !right.typeParameters && !this.before.origin) return this;
    const inside = (side: Side, member: Placed): Side => {
      const { binder, origin, typeParameters } = side;
      const type = (member.owner && binder?.merged(member.owner)) ?? origin?.type;
      return {
        ...side,
        origin: origin && { path: member.path ?? origin.path, type, member },
        typeParameters: [...typeParameters, ...typeParameterNames(member)],
      };
    };
    return new Comparer(inside(this.before, left), inside(this.after, right), this.resolution);
  }

  /** A quick test that most members pass. */
  identical(left: MemberFacts, right: MemberFacts): boolean {
    return this.sameSpellingSuffices && equalButForPlaces(left, right);
  }

  /** The same types, in any order. */
  types(left: readonly string[], right: readonly string[]): boolean {
    return sameSet(left, right, (one, other) => this.type(one, other));
  }

  /** Without a group, all of them. With `ignoresLabels`, an argument may gain or lose its parameter's name. */
  attributes(
    left: readonly AttributeFacts[],
    right: readonly AttributeFacts[],
    group?: AttributeGroup,
    ignoresLabels = false,
  ): boolean {
    if (left.length + right.length === 0) return true;
    const [before, after] = group ? [inGroup(left, group), inGroup(right, group)] : [left, right];
    return sameSet(before, after, (one, other) => sameAttribute(one, other, this, ignoresLabels));
  }

  /** The same `where` clauses, each with the same constraints, in any order. */
  constraints(left: string, right: string): boolean {
    if (left === right && (this.sameSpellingSuffices || !left)) return true;
    const keyword = /^(?:class|struct|new|default|allows)\b/;
    return sameSet(
      constraintsIn(left),
      constraintsIn(right),
      ({ parameter, constraint }, other) =>
        this.type(parameter, other.parameter) &&
        (keyword.test(constraint) ? constraint === other.constraint : this.type(constraint, other.constraint)),
    );
  }

  /** What a caller compiles against: types, modifiers and which parameters may be left out. Renaming a parameter is no change; swapping two is. */
  signature(left: MemberFacts, right: MemberFacts): boolean {
    const same = this.within(left, right);
    const calling = ({ modifiers }: MemberFacts): string =>
      modifiers.filter((word) => /^(?:static|implicit|explicit)$/.test(word)).join();
    return (
      same.type(left.type, right.type) &&
      left.extension === right.extension &&
      calling(left) === calling(right) &&
      publicAccessors(left) === publicAccessors(right) &&
      typeParameterNames(left).length === typeParameterNames(right).length &&
      same.constraints(left.constraints, right.constraints) &&
      same.type(left.explicitInterface ?? '', right.explicitInterface ?? '') &&
      this.parameters(
        left,
        right,
        (one, other) =>
          same.type(one.type, other.type) &&
          one.modifiers.toSorted().join() === other.modifiers.toSorted().join() &&
          (one.name === other.name || !right.parameters.some(({ name }) => name === one.name)) &&
          (one.defaultValue === undefined) === (other.defaultValue === undefined),
      )
    );
  }

  parameters(
    left: MemberFacts,
    right: MemberFacts,
    same: (one: ParameterFacts, other: ParameterFacts) => boolean,
  ): boolean {
    return (
      left.parameters.length === right.parameters.length &&
      left.parameters.every((one, index) => same(one, right.parameters[index] ?? one))
    );
  }

  /** The default values of the parameters. */
  defaults(left: MemberFacts, right: MemberFacts): boolean {
    const same = this.within(left, right);
    const isDefault = ({ defaultValue = '', type }: ParameterFacts): boolean => isZero(defaultValue, type);
    return this.parameters(
      left,
      right,
      (one, other) =>
        (isDefault(one) && isDefault(other)) || same.code(one.defaultValue ?? '', other.defaultValue ?? '', other.type),
    );
  }

  /** The initialisers, or the values of two members of an enum. */
  value(left: MemberFacts, right: MemberFacts): boolean {
    const typeOf = ({ kind, type }: MemberFacts): string => (kind === 'enum-member' ? 'long' : type);
    const { verdict } = this.within(left, right).expressions(
      left.value ?? '',
      right.value ?? '',
      typeOf(right),
      typeOf(left),
    );
    return verdict === 'identical';
  }

  /** Everything about a member other than its signature, accessibility, value, body and attributes. */
  details(left: MemberFacts, right: MemberFacts): boolean {
    const written = ({ modifiers }: MemberFacts): string =>
      modifiers.filter((word) => !/^(?:public|internal|protected|private)$/.test(word)).join();
    const same = this.within(left, right);
    return (
      left.kind === right.kind &&
      left.positional === right.positional &&
      written(left) === written(right) &&
      left.accessors.join() === right.accessors.join() &&
      left.typeParameters === right.typeParameters &&
      this.defaults(left, right) &&
      this.parameters(
        left,
        right,
        (one, other) => one.name === other.name && same.attributes(one.attributes, other.attributes),
      )
    );
  }
}

export function publicAccessors({ accessors }: MemberFacts): string {
  return accessors
    .map((accessor) => accessor.replace('readonly ', ''))
    .filter((accessor) => !accessor.includes(' '))
    .sort()
    .join();
}

function sameSet<Item>(
  left: readonly Item[],
  right: readonly Item[],
  same: (one: Item, other: Item) => boolean,
): boolean {
  if (left.length !== right.length) return false;
  const unmatched = [...right];
  return left.every((each) => {
    const index = unmatched.findIndex((other) => same(each, other));
    return index >= 0 && unmatched.splice(index, 1).length > 0;
  });
}
