import { simpleName } from '../../csharp/type-names.js';
import { isOwnName } from '../../csharp/name-uses.js';
import { withoutVersionSuffix } from '../../csharp/naming.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { childrenOf, dottedName } from '../../csharp/tree/walk.js';
import type { BoundCode } from '../binding.js';

const LOGGER_TYPE = /^I?(?:Log|Logger|(?:Log|Logger|Logging)Broker)$/;
// For a logger whose type is not known: one that is inherited from a package, or static.
const LOGGER_NAME =
  /^(?:this\.)?_?(?:[Ll]og|[Ll]ogger|[Ll]oggingBroker)$|^(?:Serilog\.)?Log(?:\.Logger)?$|^(?:System\.Diagnostics\.)?(?:Debug|Trace)$/;
const LEVEL = '(?:Trace|Verbose|Debug|Info|Information|Warn|Warning|Error|Critical|Fatal)';
const LOG_METHOD = new RegExp(`^(?:Log(?:[A-Z]\\w*)?|(?:Trace)?${LEVEL}(?:Format)?|WriteLine)(?:Async)?$`);
const READ_ONLY_METHOD = /^(?:ToString|GetType|IsEnabled)$/;

/** Whether an expression only writes to a log, with arguments that have no effect. */
export function isLogging(
  node: SyntaxNode | undefined,
  code: BoundCode,
  onlyLogs: (method: string) => boolean,
): boolean {
  if (node?.kind === 'unary' && node.operator === 'await') return isLogging(node.operand, code, onlyLogs);
  if (node?.kind !== 'call') return false;
  if (node.name === 'ConfigureAwait') return isLogging(node.target, code, onlyLogs);
  const logs = isOwnName(node) ? onlyLogs(node.name) : LOG_METHOD.test(node.name) && isLogger(node.target, code);
  return logs && node.arguments.every((argument) => hasNoEffect(argument, code));
}

/** Whether an expression only reads values. Assignments, `await`, `new`, indexers and casts run code, or may throw. */
export function hasNoEffect(node: SyntaxNode, code: BoundCode): boolean {
  const inside = (): boolean => childrenOf(node).every((child) => hasNoEffect(child, code));
  switch (node.kind) {
    case 'call': {
      const formats = /^[sS]tring\.(?:Format|Join)$/.test(dottedName(node) ?? '');
      return node.name === 'nameof' || ((formats || READ_ONLY_METHOD.test(node.name)) && inside());
    }
    case 'binary': {
      const divisor = /^[/%]$/.test(node.operator) ? node.right : undefined;
      return (!divisor || (divisor.kind === 'literal' && Number(divisor.constant.value) !== 0)) && inside();
    }
    case 'unary':
      return !/\+\+|--|await/.test(node.operator) && inside();
    case 'argument':
      return node.modifier !== 'ref' && node.modifier !== 'out' && inside();
    case 'name': {
      const use = isOwnName(node) ? code.names.useOf(node) : undefined;
      return !(use && code.membersOf(use)?.some(({ kind, body }) => kind === 'property' && body)) && inside();
    }
    case 'new':
      return node.form === 'anonymous' && inside();
    case 'other':
      // The holes of interpolated strings, and patterns.
      return /^(?:\{§.*\}|§(?:and|or)§|[<>]=? ?§|\(§\)|§)$/s.test(node.form) && inside();
    default:
      return /^(?:literal|interpolation|choice|typeof|type|tuple|default)$/.test(node.kind) && inside();
  }
}

function isLogger(node: SyntaxNode | undefined, code: BoundCode): boolean {
  if (node?.kind !== 'name') return false;
  const type = code.expressions.of(node).reference;
  return type
    ? LOGGER_TYPE.test(withoutVersionSuffix(simpleName(type.text)))
    : LOGGER_NAME.test(dottedName(node) ?? '');
}
