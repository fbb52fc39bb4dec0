import type { Node } from 'web-tree-sitter';
import { stringValue } from './code.js';
import type { Conditionals } from './conditionals.js';
import { splitType, type Argument, type Expression, type Method } from './expressions.js';
import { inner, NOTHING, readInterpolated, readOperator } from './operator-reader.js';
import { ofType, spanOf, type SyntaxReader } from './syntax.js';

// A chain of calls nests without brackets, so the lexer's limit does not bound it.
const MAX_DEPTH = 600;
const TRANSPARENT = /^(?:(?:parenthesized|await|cast|checked)_expression|\w+_element|(?:expression|global)_statement)$/;
const UNCERTAIN = /^(?:(?:for|while|do)_statement|catch_clause)$/;

/** Turns the syntax of method bodies into plain expressions. */
export class ExpressionReader {
  private depth = 0;

  constructor(
    private readonly reader: SyntaxReader,
    private readonly conditionals: Conditionals,
  ) {}

  method(node: Node): Method {
    const list = node.childForFieldName('parameters');
    const getter = inner(node.childForFieldName('accessors')).find(
      (accessor) => accessor.childForFieldName('name')?.text === 'get',
    );
    const written =
      (getter ?? node).childForFieldName('body') ??
      (getter ?? node).children.find(({ type }) => type === 'arrow_expression_clause' || type === 'block');
    const body = this.read(written?.type === 'arrow_expression_clause' ? inner(written)[0] : written);
    const [initializer] = ofType(node.children, 'constructor_initializer');
    return {
      kind: 'method',
      initializer: initializer && {
        target: ofType(initializer.children, 'this').length > 0 ? 'this' : 'base',
        arguments: this.arguments(initializer),
      },
      parameters:
        list?.type === 'implicit_parameter'
          ? [{ name: this.reader.name(list), type: '', modifiers: [], attributes: [] }]
          : this.reader.parameters(list).map(({ facts }) => facts),
      attributes: this.reader.attributes(node.children),
      returnType: this.reader.resolved(node.childForFieldName('returns') ?? node.childForFieldName('type')),
      body: written?.type === 'block' ? body : { kind: 'return', value: body },
      span: spanOf(node),
    };
  }

  /** Statements under an `#if` that does not govern their whole block become choices. */
  statements(nodes: readonly Node[], condition = ''): Expression[] {
    return nodes.map((node) =>
      this.conditionals.conditionAt(node.startIndex) === condition
        ? this.read(node)
        : { kind: 'choice', test: NOTHING, branches: [this.read(node)] },
    );
  }

  read(node: Node | null | undefined): Expression {
    if (!node || this.depth > MAX_DEPTH) return NOTHING;
    this.depth++;
    const code =
      this.value(node) ?? readOperator(node, (part) => this.read(part)) ?? this.creation(node) ?? this.flow(node);
    this.depth--;
    return code;
  }

  private field(node: Node, name: string): Expression {
    return this.read(node.childForFieldName(name));
  }

  private all(nodes: readonly Node[]): Expression[] {
    return nodes.map((node) => this.read(node));
  }

  private value(node: Node): Expression | undefined {
    switch (node.type) {
      case 'string_literal':
      case 'verbatim_string_literal':
      case 'raw_string_literal':
        return { kind: 'literal', value: stringValue(this.reader.code(node)) ?? '' };
      case 'character_literal':
        return { kind: 'literal', value: stringValue(`"${node.text.slice(1, -1)}"`) ?? '"' };
      case 'boolean_literal':
      case 'null_literal':
        return { kind: 'literal', value: node.text === 'null' ? null : node.text === 'true' };
      case 'integer_literal':
      case 'real_literal':
        return { kind: 'number', text: node.text };
      case 'interpolated_string_expression':
        return readInterpolated(node, (part) => this.read(part));
      case 'identifier':
      case 'generic_name':
      case 'predefined_type':
      case 'this':
      case 'base':
      case 'qualified_name':
      case 'alias_qualified_name':
      case 'member_access_expression':
      case 'conditional_access_expression': {
        const { target, nameNode } = this.access(node);
        return { kind: 'name', target, name: splitType(this.reader.name(nameNode)).name };
      }
      case 'invocation_expression': {
        const { target, nameNode } = this.access(node.childForFieldName('function') ?? node);
        const { name, arguments: typeArguments } = splitType(this.reader.name(nameNode));
        const span = { ...spanOf(node), start: nameNode.startIndex, line: nameNode.startPosition.row + 1 };
        return { kind: 'call', target, name, typeArguments, arguments: this.arguments(node), span };
      }
      case 'element_access_expression': {
        const index = this.read(inner(inner(node.childForFieldName('subscript'))[0]).at(-1));
        return { kind: 'index', target: this.field(node, 'expression'), index };
      }
      case 'typeof_expression':
        return { kind: 'typeof', type: this.reader.resolved(node.childForFieldName('type')) };
      default:
        return TRANSPARENT.test(node.type) && node.type !== 'spread_element'
          ? this.read(inner(node).at(-1))
          : undefined;
    }
  }

