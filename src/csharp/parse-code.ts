import type { Node } from 'web-tree-sitter';
import { significant } from './code.js';
import { Conditionals } from './conditionals.js';
import { ExpressionReader } from './expression-reader.js';
import { descendants, type Expression, type FileCode, type Method } from './expressions.js';
import { loadParser, withSyntaxTree } from './grammar.js';
import { lex } from './lexer.js';
import { SyntaxReader } from './syntax.js';

const ROUTINES = /^(?:method|constructor|property)_declaration$/;
const CONTAINERS =
  /^(?:(?:namespace|class|struct|record|interface|extension)_declaration|declaration_list|extension_body)$/;

/** The statements and routine bodies of a file, with the code of every `#if` branch where they parse together. */
export async function parseCode(source: string): Promise<FileCode> {
  const parser = await loadParser();
  const tokens = lex(source);
  const conditionals = new Conditionals(source, tokens);
  const reader = new ExpressionReader(new SyntaxReader(significant(tokens), conditionals), conditionals);
  const together = source.replace(/^[ \t]*#.*/gm, (line) => ' '.repeat(line.length));
  const disabled = /#\s*if\s+false\b/.test(source);
  for (const variant of [...(disabled ? [] : [together]), ...conditionals.variants()]) {
    const code = withSyntaxTree(parser, variant.replaceAll('\x1a', ' '), (root) =>
      root.hasError ? undefined : readFile(reader, root),
    );
    if (code) return code;
  }
  return { topLevel: [], routines: new Map() };
}

function readFile(reader: ExpressionReader, root: Node): FileCode {
  const routines = new Map<number, Method>();
  const visit = (node: Node): void => {
    for (const child of node.namedChildren) {
      if (CONTAINERS.test(child.type)) visit(child);
      else if (ROUTINES.test(child.type))
        routines.set(child.childForFieldName('name')?.startIndex ?? -1, reader.routine(child));
    }
  };
  visit(root);
  return { routines, topLevel: reader.statements(root.children.filter(({ type }) => type === 'global_statement')) };
}

/** One expression, such as an attribute's argument or a field's value. Its lines are not those of any file. */
export async function parseExpression(code: string): Promise<Expression | undefined> {
  const { topLevel } = await parseCode(`var value = ${code};`);
  const [declaration] = descendants({ kind: 'block', items: topLevel }).filter((each) => each.kind === 'declare');
  return declaration?.value;
}
