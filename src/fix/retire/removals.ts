import { cached } from '../../base/collections.js';
import { contains, type Range } from '../../base/span.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { requireParsed } from '../code/source.js';

/** A piece of a file that goes. */
export interface Cut extends Range {
  /**
   * - `lines`: a declaration or a statement, with its comments and its empty line
   * - `directive`: a `using`, without the comment above it, which may be the file's header
   * - `inline`: a call in a chain, a parameter or a body
   */
  readonly form: 'lines' | 'directive' | 'inline';
  /** What stands in its place, such as the empty body of a lambda. */
  readonly replacement?: string;
}

/** What `retire` has chosen to remove so far. */
export class Removals {
  readonly types = new Set<TypeSymbol>();
  readonly members = new Set<MemberSymbol>();
  readonly cuts = new Map<BoundFile, Cut[]>();

  constructor(private readonly binder: Binder) {}

  /** Grows with each removal. */
  get size(): number {
    return [...this.cuts.values()].reduce((sum, { length }) => sum + length, this.types.size + this.members.size);
  }

  covers(file: BoundFile, offset: number): boolean {
    return this.cuts.get(file)?.some((cut) => contains(cut, offset)) ?? false;
  }

  cut(file: BoundFile, { start, end }: Range, form: Cut['form'] = 'lines', replacement?: string): void {
    const cuts = cached(this.cuts, requireParsed(file), () => []);
    if (!cuts.some((each) => each.start <= start && end <= each.end)) cuts.push({ start, end, form, replacement });
  }

  addType(type: TypeSymbol): void {
    for (const { path } of type.parts) requireParsed(this.binder.file(path));
    for (const each of this.binder.withNested(type)) this.types.add(each);
    for (const { file, facts } of this.binder.declarationsOf(type)) this.cut(file, facts.span);
  }

  addMember(member: MemberSymbol): void {
    this.members.add(member);
    this.cut(this.binder.file(member.path), member.span);
  }
}
