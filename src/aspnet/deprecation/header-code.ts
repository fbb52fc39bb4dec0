import { unique } from '../../base/collections.js';
import { isExtension } from '../../csharp/modifiers.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Compilation } from '../../symbols/compilation.js';
import { mentionTest } from '../../symbols/mentions.js';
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
/** Any use of headers, other than of one that a literal names. */
const MAY_SET_DEPRECATION = /IHeaderDictionary|eaders\b(?! ?(?:\[|\. ?\w+ ?\() ?"(?!link|warning))/i;
const USES_RESPONSE = /Response\b|HttpContext|eaders\b/;

/** The files that need to be followed. A text search rules out the others. */
export interface HeaderCode {
  /** Those that speak of deprecation. */
  readonly related: ReadonlySet<string>;
  /** Those that speak of headers too. */
  readonly writers: ReadonlySet<string>;
  /** The related files, those that may set a header whose name they are given, and those that may lead to either. */
  readonly callers: ReadonlySet<string>;
  /** Whether a method's code may lead to a header. Where a base controller sets one, few of its actions do. */
  readonly mayLeadOn: (code: string) => boolean;
}

/** The names by which other files reach the code of a type. */
async function namesOf(compilation: Compilation, type: Type): Promise<string[]> {
  const names = [type.name, type.name.replace(/Attribute$/, '')];
  for (const base of type.bases)
    if (await compilation.resolve(base, { path: type.path, type })) names.push(simpleName(base));
  const isStatic = type.modifiers.includes('static');
  return [...names, ...[...type.members.values()].flatMap((each) => (isStatic && isExtension(each) ? each.name : []))];
}

/** The names of the types that set headers, and of the members that may set one of ours or, in turn, one of these names. */
function namesLeadingTo(setters: readonly Type[], callers: readonly Type[]): Set<string> {
  const names = new Set(setters.map(({ name }) => name));
  const add = (types: readonly Type[], test: (code: string) => boolean): void => {
    for (const type of types) {
      for (const { name, kind, body, value = '' } of type.members.values()) {
        // The framework executes a result that a handler only creates.
        if (test(`${body} ${value}`))
          names.add(name).add(kind === 'constructor' || name.startsWith('Execute') ? type.name : name);
      }
    }
  };
  add(setters, (code) => ABOUT_DEPRECATION.test(code) || MAY_SET_DEPRECATION.test(code));
  for (let known = 0; known < names.size;) {
    known = names.size;
    add(callers, mentionTest(names));
  }
  return names;
}

export async function findHeaderCode(compilation: Compilation): Promise<HeaderCode> {
  const related = await compilation.containing(ABOUT_DEPRECATION);
  const writers = await compilation.snapshot.containing(related, HEADER_WORDS);
  if ((await compilation.snapshot.containing(related, MAY_ANNOUNCE)).length === 0) {
    const named = new Set(writers.filter((path) => ABOUT_DEPRECATION.test(path)));
    return { related: new Set(related), writers: named, callers: named, mayLeadOn: () => true };
  }
  const passesName = (await compilation.snapshot.containing(related, PASSES_HEADER_NAME)).length > 0;
  const setters = passesName ? await compilation.containing(SETS_ANY_HEADER) : [];
  let added = unique([...writers, ...(await compilation.snapshot.containing(setters, /Response\b|IHeaderDictionary/))]);
  const callers = new Set(added);
  const settingTypes = await compilation.typesIn(added);
  for (let round = 0; round < MAX_ROUNDS && added.length > 0; round++) {
    const types = await compilation.typesIn(added);
    const names = (await Promise.all(types.map((type) => namesOf(compilation, type)))).flat();
    added = (await compilation.mentioning(unique(names))).filter((path) => !callers.has(path));
    for (const path of added) callers.add(path);
  }
  const mentions = mentionTest(namesLeadingTo(settingTypes, await compilation.typesIn([...callers])));
  return {
    related: new Set(related),
    writers: new Set(writers),
    callers: new Set([...callers, ...related]),
    mayLeadOn: (code) => ABOUT_DEPRECATION.test(code) || USES_RESPONSE.test(code) || mentions(code),
  };
}
