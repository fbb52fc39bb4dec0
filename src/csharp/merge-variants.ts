import { cached, groupBy, unique } from '../base/collections.js';
import { conditionsOf, type Build } from './builds.js';
import type { Variant } from './conditionals.js';
import type { Declarations } from './declarations.js';
import { equalButForPlaces, type AttributeFacts, type Declaration, type MemberFacts, type TypeFacts } from './facts.js';

/** The distinct ways in which builds read one declaration. */
class Readings<Facts extends Declaration> {
  private readonly seen: { facts: Facts; builds: (readonly Build[])[] }[] = [];

  add(facts: Facts, builds: readonly Build[]): void {
    const known = this.seen.find((each) => equalButForPlaces(each.facts, facts));
    if (known) known.builds.push(builds);
    else this.seen.push({ facts, builds: [builds] });
  }

  /** The first reading, with all that the others add to it. */
  merged(combine: (all: readonly Facts[]) => Partial<Facts>): Facts[] {
    const all = this.seen.map(({ facts }) => facts);
    const [first] = all;
    if (!first || all.length === 1) return all;
    const conditions = conditionsOf(this.seen.map(({ builds }) => builds.flat()));
    const readings = all.map((facts, index) => ({ condition: conditions[index] ?? '', facts }));
    return [{ ...first, ...combine(all), attributes: distinct(all.flatMap(({ attributes }) => attributes)), readings }];
  }
}

interface SeenType {
  readonly header: Readings<TypeFacts>;
  readonly members: Map<string, Readings<MemberFacts>>;
}

/** Gathers what the variants of a file declare. What is declared at one place is one declaration. */
export class MergedVariants {
  private first: { variant: Variant; found: Declarations } | undefined;
  private readonly rest: Declarations[] = [];
  private readonly types = new Map<string, SeenType>();

  isEmpty(): boolean {
    return !this.first;
  }

  add(variant: Variant, found: Declarations): void {
    // Most files have one variant, and need no merging.
    if (this.first && this.rest.length === 1) this.addTypes(this.first.variant, this.first.found);
    if (this.first) this.addTypes(variant, found);
    this.first ??= { variant, found };
    this.rest.push({ ...found, types: [] });
  }

  declarations(): Declarations {
    return {
      usings: unique(this.rest.flatMap(({ usings }) => usings)).sort(),
      usingsInNamespace: this.rest.some(({ usingsInNamespace }) => usingsInNamespace),
      types: this.rest.length > 1 ? this.mergedTypes() : (this.first?.found.types ?? []),
      attributes: distinct(this.rest.flatMap(({ attributes }) => attributes)),
      statements: unique(this.rest.map(({ statements }) => statements).filter(Boolean)).join(' '),
    };
  }

  private addTypes({ builds }: Variant, { types }: Declarations): void {
    for (const type of types) {
      const { header, members } = cached(this.types, `${type.fullName} ${type.nameSpan.start}`, () => ({
        header: new Readings<TypeFacts>(),
        members: new Map<string, Readings<MemberFacts>>(),
      }));
      header.add({ ...type, members: [] }, builds);
      for (const member of type.members)
        cached(members, `${member.kind} ${member.nameSpan.start}`, () => new Readings()).add(member, builds);
    }
  }

  private mergedTypes(): TypeFacts[] {
    const types = [...this.types.values()].flatMap(({ header, members }) =>
      header
        .merged((all) => ({ bases: unique(all.flatMap(({ bases }) => bases)) }))
        .map((type) => ({
          ...type,
          members: [...members.values()]
            .flatMap((member) => member.merged((all) => ({ body: unique(all.map(({ body }) => body)).join(' ') })))
            .sort(byPlace),
        })),
    );
    return types.sort(byPlace);
  }
}

function byPlace(left: Declaration, right: Declaration): number {
  return left.nameSpan.start - right.nameSpan.start;
}

function distinct(attributes: readonly AttributeFacts[]): AttributeFacts[] {
  return [...groupBy(attributes, ({ span }) => span.start).values()].map(([first]) => first);
}
