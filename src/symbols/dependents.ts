import type { MemberFacts, TypeFacts } from '../csharp/facts.js';
import { mentionTest } from './mentions.js';
import type { SymbolIndex } from './symbol-index.js';

const UNTYPED_RESULT = /\b(?:object|dynamic|I?ActionResult|IResult)\b/;
const SETUP_RESULT = /^(?:string\b|Date|Action\b|Func\b|Delegate\b)|\bApiVersion\b/;

/** The code that decides the type of what a member holds or returns. No code calls an action, so nothing passes on through one. */
export function typeCode(member: MemberFacts): string {
  const { kind, type, value, body, attributes, modifiers } = member;
  if (kind === 'constructor' || attributes.some(({ name }) => name.startsWith('Http'))) return '';
  const untyped = UNTYPED_RESULT.test(type) || modifiers.includes('const') ? [value, body] : [];
  return [type, ...attributeCode(member), ...untyped].join(' ');
}

/** The code that decides a value which start-up code can use, such as a route, a date or a serialiser's options. */
export function valueCode({ kind, type, value = '', body, parameters }: MemberFacts): string {
  const setsJsonOptions = parameters.some((each) => /JsonSerializer(?:Options|Settings)$/.test(each.type));
  return kind !== 'method' || SETUP_RESULT.test(type) || setsJsonOptions ? `${value} ${body}`.trim() : '';
}

/** The name by which other code uses a member. An instance's data and constructors come with their type, unnamed. */
export function nameUsedFor(member: MemberFacts, type: Pick<TypeFacts, 'name'>): string {
  return isData(member) || member.kind === 'constructor' ? type.name : member.name;
}

/** A serialiser or a binder may look at it. */
export function isData({ kind, modifiers, attributes }: MemberFacts): boolean {
  const shared = modifiers.includes('const') || modifiers.includes('static');
  // A property of an interface has no modifier.
  const visible =
    attributes.length > 0 || modifiers.includes('public') || (kind === 'property' && modifiers.length === 0);
  return kind === 'enum-member' || ((kind === 'property' || kind === 'field') && visible && !shared);
}

/**
 * The files that depend on some names: those that mention one, then those that mention a declaration which does, and
 * so on. It errs on the side of too many. `stopsAt` accepts the files that are of interest; nothing is followed
 * through them. `codeOf` gives the part of a member through which a name passes on. `seen` gains each name that
 * is followed. The paths are loaded.
 */
export async function* dependentsOf(
  index: SymbolIndex,
  names: readonly string[],
  paths: readonly string[],
  stopsAt: (path: string) => boolean,
  codeOf: (member: MemberFacts) => string,
  seen = new Set(names),
): AsyncGenerator<string> {
  const remaining = new Set(paths);
  for (let round = names; round.length > 0;) {
    const mentions = mentionTest(round);
    const next: string[] = [];
    const mentioning = index.mentioning(round, [...remaining]);
    // These come first: the caller may need no more, and the others have to be parsed.
    for (const path of mentioning) if (stopsAt(path) && remaining.delete(path)) yield path;
    for (const path of mentioning.filter((each) => remaining.has(each))) {
      const { types } = await index.snapshot.csharp(path);
      const aliases = index.file(path)?.outline.usings.filter(({ target }) => mentions(target)) ?? [];
      for (const name of [
        ...types.flatMap((type) => namesThatPassOn(type, mentions, codeOf)),
        ...aliases.map(({ alias }) => alias),
      ]) {
        if (name && !seen.has(name)) next.push(name);
        if (name) seen.add(name);
      }
    }
    round = next;
  }
}

function namesThatPassOn(
  type: TypeFacts,
  mentions: (text: string) => boolean,
  codeOf: (member: MemberFacts) => string,
): string[] {
  const header = [...type.bases, ...attributeCode(type)].join(' ');
  const members = type.members.filter((member) => !isDependency(member) && mentions(codeOf(member)));
  return [...(mentions(header) ? [type.name] : []), ...members.map((member) => nameUsedFor(member, type))];
}

/** A plain private field is how a class keeps the services that it is given. */
function isDependency({ kind, modifiers, attributes, value }: MemberFacts): boolean {
  return kind === 'field' && !modifiers.includes('public') && attributes.length === 0 && value === undefined;
}

function attributeCode({ attributes }: Pick<MemberFacts, 'attributes'>): string[] {
  return attributes.flatMap(({ name, typeArguments, arguments: given }) => [
    `${name} ${name}Attribute ${typeArguments}`,
    ...given.map(({ code }) => code),
  ]);
}