  private access(node: Node): { target?: Expression; nameNode: Node } {
    if (node.type === 'conditional_access_expression') {
      return { target: this.field(node, 'condition'), nameNode: inner(node).at(-1)?.childForFieldName('name') ?? node };
    }
    const target = node.childForFieldName('expression') ?? node.childForFieldName('qualifier');
    const nameNode =
      /^(?:member_access_expression|\w*qualified_name)$/.test(node.type) && node.childForFieldName('name');
    return nameNode ? { target: target ? this.read(target) : undefined, nameNode } : { nameNode: node };
  }

  private arguments(node: Node): Argument[] {
    return inner(ofType(node.children, 'argument_list')[0]).map((argument) => ({
      name: this.reader.name(argument.childForFieldName('name')) || undefined,
      value: this.read(argument.children.findLast(({ type }) => type !== 'comment')),
    }));
  }

  private creation(node: Node): Expression | undefined {
    const initialiser = (): Node[] => inner(ofType(node.children, 'initializer_expression')[0]);
    switch (node.type) {
      case 'object_creation_expression':
      case 'implicit_object_creation_expression': {
        const fields = initialiser().map((item) =>
          item.type === 'assignment_expression'
            ? { name: this.reader.name(item.childForFieldName('left')), value: this.field(item, 'right') }
            : { value: this.read(item) },
        );
        const type = this.reader.resolved(node.childForFieldName('type'));
        return { kind: 'new', type, arguments: this.arguments(node), fields };
      }
      case 'anonymous_object_creation_expression': {
        const pieces = node.children.filter(({ type }) => type !== 'comment');
        const fields = pieces.flatMap((piece, at): Argument[] => {
          if (!piece.isNamed || pieces[at + 1]?.type === '=') return [];
          const value = this.read(piece);
          const implied = value.kind === 'name' ? value.name : undefined;
          return [{ name: pieces[at - 1]?.type === '=' ? this.reader.name(pieces[at - 2]) : implied, value }];
        });
        return { kind: 'anonymous', fields };
      }
      case 'array_creation_expression':
      case 'implicit_array_creation_expression':
        return { kind: 'list', items: this.all(initialiser()) };
      case 'collection_expression':
      case 'initializer_expression':
        return { kind: 'list', items: this.all(inner(node)) };
      case 'query_expression': {
        const last = inner(node).at(-1);
        const selected = last?.type === 'select_clause' ? inner(last)[0] : undefined;
        const anonymous = selected?.type === 'anonymous_object_creation_expression';
        return anonymous ? this.projection(node, selected) : undefined;
      }
      case 'lambda_expression':
      case 'anonymous_method_expression':
        return this.method(node);
      default:
        return undefined;
    }
  }

  /** A query that ends in `select`, as the call of `Select` that it means. */
  private projection(query: Node, selected: Node): Expression {
    const span = spanOf(query);
    const body: Expression = { kind: 'return', value: this.read(selected) };
    const selector: Method = { kind: 'method', parameters: [], attributes: [], returnType: '', body, span };
    const target: Expression = { kind: 'other', items: this.all(inner(query).slice(0, -1)) };
    return { kind: 'call', target, name: 'Select', typeArguments: [], arguments: [{ value: selector }], span };
  }

  private flow(node: Node): Expression {
    const named = (part: Node, name = 'name'): string => this.reader.name(part.childForFieldName(name));
    switch (node.type) {
      case 'assignment_expression': {
        const right = this.field(node, 'right');
        const plain = node.childForFieldName('operator')?.text === '=';
        const value: Expression = plain ? right : { kind: 'other', items: [right] };
        return { kind: 'assign', target: this.field(node, 'left'), value, span: spanOf(node) };
      }
      case 'variable_declaration': {
        const type = this.reader.resolved(node.childForFieldName('type'));
        const items = ofType(node.children, 'variable_declarator').map((variable): Expression => {
          const value = ofType(variable.children, '=').length > 0 ? this.read(inner(variable).at(-1)) : undefined;
          return { kind: 'declare', name: named(variable), type, value };
        });
        return { kind: 'other', items };
      }
      case 'declaration_pattern':
        return {
          kind: 'declare',
          name: named(node),
          type: this.reader.resolved(node.childForFieldName('type')),
          value: NOTHING,
        };
      case 'local_function_statement':
        return { kind: 'declare', name: named(node), type: '', value: this.method(node) };
      case 'return_statement':
        return { kind: 'return', value: this.read(inner(node)[0]) };
      case 'foreach_statement':
        return {
          kind: 'each',
          name: named(node, 'left'),
          source: this.field(node, 'right'),
          body: this.field(node, 'body'),
        };
      case 'if_statement':
      case 'conditional_expression':
      case 'switch_statement':
      case 'switch_expression': {
        const [test = NOTHING, ...branches] = this.all(
          inner(node).map((part) => (part.type === 'switch_expression_arm' ? (inner(part).at(-1) ?? part) : part)),
        );
        return { kind: 'choice', test, branches, boolean: !node.type.startsWith('switch') };
      }
      default: {
        if (node.type === 'block')
          return { kind: 'block', items: this.statements(inner(node), this.conditionals.conditionAt(node.startIndex)) };
        const code: Expression = { kind: 'other', items: this.all(inner(node)) };
        return UNCERTAIN.test(node.type) ? { kind: 'choice', test: NOTHING, branches: [code] } : code;
      }
    }
  }
}
