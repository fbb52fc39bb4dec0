import type { TreeCursor } from 'web-tree-sitter';
import { cachedPerOwner, type CacheOwner } from '../base/cache.js';
import { countUpTo } from '../base/span.js';
import { withSyntaxTree } from './grammar.js';
import type { Signature } from './signature.js';
import { SyntaxFault, type Container } from './split.js';
import type { GrammarNode } from './syntax.js';

/** A node of a signature's syntax tree, which covers the words from `first` to `last`. */
interface Template {
  readonly type: string;
  readonly field: string | null;
  readonly first: number;
  readonly last: number;
  readonly children: readonly Template[];
}

const AROUND: Readonly<Record<Container, readonly [string, string]>> = {
  file: ['', ''],
  type: ['class C { ', ' }'],
  enum: ['enum E { ', ' }'],
};
/** The nodes whose parts are read. Types and expressions are read as tokens. */
const OPENED =
  /_declaration$|^(?:variable_declarator|(?:bracketed_|type_)?parameter_list|(?:receiver_)?parameter|(?:accessor|attribute|attribute_argument|base)_list|(?:global_)?attribute|primary_constructor_base_type)$/;
const MAX_REMEMBERED_WORDS = 500_000;

// Most signatures of a repository read the same, so each is parsed once.
const parsedSignatures = cachedPerOwner(() => ({ templates: new Map<string, Template | undefined>(), words: 0 }));

export function signatureTree(run: CacheOwner, signature: Signature, place: Container): GrammarNode {
  const [before, after] = AROUND[place];
  const starts: number[] = [];
  let text = before;
  for (const word of signature.words) {
    // The lexer leaves `>=` and `>>` in pieces.
    if (starts.length > 0 && !(signature.words[starts.length - 1] === '>' && /^(?:>|=|==)$/.test(word))) text += ' ';
    starts.push(text.length);
    text += word;
  }
  text += after;
  const parsed = parsedSignatures(run);
  const { templates } = parsed;
  if (!templates.has(text)) {
    if ((parsed.words += starts.length) > MAX_REMEMBERED_WORDS) {
      templates.clear();
      parsed.words = 0;
    }
    templates.set(text, parse(text, starts, place));
  }
  const template = templates.get(text);
  if (!template) throw new SyntaxFault(signature.starts[0] ?? 0);
  return new PlacedNode(template, signature);
}

function parse(text: string, starts: readonly number[], place: Container): Template | undefined {
  return withSyntaxTree(text, (root) => {
    const holder = place === 'file' ? root : root.firstChild?.childForFieldName('body');
    const node = !root.hasError && holder?.namedChildCount === 1 && holder.firstNamedChild;
    if (!node) return undefined;
    const cursor = node.walk();
    try {
      return templateAt(cursor, starts);
    } finally {
      cursor.delete();
    }
  });
}

function templateAt(cursor: TreeCursor, starts: readonly number[]): Template {
  const { nodeType: type, currentFieldName: field, startIndex, endIndex } = cursor;
  const children: Template[] = [];
  if (OPENED.test(type) && cursor.gotoFirstChild()) {
    do children.push(templateAt(cursor, starts));
    while (cursor.gotoNextSibling());
    cursor.gotoParent();
  }
  return { type, field, first: countUpTo(starts, startIndex) - 1, last: countUpTo(starts, endIndex - 1) - 1, children };
}

/** A template at the place in the source where one signature was written. */
class PlacedNode implements GrammarNode {
  readonly type: string;
  readonly startIndex: number;
  readonly endIndex: number;
  readonly children: readonly PlacedNode[];

  constructor(
    private readonly template: Template,
    signature: Signature,
  ) {
    this.type = template.type;
    this.startIndex = signature.starts[template.first] ?? 0;
    this.endIndex = signature.ends[template.last] ?? 0;
    this.children = template.children.map((child) => new PlacedNode(child, signature));
  }

  childForFieldName(name: string): GrammarNode | null {
    return this.children.find(({ template }) => template.field === name) ?? null;
  }
}
