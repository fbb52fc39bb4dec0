import { simpleName } from '../../csharp/type-names.js';
import type { MemberFacts } from '../../csharp/facts.js';
import { asDeclaration, parseMember } from '../../csharp/parse-code.js';
import type { Catch, SyntaxNode } from '../../csharp/tree/nodes.js';
import { descendants, typeText } from '../../csharp/tree/walk.js';
import { CodeComparer } from '../../symbols/compare/code-comparer.js';
import type { Side } from '../../symbols/compare/code-side.js';

/** The clauses in some code that catch what one does, with a filter or without as it is. */
export function clausesLike(clause: Catch, root: SyntaxNode | undefined): SyntaxNode[] {
  const headerOf = ({ type, filter }: Catch): string => `${simpleName(typeText(type))} ${filter !== undefined}`;
  return root ? descendants(root).filter((node) => node.kind === 'catch' && headerOf(node) === headerOf(clause)) : [];
}

/** Whether a member is as it was, but for `catch` clauses for other exceptions. It goes by spelling alone. */
export function onlyGainsCatches(before: MemberFacts, after: MemberFacts): boolean {
  if (before.body === after.body || !after.body.includes('catch')) return false;
  const earlier = parseMember(asDeclaration(before));
  const ignoresCatch = (clause: Catch): boolean => clausesLike(clause, earlier).length === 0;
  const side: Side = {
    typeParameters: [],
    behavior: { renamed: new Map(), synchronous: new Set(), onlyLogs: () => false, ignoresCatch },
  };
  return new CodeComparer(side, side).bodies(before, after).verdict !== 'different';
}
