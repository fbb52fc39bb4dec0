import { cached } from '../../base/collections.js';
import { closingBracket } from '../../csharp/code.js';
import type { MemberFacts } from '../../csharp/facts.js';
import { lex } from '../../csharp/lexer.js';
import type { NameUse } from '../../csharp/name-use.js';
import type { Bound } from '../code/binder.js';
import { partsOf } from '../code/pieces.js';
import type { Source } from '../code/source.js';
import { lineStart } from '../code/text.js';
import type { TypeIndex } from '../code/type-index.js';

/** A use of something that the old version will no longer have. */
export interface DanglingReference {
  readonly use: NameUse;
  readonly owner: string;
}

export function membersOf(sources: readonly Source[], name: string): MemberFacts[] {
  const isInside = (fullName: string): boolean =>
    partsOf(sources, name).some(({ type }) => `${fullName}.`.startsWith(`${type.fullName}.`));
  return sources
    .flatMap(({ types }) => types.filter(({ fullName }) => isInside(fullName)))
    .flatMap(({ members }) => members);
}

/** The members of `these` that `those` lacks, or has with another signature. */
export function unmatched(these: readonly MemberFacts[], those: readonly MemberFacts[]): MemberFacts[] {
  const signature = ({ key, type, accessors, modifiers }: MemberFacts): string =>
    [key, type, ...accessors, ...modifiers.filter((word) => /^(?:public|static)$/.test(word))].join();
  const known = new Set(those.map(signature));
  return these.filter((member) => !known.has(signature(member)));
}

/** The line of a name, and for a call those of its arguments. */
function linesOf(text: string, { start, end }: NameUse): string {
  const rest = text[end] === '(' ? lex(text.slice(end, end + 2000)) : [];
  const close = end + (rest[closingBracket(rest, 0)]?.end ?? 0);
  return text.slice(lineStart(text, start), text.includes('\n', close) ? text.indexOf('\n', close) : undefined);
}

/** Members that are taken out of their types, and the code that uses them. */
export class Withdrawn {
  private readonly owners = new Map<string, Set<string>>();
  size = 0;

  constructor(private readonly index: TypeIndex) {}

  add(owner: string, members: readonly MemberFacts[]): void {
    for (const { kind, name } of members) {
      const owners = cached(this.owners, kind === 'constructor' ? `new ${name}` : name, () => new Set<string>());
      if (!owners.has(owner)) this.size++;
      owners.add(owner);
    }
  }

  names(): string[] {
    return [...this.owners.keys()].map((key) => key.replace('new ', ''));
  }

  /** Code that `otherText` has too is passed over: it compiled without these members. */
  usesIn(source: Bound, otherText = ''): DanglingReference[] {
    const known = otherText.replace(/\s+/g, '');
    return source.uses.flatMap((use) => {
      const owner = this.ownerOf(source, use);
      return owner && !known.includes(linesOf(source.text, use).replace(/\s+/g, '')) ? [{ use, owner }] : [];
    });
  }

  private ownerOf(source: Bound, use: NameUse): string | undefined {
    const owners = [...(this.owners.get(use.constructed ? `new ${use.text}` : use.text) ?? [])];
    if (use.constructed || owners.length === 0) return owners[0];
    if ((use.role !== 'member' && use.role !== 'simple') || source.typeOf(use)) return undefined;
    const owner = source.ownerOf(use);
    if (owner === undefined) return use.role === 'member' ? owners[0] : undefined;
    const lineage = this.index.lineage(owner);
    const nested =
      use.role === 'member' && this.index.named(owner).length === 0 ? use.qualifier?.text.split('.').at(-2) : '';
    return owners.find((each) => lineage.has(each) || each === nested);
  }
}
