import { MAX_DEPTH, type ParsedNode, type Reader } from './grammar-nodes.js';
import type { SyntaxNode } from './nodes.js';
import { readName } from './read-names.js';

// The grammar lets a constant pattern run on: it reads `a && b is null || c` as `a && b is (null || c)`. So a chain of
// operators is taken apart, and put together again by C#'s own precedence.

const LOOSEST_FIRST = ['?', '??', '||', '&&', '|', '^', '&', '== !=', '< > <= >= is as', '<< >> >>>', '+ -', '* / %'];
const PRECEDENCE = new Map(
  LOOSEST_FIRST.flatMap((level, index) => level.split(' ').map((operator): [string, number] => [operator, index])),
);
const RELATIONAL = PRECEDENCE.get('is') ?? 0;

const OPERATOR_CHAIN = /^(?:binary|conditional|is_pattern|is|as)_expression$/;

export function isOperatorChain(node: ParsedNode): boolean {
  return OPERATOR_CHAIN.test(node.type) || isMisreadCast(node);
}

/** `(total) - used` is a subtraction. The grammar takes it for a cast of `-used`. */
function isMisreadCast(node: ParsedNode): boolean {
  const [type, operand] = node.type === 'cast_expression' ? node.parts : [];
  const isName = type?.type === 'identifier' || type?.type === 'qualified_name';
  return isName && operand?.type === 'prefix_unary_expression' && /^[-+*&^]$/.test(operand.children[0]?.type ?? '');
}

/** An operator with the operand after it. `middle` is what `?:` gives when its test holds. */
interface Step {
  readonly operator: string;
  readonly operand: SyntaxNode;
  readonly middle?: SyntaxNode;
}

/** The first step has no operator. */
type Chain = Step[];

export class OperatorReader {
  /** The steps that the pattern being read has taken from the expression around it. */
  private overrun: Chain = [];
  /** Counts the patterns that ran on in a way that could not be undone. */
  misreadPatterns = 0;

  constructor(private readonly reader: Reader) {}

  read(node: ParsedNode): SyntaxNode {
    // In `-(a) - b`, the grammar gives the first `-` all of the rest, which is not `-((a) - b)`.
    const isOperand = /^(?:prefix_unary|cast|await)_expression$/.test(node.parent?.type ?? '');
    return isOperand && isMisreadCast(node) ? this.reader.other(node) : joined(this.flatten(node));
  }

  /** The value in a constant or relational pattern. */
  patternValue(node: ParsedNode): SyntaxNode {
    const chain = this.flatten(node);
    const end = chain.findIndex(({ operator }, at) => at > 0 && precedenceOf(operator) <= RELATIONAL);
    if (end < 0 || !endsIsPattern(node)) {
      if (end >= 0) this.misreadPatterns++;
      return joined(chain);
    }
    this.overrun = chain.slice(end);
    return joined(chain.slice(0, end));
  }

  private flatten(node: ParsedNode, chain: Chain = [], before: Omit<Step, 'operand'> = { operator: '' }): Chain {
    const { reader } = this;
    const [first, second, third] = isOperatorChain(node) ? node.parts : [];
    if (!first || !second || node.depth > MAX_DEPTH) {
      chain.push({ ...before, operand: first && !second ? reader.other(node) : reader.read(node) });
      return chain;
    }
    if (isMisreadCast(node)) {
      chain.push({ ...before, operand: readName(reader, first) ?? reader.other(first) });
      return this.flatten(second.parts[0] ?? second, chain, { operator: second.children[0]?.type ?? '' });
    }
    this.flatten(first, chain, before);
    const operator = node.children[1]?.type ?? '';
    if (operator === 'as' || node.type === 'is_expression')
      chain.push({ operator, operand: reader.type(second) ?? reader.other(second) });
    else if (operator === 'is') chain.push({ operator, operand: reader.read(second) }, ...this.overrun.splice(0));
    else this.flatten(third ?? second, chain, { operator, middle: third && reader.read(second) });
    return chain;
  }
}

function endsIsPattern(value: ParsedNode): boolean {
  let pattern = value.parent;
  while (pattern?.parent?.type.endsWith('_pattern')) pattern = pattern.parent;
  return pattern?.parent?.type === 'is_pattern_expression' && pattern.endIndex === value.endIndex;
}

function precedenceOf(operator: string): number {
  return PRECEDENCE.get(operator) ?? 0;
}

function joined(chain: Chain): SyntaxNode {
  const waiting: Step[] = [];
  const reduce = (): void => {
    const [left, right] = waiting.splice(-2);
    if (left && right) waiting.push({ ...left, operand: combined(left.operand, right) });
  };
  for (const step of chain) {
    // `?:` and `??` group to the right.
    const binds = precedenceOf(step.operator) + Number(step.operator.startsWith('?'));
    while (waiting.length > 1 && precedenceOf(waiting.at(-1)?.operator ?? '') >= binds) reduce();
    waiting.push(step);
  }
  while (waiting.length > 1) reduce();
  return (waiting[0] as Step).operand;
}

function combined(left: SyntaxNode, { operator, operand, middle }: Step): SyntaxNode {
  const range = { start: left.start, end: operand.end };
  if (middle) return { kind: 'choice', ...range, form: '?:', test: left, branches: [middle, operand] };
  return operator === 'as'
    ? { kind: 'cast', ...range, operator, type: operand, operand: left }
    : { kind: 'binary', ...range, operator, left, right: operand };
}
