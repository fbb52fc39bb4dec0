import type { Node } from 'web-tree-sitter';
import type { Range } from '../../base/span.js';
import type { GrammarNode, SyntaxReader } from '../syntax.js';
import type { SyntaxNode } from './nodes.js';

// A chain of calls or operators nests without brackets, so the lexer's limit does not bound it.
export const MAX_DEPTH = 600;

/** A copy of one of the grammar's nodes. Each question to the original is a call into WebAssembly. */
export class ParsedNode implements GrammarNode {
  readonly children: ParsedNode[] = [];
  readonly depth: number;

  constructor(
    readonly type: string,
    /** What it is to its parent, such as `name` or `type`. */
    readonly field: string | null,
    readonly isNamed: boolean,
    readonly startIndex: number,
    readonly endIndex: number,
    readonly parent: ParsedNode | undefined,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Without keywords and punctuation, other than `this` and `base`. */
  get parts(): ParsedNode[] {
    return this.children.filter(({ isNamed, type }) => isNamed || type === 'this' || type === 'base');
  }

  get range(): Range {
    return { start: this.startIndex, end: this.endIndex };
  }

  childForFieldName(name: string): ParsedNode | null {
    return this.children.find(({ field }) => field === name) ?? null;
  }

  child(type: string): ParsedNode | undefined {
    return this.children.find((child) => child.type === type);
  }

  /** The child that follows a keyword or symbol. */
  after(token: string): ParsedNode | undefined {
    const at = this.children.findIndex(({ type }) => type === token);
    return at < 0 ? undefined : this.children[at + 1];
  }
}

/** `shift` is added to every offset. */
export function copyOf(root: Node, shift: number): ParsedNode {
  const cursor = root.walk();
  try {
    for (let parent: ParsedNode | undefined; ;) {
      const { nodeType, nodeIsNamed, startIndex, endIndex } = cursor;
      const field = nodeIsNamed ? cursor.currentFieldName : null;
      let node = new ParsedNode(nodeType, field, nodeIsNamed, startIndex + shift, endIndex + shift, parent);
      parent?.children.push(node);
      if (nodeIsNamed && nodeType !== 'identifier' && cursor.gotoFirstChild()) {
        parent = node;
        continue;
      }
      while (!cursor.gotoNextSibling()) {
        if (!parent || !cursor.gotoParent()) return node;
        [node, parent] = [parent, parent.parent];
      }
    }
  } finally {
    cursor.delete();
  }
}

/** What the readers of the single constructs share. */
export interface Reader {
  readonly facts: SyntaxReader;
  /** The source of a range, as it is written. */
  text(range: Range): string;
  read(node: ParsedNode): SyntaxNode;
  optional(node: ParsedNode | null | undefined): SyntaxNode | undefined;
  /** For a node that stands where a type does. Undefined for `var`. */
  type(node: ParsedNode | null | undefined): SyntaxNode | undefined;
  /** Reads a node that has no kind of its own in the tree. */
  other(node: ParsedNode, readPart?: (part: ParsedNode) => SyntaxNode | undefined): SyntaxNode;
  /** The statements of a block. Those under an `#if` that does not govern all of it become choices. */
  statements(nodes: readonly ParsedNode[], condition: string): SyntaxNode[];
}
