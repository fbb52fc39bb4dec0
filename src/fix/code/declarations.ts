import { headerLength } from '../../csharp/code.js';
import type { TypeFacts } from '../../csharp/facts.js';
import type { Range } from '../../base/span.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, BoundFile, Source } from '../../symbols/binding.js';
import { onlyType, topLevelTypes } from './source.js';
import { withComments, withoutDeclarations } from './text.js';

/** A member or nested type, with its comments. Edits go from one type to another declaration by declaration. */
export interface Declaration extends Range {
  readonly key: string;
  readonly name: string;
  readonly text: string;
  readonly conditional: boolean;
  readonly part: Part;
}

/** One declaration of a type. */
export interface Part {
  readonly source: Source;
  readonly type: TypeFacts;
}

export function partsOf(sources: readonly Source[], name: string): Part[] {
  return sources.flatMap((source) =>
    topLevelTypes(source)
      .filter((type) => type.name === name)
      .map((type) => ({ source, type })),
  );
}

export function declarationsIn(part: Part): Declaration[] {
  const { source, type } = part;
  const nested = source.types
    .filter(
      ({ container, span }) => container === type.fullName && span.start > type.span.start && span.end < type.span.end,
    )
    .map((each) => ({ ...each, key: `type ${each.name}` }));
  const declarations = [...type.members.filter(({ positional }) => !positional), ...nested];
  // `int a, b;` is one.
  return [...new Map(declarations.toReversed().map((each) => [each.span.start, each])).values()]
    .sort((left, right) => left.span.start - right.span.start)
    .map(({ key, name, span, condition }) => {
      const range = withComments(source.text, span);
      const text = source.text.slice(range.start, range.end);
      return { ...range, key: key + condition, name, text, conditional: condition !== type.condition, part };
    });
}

/** From the type's comments and attributes to the last token before its body. */
export function headerOf({ source: { text }, type }: Part): Range {
  return {
    start: withComments(text, type.span).start,
    end: type.nameSpan.start + headerLength(text.slice(type.nameSpan.start, type.span.end)),
  };
}

/** The file with one type, and of that only the members with these keys. */
export function onlyMembers(binder: Binder, file: Source, type: TypeSymbol, keys: readonly string[]): BoundFile {
  const source = onlyType(binder, file, type);
  const others = partsOf([source], type.name)
    .flatMap(declarationsIn)
    .filter(({ key }) => !keys.includes(key));
  return binder.bind(binder.parse(source.path, withoutDeclarations(source.text, others)));
}
