import type { Node } from 'web-tree-sitter';

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A copy of a syntax node. The grammar's own nodes find their parent by a search from the root. */
export interface SyntaxNode extends Range {
  readonly type: string;
  /** What it is to its parent, such as `name` or `type`. */
  readonly field: string | undefined;
  readonly named: boolean;
  readonly parent: SyntaxNode | undefined;
  /** Without comments. */
  readonly children: SyntaxNode[];
}

/** Every node of a tree, in the order of the text. */
export function nodesOf(root: Node): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const cursor = root.walk();
  try {
    for (let parent: SyntaxNode | undefined; ;) {
      const { nodeType: type, nodeIsNamed: named, startIndex: start, endIndex: end } = cursor;
      const field = named ? (cursor.currentFieldName ?? undefined) : undefined;
      const node: SyntaxNode = { type, field, named, start, end, parent, children: [] };
      nodes.push(node);
      if (type !== 'comment') parent?.children.push(node);
      if (named && cursor.gotoFirstChild()) {
        parent = node;
        continue;
      }
      while (!cursor.gotoNextSibling()) {
        if (!cursor.gotoParent()) return nodes;
        parent = parent?.parent;
      }
    }
  } finally {
    cursor.delete();
  }
}

export function fieldOf(node: SyntaxNode | undefined, field: string): SyntaxNode | undefined {
  return node?.children.find((child) => child.field === field);
}

export function childOf(node: SyntaxNode | undefined, type: string): SyntaxNode | undefined {
  return node?.children.find((child) => child.type === type);
}

/** The node that follows a keyword or symbol among the children. */
export function childAfter(node: SyntaxNode | undefined, token: string): SyntaxNode | undefined {
  const at = node?.children.findIndex(({ type }) => type === token) ?? -1;
  return at < 0 ? undefined : node?.children[at + 1];
}

export function ancestorOf(node: SyntaxNode, types: RegExp): SyntaxNode | undefined {
  let found = node.parent;
  while (found && !types.test(found.type)) found = found.parent;
  return found;
}

export function rangeOf({ start, end }: Range): Range {
  return { start, end };
}

export function contains(outer: Range, offset: number): boolean {
  return outer.start <= offset && offset < outer.end;
}
