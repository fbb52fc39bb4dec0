import { bodyWords } from '../csharp/body-words.js';
import {
  equalButForPlaces,
  type AttributeFacts,
  type Declaration,
  type MemberFacts,
  type ParameterFacts,
} from '../csharp/facts.js';
import { constraintsIn, typeParameterNames } from '../csharp/generics.js';
import { isZero } from '../csharp/literals.js';
import { withoutLooseStyle } from '../csharp/loose-style.js';
import { inGroup, sameAttribute, type AttributeGroup } from './attributes.js';
import type { Names } from './names.js';
import { CodeComparer, isTooLong, type Resolution, type Side } from './same-code.js';

/** One side of a type, whose parts each have their own `using`s. */
export interface TypeSide extends Side {
  readonly namesIn?: (path: string) => Names;
}

type Placed = Pick<Declaration, 'typeParameters'> & { readonly path?: string };

/** Compares declarations of two snapshots. Made without arguments, it knows their spelling only. */
export class Comparer extends CodeComparer {
  constructor(
    protected override readonly before: TypeSide = { typeParameters: [] },
    protected override readonly after: TypeSide = { typeParameters: [] },
    resolution?: Resolution,
  ) {
    super(before, after, resolution);
  }

  /** The comparer for the code of two members, which knows their files and their type parameters. */
  within(left: Placed, right: Placed): Comparer {
    if (!left.typeParameters && !right.typeParameters && !this.before.namesIn) return this;
    const inside = (side: TypeSide, member: Placed): TypeSide => ({
      ...side,
      names: (member.path === undefined ? undefined : side.namesIn?.(member.path)) ?? side.names,
      typeParameters: [...side.typeParameters, ...typeParameterNames(member)],
    });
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

  /** Without a group, all of them. With `loosely`, an argument may gain or lose its parameter's name. */
  attributes(
    left: readonly AttributeFacts[],
    right: readonly AttributeFacts[],
    group?: AttributeGroup,
    loosely = false,
  ): boolean {
    if (left.length + right.length === 0) return true;
    const [before, after] = group ? [inGroup(left, group), inGroup(right, group)] : [left, right];
    return sameSet(before, after, (one, other) => sameAttribute(one, other, this, loosely));
  }

  /** The same `where` clauses, each with the same constraints, in any order. */
  constraints(left: string, right: string): boolean {
    return this.spelledAlike(left, right) || this.types(constraintsIn(left), constraintsIn(right));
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
    const type = right.kind === 'enum-member' ? 'long' : right.type;
    const written = ({ value = '', type }: MemberFacts): string =>
      value.replace(/ !$/, '').replace(/^new(?=\()/, () => (type.endsWith('?') ? 'new' : `new ${type}`));
    return this.within(left, right).code(written(left), written(right), type);
  }

  /** Bodies that compile to the same code. With `loosely`, also those that differ in `style`. */
  body(left: MemberFacts, right: MemberFacts, loosely = false): boolean {
    const difference = this.bodyDifference(left, right);
    return difference === 'none' || (loosely && difference === 'style');
  }

  /** `style` is a difference that only a compiler can prove harmless. */
  bodyDifference(left: MemberFacts, right: MemberFacts): 'none' | 'style' | 'code' {
    const same = this.within(left, right);
    if (same.spelledAlike(left.body, right.body)) return 'none';
    if (isTooLong(left.body, right.body)) return left.body === right.body ? 'none' : 'code';
    const [one, other] = [bodyWords(left), bodyWords(right)];
    const inBody = new Comparer(
      { ...same.before, locals: one.locals },
      { ...same.after, locals: other.locals },
      this.resolution,
    );
    if (inBody.words(one.words, other.words)) return 'none';
    return inBody.words(...withoutLooseStyle(one.words, other.words)) ? 'style' : 'code';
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
