import type { ParsedNode, Reader } from './grammar-nodes.js';
import type { Declaration, Method, SyntaxNode } from './nodes.js';
import { identifier, readArguments, readCall } from './read-names.js';
import { creation } from './read-values.js';

const HEADER = /^(?:attribute_list|type_parameter_(?:list|constraints_clause)|explicit_interface_specifier)$/;
const TYPE = /^(?:class|struct|interface|enum|record)_declaration$/;
const WITH_CODE = /^(?:method|delegate|operator|conversion_operator)_declaration$/;
const KEYWORD = /^(?:modifier|await|using|params|this|ref|out|in|scoped|readonly|static|async)$/;

/** Reads what declares a name or has parameters. Undefined for any other node. */
export function readDeclaration(reader: Reader, node: ParsedNode): SyntaxNode | undefined {
  const name = node.childForFieldName('name');
  switch (node.type) {
    case 'lambda_expression':
    case 'anonymous_method_expression':
      return readMethod(reader, node);
    case 'local_function_statement':
      return declare(reader, node, name, 'function', { value: readMethod(reader, node) });
    case 'accessor_declaration':
      return declare(reader, node, null, 'accessor', {
        name: node.children.find(({ type }) => /^(?:get|set|init|add|remove)$/.test(type))?.type ?? '',
        value: readMethod(reader, node),
      });
    case 'constructor_declaration':
    case 'destructor_declaration':
      return declare(reader, node, name, 'type', { value: readMethod(reader, node) });
    case 'local_declaration_statement':
    case 'field_declaration':
    case 'event_field_declaration':
    case 'variable_declaration':
      return readVariables(reader, node);
    case 'property_declaration':
    case 'indexer_declaration':
    case 'event_declaration':
    case 'enum_member_declaration':
      return readProperty(reader, node);
    case 'declaration_expression':
    case 'declaration_pattern':
      return name ? variable(reader, node, name) : undefined;
    case 'tuple_pattern':
    case 'parenthesized_variable_designation':
      return reader.other(node, (part) =>
        part.type === 'identifier' ? variable(reader, part, part) : reader.read(part),
      );
    case 'from_clause':
    case 'let_clause':
    case 'join_clause':
      return readQueryVariable(reader, node);
    case 'parameter_list':
    case 'bracketed_parameter_list':
      return { kind: 'other', ...node.range, form: '(§)', items: readParameters(reader, node) };
    case 'receiver_parameter':
      return parameter(reader, node.children);
    case 'base_list':
    case 'explicit_interface_specifier':
      return reader.other(node, (part) => readBase(reader, part));
  }
  if (WITH_CODE.test(node.type)) return declare(reader, node, name, 'member', { value: readMethod(reader, node) });
  if (!TYPE.test(node.type)) return undefined;
  const items = node.parts.filter((part) => part !== name && part.type !== 'modifier').map((part) => reader.read(part));
  return declare(reader, node, name, 'type', { items });
}

export function declare(
  reader: Reader,
  node: ParsedNode,
  name: ParsedNode | null | undefined,
  declares: Declaration['declares'],
  parts: Partial<Declaration>,
): Declaration {
  const named = name ? identifier(reader, name) : { name: '' };
  return { kind: 'declare', ...node.range, ...named, declares, modifiers: [], items: [], ...parts };
}

export function variable(reader: Reader, node: ParsedNode, name: ParsedNode | null): Declaration {
  return declare(reader, node, name, 'local', { type: reader.type(node.childForFieldName('type')) });
}

function modifiersOf(reader: Reader, nodes: readonly ParsedNode[]): string[] {
  return nodes.flatMap((node) => (KEYWORD.test(node.type) ? [reader.facts.code(node)] : [])).sort();
}

function headerOf(reader: Reader, nodes: readonly ParsedNode[]): SyntaxNode[] {
  return nodes.filter(({ type }) => HEADER.test(type)).map((node) => reader.read(node));
}

function readMethod(reader: Reader, node: ParsedNode): Method {
  const list = node.childForFieldName('parameters');
  const initializer = node.child('constructor_initializer');
  const isLambda = node.type.endsWith('_expression');
  const arrow = isLambda ? node : node.child('arrow_expression_clause');
  const [block, result] = [node.child('block'), arrow?.after('=>')];
  const body: SyntaxNode =
    block || !result
      ? (reader.optional(block) ?? { kind: 'other', ...node.range, form: ';', items: [] })
      : { kind: 'return', ...result.range, value: reader.read(result), arrow: arrow?.child('=>')?.startIndex };
  const isImplicit = list?.type === 'implicit_parameter';
  const parameters = isImplicit ? [declare(reader, list, list, 'parameter', {})] : readParameters(reader, list);
  return {
    kind: 'method',
    ...node.range,
    isLambda,
    modifiers: modifiersOf(reader, node.children),
    parameters,
    returnType: reader.type(node.childForFieldName('returns') ?? node.childForFieldName('type')),
    header: headerOf(reader, node.children),
    initializer: initializer?.parts[0] && readCall(reader, initializer, initializer.parts[0]),
    body,
    facts: {
      parameters: isImplicit
        ? parameters.map(({ name }) => ({ name, type: '', modifiers: [], attributes: [] }))
        : reader.facts.parameters(list).map(({ facts }) => facts),
      attributes: reader.facts.attributes(node.children),
    },
    span: reader.facts.span(node.range),
  };
}

