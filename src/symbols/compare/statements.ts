import type { Catch, Method, SyntaxNode } from '../../csharp/tree/nodes.js';
import type { CodeSide } from './code-side.js';
import { hasNoEffect, isLogging } from './logging.js';

/** What was left out of a side's statements, since it does not affect their behaviour. */
export interface Omission {
  readonly reason: 'logging' | 'unreachable-catch';
  readonly node: SyntaxNode;
}

/** A method's body as a block. `returnsValue` says whether an expression body is a `return` or a plain statement. */
export function blockOf({ body }: Method, returnsValue: boolean): SyntaxNode {
  if (body.kind !== 'return' || !body.value) return body;
  const { start, end, value } = body;
  const statement: SyntaxNode = { kind: 'statement', start, end, modifiers: [], items: [value] };
  return { kind: 'block', start, end, items: [value.kind === 'throw' ? value : returnsValue ? body : statement] };
}

/** The statements of a block, or a single one as if it had braces. A side with a `behavior` leaves some out. */
export function statementsOf(side: CodeSide, node: SyntaxNode | undefined, omitted: Omission[] = []): SyntaxNode[] {
  const all = node ? flattened([node]) : [];
  const [behavior, code] = [side.side.behavior, side.side.behavior && side.code()];
  if (!behavior) return all;
  const written = reachable(all);
  const omit = (reason: Omission['reason'], each: SyntaxNode): SyntaxNode[] => {
    omitted.push({ reason, node: each });
    return [];
  };
  const isEmpty = (inner: SyntaxNode | undefined): boolean => statementsOf(side, inner).length === 0;

  return written.flatMap((each, at): SyntaxNode[] => {
    if (code && each.kind === 'statement' && isLogging(each.items[0], code, (name) => behavior.onlyLogs(name)))
      return omit('logging', each);
    if (
      code &&
      each.kind === 'choice' &&
      each.form === 'if' &&
      each.test &&
      hasNoEffect(each.test, code) &&
      each.branches.every(isEmpty)
    )
      return omit('logging', each);
    if (each.kind !== 'try') return [each];

    const catches: Catch[] = [];
    for (const clause of each.catches.toReversed()) {
      // A clause that only rethrows matters while it shields a later one.
      const [only, more] = statementsOf(side, clause.body);
      if (catches.length === 0 && only?.kind === 'throw' && !only.value && !more && !clause.filter)
        omit('logging', clause);
      else if (behavior.ignoresCatch?.(clause, code)) omit('unreachable-catch', clause);
      else catches.unshift(clause);
    }
    const cleanUp = each.finally && (isEmpty(each.finally) ? omit('logging', each.finally)[0] : each.finally);
    if (catches.length > 0 || cleanUp) return [{ ...each, catches, finally: cleanUp }];
    const inner = statementsOf(side, each.body, omitted);
    return at < written.length - 1 && inner.some(disposes) ? [each.body] : inner;
  });
}

/** Without empty statements, and the braces that change nothing. */
function flattened(statements: readonly SyntaxNode[]): SyntaxNode[] {
  return statements.flatMap((each, at) => {
    if (each.kind === 'other' && each.form === ';') return [];
    return each.kind === 'block' && (at === statements.length - 1 || !each.items.some(disposes))
      ? flattened(each.items)
      : [each];
  });
}

/** Without the code after a `return` or `throw`. It never runs, but the compiler's output may still differ with it. */
function reachable(all: SyntaxNode[]): SyntaxNode[] {
  const end = all.findIndex(({ kind }) => kind === 'return' || kind === 'throw');
  const rest = end < 0 ? [] : all.slice(end + 1);
  // A label can be jumped to, and a local function can be called.
  const isDead = rest.length > 0 && rest.every((each) => /^(?:statement|return|throw)$/.test(each.kind));
  return isDead ? all.slice(0, end + 1) : all;
}

/** `using var` disposes of its value where its block ends. */
function disposes(statement: SyntaxNode): boolean {
  return statement.kind === 'statement' && statement.modifiers.includes('using');
}
