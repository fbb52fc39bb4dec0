import { ancestorOf, childAfter, childOf, fieldOf, rangeOf, type Range, type SyntaxNode } from './name-tree.js';

/** Where the type of a value can be found. `inner`: the value was awaited, indexed or enumerated. */
export type Origin =
  | { readonly kind: 'this'; readonly at: number }
  | { readonly kind: 'base'; readonly at: number }
  /** The name that ends at this offset. */
  | { readonly kind: 'name'; readonly end: number; readonly inner: boolean }
  | { readonly kind: 'type'; readonly range: Range; readonly inner: boolean }
  /** A parameter of a lambda, which is an argument of the call whose name ends at this offset. */
  | { readonly kind: 'lambda'; readonly end: number; readonly argument: number };

const TRANSPARENT = /^(?:parenthesized_expression|postfix_unary_expression|checked_expression|with_expression)$/;
const HAS_RESULT = /^(?:method_declaration|local_function_statement|property_declaration|lambda_expression)$/;

/** The last identifier of `a`, `a<T>`, `x.a`, `x?.a` and `X.Y.A`. */
export function lastIdentifier(node: SyntaxNode | undefined): SyntaxNode | undefined {
  if (!node || node.type === 'identifier') return node;
  if (node.type === 'generic_name') return node.children[0];
  if (node.type === 'conditional_access_expression') return lastIdentifier(node.children.at(-1));
  return /^(?:member_(?:access|binding)_expression|(?:alias_)?qualified_name)$/.test(node.type)
    ? lastIdentifier(fieldOf(node, 'name'))
    : undefined;
}

/** Nothing for `var`. */
export function writtenType(node: SyntaxNode | undefined, inner = false): Origin[] {
  return node && node.type !== 'implicit_type' ? [{ kind: 'type', range: rangeOf(node), inner }] : [];
}

export function originsOf(node: SyntaxNode | undefined, inner = false): Origin[] {
  if (!node) return [];
  const named = node.children.filter((child) => child.named);
  const name = lastIdentifier(node);
  if (name) return [{ kind: 'name', end: name.end, inner }];
  if (TRANSPARENT.test(node.type)) return originsOf(node.children.find(isValue), inner);
  switch (node.type) {
    case 'this':
    case 'base':
      return [{ kind: node.type, at: node.start }];
    case 'invocation_expression':
      return originsOf(fieldOf(node, 'function'), inner);
    case 'await_expression':
    case 'element_access_expression':
    case 'conditional_access_expression':
      return originsOf(node.children.find(isValue), true);
    case 'object_creation_expression':
    case 'array_creation_expression':
    case 'cast_expression':
    case 'default_expression':
      return writtenType(fieldOf(node, 'type'), inner);
    case 'as_expression':
      return writtenType(fieldOf(node, 'right'), inner);
    case 'conditional_expression':
      return named.slice(1).flatMap((branch) => originsOf(branch, inner));
    case 'binary_expression':
      return childOf(node, '??') ? originsOf(named[0], inner) : [];
    case 'switch_expression':
      return named.slice(1).flatMap((arm) => originsOf(arm.children.at(-1), inner));
    case 'implicit_array_creation_expression':
      return originsOf(named[0]?.children.find(isValue), inner);
    case 'query_expression':
      return originsOf(childAfter(named.at(-1), 'select'), inner);
    case 'lambda_expression':
      return originsOf(fieldOf(node, 'body'), true);
    default:
      return [];
  }
}

function isValue({ named, type }: SyntaxNode): boolean {
  return named || type === 'this' || type === 'base';
}

/** The type that the code around an expression gives it, as for `new()` and `{ … }`. */
export function expectedAt(node: SyntaxNode): Origin[] {
  const { parent } = node;
  switch (parent?.type) {
    case 'variable_declarator':
      return writtenType(fieldOf(parent.parent, 'type'), true);
    case 'property_declaration':
      return writtenType(fieldOf(parent, 'type'), true);
    case 'assignment_expression':
      return originsOf(fieldOf(parent, 'left'), true);
    case 'object_creation_expression':
    case 'array_creation_expression':
      return writtenType(fieldOf(parent, 'type'), true);
    case 'return_statement':
    case 'arrow_expression_clause': {
      const owner = ancestorOf(parent, HAS_RESULT);
      return writtenType(fieldOf(owner, 'returns') ?? fieldOf(owner, 'type'), true);
    }
    case 'argument':
      return passedAs(parent);
    default:
      return parent && /^(?:implicit_object_creation|initializer|collection|conditional)_|_element$/.test(parent.type)
        ? expectedAt(parent)
        : [];
  }
}

/** For an argument: its parameter, and whatever the call is made on. */
export function passedAs(argument: SyntaxNode | undefined): Origin[] {
  const call = argument?.type === 'argument' ? argument.parent?.parent : undefined;
  const name = lastIdentifier(fieldOf(call, 'function') ?? fieldOf(call, 'type'));
  const position = argument?.parent?.children.filter(({ named }) => named).indexOf(argument) ?? 0;
  return name ? [{ kind: 'lambda', end: name.end, argument: position }] : [];
}

/** The value that a pattern tests. */
export function testedBy(pattern: SyntaxNode): Origin[] {
  const test = ancestorOf(pattern, /^(?:is_pattern_expression|switch_expression|switch_statement|subpattern)$/);
  return originsOf(test?.children.find(isValue));
}

export interface CallArgument extends Range {
  readonly label?: string;
  readonly value: readonly Origin[];
}

export interface Call {
  readonly arguments: readonly CallArgument[];
  /** After its closing bracket. */
  readonly end: number;
}

/** The call that a whole name, such as `x.Add` or the `Kite` of `new Kite()`, makes. */
export function callOf(name: SyntaxNode, source: string): Call | undefined {
  const { parent } = name;
  const following = parent?.children[parent.children.indexOf(name) + 1];
  const list =
    following?.type.endsWith('argument_list') && !following.type.startsWith('bracketed') ? following : undefined;
  if (!parent || (!list && parent.type !== 'object_creation_expression')) return undefined;
  const given = (list?.children ?? [])
    .filter(({ named }) => named)
    .map((argument): CallArgument => {
      const [label, value = argument] = [fieldOf(argument, 'name'), argument.children.at(-1)];
      return { ...rangeOf(value), label: label && source.slice(label.start, label.end), value: originsOf(value) };
    });
  return { arguments: given, end: (list ?? parent).end };
}
