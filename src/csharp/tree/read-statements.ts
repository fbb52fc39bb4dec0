import type { ParsedNode, Reader } from './grammar-nodes.js';
import type { Catch, Choice, SyntaxNode } from './nodes.js';
import { declare } from './read-declarations.js';

/** Reads a statement, or an expression that decides what runs next. Undefined for any other node. */
export function readStatement(reader: Reader, node: ParsedNode): SyntaxNode | undefined {
  const { range } = node;
  const field = (name: string): SyntaxNode | undefined => reader.optional(node.childForFieldName(name));
  const parts = (from = 0): SyntaxNode[] => node.parts.slice(from).map((part) => reader.read(part));
  const choice = (form: Choice['form'], [test, ...branches]: SyntaxNode[]): Choice => ({
    kind: 'choice',
    ...range,
    form,
    test,
    branches,
  });
  switch (node.type) {
    case 'block':
      return { kind: 'block', ...range, items: reader.statements(node.parts, reader.facts.conditionAt(range.start)) };
    case 'expression_statement':
      return { kind: 'statement', ...range, modifiers: [], items: parts() };
    case 'return_statement':
      return { kind: 'return', ...range, value: parts()[0] };
    case 'throw_statement':
    case 'throw_expression':
      return { kind: 'throw', ...range, value: parts()[0] };
    case 'if_statement':
      return choice('if', parts());
    case 'switch_statement':
    case 'switch_expression':
      return choice('switch', parts());
    case 'switch_section': {
      const colon = node.child(':')?.startIndex ?? range.start;
      const [labels, body] = [
        node.parts.filter((part) => part.startIndex < colon),
        node.parts.filter((part) => part.startIndex > colon),
      ];
      const block: SyntaxNode = {
        kind: 'block',
        start: colon,
        end: range.end,
        items: reader.statements(body, reader.facts.conditionAt(colon)),
      };
      return {
        kind: 'other',
        ...range,
        form: labels.length > 0 ? 'case' : 'default',
        items: [...labels.map((label) => reader.read(label)), block],
      };
    }
    case 'switch_expression_arm': {
      const tests = parts();
      const value = tests.pop();
      return value && { kind: 'arm', ...range, tests, value };
    }
    case 'for_statement':
    case 'while_statement':
    case 'do_statement':
      return { kind: 'choice', ...range, form: 'loop', branches: [reader.other(node)] };
    case 'foreach_statement':
      return readForEach(reader, node);
    case 'try_statement': {
      const catches = node.parts.flatMap((part) => (part.type === 'catch_clause' ? readCatch(reader, part) : []));
      const body = field('body');
      return (
        body && {
          kind: 'try',
          ...range,
          body,
          catches,
          finally: reader.optional(node.child('finally_clause')?.parts[0]),
        }
      );
    }
    default:
      return undefined;
  }
}

function readForEach(reader: Reader, node: ParsedNode): SyntaxNode | undefined {
  const [left, body] = [node.childForFieldName('left'), reader.optional(node.childForFieldName('body'))];
  if (!left || !body) return undefined;
  const isNamed = left.type === 'identifier';
  const variable = declare(reader, left, isNamed ? left : null, 'local', {
    type: reader.type(node.childForFieldName('type')),
    source: reader.optional(node.after('in')),
    items: isNamed ? [] : [reader.read(left)],
  });
  return { kind: 'each', ...node.range, isAwaited: node.child('await') !== undefined, variable, body };
}

function readCatch(reader: Reader, node: ParsedNode): Catch {
  const header = node.child('catch_declaration');
  const name = header?.childForFieldName('name');
  return {
    kind: 'catch',
    ...node.range,
    type: reader.type(header?.childForFieldName('type')),
    variable: name ? declare(reader, name, name, 'local', {}) : undefined,
    filter: reader.optional(node.child('catch_filter_clause')?.parts[0]),
    body: reader.optional(node.child('block')) ?? reader.other(node),
  };
}
