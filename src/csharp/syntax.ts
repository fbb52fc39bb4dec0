import { cached } from '../base/collections.js';
import type { Range, Span } from '../base/span.js';
import { print } from './code.js';
import type { Conditionals } from './conditionals.js';
import type { ArgumentFacts, AttributeFacts, Declaration, ParameterFacts } from './facts.js';
import type { Token } from './lexer.js';

/** What is read of one of the grammar's nodes. */
export interface GrammarNode {
  readonly type: string;
  readonly startIndex: number;
  readonly endIndex: number;
  readonly children: readonly GrammarNode[];
  childForFieldName(name: string): GrammarNode | null;
}

const NONE: readonly never[] = [];

const DEFAULT_TARGETS = new Map(
  Object.entries({
    type: ['class', 'struct', 'interface', 'enum', 'record', 'delegate'],
    method: ['method', 'constructor', 'destructor', 'operator', 'conversion_operator'],
    property: ['property', 'indexer'],
    field: ['field', 'enum_member'],
    event: ['event', 'event_field'],
  }).flatMap(([target, kinds]) => kinds.map((kind) => [`${kind}_declaration`, target])),
);

/** Reads the pieces that all declarations share from one file's syntax tree. */
export class SyntaxReader {
  /** The `using` aliases in scope, with the code that each one means. */
  aliases = new Map<string, readonly Token[]>();
  private readonly lists = new Map<string, readonly string[]>();

  constructor(
    private readonly tokens: readonly Token[],
    private readonly conditionals: Pick<Conditionals, 'conditionAt' | 'nullableAt'>,
    private readonly lineAt: (offset: number) => number,
  ) {}

  span({ start, end }: Range): Span {
    return { start, end, line: this.lineAt(start), endLine: this.lineAt(Math.max(start, end - 1)) };
  }

  spanOf(node: GrammarNode): Span {
    return this.span({ start: node.startIndex, end: node.endIndex });
  }

  conditionAt(offset: number): string {
    return this.conditionals.conditionAt(offset);
  }

  codeBetween(start: number, end: number): string {
    return print(this.tokensBetween(start, end));
  }

  tokensBetween(start: number, end: number): Token[] {
    return this.tokens.slice(this.indexAt(start), this.indexAt(end));
  }

  /** The canonical code of a node, as written. */
  code(node: GrammarNode | null | undefined): string {
    return node ? this.codeBetween(node.startIndex, node.endIndex) : '';
  }

  /** The canonical code of a node, with aliases expanded. */
  resolved(node: GrammarNode | null | undefined): string {
    return node ? this.expanded(this.tokensBetween(node.startIndex, node.endIndex)) : '';
  }

  name(node: GrammarNode | null | undefined): string {
    return this.code(node).replace(/^@/, '');
  }

  declaration(node: GrammarNode, nameNode: GrammarNode = node.childForFieldName('name') ?? node): Declaration {
    const children = node.children;
    return {
      name: this.name(nameNode),
      modifiers: this.modifiers(children),
      attributes: this.attributes(children, DEFAULT_TARGETS.get(node.type)),
      typeParameters: this.code(children.find((child) => child.type === 'type_parameter_list')),
      constraints: ofType(children, 'type_parameter_constraints_clause')
        .map((clause) => this.resolved(clause))
        .join(' '),
      condition: this.conditionals.conditionAt(nameNode.startIndex),
      nullable: this.conditionals.nullableAt(nameNode.startIndex),
      span: this.spanOf(node),
      nameSpan: this.spanOf(nameNode),
    };
  }

  modifiers(children: readonly GrammarNode[]): readonly string[] {
    const words = ofType(children, 'modifier').map((modifier) => this.code(modifier));
    return this.sharedList(words.sort());
  }

  /** One array for all equal lists of keywords, since a file may have a great many members. */
  sharedList(words: readonly string[]): readonly string[] {
    return cached(this.lists, words.join(), () => words);
  }

