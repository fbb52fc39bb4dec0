import type { Range } from '../../base/span.js';
import type { SyntaxReader } from '../syntax.js';
import { MAX_DEPTH, type ParsedNode, type Reader } from './grammar-nodes.js';
import type { SyntaxNode } from './nodes.js';
import { readDeclaration, variable } from './read-declarations.js';
import { readArguments, readCall, readName, readType } from './read-names.js';
import { isOperatorChain, OperatorReader } from './read-operators.js';
import { readStatement } from './read-statements.js';
import { readValue } from './read-values.js';

const SCOPE = /^(?:switch_body|extension_declaration|(?:for|while|do|using|fixed)_statement)$/;
const HAS_EMBEDDED_STATEMENT = /^(?:for|while|do|using|fixed|lock)_statement$/;
/** The names in these are labels, namespaces or type parameters. They count as part of the construct's form. */
const OWN_NAMES =
  /^(?:labeled_statement|type_parameter(?:_constraints_clause)?|extern_alias_directive|\w*namespace_declaration)$/;
/** The grammar's precedence for these differs from C#'s, so parentheses between them and an operator are kept. */
const UNSURE_PRECEDENCE = /^(?:(?:switch|with|range|query|lambda|throw|ref)_expression)$/;
const OPERATOR =
  /^(?:binary|conditional|is_pattern|is|as|prefix_unary|await|cast|switch|with|range|query|lambda|throw|ref|assignment)_expression$/;

/** Turns the grammar's nodes into the tree. Any node is accepted: one without a kind of its own becomes `other`. */
export class TreeReader implements Reader {
  private readonly operators = new OperatorReader(this);

  constructor(
    readonly facts: SyntaxReader,
    readonly text: (range: Range) => string,
  ) {}

  read(node: ParsedNode): SyntaxNode {
    if (node.depth > MAX_DEPTH)
      return { kind: 'other', ...node.range, form: this.facts.code(node), items: [], isUnread: true };
    if (node.field === 'type' || node.field === 'returns') return this.type(node) ?? this.other(node);
    if (node.type === 'identifier' && node.field === 'name' && node.parent?.type.endsWith('_pattern'))
      return variable(this, node, node);
    return (
      readName(this, node) ??
      this.expression(node) ??
      readStatement(this, node) ??
      readDeclaration(this, node) ??
      readValue(this, node) ??
      this.other(node)
    );
  }

  optional(node: ParsedNode | null | undefined): SyntaxNode | undefined {
    return node ? this.read(node) : undefined;
  }

  type(node: ParsedNode | null | undefined): SyntaxNode | undefined {
    if (!node || node.type === 'implicit_type') return undefined;
    return node.depth > MAX_DEPTH ? this.read(node) : readType(this, node);
  }

  statements(nodes: readonly ParsedNode[], condition: string): SyntaxNode[] {
    return nodes
      .filter(({ type }) => type !== 'empty_statement')
      .map((node) =>
        this.facts.conditionAt(node.startIndex) === condition
          ? this.read(node)
          : { kind: 'choice', ...node.range, form: '#if', branches: [this.read(node)] },
      );
  }

  other(
    node: ParsedNode,
    readPart = (part: ParsedNode): SyntaxNode | undefined => this.partOf(node, part),
  ): SyntaxNode {
    const items: SyntaxNode[] = [];
    let [form, start] = ['', node.startIndex];
    for (const part of node.parts) {
      const item = readPart(part);
      if (!item) continue;
      items.push(item);
      form += `${this.facts.codeBetween(start, part.startIndex)}§`;
      start = part.endIndex;
    }
    form += this.facts.codeBetween(start, node.endIndex);
    return { kind: 'other', ...node.range, form, items, isScope: SCOPE.test(node.type) };
  }

