import { once } from '../base/collections.js';
import { contains, countUpTo, type Range } from '../base/span.js';
import type { MemberFacts, TypeFacts } from '../csharp/facts.js';
import { outlineOf } from '../csharp/file-outline.js';
import type { NameUse } from '../csharp/name-uses.js';
import type { Binder, BoundFile, Source, Surroundings } from './binding.js';
import { CodeBinder, withTypeParameters } from './bound-code.js';

/** A whole file, whose declarations say what is around each place. */
export class FileBinder extends CodeBinder implements BoundFile {
  readonly text: string;
  readonly types: Source['types'];
  readonly errorLine?: number;
  readonly usings: Source['usings'];
  readonly namespaces: Source['namespaces'];
  readonly statements: Source['statements'];
  readonly strings: Source['strings'];

  constructor(binder: Binder, source: Source) {
    super(binder, source.names, surroundingsIn(binder, source));
    ({ text: this.text, types: this.types, errorLine: this.errorLine, usings: this.usings } = source);
    ({ namespaces: this.namespaces, statements: this.statements, strings: this.strings } = source);
  }

  override localOf(use: NameUse): NameUse | undefined {
    if (use.inComment && use.role === 'simple')
      return this.names.localsNamed(use.text).find(({ start }) => this.isDocumented(use, start));
    const local = super.localOf(use);
    // Top-level statements are a method of their own.
    return local && this.memberAt(use.start) && !this.typeAt(local.start) && local !== use ? undefined : local;
  }

  usesIn({ start, end }: Range): readonly NameUse[] {
    return this.uses.slice(countUpTo(this.starts(), start - 1), countUpTo(this.starts(), end - 1));
  }

  /** In `<param name="…">`, above the member that has the parameter. */
  private isDocumented({ start }: NameUse, parameter: number): boolean {
    const from = this.memberAt(parameter)?.span.start ?? 0;
    return start < from && this.usesIn({ start, end: from }).every(({ inComment }) => inComment);
  }

  private readonly starts = once(() => this.uses.map(({ start }) => start));
}

function surroundingsIn({ index }: Binder, { path, text, types }: Source): Surroundings {
  const declarationAt = (offset: number): TypeFacts | undefined => types.findLast(({ span }) => contains(span, offset));
  const memberAt = (offset: number): MemberFacts | undefined => {
    const holding = declarationAt(offset)?.members.filter(({ span }) => contains(span, offset)) ?? [];
    return holding.findLast(({ nameSpan }) => nameSpan.start <= offset) ?? holding[0];
  };
  const outline = once(() => {
    const known = index.file(path);
    return known?.text === text ? known.outline : outlineOf(text);
  });
  return {
    path,
    memberAt,
    typeAt(offset) {
      const facts = declarationAt(offset);
      return facts && index.symbolOf({ name: facts.name, fullName: facts.fullName, path });
    },
    scopeAt: (offset) => withTypeParameters(index.resolver(path).scopeAt(path, offset, outline()), memberAt(offset)),
  };
}
