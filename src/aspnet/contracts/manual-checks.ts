import { escapeRegExp } from '../../base/wording.js';
import type { Compilation } from '../../symbols/compilation.js';
import { mentionTest } from '../../symbols/mentions.js';
import type { OptionalMember } from './compare/change.js';

/**
 * Whether the released code appears to have refused a missing member by itself: in `IValidatableObject.Validate`, in a
 * FluentValidation rule, or with a test that throws. It judges by names alone.
 */
export async function wasCheckedByCode(released: Compilation, { name, types }: OptionalMember): Promise<boolean> {
  const mentions = mentionTest([name]);
  const declared = (await Promise.all(types.map((type) => released.typesNamed(type)))).flat();
  if (
    declared.some(({ members }) =>
      [...members.values()].some((each) => each.name === 'Validate' && mentions(each.body)),
    )
  )
    return true;
  const member = `\\.${escapeRegExp(name)}\\b`;
  const rule = `\\bRuleFor\\([^()]{1,100}${member}\\s*\\)[^;]{0,400}\\.Not(?:Empty|Null)\\b`;
  const isMissing = `(?:${member}\\s*(?:==|is)\\s*null|IsNullOr\\w+\\(\\s*\\w+${member})`;
  const refusal = `${isMissing}[^{};]{0,200}\\{?\\s*(?:throw\\b|return\\s+[\\w.]*(?:BadRequest|Problem))`;
  return (
    (await released.snapshot.containing(await released.mentioning(types), new RegExp(`${rule}|${refusal}`))).length > 0
  );
}
