import type { MemberFacts } from './facts.js';
import { NameUses, type NameUse } from './name-uses.js';
import { codeTextsOf, parseMember } from './parse-code.js';

/** The names that a member's body and initial value use, without the semantic model. The grammar is loaded. */
export function namesIn(member: MemberFacts): NameUse[] {
  return codeTextsOf(member).flatMap((text) => {
    const root = parseMember(text);
    return root ? new NameUses([root]).uses.filter(({ role }) => role !== 'declaration') : [];
  });
}
