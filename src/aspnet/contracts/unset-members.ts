import { escapeRegExp } from '../../base/wording.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Owner } from './contract.js';

const FILLS_BY_REFLECTION = /\b(?:CreateMap|Map|Adapt|ProjectTo\w*|DbSet|Query\w*|Deserialize\w*|\w*FromJson\w*)</;

/** Whether the source creates objects of a type, and nothing in it appears ever to set one of its members. */
export async function isNeverSet(compilation: Compilation, owner: Owner, member: string): Promise<boolean> {
  const { snapshot } = compilation;
  const [name, type] = [escapeRegExp(member), escapeRegExp(owner.name)];
  const [users, mentions] = [await compilation.mentioning([owner.name]), await compilation.mentioning([member])];
  const found = await Promise.all([
    snapshot.containing(users, new RegExp(`\\bnew\\s+${type}\\b`)),
    snapshot.containing(users, FILLS_BY_REFLECTION),
    snapshot.containing(users, new RegExp(`\\b${name}\\s*\\?{0,2}=(?!=)`)),
    snapshot.containing(mentions, new RegExp(`\\.${name}\\s*\\?{0,2}=(?!=)`)),
  ]);
  const [creating, ...setting] = found.map((paths) => paths.length > 0);
  return creating === true && !setting.includes(true);
}
