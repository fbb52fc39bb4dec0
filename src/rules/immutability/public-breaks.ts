import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Comparer } from '../../classify/compare.js';
import type { Pair } from '../../classify/edit.js';
import type { Phrase } from '../../classify/wording.js';
import { isObsolete } from '../../csharp/facts.js';
import { isPublic } from '../../csharp/modifiers.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { ancestorsOf } from '../../symbols/ancestors.js';
import { binderOf } from '../../symbols/binder.js';
import { withoutNullability } from '../../symbols/reference-types.js';
import type { Member, Type } from '../../symbols/types.js';
import { keepsCallers } from './breaking.js';

/** One way in which a public type stops serving the code that was written against it. */
export interface PublicBreak {
  /** The member's name and key; '' for the type's own declaration. */
  readonly name: string;
  readonly key: string;
  readonly phrase: Phrase;
  readonly path: string;
  readonly line: number;
}

function isUsable(member: Member, owner: Type): boolean {
  const { modifiers, explicitInterface } = member;
  const forDerivedTypes =
    modifiers.includes('protected') && !modifiers.includes('private') && !owner.modifiers.includes('sealed');
  return !explicitInterface && (isPublic(member, owner) || forDerivedTypes);
}

export async function publicBreaks(
  { before, after }: Required<Pair<Type>>,
  same: Comparer,
  head: Snapshot,
): Promise<PublicBreak[]> {
  const usableIn = (type: Type): Member[] => [...type.members.values()].filter((member) => isUsable(member, type));
  const own = groupBy(usableIn(after), ({ name }) => name);
  const serves = (old: Member, member: Member, owner: Type): boolean =>
    keepsCallers(old, member, same) &&
    (isPublic(member, owner) || !isPublic(old, before)) &&
    (old.kind !== 'enum-member' || same.value(old, member));
  // An override that goes leaves the inherited member, and without constructors the compiler supplies one.
  const isImplied = ({ kind, parameters, modifiers }: Member): boolean =>
    modifiers.includes('override') || (kind === 'constructor' && parameters.length === 0 && !hasConstructor(after));
  const unmatched = usableIn(before).filter(
    (old) =>
      !isObsolete(old) &&
      !(own.get(old.name)?.some((member) => serves(old, member, after)) ?? false) &&
      !isImplied(old),
  );
  const header = headerBreaks(before, after, same).map((phrase) => ({
    name: '',
    key: '',
    phrase,
    path: after.path,
    line: after.line,
  }));
  if (unmatched.length === 0) return header;

  const binder = await binderOf(head, [after.path]);
  const bases = (await ancestorsOf(head, after)).filter(
    ({ kind }) => (kind === 'interface') === (after.kind === 'interface'),
  );
  const available = groupBy(
    [after, ...bases].flatMap((owner) => usableIn(owner).map((member) => ({ owner, member }))),
    ({ member }) => member.name,
  );
  const members = unmatched
    .filter(
      (old) =>
        !available
          .get(old.name)
          ?.some(({ owner, member }) =>
            serves(withoutNullability(binder, after, old), withoutNullability(binder, after, member), owner),
          ),
    )
    .map(({ name, key, kind }): PublicBreak => {
      const changed = own.get(name)?.find((member) => member.key === key || !before.members.has(member.key));
      const verb = !changed ? 'removes' : `changes the ${kind === 'enum-member' ? 'value' : 'signature'} of`;
      return {
        name,
        key,
        phrase: kind === 'constructor' ? { text: `${verb} a constructor` } : { text: verb, name: code(name) },
        path: changed?.path ?? after.path,
        line: changed?.nameSpan.line ?? after.line,
      };
    });
  return [...header, ...members];
}

function hasConstructor({ members }: Type): boolean {
  return [...members.keys()].some((key) => key.startsWith('.ctor'));
}

function headerBreaks(before: Type, after: Type, same: Comparer): Phrase[] {
  const gains = (word: string): boolean => after.modifiers.includes(word) && !before.modifiers.includes(word);
  const lost = before.bases.filter((base) => !after.bases.some((other) => same.type(base, other)));
  return [
    before.modifiers.includes('public') && !after.modifiers.includes('public') && { text: 'stops it being public' },
    before.kind.replace('record', 'class') !== after.kind.replace('record', 'class') && {
      text: `turns it from ${code(before.kind)} into ${code(after.kind)}`,
    },
    ...['sealed', 'abstract', 'static'].filter(gains).map((word) => ({ text: 'makes it', name: code(word) })),
    // A base that is replaced may still be there, behind the new one.
    ...(after.bases.length + lost.length === before.bases.length
      ? lost.map((base) => ({ text: 'removes its base', name: code(base) }))
      : []),
  ].filter((phrase) => phrase !== false);
}
