import { groupBy } from '../../base/collections.js';
import { codeTokens, print } from '../../csharp/code.js';
import type { Member, Type } from '../../symbols/types.js';

/** A private member, or a parameter of the primary constructor, with all that a rename leaves as it is. */
interface Private {
  readonly name: string;
  readonly declaration: string;
  readonly body: string;
}

export function isPrivate({ modifiers, explicitInterface }: Member, owner: Type): boolean {
  const isOpen = modifiers.some((word) => /^(?:public|internal|protected)$/.test(word));
  return owner.kind !== 'interface' && !isOpen && !explicitInterface;
}

/**
 * The private names that seem to have been renamed, old to new. It is a guess: whoever uses it must still compare
 * each member, and the code that uses it, under the new name.
 */
export function likelyRenames(before: Type, after: Type): Map<string, string> {
  const [gone, added] = [privateOnlyIn(before, after), privateOnlyIn(after, before)];
  const changedNames = new Set([...gone, ...added].map(({ name }) => name));
  const blanked = (body: string): string =>
    body.replace(/[\p{L}\d_]+/gu, (word) => (changedNames.has(word) ? '' : word));
  const renames = new Map<string, string>();
  const taken = new Set<string>();
  const passes = [
    ({ declaration, body }: Private): string => declaration + blanked(body),
    ({ declaration }: Private): string => declaration,
  ];
  for (const keyOf of passes) {
    const candidates = groupBy(added.toReversed(), keyOf);
    for (const old of gone.filter(({ name }) => !renames.has(name))) {
      const alike: Private[] = candidates.get(keyOf(old)) ?? [];
      while (taken.has(alike.at(-1)?.name ?? '')) alike.pop();
      const next = renames.has(old.name) ? undefined : alike.pop();
      if (!next) continue;
      renames.set(old.name, next.name);
      taken.add(next.name);
    }
  }
  return renames;
}

function privateOnlyIn(type: Type, other: Type): Private[] {
  const constructorsOf = ({ members }: Type): Member[] =>
    [...members.values()].filter(({ kind }) => kind === 'constructor');
  const captured = (each: Type): Member['parameters'] =>
    constructorsOf(each).find(({ positional }) => positional)?.parameters ?? [];
  const known = new Set([...other.members.values(), ...captured(other)].map(({ name }) => name));
  const assigned = groupBy(constructorsOf(type).flatMap(assignmentsIn), ({ name }) => name);
  const members = [...type.members.values()]
    .filter((member) => member.kind !== 'constructor' && isPrivate(member, type))
    .map(({ name, kind, key, type: written, value, body, modifiers }): Private => {
      const values = assigned.get(name)?.map((each) => each.value) ?? [];
      const holds =
        kind === 'method'
          ? key.slice(name.length)
          : [value !== undefined, modifiers.includes('static'), ...values].join();
      return { name, body, declaration: `${kind} ${written.replaceAll('?', '')} ${holds}` };
    });
  const parameters = [...placesOf(captured(type))].map(([name, declaration]) => ({ name, declaration, body: '' }));
  return [...members, ...parameters].filter(({ name }) => !known.has(name));
}

/** Each parameter as its type and its place among those of that type, which is how a container tells them apart. */
function placesOf(parameters: Member['parameters']): Map<string, string> {
  const byType = groupBy(parameters, ({ type }) => type.replaceAll('?', ''));
  return new Map([...byType].flatMap(([type, alike]) => alike.map(({ name }, place) => [name, `${type}#${place}`])));
}

/** What a constructor assigns to each name. */
function assignmentsIn({ body, parameters }: Member): { name: string; value: string }[] {
  const places = placesOf(parameters);
  const tokens = codeTokens(body);
  return tokens.flatMap(({ text: name }, at) => {
    if (tokens[at + 1]?.text !== '=') return [];
    let end = at + 2;
    while (end < tokens.length && tokens[end]?.text !== ';') end++;
    const value = tokens.slice(at + 2, end).map((token) => ({ ...token, text: places.get(token.text) ?? token.text }));
    return { name, value: print(value) };
  });
}
