import { escapeRegExp } from '../../base/wording.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { RemovedMember } from './compare/change.js';

// These judge by names alone, so their answer lowers an error to a warning and never hides a finding.

const USES_REFLECTION = /\b(?:CreateMap|Map|Adapt|ProjectTo\w*|DbSet|Query\w*|Deserialize\w*|\w*FromJson\w*)</;

async function anyMatches({ snapshot }: Compilation, paths: readonly string[], pattern: RegExp): Promise<boolean> {
  return (await snapshot.containing(paths, pattern)).length > 0;
}

/** Whether the released source creates objects of the type, and nothing in it sets the member. */
export async function wasNeverSet(released: Compilation, { name, type }: RemovedMember): Promise<boolean> {
  const users = await released.mentioning([type]);
  const assigned = `${escapeRegExp(name)}\\s*\\?{0,2}=(?!=)`;
  return (
    (await anyMatches(released, users, new RegExp(`\\bnew\\s+${escapeRegExp(type)}\\b`))) &&
    !(await anyMatches(released, users, USES_REFLECTION)) &&
    !(await anyMatches(released, users, new RegExp(`\\b${assigned}`))) &&
    !(await anyMatches(released, await released.mentioning([name]), new RegExp(`\\.${assigned}`)))
  );
}

/**
 * Whether the released source reads the type's other members by name, and not this one. Code that read it would not
 * compile without it, so the change would have had to remove a use of its name.
 */
export async function wasNeverRead(
  released: Compilation,
  current: Compilation,
  member: RemovedMember,
): Promise<boolean> {
  const { name, type, siblings } = member;
  const users = await released.mentioning([type]);
  const readsSiblings = new RegExp(`\\.(?:${siblings.map(escapeRegExp).join('|')})\\b`);
  if (siblings.length === 0 || !(await anyMatches(released, users, readsSiblings))) return false;
  if (await anyMatches(released, users, USES_REFLECTION)) return false;
  const use = new RegExp(`\\b${escapeRegExp(name)}\\b(?!\\s*\\{\\s*get)`, 'g');
  const usesIn = async (compilation: Compilation): Promise<number> => {
    const texts = await Promise.all(
      (await compilation.mentioning([name])).map((path) => compilation.snapshot.text(path)),
    );
    return texts.reduce((count, text) => count + (text.match(use)?.length ?? 0), 0);
  };
  return (await usesIn(current)) >= (await usesIn(released));
}
