import type { Declaration } from './facts.js';
import { wordsOf } from './words.js';

export function typeParameterNames({ typeParameters }: Pick<Declaration, 'typeParameters'>): string[] {
  return typeParameters.replace(/\[[^\]]*\]|@/g, '').match(/[^\s<,>]+(?=[,>])/g) ?? [];
}

/** Each constraint after the name of its type parameter. */
export function constraintsIn(clauses: string): string[] {
  const constraints: string[] = [];
  const words = wordsOf(clauses);
  let [parameter, depth] = ['', 0];
  for (let at = 0, word; (word = words[at]) !== undefined; at++) {
    depth += /^[<(]$/.test(word) ? 1 : /^[>)]$/.test(word) ? -1 : 0;
    if (word === 'where') parameter = words[(at += 2) - 1] ?? '';
    constraints.push(
      word === 'where' || (word === ',' && depth === 0) ? `${parameter} :` : `${constraints.pop()} ${word}`,
    );
  }
  return constraints;
}