  private partOf(holder: ParsedNode, part: ParsedNode): SyntaxNode | undefined {
    const isName = /^(?:identifier|\w*qualified_name|generic_name)$/.test(part.type);
    if (holder.type === 'using_directive')
      return part.field !== 'name' && (holder.child('static') ?? holder.child('=')) ? this.type(part) : undefined;
    if (isName && OWN_NAMES.test(holder.type)) return undefined;
    if (isName && holder.type === 'join_into_clause') return variable(this, part, part);
    const item = this.read(part);
    const isEmbedded = part.type.endsWith('_statement') && HAS_EMBEDDED_STATEMENT.test(holder.type);
    return isEmbedded ? { kind: 'block', ...part.range, items: part.type === 'empty_statement' ? [] : [item] } : item;
  }

  private expression(node: ParsedNode): SyntaxNode | undefined {
    if (isOperatorChain(node)) return this.operators.read(node);
    const { range, parts, children } = node;
    const [first, second] = parts;
    if (!first) return undefined;
    switch (node.type) {
      case 'invocation_expression':
        return readCall(this, node, first);
      case 'global_statement':
      case 'collection_element':
      case 'expression_element':
        return this.read(first);
      case 'parenthesized_expression':
        return this.parenthesized(node, first);
      case 'constant_pattern':
        return this.operators.patternValue(first);
      case 'relational_pattern':
        return this.other(node, (value) => this.operators.patternValue(value));
      case 'prefix_unary_expression':
      case 'await_expression':
      case 'negated_pattern':
        return { kind: 'unary', ...range, operator: children[0]?.type ?? '', operand: this.read(first) };
      case 'postfix_unary_expression': {
        const [operator, operand] = [children.at(-1)?.type, this.read(first)];
        return operator === '!' ? operand : { kind: 'unary', ...range, operator: `postfix ${operator}`, operand };
      }
      case 'cast_expression':
        return second && { kind: 'cast', ...range, operator: '()', type: this.read(first), operand: this.read(second) };
      case 'assignment_expression': {
        const [operator, span] = [children[1]?.type ?? '', this.facts.span(range)];
        return (
          second && { kind: 'assign', ...range, operator, target: this.read(first), value: this.read(second), span }
        );
      }
      case 'element_access_expression':
      case 'conditional_access_expression': {
        const isConditional = node.type.startsWith('conditional');
        return {
          kind: 'index',
          ...range,
          target: this.read(first),
          isConditional,
          arguments: readArguments(this, second),
        };
      }
      case 'element_binding_expression':
        return { kind: 'index', ...range, isConditional: false, arguments: readArguments(this, node) };
      case 'query_expression':
        return this.query(node);
      default:
        return undefined;
    }
  }

  private parenthesized(node: ParsedNode, inner: ParsedNode): SyntaxNode {
    const misread = this.operators.misreadPatterns;
    const value = this.read(inner);
    const types = [node.parent?.type ?? '', inner.type];
    const isUnsure = types.every((type) => OPERATOR.test(type)) && types.some((type) => UNSURE_PRECEDENCE.test(type));
    const isBody = node.parent?.type === 'lambda_expression' || node.parent?.type === 'assignment_expression';
    // `(a?.B).C` reads `C` of null, where `a?.B.C` skips it.
    const endsChain =
      /^(?:\w+_access|invocation|postfix_unary)_expression$/.test(types[0] ?? '') && hasConditionalAccess(value);
    const matters = (isUnsure && !isBody) || endsChain || misread !== this.operators.misreadPatterns;
    return matters ? { kind: 'unary', ...node.range, operator: '()', operand: value } : value;
  }

  private query(node: ParsedNode): SyntaxNode {
    const clauses = node.parts;
    const last = clauses.at(-1)?.type === 'select_clause' ? clauses.pop() : undefined;
    const items = clauses.map((part) => (part.type === 'identifier' ? variable(this, part, part) : this.read(part)));
    return { kind: 'query', ...node.range, items, selected: this.optional(last?.parts[0]) };
  }
}

function hasConditionalAccess(node: SyntaxNode | undefined): boolean {
  if (node?.kind === 'index') return node.isConditional || hasConditionalAccess(node.target);
  return (
    (node?.kind === 'name' || node?.kind === 'call') && (node.separator === '?.' || hasConditionalAccess(node.target))
  );
}
