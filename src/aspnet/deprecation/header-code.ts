import { unique } from '../../base/collections.js';
import { isExtension } from '../../csharp/modifiers.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Type } from '../../symbols/types.js';
import { ABOUT_DEPRECATION, HEADER_WORDS } from '../api-code.js';

// Far above the layers of helpers that any team puts around a header.
const MAX_ROUNDS = 4;
// Most code that speaks of deprecation does so in comments and in names such as `PostDeprecated`, and sets no such header.
const MAY_ANNOUNCE = new RegExp(
  [
    /"(?:sunset|deprecation)["':]|rel=.{0,2}(?:sunset|deprecation|successor)/,
    /(?:eaders\b|nameof\()[^;\n]{0,80}(?:sunset|deprecat)/,
    // A package's helper.
    /(?:response|context|ctx)\.\w*(?:sunset|deprecat)\w*\(/,
    /\.\w*(?:sunset|deprecat)\w*\([^();]{0,80}(?:response|context|ctx)\b/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);
// As in `[ResponseHeader("Sunset", …)]`, whose own code does not speak of deprecation.
const PASSES_HEADER_NAME = /(?<!(?:Add|Append)\()"(?:Sunset|Deprecation)"\s*[,;]/i;
const SETS_ANY_HEADER = /[hH]eaders\s*(?:\[|\.(?:TryAdd|Add|Append)\()\s*[A-Za-z_]/;

/** The files that need to be followed. A text search rules out the others. */
export interface HeaderCode {
  /** Those that speak of deprecation. */
  readonly related: ReadonlySet<string>;
  /** Those that speak of headers too. */
  readonly writers: ReadonlySet<string>;
  /** The related files, those that may set a header whose name they are given, and those that may lead to either. */
  readonly callers: ReadonlySet<string>;
}

/** The names by which other files reach the code of a type. */
async function namesOf(compilation: Compilation, type: Type): Promise<string[]> {
  const names = [type.name, type.name.replace(/Attribute$/, '')];
  for (const base of type.bases)
    if (await compilation.resolve(base, { path: type.path, type })) names.push(simpleName(base));
  const isStatic = type.modifiers.includes('static');
  return [...names, ...[...type.members.values()].flatMap((each) => (isStatic && isExtension(each) ? each.name : []))];
}

export async function findHeaderCode(compilation: Compilation): Promise<HeaderCode> {
  const related = await compilation.containing(ABOUT_DEPRECATION);
  const writers = await compilation.snapshot.containing(related, HEADER_WORDS);
  if ((await compilation.snapshot.containing(related, MAY_ANNOUNCE)).length === 0) {
    const named = new Set(writers.filter((path) => ABOUT_DEPRECATION.test(path)));
    return { related: new Set(related), writers: named, callers: named };
  }
  const passesName = (await compilation.snapshot.containing(related, PASSES_HEADER_NAME)).length > 0;
  const setters = passesName ? await compilation.containing(SETS_ANY_HEADER) : [];
  let added = unique([...writers, ...(await compilation.snapshot.containing(setters, /Response\b|IHeaderDictionary/))]);
  const callers = new Set(added);
  for (let round = 0; round < MAX_ROUNDS && added.length > 0; round++) {
    const types = await compilation.typesIn(added);
    const names = (await Promise.all(types.map((type) => namesOf(compilation, type)))).flat();
    added = (await compilation.mentioning(unique(names))).filter((path) => !callers.has(path));
    for (const path of added) callers.add(path);
  }
  return { related: new Set(related), writers: new Set(writers), callers: new Set([...callers, ...related]) };
}
