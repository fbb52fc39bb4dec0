import { unqualified } from './code.js';
import type { Declaration, MemberFacts, MemberKind, ParameterFacts } from './facts.js';
import { typeParameterNames } from './generics.js';
import { ofType, type GrammarNode, type SyntaxReader } from './syntax.js';
import { SIMPLE_STRUCT } from './type-names.js';

const KINDS: Readonly<Record<string, MemberKind>> = {
  field_declaration: 'field',
  event_field_declaration: 'event',
  event_declaration: 'event',
  property_declaration: 'property',
  indexer_declaration: 'indexer',
  method_declaration: 'method',
  constructor_declaration: 'constructor',
  destructor_declaration: 'destructor',
  operator_declaration: 'operator',
  conversion_operator_declaration: 'operator',
  delegate_declaration: 'delegate',
};
const BODIES = new Set(['block', 'arrow_expression_clause', 'constructor_initializer']);

type Details = Partial<Omit<MemberFacts, 'key' | 'kind'>>;

const NONE: readonly never[] = [];

function member(kind: MemberKind, declaration: Declaration, details: Details): MemberFacts {
  // Every member has the same fields in the same order, which keeps it small and quick to read.
  const facts = {
    kind,
    key: '',
    name: details.name ?? declaration.name,
    modifiers: details.modifiers ?? declaration.modifiers,
    attributes: details.attributes ?? declaration.attributes,
    typeParameters: declaration.typeParameters,
    constraints: details.constraints ?? declaration.constraints,
    condition: declaration.condition,
    nullable: declaration.nullable,
    span: details.span ?? declaration.span,
    nameSpan: declaration.nameSpan,
    type: details.type ?? '',
    parameters: details.parameters?.length ? details.parameters : NONE,
    accessors: details.accessors ?? NONE,
    value: details.value,
    body: details.body ?? '',
    explicitInterface: details.explicitInterface,
    positional: details.positional,
  };
  facts.key = keyOf(facts);
  return facts;
}

