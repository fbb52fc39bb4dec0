import type { Range } from '../../base/span.js';
import { RESERVED } from '../keywords.js';
import type { ParsedNode, Reader } from './grammar-nodes.js';
import type { Argument, ComposedType, Invocation, Name, SyntaxNode } from './nodes.js';
import { dottedName } from './walk.js';

const SIMPLE = /^(?:identifier|generic_name|predefined_type|this|base)$/;
const QUALIFIED = /^(?:member_access_expression|(?:alias_)?qualified_name)$/;

/** An identifier, without an `@` that it does not need. */
export function identifier(reader: Reader, node: ParsedNode): { name: string; nameRange: Range } {
  const written = reader.facts.code(node);
  const escape = Number(written.startsWith('@'));
  const name = escape && !RESERVED.has(written.slice(1)) ? written.slice(1) : written;
  return { name, nameRange: { start: node.startIndex + escape, end: node.endIndex } };
}

/** Undefined for a node that is no name. */
export function readName(reader: Reader, node: ParsedNode, isType = false): Name | undefined {
  const first = node.children[0];
  const binding = node.type === 'conditional_access_expression' ? node.child('member_binding_expression') : undefined;
  if (first && (binding ?? QUALIFIED.test(node.type))) {
    const last = (binding ?? node).childForFieldName('name');
    const name = last && readName(reader, last, isType);
    const separator = binding ? '?.' : (['->', '::'] as const).find((each) => node.child(each));
    const target = (isType && readName(reader, first, true)) || reader.read(first);
    return name ? { ...name, start: node.startIndex, target, separator } : undefined;
  }
  if (!SIMPLE.test(node.type)) return undefined;
  const list = node.child('type_argument_list');
  const typeArguments = list?.parts.map((each) => reader.type(each) ?? reader.other(each)) ?? [];
  // `List<>` has a number of type arguments, and none that is written.
  if (list && typeArguments.length === 0) typeArguments.push(reader.other(list));
  return { kind: 'name', ...node.range, ...identifier(reader, list && first ? first : node), typeArguments, isType };
}

export function readCall(reader: Reader, node: ParsedNode, callee: ParsedNode): Invocation {
  const name = readName(reader, callee) ?? { name: 'Invoke', target: reader.read(callee), typeArguments: [] };
  const start = 'kind' in name ? (name.nameRange?.start ?? name.start) : callee.endIndex;
  const span = reader.facts.span({ start, end: node.endIndex });
  return { ...name, kind: 'call', ...node.range, arguments: readArguments(reader, node.child('argument_list')), span };
}

export function readArguments(reader: Reader, list: ParsedNode | null | undefined): Argument[] {
  return (list?.parts ?? []).map((node) => {
    const label = node.childForFieldName('name');
    const value = node.parts.at(-1);
    return {
      kind: 'argument',
      ...node.range,
      ...(label && identifier(reader, label)),
      modifier: ['ref', 'out', 'in'].find((word) => node.child(word)),
      value: value ? reader.read(value) : reader.other(node),
    };
  });
}

export function readType(reader: Reader, node: ParsedNode): SyntaxNode {
  const composed = (form: string, items: readonly SyntaxNode[], more?: Partial<ComposedType>): SyntaxNode => ({
    kind: 'type',
    ...node.range,
    form,
    items,
    names: [],
    sizes: [],
    ...more,
  });
  const inner = (holder: ParsedNode): SyntaxNode =>
    reader.type(holder.childForFieldName('type')) ?? reader.other(holder);
  switch (node.type) {
    case 'nullable_type':
    case 'pointer_type':
      return composed(node.type === 'pointer_type' ? '*' : '?', [inner(node)]);
    case 'array_type': {
      const rank = node.childForFieldName('rank');
      const commas = rank?.children.filter(({ type }) => type === ',').length ?? 0;
      return composed(`[${','.repeat(commas)}]`, [inner(node)], {
        sizes: rank?.parts.map((size) => reader.read(size)),
      });
    }
    case 'tuple_type': {
      const names = node.parts.map((element) => reader.facts.name(element.childForFieldName('name')));
      return composed('()', node.parts.map(inner), { names: names.some(Boolean) ? names : [] });
    }
  }
  const name = readName(reader, node, true);
  if (!name) return reader.other(node, (part) => reader.type(part));
  const { typeArguments } = name;
  const framework = typeArguments.length > 0 && dottedName(name)?.replace(/^(?:global::)?System\./, '');
  if (framework === 'Nullable') return composed('?', typeArguments);
  return framework === 'ValueTuple' && typeArguments.length > 1 ? composed('()', typeArguments) : name;
}
