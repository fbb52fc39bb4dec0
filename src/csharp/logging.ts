import type { Node } from 'web-tree-sitter';
import { simpleName } from './expressions.js';
import type { MemberFacts } from './facts.js';

/** What the names in a method's body refer to. */
export interface Surrounding {
  /** The declared type of a parameter, field or property. */
  typeOf(name: string): string | undefined;
  /** The members of that name in the method's own type. */
  membersNamed(name: string): readonly MemberFacts[];
  /** Whether that name is a private method of the type which does nothing but log. */
  onlyLogs(name: string): boolean;
}

const LOGGER_TYPE = /^I?(?:Log|Logger|(?:Log|Logger|Logging)Broker)(?:V\d+)?$/;
// For a logger that is inherited, local or static.
const LOGGER_NAME = /^(?:_?(?:[Ll]og|[Ll]ogger|[Ll]oggingBroker)|Debug|Trace)$/;
const LEVEL = '(?:Trace|Verbose|Debug|Info|Information|Warn|Warning|Error|Critical|Fatal)';
const LOG_METHOD = new RegExp(`^(?:Log|(?:Log|Trace)?${LEVEL}(?:Format)?|WriteLine)(?:Async)?$`);
const READ_ONLY_METHOD = /^(?:nameof|ToString|GetType|IsEnabled)$/;
// Assignments, `await`, `new`, indexers, casts and declarations are left out: they run code, or may throw.
const READ_ONLY_SYNTAX = new RegExp(
  '^(?:identifier|argument(?:_list)?|\\w*literal\\w*|(?:raw_)?string_\\w+|escape_sequence|interpolat\\w+|predefined_type|' +
    '(?:member_access|member_binding|conditional_access|conditional|parenthesized|typeof|tuple|is_pattern|' +
    'anonymous_object_creation)_expression|(?:constant|negated|relational|and|or)_pattern)$',
);

/** Whether an expression only writes to a log, with arguments that have no effect. */
export function isLogging(expression: Node | null, around: Surrounding): boolean {
  if (expression?.type === 'await_expression') return isLogging(expression.lastNamedChild, around);
  if (expression?.type !== 'invocation_expression') return false;
  const { receiver, name } = partsOf(expression.childForFieldName('function'));
  if (name === 'ConfigureAwait') return isLogging(receiver, around);
  const isHelper = isOwn(receiver) && around.onlyLogs(name);
  return (
    (isHelper || (LOG_METHOD.test(name) && isLogger(receiver, around))) &&
    hasNoEffect(expression.childForFieldName('arguments'), around)
  );
}

/** Whether an expression only reads values. */
export function hasNoEffect(node: Node | null, around: Surrounding): boolean {
  if (!node) return true;
  const inside = (): boolean => node.namedChildren.every((child) => hasNoEffect(child, around));
  switch (node.type) {
    case 'invocation_expression': {
      const { receiver, name } = partsOf(node.childForFieldName('function'));
      const formats = name === 'Format' && /^[sS]tring$/.test(receiver?.text ?? '');
      return name === 'nameof' || ((formats || READ_ONLY_METHOD.test(name)) && inside());
    }
    case 'binary_expression': {
      const divides = /^[/%]$/.test(node.childForFieldName('operator')?.text ?? '');
      return (!divides || /^[1-9]/.test(node.childForFieldName('right')?.text ?? '')) && inside();
    }
    case 'prefix_unary_expression':
    case 'postfix_unary_expression':
      return !node.children.some(({ type }) => type === '++' || type === '--') && inside();
    case 'argument':
      return !node.children.some(({ type }) => type === 'ref' || type === 'out') && inside();
    case 'identifier':
      return !around.membersNamed(node.text).some(({ kind, body }) => kind === 'property' && body);
    default:
      return READ_ONLY_SYNTAX.test(node.type) && inside();
  }
}

/** `a.B` and `a?.B` as what stands before the dot, and the name after it. */
function partsOf(access: Node | null): { receiver: Node | null; name: string } {
  const receiver = access?.childForFieldName('expression') ?? access?.childForFieldName('condition') ?? null;
  const binding = access?.type === 'conditional_access_expression' ? access.lastNamedChild : access;
  return { receiver, name: (receiver ? binding?.childForFieldName('name') : access)?.text ?? '' };
}

function isOwn(receiver: Node | null): boolean {
  return !receiver || receiver.type === 'this';
}

function isLogger(node: Node | null, around: Surrounding): boolean {
  if (node?.type !== 'identifier' && node?.type !== 'member_access_expression') return false;
  const { receiver, name } = partsOf(node);
  if (!isOwn(receiver))
    return /^(?:(?:Serilog\.)?Log\.Logger|Serilog\.Log|System\.Diagnostics\.(?:Debug|Trace))$/.test(node.text);
  const type = around.typeOf(name);
  return type === undefined ? LOGGER_NAME.test(name) : LOGGER_TYPE.test(simpleName(type));
}
