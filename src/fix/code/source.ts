import { UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import type { TypeFacts } from '../../csharp/facts.js';
import { contains, lineAt } from '../../base/span.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, BoundFile, Source } from '../../symbols/binding.js';
import { withoutDeclarations } from './text.js';

/** For a file that is about to be rewritten. */
export function requireParsed<File extends Source>(source: File): File {
  if (!source.errorLine) return source;
  throw new UserError(
    `The repair must edit ${code(source.path)}, which does not parse as C# at line ${source.errorLine}.`,
    'Correct the syntax, and run this again. Nothing was changed.',
  );
}

export function topLevelTypes({ types }: Source): TypeFacts[] {
  return types.filter(({ container }) => !container);
}

export function namespaceAt({ namespaces }: Source, offset: number): string {
  return namespaces.findLast((namespace) => contains(namespace, offset))?.fullName ?? '';
}

/** The file with only those top-level types that `keep` accepts. */
export function onlyTypes(binder: Binder, source: Source, keep: (type: TypeFacts) => boolean): Source {
  const ranges = topLevelTypes(source).flatMap((type) => (keep(type) ? [] : [type.span]));
  return ranges.length === 0 ? source : binder.parse(source.path, withoutDeclarations(source.text, ranges));
}

/** The file with that one type, its names looked up by the binder. */
export function onlyType(binder: Binder, source: Source, type: Pick<TypeSymbol, 'fullName'>): BoundFile {
  const own = onlyTypes(binder, requireParsed(source), ({ fullName }) => fullName === type.fullName);
  const known = binder.index.snapshot.files.has(source.path) ? binder.file(source.path) : undefined;
  return own === known ? known : binder.bind(own);
}

export function placeOfOffset({ path, text }: Source, offset: number): { path: string; line: number } {
  return { path, line: lineAt(text, offset) };
}

export function placeOfType(binder: Binder, type: TypeSymbol): { path: string; line?: number } {
  const [main] = binder.declarationsOf(type);
  return main ? placeOfOffset(main.file, main.facts.nameSpan.start) : { path: type.path };
}
