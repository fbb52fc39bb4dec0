import type { Range } from '../../base/span.js';
import { literalValue, textOfString } from '../literals.js';
import type { ParsedNode, Reader } from './grammar-nodes.js';
import type { Argument, Creation, SyntaxNode } from './nodes.js';
import { identifier, readArguments } from './read-names.js';

/** Reads a literal, or what makes a new value. Undefined for any other node. */
export function readValue(reader: Reader, node: ParsedNode): SyntaxNode | undefined {
  const { range } = node;
  const type = (): SyntaxNode | undefined => reader.type(node.childForFieldName('type'));
  const items = (holder: ParsedNode | undefined): SyntaxNode[] => holder?.parts.map((item) => reader.read(item)) ?? [];
  const initializer = node.child('initializer_expression');
  switch (node.type) {
    case 'interpolated_string_expression':
      return readInterpolation(reader, node);
    case 'object_creation_expression':
    case 'implicit_object_creation_expression':
      return creation(node, 'new', {
        type: type(),
        arguments: readArguments(reader, node.child('argument_list')),
        fields: fieldsIn(reader, initializer),
      });
    case 'anonymous_object_creation_expression':
      return creation(node, 'anonymous', { fields: anonymousFields(reader, node) });
    case 'with_expression':
      return creation(node, 'with', {
        source: reader.optional(node.parts[0]),
        fields: node.parts.slice(1).map((each) => fieldOf(reader, each)),
      });
    case 'attribute':
      return creation(node, 'attribute', {
        type: reader.type(node.childForFieldName('name')),
        arguments: readArguments(reader, node.child('attribute_argument_list')),
      });
    case 'recursive_pattern':
      return readRecursivePattern(reader, node);
    case 'initializer_expression':
      return node.parts.some(setsMember)
        ? creation(node, 'nested', { fields: fieldsIn(reader, node) })
        : { kind: 'list', ...range, form: 'braces', items: items(node) };
    case 'array_creation_expression':
    case 'implicit_array_creation_expression':
      return { kind: 'list', ...range, form: 'array', type: type(), items: items(initializer) };
    case 'collection_expression':
      return { kind: 'list', ...range, form: 'collection', items: items(node) };
    case 'tuple_expression':
      return { kind: 'tuple', ...range, items: readArguments(reader, node) };
    case 'typeof_expression':
    case 'default_expression':
      return { kind: node.type === 'typeof_expression' ? 'typeof' : 'default', ...range, type: type() };
  }
  if (!node.type.endsWith('_literal')) return undefined;
  const written = reader.facts.code(node);
  const constant = literalValue(written);
  return constant ? { kind: 'literal', ...range, constant } : { kind: 'other', ...range, form: written, items: [] };
}

export function creation(node: ParsedNode, form: Creation['form'], parts: Partial<Creation>): Creation {
  return { kind: 'new', ...node.range, form, arguments: [], fields: [], ...parts };
}

function setsMember({ type, children: [left, operator] }: ParsedNode): boolean {
  return (
    /^(?:assignment_expression|with_initializer)$/.test(type) && left?.type === 'identifier' && operator?.type === '='
  );
}

function fieldsIn(reader: Reader, initializer: ParsedNode | undefined): Argument[] {
  return initializer?.parts.map((item) => fieldOf(reader, item)) ?? [];
}

function fieldOf(reader: Reader, item: ParsedNode): Argument {
  const [name, value] = setsMember(item) ? item.parts : [];
  return { kind: 'argument', ...item.range, ...(name && identifier(reader, name)), value: reader.read(value ?? item) };
}

function anonymousFields(reader: Reader, { children, parts }: ParsedNode): Argument[] {
  return parts.flatMap((part): Argument[] => {
    const at = children.indexOf(part);
    if (children[at + 1]?.type === '=') return [];
    const value = reader.read(part);
    const label = children[at - 1]?.type === '=' ? children[at - 2] : undefined;
    const name = label ? identifier(reader, label) : { name: value.kind === 'name' ? value.name : undefined };
    return [{ kind: 'argument', ...part.range, ...name, value }];
  });
}

/** `T(1, 2) { A: 3 } name`. The positional part and the variable are its arguments. */
function readRecursivePattern(reader: Reader, node: ParsedNode): SyntaxNode {
  const clause = node.child('property_pattern_clause');
  const rest = node.parts.filter((part) => part !== clause && part.field !== 'type');
  return creation(node, 'pattern', {
    type: reader.type(node.childForFieldName('type')),
    arguments: rest.map((part) => ({ kind: 'argument', ...part.range, value: reader.read(part) })),
    fields: (clause?.parts ?? []).map((each) => {
      const [path, pattern] = each.parts;
      return path && pattern ? propertyTest(reader, path, reader.read(pattern)) : fieldOf(reader, each);
    }),
  });
}

/** `A.B: 1` is `A: { B: 1 }`. */
function propertyTest(reader: Reader, path: ParsedNode, value: SyntaxNode): Argument {
  const [outer, last = path] = path.type === 'member_access_expression' ? path.parts : [];
  const test: Argument = { kind: 'argument', ...last.range, ...identifier(reader, last), value };
  return outer ? propertyTest(reader, outer, creation(path, 'pattern', { fields: [test] })) : test;
}

function readInterpolation(reader: Reader, node: ParsedNode): SyntaxNode {
  const whole = reader.text(node.range);
  const [opening = '', prefix = '', quotes = ''] =
    /^([$@]*@[$@]*)(")|^(\$+)("{3,}|")/.exec(whole)?.filter(Boolean) ?? [];
  const isRaw = quotes.length > 1;
  const indentation = (isRaw && /\n([ \t]*)"+$/.exec(whole)?.[1]) || '';
  const end = node.endIndex - quotes.length;
  const items: SyntaxNode[] = [];
  const addText = (range: Range): void => {
    let text = reader.text(range).replaceAll('\r\n', '\n').replaceAll(`\n${indentation}`, '\n');
    if (!isRaw) text = textOfString(`${prefix}"${text}"`);
    if (isRaw && range.start === node.startIndex + opening.length) text = text.replace(/^[ \t]*\n/, '');
    if (isRaw && range.end === end) text = text.replace(/\n$/, '');
    if (text) items.push({ kind: 'literal', ...range, constant: { type: 'string', value: text } });
  };
  let start = node.startIndex + opening.length;
  for (const hole of node.children.filter(({ type }) => type === 'interpolation')) {
    addText({ start, end: hole.startIndex });
    const parts = hole.parts.filter(({ type }) => !/^interpolation_(?:brace|format_clause)$/.test(type));
    const [value, ...alignment] = parts.map((part) => reader.read(part));
    const format = hole.child('interpolation_format_clause');
    const form = `{§${format ? reader.text(format.range) : ''}}`;
    if (value)
      items.push(
        (format ?? alignment[0]) ? { kind: 'other', ...hole.range, form, items: [value, ...alignment] } : value,
      );
    start = hole.endIndex;
  }
  addText({ start, end });
  return { kind: 'interpolation', ...node.range, items };
}