function keyOf({
  kind,
  name,
  typeParameters,
  parameters,
  modifiers,
  explicitInterface,
}: Omit<MemberFacts, 'key'>): string {
  const owner = explicitInterface ? `${unqualified(explicitInterface)}.` : '';
  if (kind === 'field' || kind === 'property' || kind === 'enum-member' || kind === 'event') return owner + name;
  const types = parameters.map((parameter) => {
    const byReference = parameter.modifiers.some((modifier) => ['ref', 'out', 'in'].includes(modifier));
    // `int` and `int?` make two overloads. On a class, `?` is only an annotation.
    const type = unqualified(parameter.type).replace(/(\w*)\?/g, (whole, name: string) =>
      SIMPLE_STRUCT.test(name) ? whole : name,
    );
    return type + (byReference ? '&' : '');
  });
  const title =
    kind === 'destructor' ? '~' : kind !== 'constructor' ? name : modifiers.includes('static') ? '.cctor' : '.ctor';
  return `${owner}${title}${typeParameters && `\`${typeParameterNames({ typeParameters }).length}`}(${types.join(',')})`;
}

/** The members that one node of a type's body declares: several for `int a, b;`. */
export function readMembers(reader: SyntaxReader, node: GrammarNode): MemberFacts[] {
  const kind = KINDS[node.type];
  if (!kind) return [];
  const children = node.children;
  const variables = children.find((child) => child.type === 'variable_declaration');
  if (variables) {
    const type = reader.resolved(variables.childForFieldName('type'));
    return ofType(variables.children, 'variable_declarator').map((variable) =>
      member(kind, reader.declaration(node, variable.childForFieldName('name') ?? variable), {
        type: type + reader.resolved(ofType(variable.children, 'bracketed_argument_list')[0]),
        value: reader.assigned(variable.children),
      }),
    );
  }

  const type = reader.resolved(node.childForFieldName('returns') ?? node.childForFieldName('type'));
  const keyword = children.find((child) => child.type === 'operator' || child.type === 'this');
  const declaration = reader.declaration(node, keyword);
  const accessors = ofType(node.childForFieldName('accessors')?.children ?? [], 'accessor_declaration')
    .map((accessor) => ({ title: accessorTitle(reader, accessor), code: accessorCode(reader, accessor) }))
    .sort((left, right) => (left.title < right.title ? -1 : 1));
  const bodies = children.filter((child) => BODIES.has(child.type)).map((child) => reader.code(child));
  const computed = (kind === 'property' || kind === 'indexer') && accessors.length === 0;
  const checked = children.some((child) => child.type === 'checked') ? 'checked ' : '';
  const conversion = children.filter((child) => child.type === 'implicit' || child.type === 'explicit');
  const explicit = children.find((child) => child.type === 'explicit_interface_specifier');
  return [
    member(kind, declaration, {
      name:
        kind === 'operator'
          ? `operator ${checked}${reader.code(node.childForFieldName('operator')) || type}`
          : declaration.name,
      modifiers: reader.sharedList([...declaration.modifiers, ...conversion.map((child) => child.type)]),
      type,
      parameters: reader.parameters(node.childForFieldName('parameters')).map(({ facts }) => facts),
      accessors: reader.sharedList(computed ? ['get'] : accessors.map(({ title }) => title)),
      value: kind === 'property' ? reader.assigned(children) : undefined,
      body: [...accessors.map(({ code }) => code), ...bodies].filter(Boolean).join(' '),
      explicitInterface: explicit && reader.resolved(explicit).replace(/\.$/, ''),
    }),
  ];
}

function accessorTitle(reader: SyntaxReader, accessor: GrammarNode): string {
  return [...reader.modifiers(accessor.children), reader.code(accessor.childForFieldName('name'))].join(' ');
}

function accessorCode(reader: SyntaxReader, accessor: GrammarNode): string {
  return accessor.children.some((child) => BODIES.has(child.type) || child.type === 'attribute_list')
    ? reader.code(accessor)
    : '';
}

/** A member of an extension block, as the extension method that it is compiled to. */
export function asExtension(reader: SyntaxReader, block: GrammarNode, facts: MemberFacts): MemberFacts {
  const receiver = block.children.find((child) => child.type === 'receiver_parameter');
  const { typeParameters, constraints } = reader.declaration(block);
  const self: ParameterFacts = {
    name: reader.name(receiver?.childForFieldName('name')),
    type: reader.resolved(receiver?.childForFieldName('type') ?? receiver),
    modifiers: ['this', ...reader.modifiers(receiver?.children ?? [])],
    attributes: reader.attributes(receiver?.children ?? []),
  };
  const both = { ...facts, typeParameters: (typeParameters + facts.typeParameters).replace('><', ', ') };
  const method = member('method', both, {
    ...both,
    constraints: [constraints, facts.constraints].filter(Boolean).join(' '),
    parameters: [self, ...facts.parameters],
  });
  return { ...method, extension: facts.kind };
}

/** What a type's own parameter list declares. `baseArguments` is the code that it passes to its base. */
export function readPrimaryConstructor(
  reader: SyntaxReader,
  list: GrammarNode,
  type: Declaration,
  options: { readonly record: boolean; readonly mutable: boolean; readonly baseArguments: string },
): MemberFacts[] {
  const parameters = reader.parameters(list);
  const shared = { ...type, modifiers: ['public'], attributes: [], typeParameters: '', constraints: '' };
  const constructor = member('constructor', shared, {
    span: reader.spanOf(list),
    parameters: parameters.map(({ facts }) => facts),
    body: options.baseArguments,
    positional: true,
  });
  const properties = (options.record ? parameters : []).map(({ facts, nameNode }) =>
    member(
      'property',
      { ...reader.declaration(nameNode), modifiers: shared.modifiers },
      {
        type: facts.type,
        attributes: facts.attributes.map((attribute) => ({ ...attribute, target: undefined })),
        accessors: ['get', options.mutable ? 'set' : 'init'],
        value: facts.defaultValue,
        positional: true,
      },
    ),
  );
  return [constructor, ...properties];
}

/** A member without a value of its own counts on from the last one that has one. */
export function readEnumMembers(reader: SyntaxReader, nodes: Iterable<GrammarNode>): MemberFacts[] {
  let [anchor, offset] = ['', -1];
  return Array.from(nodes, (node) => {
    const written = node.childForFieldName('value');
    [anchor, offset] = written ? [reader.resolved(written), 0] : [anchor, offset + 1];
    const value = !anchor ? String(offset) : offset === 0 ? anchor : `(${anchor}) + ${offset}`;
    return member('enum-member', reader.declaration(node), { value });
  });
}
