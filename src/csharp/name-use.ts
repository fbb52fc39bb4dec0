import { ancestorOf, childAfter, childOf, fieldOf, rangeOf, type Range, type SyntaxNode } from './name-tree.js';
import {
  callOf,
  expectedAt,
  lastIdentifier,
  originsOf,
  passedAs,
  testedBy,
  writtenType,
  type Call,
  type Origin,
} from './name-values.js';

/** One identifier in the code, with as much of its meaning as the syntax gives. */
export interface NameUse extends Range {
  readonly text: string;
  /**
   * - `type-declaration`: a type's own name, and its constructors'
   * - `declaration`: a member, parameter or local
   * - `type`: where only a type can be written
   * - `simple`: alone in an expression
   * - `member`: after a dot, or set in an initializer or a pattern
   * - `argument`: an argument's label
   */
  readonly role: 'type-declaration' | 'declaration' | 'type' | 'simple' | 'member' | 'argument';
  /** A `simple` or `member` name is in `nameof`, a pattern or a `cref`, where a type is as likely as a value. */
  readonly mayBeType?: boolean;
  /** The dotted name before it, such as `global::School.Models`. */
  readonly qualifier?: { readonly text: string; readonly start: number };
  /** The name after the dot that follows it. */
  readonly next?: string;
  readonly typeArguments?: readonly Range[];
  /** For a `member`, what it is a member of. For a `declaration`, its type. For an `argument`, the call. */
  readonly origins?: readonly Origin[];
  /** For a `declaration`, what it is first set to. */
  readonly value?: readonly Origin[];
  /** For a parameter or local, where it can be used. */
  readonly scope?: Range;
  /** For a method that is called, a type after `new` or in a base list with arguments, and an attribute. */
  readonly call?: Call;
  readonly assigned?: boolean;
  readonly inComment?: boolean;
}

type Meaning = Omit<NameUse, 'text' | 'start' | 'end'>;

const TYPE_DECLARATION = /^(?:class|struct|interface|enum|record|constructor|destructor)_declaration$/;
const MEMBER_DECLARATION = /^(?:method|property|event|delegate|enum_member|field|event_field)_declaration$/;
const HOLDS_TYPES =
  /^(?:base_list|type_argument_list|explicit_interface_specifier|primary_constructor_base_type|attribute)$/;
const LOCAL_SCOPE =
  /^(?:block|switch_body|switch_expression_arm|catch_clause|(?:lambda|query)_expression|(?:for|foreach|using)_statement|compilation_unit)$|(?<!variable|catch)_declaration$/;
const DOTTED = /^(?:global::)?@?[\p{L}_][\p{L}\p{N}_]*(?:\.@?[\p{L}_][\p{L}\p{N}_]*)*$/u;

/** The names in some nodes, in the order of the text. `base` and `this` count where they call a constructor. */
export function nameUsesIn(nodes: readonly SyntaxNode[], source: string): NameUse[] {
  const isName = ({ type, parent }: SyntaxNode): boolean =>
    type === 'identifier' ||
    type === 'implicit_parameter' ||
    (parent?.type === 'constructor_initializer' && /^(?:base|this)$/.test(type));
  return nodes.filter(isName).flatMap((node) => nameUseOf(node, source) ?? []);
}

/** Undefined for the names that no rename touches: namespaces, aliases and the elements of tuples and anonymous objects. */
function nameUseOf(identifier: SyntaxNode, source: string): NameUse | undefined {
  const node = identifier.parent?.type === 'generic_name' ? identifier.parent : identifier;
  const meaning = node.parent && meaningOf(node, node.parent, source);
  if (!meaning) return undefined;
  const start = identifier.start + (source[identifier.start] === '@' ? 1 : 0);
  const typeArguments = childOf(node, 'type_argument_list')?.children.filter(({ named }) => named);
  let whole = node;
  while (whole.parent && lastIdentifier(whole.parent) === identifier) whole = whole.parent;
  const isDotted = whole.parent?.type === 'member_access_expression';
  const next = isDotted ? lastIdentifier(whole.parent) : undefined;
  return {
    ...meaning,
    text: source.slice(start, identifier.end),
    start,
    end: identifier.end,
    typeArguments: typeArguments?.map(rangeOf),
    next: next && source.slice(next.start, next.end),
    call: meaning.role.endsWith('declaration') ? undefined : callOf(whole, source),
    mayBeType: isWhereTypesAre(whole, source),
    assigned: whole.field === 'left' && whole.parent?.type === 'assignment_expression',
  };
}

