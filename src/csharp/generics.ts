import { codeTokens } from './code.js';
import type { Declaration } from './facts.js';

export function typeParameterNames({ typeParameters }: Pick<Declaration, 'typeParameters'>): string[] {
  return typeParameters.replace(/\[[^\]]*\]|@/g, '').match(/[^\s<,>]+(?=[,>])/g) ?? [];
}

/** Each constraint, with the name of its type parameter. */
export function constraintsIn(clauses: string): { parameter: string; constraint: string }[] {
  const constraints: { parameter: string; constraint: string }[] = [];
  const words = codeTokens(clauses).map(({ text }) => text);
  let [parameter, depth] = ['', 0];
  for (let at = 0, word; (word = words[at]) !== undefined; at++) {
    depth += /^[<(]$/.test(word) ? 1 : /^[>)]$/.test(word) ? -1 : 0;
    if (word === 'where') parameter = words[(at += 2) - 1] ?? '';
    const isNext = word === 'where' || (word === ',' && depth === 0);
    constraints.push({ parameter, constraint: isNext ? '' : `${constraints.pop()?.constraint} ${word}`.trim() });
  }
  return constraints;
}
