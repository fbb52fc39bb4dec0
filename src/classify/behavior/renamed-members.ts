import { groupBy } from '../../base/collections.js';
import type { ParameterFacts } from '../../csharp/facts.js';
import { isPrivate, type BoundType } from './bound-type.js';
import { holdsValue, initialValuesOf, placesOf } from './initial-values.js';

/** A private member, or a parameter of the primary constructor, with all that a rename leaves as it is. */
interface Private {
  readonly name: string;
  readonly declaration: string;
  readonly body: string;
}

/**
 * The private names that seem to have been renamed, old to new. It is a guess: whoever uses it must still compare
 * each member, and the code that uses it, under the new name.
 */
export function likelyRenames(before: BoundType, after: BoundType): Map<string, string> {
  const [gone, added] = [privateOnlyIn(before, after), privateOnlyIn(after, before)];
  const changedNames = new Set([...gone, ...added].map(({ name }) => name));
  const blanked = (body: string): string =>
    body.replace(/[\p{L}\d_]+/gu, (word) => (changedNames.has(word) ? '' : word));
  const renames = new Map<string, string>();
  const paired = new Set<string>();
  const passes = [
    ({ declaration, body }: Private): string => declaration + blanked(body),
    ({ declaration }: Private): string => declaration,
  ];
  for (const keyOf of passes) {
    const candidates = groupBy(added.toReversed(), keyOf);
    for (const old of gone.filter(({ name }) => !renames.has(name))) {
      const alike: Private[] = candidates.get(keyOf(old)) ?? [];
      while (paired.has(alike.at(-1)?.name ?? '')) alike.pop();
      const next = renames.has(old.name) ? undefined : alike.pop();
      if (!next) continue;
      renames.set(old.name, next.name);
      paired.add(next.name);
    }
  }
  return renames;
}

function privateOnlyIn(type: BoundType, other: BoundType): Private[] {
  const captured = ({ members }: BoundType): readonly ParameterFacts[] =>
    members.find(({ kind, positional }) => kind === 'constructor' && positional)?.parameters ?? [];
  const known = new Set([...other.members, ...captured(other)].map(({ name }) => name));
  const members = type.members
    .filter((member) => member.kind !== 'constructor' && isPrivate(member, type.type) && !known.has(member.name))
    .map((member): Private => {
      const { name, kind, key, body, modifiers, type: written } = type.declaration(member);
      const inputs = holdsValue(member) ? initialValuesOf(type.binder, member).map((each) => each.inputs.join()) : [];
      const holds = kind === 'method' ? key.slice(name.length) : [modifiers.includes('static'), ...inputs].join();
      return {
        name,
        body: body || (member.value ?? ''),
        declaration: `${kind} ${written.replaceAll('?', '')} ${holds}`,
      };
    });
  const parameters = [...placesOf(captured(type))].map(([name, declaration]) => ({ name, declaration, body: '' }));
  return [...members, ...parameters.filter(({ name }) => !known.has(name))];
}
