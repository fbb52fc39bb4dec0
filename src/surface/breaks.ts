import type { Project } from '../snapshot/shipping.js';
import type { Member, Type } from '../symbols/types.js';

/** Which of a library's users stop compiling or loading. */
export type Affected =
  /** Ordinary code that uses it. */
  | 'callers'
  /** Only code that derives from the type, or implements it. */
  | 'subclasses'
  /** Only assemblies that are not compiled again. */
  | 'compiled-callers'
  | 'named-arguments'
  | 'deconstruction'
  /** Only code that builds a service itself, and not through dependency injection. */
  | 'manual-construction'
  /** Only implementations of an interface, which gains a member. */
  | 'implementers'
  /** Projects that cannot update to this package as they did. */
  | 'updates';

/** What happens to an assembly, a type or a member. A rule words it. */
export type ApiChange =
  | { readonly action: 'removes' | 'hides' | 'adds' | 'stops-packing' }
  | { readonly action: 'changes'; readonly aspect: Aspect }
  | { readonly action: 'gains-modifier' | 'loses-modifier'; readonly modifier: string }
  | {
      readonly action: 'loses-accessor' | 'loses-default' | 'loses-base' | 'gains-base' | 'drops-framework';
      readonly name: string;
    }
  | { readonly action: 'gains-parameter' | 'moves-to-assembly' | 'drops-forwarder'; readonly name: string }
  | {
      readonly action: 'converts' | 'retypes' | 'renames-parameter' | 'renames-assembly' | 'renames-package';
      readonly from: string;
      readonly to: string;
    };

export type Aspect =
  | 'signature'
  | 'parameter-order'
  | 'accessors'
  | 'constraints'
  | 'variance'
  | 'value'
  | 'default'
  | 'underlying-type'
  | 'tuple-names'
  | 'strong-name'
  | 'declaring-interface';

export interface Difference {
  readonly change: ApiChange;
  readonly affects: Affected;
  /** A package's type, which is not read, may make up for it. */
  readonly isUnproved?: boolean;
}

/** A difference in one type. */
export interface TypeBreak extends Difference {
  /** The member that the compiler supplies, such as a default constructor, has the place of its type. */
  readonly member?: { readonly before?: Member; readonly after?: Member };
  /** The earlier side marks it `[Obsolete]`, or something that it cannot be used without. */
  readonly wasObsolete?: boolean;
  /** Tells it from the type's other breaks, in any later state. */
  readonly id: string;
}

/** One way in which a library stops serving code that was written or compiled against it. */
export interface ApiBreak extends TypeBreak {
  /** As it was before. */
  readonly project: Project;
  /** Absent for a break of the whole assembly. */
  readonly type?: { readonly before: Type; readonly after?: Type };
  /** Where it shows. The file is gone if the type is. */
  readonly path: string;
  readonly line: number;
}

export function breakOf(difference: Difference, subject = '', more: Partial<TypeBreak> = {}): TypeBreak {
  const { change, affects } = difference;
  const detail = Object.entries(change).flatMap(([key, value]) => (key === 'to' ? [] : value));
  return { ...difference, ...more, id: [subject, affects, ...detail].join(' ') };
}

export function memberNameOf({ member }: TypeBreak): string | undefined {
  return (member?.before ?? member?.after)?.name;
}
