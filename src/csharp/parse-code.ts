import type { Node } from 'web-tree-sitter';
import type { Span } from '../base/span.js';
import { significant } from './code.js';
import { Conditionals } from './conditionals.js';
import { ExpressionReader } from './expression-reader.js';
import { descendants, type Expression, type Method } from './expressions.js';
import { loadParser, withSyntaxTree } from './grammar.js';
import { lex } from './lexer.js';
import { ofType, SyntaxReader } from './syntax.js';

const METHODS = /^(?:method|constructor|property)_declaration$/;

/** Reads the syntax tree of the text, with the code of every `#if` branch where they parse together. */
async function parseWith<Result>(
  source: string,
  read: (reader: ExpressionReader, root: Node) => Result,
): Promise<Result | undefined> {
  const parser = await loadParser();
  const tokens = lex(source);
  const conditionals = new Conditionals(source, tokens);
  const reader = new ExpressionReader(new SyntaxReader(significant(tokens), conditionals), conditionals);
  const attempt = (text: string): Result | undefined =>
    withSyntaxTree(parser, text, (root) => (root.hasError ? undefined : read(reader, root)));
  let result = attempt(conditionals.together());
  for (const variant of result ? [] : conditionals.variants()) result ??= attempt(variant);
  return result;
}

/** The top-level statements of a file. Undefined when they do not parse. */
export function parseTopLevel(source: string): Promise<Expression[] | undefined> {
  return parseWith(source, (reader, root) => reader.statements(ofType(root.children, 'global_statement')));
}

const WRAPPER = 'class C{';

/** The one method, constructor or property at `span` of a file. Undefined when it does not parse, or is something else. */
export async function parseMethod(source: string, { start, end, line }: Span): Promise<Method | undefined> {
  const method = await parseWith(`${WRAPPER}${source.slice(start, end)}\n}`, (reader, root) => {
    const node = root.firstChild?.childForFieldName('body')?.namedChildren.find(({ type }) => METHODS.test(type));
    return node && reader.method(node);
  });
  moveSpans(method, start - WRAPPER.length, line - 1);
  return method;
}

/** Gives code that was parsed alone the positions that it has in its file. */
function moveSpans(code: unknown, offset: number, lines: number): void {
  if (typeof code !== 'object' || code === null) return;
  for (const [key, value] of Object.entries(code)) {
    if (key !== 'span') moveSpans(value, offset, lines);
    else {
      const { start, end, line, endLine } = value as Span;
      const span = { start: start + offset, end: end + offset, line: line + lines, endLine: endLine + lines };
      Object.assign(code, { span });
    }
  }
}

/** One expression, such as an attribute's argument or a field's value. Its lines are not those of any file. */
export async function parseExpression(code: string): Promise<Expression | undefined> {
  const topLevel = (await parseTopLevel(`var value = ${code};`)) ?? [];
  const [declaration] = descendants({ kind: 'block', items: topLevel }).filter((each) => each.kind === 'declare');
  return declaration?.value;
}
