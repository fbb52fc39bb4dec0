import { isOwnName } from '../../csharp/name-uses.js';
import { asDeclaration } from '../../csharp/parse-code.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { descendants, dottedName } from '../../csharp/tree/walk.js';
import type { Edit } from '../edit.js';
import type { Member } from '../../symbols/types.js';
import type { BoundType } from './bound-type.js';
import type { MethodChanges } from './method-changes.js';

interface ConstructorWork {
  /** What it gives to `base(…)` or `this(…)`. */
  readonly passed: readonly string[];
  /** Its statements, without those that log, store a value or guard against null. */
  readonly others: string;
}

/**
 * Whether an edited constructor differs only in what it takes, stores and passes on. The values that released members
 * get from it are judged with the indirect changes.
 */
export function onlyChangesDependencies({ sides }: MethodChanges, { member, reason }: Edit): boolean {
  const { before, after } = member ?? {};
  if (before?.kind !== 'constructor' || !after || reason.action !== 'edits') return false;
  const [was, is] = [workOf(sides.before, before), workOf(sides.after, after)];
  if (!was || !is) return false;
  const namesOf = ({ parameters }: Member): string[] => parameters.map(({ name }) => name);
  const added = namesOf(after).filter((name) => !namesOf(before).includes(name));
  return was.others === is.others && was.passed.join() === is.passed.filter((each) => !added.includes(each)).join();
}

function workOf(type: BoundType, constructor: Member): ConstructorWork | undefined {
  const symbol = constructor.readings ? undefined : type.symbolOf(constructor);
  const statements = symbol && type.statementsIn(symbol);
  if (!symbol || !statements) return undefined;
  const source = asDeclaration(symbol);
  const textOf = ({ start, end }: SyntaxNode): string => source.slice(start, end);
  const method = type.binder.codeOf(symbol)[0]?.names.nodes.find((node) => node.kind === 'method');
  return {
    passed: method?.initializer?.arguments.map(({ value }) => textOf(value)) ?? [],
    others: statements
      .filter((statement) => !storesOrGuards(statement))
      .map(textOf)
      .join(),
  };
}

function storesOrGuards(statement: SyntaxNode): boolean {
  const [inner] = statement.kind === 'statement' ? statement.items : [];
  if (inner?.kind === 'call') return /\bArgumentNullException\.ThrowIfNull$/.test(dottedName(inner) ?? '');
  if (inner?.kind !== 'assign' || inner.target.kind !== 'name' || !isOwnName(inner.target)) return false;
  return descendants(inner.value, ({ kind }) => kind !== 'throw').every(({ kind }) => kind !== 'call');
}