  attributes(children: readonly GrammarNode[], implied?: string): readonly AttributeFacts[] {
    const lists = children.filter(({ type }) => type === 'attribute_list' || type === 'global_attribute');
    if (lists.length === 0) return NONE;
    return lists.flatMap((list) => {
      const [, first, colon] = this.tokensBetween(list.startIndex, list.endIndex);
      const target = colon?.text === ':' && first?.text !== implied ? first?.text : undefined;
      return ofType(list.children, 'attribute').map((attribute) => this.attribute(attribute, target));
    });
  }

  /** The parameters of a list, each with the node of its name. */
  parameters(list: GrammarNode | null | undefined): { facts: ParameterFacts; nameNode: GrammarNode }[] {
    const parameters: { facts: ParameterFacts; nameNode: GrammarNode }[] = [];
    // The grammar gives a `params` parameter no node of its own, so the pieces between commas are gathered.
    let pieces: GrammarNode[] = [];
    for (const child of list?.children.slice(1) ?? []) {
      if (![',', ')', ']'].includes(child.type)) {
        pieces.push(...(child.type === 'parameter' ? child.children : [child]));
        continue;
      }
      const parameter = this.parameter(pieces.filter((piece) => piece.type !== 'comment'));
      if (parameter) parameters.push(parameter);
      pieces = [];
    }
    return parameters;
  }

  /** The code after the `=` among these nodes. */
  assigned(children: readonly GrammarNode[]): string | undefined {
    const equals = children.findIndex((child) => child.type === '=');
    return equals < 0 ? undefined : this.resolved(children.slice(equals + 1).find((child) => child.type !== 'comment'));
  }

  private parameter(pieces: readonly GrammarNode[]): { facts: ParameterFacts; nameNode: GrammarNode } | undefined {
    const equals = pieces.findIndex((piece) => piece.type === '=');
    const head = (equals < 0 ? pieces : pieces.slice(0, equals)).filter((piece) => piece.type !== 'attribute_list');
    const nameNode = head.pop();
    if (!nameNode) return undefined;
    const type = this.resolved(head.pop());
    const modifiers = head.map((modifier) => this.code(modifier));
    const attributes = this.attributes(pieces, 'param');
    return {
      nameNode,
      facts: { name: this.name(nameNode), type, modifiers, attributes, defaultValue: this.assigned(pieces) },
    };
  }

  private attribute(node: GrammarNode, target: string | undefined): AttributeFacts {
    const written = this.resolved(node.childForFieldName('name'));
    const generic = written.includes('<') ? written.indexOf('<') : written.length;
    const names = written
      .slice(0, generic)
      .replace(/^global::|@/g, '')
      .split(/\.|::/);
    const name = (names.pop() ?? '').replace(/(?<=.)Attribute$/, '');
    const qualifier = names.join('.') || undefined;
    const list = node.children.find((child) => child.type === 'attribute_argument_list');
    const values = ofType(list?.children ?? [], 'attribute_argument').map((argument): ArgumentFacts => {
      const tokens = this.tokensBetween(argument.startIndex, argument.endIndex);
      const named = tokens[1]?.text === '=' || tokens[1]?.text === ':';
      const code = this.expanded(tokens.slice(named ? 2 : 0));
      return { name: named ? tokens[0]?.text : undefined, code, span: this.spanOf(argument) };
    });
    return {
      name,
      qualifier,
      typeArguments: written.slice(generic),
      target,
      arguments: values,
      span: this.spanOf(node),
    };
  }

  private expanded(tokens: readonly Token[]): string {
    if (this.aliases.size === 0) return print(tokens);
    const isName = (at: number): boolean =>
      !/^(?:\.|::)$/.test(tokens[at - 1]?.text ?? '') && tokens[at + 1]?.text !== '=';
    return print(tokens.flatMap((token, at) => (isName(at) && this.aliases.get(token.text)) || [token]));
  }

  private indexAt(offset: number): number {
    let low = 0;
    for (let high = this.tokens.length; low < high;) {
      const middle = (low + high) >> 1;
      if ((this.tokens[middle]?.start ?? Infinity) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export function ofType<Each extends GrammarNode>(nodes: readonly Each[], type: string): Each[] {
  return nodes.filter((node) => node.type === type);
}
