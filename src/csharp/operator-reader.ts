import type { Node } from 'web-tree-sitter';
import { stringValue } from './code.js';
import type { Expression } from './expressions.js';
import { ofType } from './syntax.js';

type Read = (node: Node | undefined) => Expression;

export const NOTHING: Expression = { kind: 'other', items: [] };

export function inner(node: Node | null | undefined): Node[] {
  return node?.namedChildren.filter((child) => child.type !== 'comment') ?? [];
}

/** Undefined for a node that is no operator or pattern. */
export function readOperator(node: Node, read: Read): Expression | undefined {
  switch (node.type) {
    case 'binary_expression': {
      const [operator, items] = [node.childForFieldName('operator')?.text, inner(node).map(read)];
      return operator === '+' ? { kind: 'join', items } : { kind: 'other', operator, items };
    }
    case 'prefix_unary_expression':
      return { kind: 'other', operator: node.firstChild?.text, items: inner(node).map(read) };
    case 'postfix_unary_expression':
      return node.lastChild?.text === '!' ? read(inner(node)[0]) : undefined;
    case 'as_expression':
      return read(inner(node)[0]);
    case 'is_pattern_expression': {
      const [subject, written] = inner(node);
      const negated = written?.type === 'negated_pattern';
      const pattern = negated ? inner(written)[0] : written;
      const constant = pattern?.type === 'constant_pattern' ? inner(pattern)[0] : undefined;
      const items = [read(subject), read(constant ?? pattern)];
      const test: Expression = { kind: 'other', operator: constant ? '==' : 'is', items };
      return negated ? { kind: 'other', operator: '!', items: [test] } : test;
    }
    default:
      return undefined;
  }
}

export function readInterpolated(node: Node, read: Read): Expression {
  const opening = /^[$@]+"(?:""+)?/.exec(node.text)?.[0] ?? '';
  if (opening.endsWith('"""')) return { kind: 'other', items: ofType(node.children, 'interpolation').map(read) };
  const items: Expression[] = [];
  let from = node.startIndex + opening.length;
  const literal = (to: number): void => {
    const text = node.text.slice(from - node.startIndex, to - node.startIndex);
    items.push({ kind: 'literal', value: stringValue(`${opening}${text}"`) ?? '' });
  };
  for (const hole of ofType(node.children, 'interpolation')) {
    literal(hole.startIndex);
    const [value, ...format] = inner(hole).filter(({ type }) => type !== 'interpolation_brace');
    items.push(format.length > 0 ? NOTHING : read(value));
    from = hole.endIndex;
  }
  literal(node.endIndex - 1);
  return { kind: 'join', items };
}