function meaningOf(node: SyntaxNode, parent: SyntaxNode, source: string): Meaning | undefined {
  const { field } = node;
  const at = parent.children.indexOf(node);
  const following = parent.children[at + 1]?.type;
  if (node.type === 'implicit_parameter') return declared(node, parent);
  switch (parent.type) {
    case 'qualified_name':
    case 'alias_qualified_name':
    case 'using_directive':
    case 'namespace_declaration':
    case 'file_scoped_namespace_declaration':
      return partOfName(node, parent, source);
    case 'member_access_expression': {
      const target = parent.children[0];
      if (at === 0) return inPropertyPattern(node) ?? { role: 'simple' };
      return { role: 'member', origins: originsOf(target), qualifier: dotted(target, source) };
    }
    case 'member_binding_expression':
      return { role: 'member', origins: originsOf(parent.parent?.children[0]) };
    case 'argument':
      if (field === 'name') return { role: 'argument', origins: passedAs(parent) };
      break;
    case 'attribute_argument':
      if (field === 'name') return { role: 'argument' };
      break;
    case 'assignment_expression':
      if (at === 0 && parent.parent?.type === 'initializer_expression')
        return { role: 'member', origins: expectedAt(parent.parent) };
      break;
    case 'with_initializer':
      if (at === 0) return { role: 'member', origins: originsOf(parent.parent) };
      break;
    case 'subpattern':
      return inPropertyPattern(node);
    case 'anonymous_object_creation_expression':
      if (following === '=') return undefined;
      break;
    case 'tuple_element':
    case 'type_parameter':
    case 'type_parameter_constraints_clause':
      if (field !== 'type') return undefined;
      break;
    case 'as_expression':
    case 'is_expression':
      if (field === 'right') return { role: 'type' };
      break;
    case 'let_clause':
    case 'join_clause':
    case 'foreach_statement':
      if (following === 'in' || following === '=') return declared(node, parent);
  }
  if (field === 'type' || field === 'returns' || HOLDS_TYPES.test(parent.type)) return { role: 'type' };
  if (field !== 'name') return { role: 'simple' };
  return TYPE_DECLARATION.test(parent.type) ? { role: 'type-declaration' } : declared(node, parent);
}

function declared(name: SyntaxNode, parent: SyntaxNode): Meaning {
  const declaration = parent.type === 'variable_declarator' ? (parent.parent ?? parent) : parent;
  const before = declaration.children[declaration.children.indexOf(name) - 1];
  const type = before?.field === 'type' ? before : (fieldOf(declaration, 'returns') ?? fieldOf(declaration, 'type'));
  const lambda = [parent, parent.parent?.parent].find((each) => each?.type === 'lambda_expression');
  const value = originsOf(childAfter(parent, '='));
  const origins = [
    writtenType(type),
    value,
    originsOf(childAfter(parent, 'in'), true),
    passedAs(lambda?.parent),
    parent.type.endsWith('_pattern') && parent.type !== 'tuple_pattern' ? testedBy(parent) : [],
  ].find((each) => each.length > 0);
  const isParameter = name.type === 'implicit_parameter' || /parameter(?:_list)?$/.test(parent.type);
  const isMember =
    MEMBER_DECLARATION.test(parent.type) ||
    (declaration !== parent && MEMBER_DECLARATION.test(declaration.parent?.type ?? ''));
  const scope = isParameter ? (lambda ?? ancestorOf(name, /parameter_list$/)?.parent) : ancestorOf(name, LOCAL_SCOPE);
  return { role: 'declaration', origins, value, scope: isMember || !scope ? undefined : rangeOf(scope) };
}

function inPropertyPattern(node: SyntaxNode): Meaning | undefined {
  let path = node;
  while (path.parent?.type === 'member_access_expression') path = path.parent;
  const pattern = path.parent?.type === 'subpattern' ? path.parent.parent?.parent : undefined;
  if (!pattern) return undefined;
  const type = fieldOf(pattern, 'type');
  return { role: 'member', origins: type ? writtenType(type) : testedBy(pattern) };
}

function partOfName(node: SyntaxNode, parent: SyntaxNode, source: string): Meaning | undefined {
  let holder: SyntaxNode | undefined = parent;
  while (holder?.type.endsWith('qualified_name')) holder = holder.parent;
  if (holder?.type.endsWith('namespace_declaration') || node.field === 'alias') return undefined;
  if (holder?.type === 'using_directive') {
    const namesType = childOf(holder, 'static') ?? childOf(holder, '=');
    if (!namesType || (holder === parent && node.field === 'name')) return undefined;
  }
  if (parent.type === 'alias_qualified_name')
    return { role: 'type', qualifier: { text: 'global::', start: parent.start } };
  if (node.field !== 'name') return { role: 'type' };
  const qualifier = dotted(fieldOf(parent, 'qualifier'), source);
  return qualifier && { role: 'type', qualifier };
}

/** The grammar reads `e is A || e is B` as one constant pattern that starts with `A`. */
function isWhereTypesAre(name: SyntaxNode, source: string): boolean {
  let node = name;
  while (
    node.parent?.start === node.start &&
    /^(?:binary|conditional|member_access)_expression$/.test(node.parent.type)
  )
    node = node.parent;
  const callee = node.parent?.type === 'argument' ? fieldOf(node.parent.parent?.parent, 'function') : undefined;
  return node.parent?.type === 'constant_pattern' || (!!callee && source.slice(callee.start, callee.end) === 'nameof');
}

function dotted(node: SyntaxNode | undefined, source: string): NameUse['qualifier'] {
  const text = node && node.end - node.start < 500 ? source.slice(node.start, node.end).replace(/\s+/g, '') : '';
  return node && DOTTED.test(text) && !/^(?:this|base)\b/.test(text) ? { text, start: node.start } : undefined;
}