/** The grammar gives a `params` parameter no node of its own, so the pieces between commas are gathered. */
function readParameters(reader: Reader, list: ParsedNode | null): Declaration[] {
  const groups: ParsedNode[][] = [[]];
  for (const child of list?.children.slice(1, -1) ?? []) {
    if (child.type === ',') groups.push([]);
    else groups.at(-1)?.push(...(child.type === 'parameter' ? child.children : [child]));
  }
  return groups.flatMap((pieces) => parameter(reader, pieces) ?? []);
}

function parameter(reader: Reader, pieces: readonly ParsedNode[]): Declaration | undefined {
  const [first] = pieces;
  const equals = pieces.findIndex(({ type }) => type === '=');
  return (
    first &&
    declare(
      reader,
      first,
      pieces.find(({ field }) => field === 'name'),
      'parameter',
      {
        end: pieces.at(-1)?.endIndex,
        modifiers: modifiersOf(reader, equals < 0 ? pieces : pieces.slice(0, equals)),
        type: reader.type(pieces.find(({ field }) => field === 'type')),
        value: equals < 0 ? undefined : reader.optional(pieces[equals + 1]),
        items: headerOf(reader, pieces),
      },
    )
  );
}

function readVariables(reader: Reader, node: ParsedNode): SyntaxNode {
  const list = node.child('variable_declaration') ?? node;
  const declares = node.type.endsWith('field_declaration') ? 'member' : 'local';
  const variables = list.parts
    .filter(({ type }) => type === 'variable_declarator')
    .map((each) =>
      declare(reader, each, each.childForFieldName('name'), declares, {
        type: reader.type(list.childForFieldName('type')),
        value: reader.optional(each.after('=')),
        items: [each.child('tuple_pattern'), each.child('bracketed_argument_list')].flatMap(
          (part) => reader.optional(part) ?? [],
        ),
      }),
    );
  const items = [...headerOf(reader, node.children), ...variables];
  return node.type === 'local_declaration_statement'
    ? { kind: 'statement', ...node.range, modifiers: modifiersOf(reader, node.children), items }
    : { kind: 'other', ...node.range, form: 'variables', items };
}

/** `=> value` is read as a `get` accessor. */
function readProperty(reader: Reader, node: ParsedNode): SyntaxNode {
  const isComputed = node.child('arrow_expression_clause') !== undefined;
  const getter = (): Method => ({
    ...readMethod(reader, node),
    modifiers: [],
    parameters: [],
    returnType: undefined,
    header: [],
  });
  return declare(reader, node, node.childForFieldName('name'), 'member', {
    type: reader.type(node.childForFieldName('type')),
    value: reader.optional(node.after('=')),
    items: [
      ...headerOf(reader, node.children),
      ...readParameters(reader, node.childForFieldName('parameters')),
      ...(isComputed
        ? [declare(reader, node, null, 'accessor', { name: 'get', value: getter() })]
        : (node.childForFieldName('accessors')?.parts.map((accessor) => reader.read(accessor)) ?? [])),
    ],
  });
}

function readQueryVariable(reader: Reader, node: ParsedNode): SyntaxNode {
  const at = node.children.findIndex(({ type }) => type === 'in' || type === '=');
  const given = reader.optional(node.children[at + 1]);
  return declare(reader, node, node.children[at - 1], 'local', {
    modifiers: [node.children[0]?.type ?? ''],
    type: reader.type(node.childForFieldName('type')),
    ...(node.type === 'let_clause' ? { value: given } : { source: given }),
    items: node.children.slice(at + 2).flatMap((part) => (part.isNamed ? [reader.read(part)] : [])),
  });
}

function readBase(reader: Reader, node: ParsedNode): SyntaxNode | undefined {
  if (node.type === 'argument_list') return undefined;
  const isWhole = node.type === 'primary_constructor_base_type';
  const list = isWhole
    ? node.child('argument_list')
    : node.parent?.parts[0] === node && node.parent.child('argument_list');
  const type = reader.type(isWhole ? node.parts[0] : node);
  return list ? creation(node, 'base', { end: list.endIndex, type, arguments: readArguments(reader, list) }) : type;
}
