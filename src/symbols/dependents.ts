import type { MemberFacts, TypeFacts } from '../csharp/facts.js';
import { mentionTest } from './mentions.js';
import type { SymbolIndex } from './symbol-index.js';

/** A result whose value or real type is written only in the body: a text, a date, or anything behind `object`. */
const DEPENDS_ON_BODY =
  /^(?:string\b|Date|Action\b|Func\b|Delegate\b)|\b(?:object|dynamic|ApiVersion|I?(?:Action|Object|Json)?Result)\b(?!<)/;

/** Whether other code can depend on a member's body, and not only on its signature, without running it. */
export function bodyIsVisible({ kind, type, parameters }: MemberFacts): boolean {
  const setsJsonOptions = parameters.some((each) => /JsonSerializer(?:Options|Settings)$/.test(each.type));
  return kind !== 'method' || DEPENDS_ON_BODY.test(type) || setsJsonOptions;
}

/** The name by which other code uses a member. Data and constructors come with their type, unnamed. */
export function nameUsedFor(member: MemberFacts, type: Pick<TypeFacts, 'name'>): string {
  return member.kind === 'method' || member.modifiers.includes('const') ? member.name : type.name;
}

/**
 * The files that depend on some names: those that mention one, then those that mention a declaration which does, and
 * so on. It errs on the side of too many. `stopsAt` accepts the files that are of interest; nothing is followed
 * through them. `codeOf` gives the part of a member through which a name passes on. The paths are loaded.
 */
export async function* dependentsOf(
  index: SymbolIndex,
  names: readonly string[],
  paths: readonly string[],
  stopsAt: (path: string) => boolean,
  codeOf: (member: MemberFacts) => string = visibleCode,
): AsyncGenerator<string> {
  const seen = new Set(names);
  const remaining = new Set(paths);
  for (let round = names; round.length > 0;) {
    const mentions = mentionTest(round);
    const next: string[] = [];
    for (const path of index.mentioning(round, [...remaining])) {
      if (stopsAt(path)) {
        remaining.delete(path);
        yield path;
        continue;
      }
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
  const members = type.members.filter((member) => !isDependency(member, type) && mentions(codeOf(member)));
  return [...(mentions(header) ? [type.name] : []), ...members.map((member) => nameUsedFor(member, type))];
}

function visibleCode(member: MemberFacts): string {
  const parameters = member.parameters.flatMap((each) => [each.type, ...attributeCode(each)]);
  const body = bodyIsVisible(member) ? member.body : '';
  return [member.type, member.value, ...parameters, ...attributeCode(member), body].join(' ');
}

function isPlainPrivateField({ kind, modifiers, attributes, value }: MemberFacts): boolean {
  return kind === 'field' && !modifiers.includes('public') && attributes.length === 0 && value === undefined;
}

export function holdsData({ members }: Pick<TypeFacts, 'members'>): boolean {
  return members.some((each) => each.kind === 'property' || (each.kind === 'field' && !isPlainPrivateField(each)));
}

/** A plain private field, or the constructor of a class without data, is how a class receives its services. */
export function isDependency(member: MemberFacts, type: Pick<TypeFacts, 'members'>): boolean {
  return (
    isPlainPrivateField(member) || (member.kind === 'constructor' && !member.body.includes('"') && !holdsData(type))
  );
}

export function attributeCode({ attributes }: Pick<MemberFacts, 'attributes'>): string[] {
  return attributes.flatMap(({ name, typeArguments, arguments: given }) => [
    `${name} ${name}Attribute ${typeArguments}`,
    ...given.map(({ code }) => code),
  ]);
}
