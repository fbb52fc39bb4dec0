import { unique } from '../base/collections.js';
import { MAX_CODE_LENGTH } from '../base/limits.js';
import { lineFinder, type Span } from '../base/span.js';
import { significant } from './code.js';
import { Conditionals } from './conditionals.js';
import type { MemberFacts } from './facts.js';
import { withSyntaxTree } from './grammar.js';
import { lex } from './lexer.js';
import { SyntaxReader } from './syntax.js';
import { copyOf, type ParsedNode } from './tree/grammar-nodes.js';
import type { Declaration, SyntaxNode } from './tree/nodes.js';
import { TreeReader } from './tree/tree-reader.js';
import { descendants } from './tree/walk.js';

const WRAPPER = 'class C{';

/** A text with the reader for its trees. `at` says where in a file the text would start. */
function open(source: string, at = { start: 0, line: 1 }): { conditionals: Conditionals; reader: TreeReader } {
  const tokens = lex(source);
  const conditionals = new Conditionals(source, tokens);
  const shift = at.start;
  const lineAt = lineFinder(source);
  const facts = new SyntaxReader(
    significant(tokens).map((token) =>
      shift ? { ...token, start: token.start + shift, end: token.end + shift } : token,
    ),
    { conditionAt: (offset) => conditionals.conditionAt(offset - shift), nullableAt: () => '' },
    (offset) => lineAt(offset - shift) + at.line - 1,
  );
  return { conditionals, reader: new TreeReader(facts, ({ start, end }) => source.slice(start - shift, end - shift)) };
}

/** With the code of every `#if` branch where they parse together. Undefined when no build of it parses. */
function parse(source: string, at = { start: 0, line: 1 }): { root: ParsedNode; reader: TreeReader } | undefined {
  const { conditionals, reader } = open(source, at);
  const attempt = (text: string): ParsedNode | undefined =>
    withSyntaxTree(text, (root) => (root.hasError ? undefined : copyOf(root, at.start)));
  let root = attempt(conditionals.together());
  for (const variant of root ? [] : conditionals.variants()) root ??= attempt(variant);
  return root && { root, reader };
}

/** A whole file, as one tree for each build that it takes to show every branch. What does not parse is `other`. */
export function parseFile(source: string): SyntaxNode[] {
  const { conditionals, reader } = open(source);
  return conditionals.variants().map((text) => reader.read(withSyntaxTree(text, (root) => copyOf(root, 0))));
}

/** The top-level statements of a file, as a block. Undefined when they do not parse. */
export function parseTopLevel(source: string): SyntaxNode | undefined {
  const parsed = parse(source);
  const statements = parsed?.root.parts.filter(({ type }) => type === 'global_statement') ?? [];
  return parsed && { kind: 'block', ...parsed.root.range, items: parsed.reader.statements(statements, '') };
}

/** The declaration of one member. Undefined when it does not parse, or is too long. Its positions are those in the code or, with `at`, in that span's file. */
export function parseMember(code: string, at?: Span): Declaration | undefined {
  if (!at && code.length > MAX_CODE_LENGTH) return undefined;
  const parsed = parse(`${WRAPPER}${code}\n}`, { start: (at?.start ?? 0) - WRAPPER.length, line: at?.line ?? 1 });
  const [member, ...more] = parsed?.root.children[0]?.childForFieldName('body')?.parts ?? [];
  const tree =
    member && more.length === 0 && parsed?.root.children.length === 1 ? parsed.reader.read(member) : undefined;
  return tree && descendants(tree, ({ kind }) => kind !== 'declare').find((node) => node.kind === 'declare');
}

/** A member's code as a declaration that parses by itself, with all that its names can refer to inside it. */
export function asDeclaration({ kind, extension, type, parameters, body, positional }: MemberFacts): string {
  const list = parameters.map((each) => `${each.type} ${escaped(each.name)}`).join(', ');
  const code = body.startsWith('=>') || /^:.*[^}]$/s.test(body) || !body ? `${body};` : body;
  if (kind === 'constructor') return `C(${list})${positional ? `:base${body || '()'}{}` : code}`;
  const hasAccessors = /^(?:property|indexer|event)$/.test(extension ?? kind);
  if (!hasAccessors) return `${type || 'void'} M(${list})${code}`;
  return `${type} ${list ? `this[${list}]` : 'M'}${body.startsWith('=>') ? code : `{${body}}`}`;
}

/** An expression as the value of a field. A type that is not known is `_`. */
export function asField(value: string, type = ''): string {
  return `${type || '_'} M = ${value};`;
}

/** Statements as a method's body. */
export function asMethod(statements: string): string {
  return `async void M(){${statements}}`;
}

/** A member's body in each build, and its initial value, each as a declaration. */
export function codeTextsOf(member: MemberFacts): string[] {
  return unique(
    (member.readings?.map(({ facts }) => facts) ?? [member]).flatMap((facts) => [
      ...(facts.body ? [asDeclaration(facts)] : []),
      ...(facts.value ? [asField(facts.value, facts.type)] : []),
    ]),
  );
}

function escaped(name: string): string {
  return name ? `@${name}` : '_';
}
