import { rangeOf, type Range, type SyntaxNode } from './name-tree.js';

/** A statement that holds no other, apart from those in its lambdas; or the expression that is a whole body. */
export interface Statement extends Range {
  readonly kind: 'expression' | 'declaration' | 'function' | 'return';
  /**
   * - `block`: among others
   * - `embedded`: the only one after `if`, `else` or a loop, without braces
   * - `member`: after the `=>` of a member, whose `;` follows it
   * - `lambda`: after the `=>` of a lambda
   */
  readonly place: 'block' | 'embedded' | 'member' | 'lambda';
  /** For a `member`, the offset of its `=>`. */
  readonly arrow?: number;
}

const KINDS: Readonly<Record<string, Statement['kind']>> = {
  expression_statement: 'expression',
  local_declaration_statement: 'declaration',
  local_function_statement: 'function',
  return_statement: 'return',
};

export function statementOf(node: SyntaxNode, source: string): Statement | undefined {
  const { parent } = node;
  const kind = KINDS[node.type];
  if (kind) {
    const inBlock = /^(?:block|global_statement|switch_section|preproc_\w+)$/.test(parent?.type ?? '');
    return { ...rangeOf(node), kind, place: inBlock ? 'block' : 'embedded' };
  }
  if (parent?.type === 'lambda_expression' && node.field === 'body' && node.type !== 'block')
    return { ...rangeOf(node), kind: 'expression', place: 'lambda' };
  if (parent?.type !== 'arrow_expression_clause' || !node.named || node.type === 'comment') return undefined;
  const owner = parent.parent;
  const result = owner?.children.find(({ field }) => field === 'returns' || field === 'type');
  const isVoid = !result || source.slice(result.start, result.end) === 'void';
  return { ...rangeOf(node), kind: isVoid ? 'expression' : 'return', place: 'member', arrow: parent.start };
}
