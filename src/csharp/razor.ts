import { closingBracket } from './code.js';
import { lex } from './lexer.js';

const COMMENT = /@\*[^]*?\*@/g;
const CODE_BLOCK = /(?<![\w@])@(?:code|functions)\s*\{/g;

function blank(text: string): string {
  return text.replace(/[^\n]/g, '');
}

/** The text after each use of a directive such as `@inherits`. */
export function razorDirectives(source: string, directive: string): string[] {
  const lines = source.replace(COMMENT, blank).matchAll(new RegExp(`^[^\\S\\n]*@${directive}[^\\S\\n]+(.+)`, 'gm'));
  return Array.from(lines, ([, text = '']) => text.trim().replace(/;$/, ''));
}

/** The class that a `.razor` file declares, without its markup. Each member of `@code` stays on its line. */
export function componentSource(
  source: string,
  { namespace, name, base }: Record<'namespace' | 'name' | 'base', string>,
): string {
  const text = source.replace(COMMENT, blank);
  const parameters = razorDirectives(text, 'typeparam').map((each) => each.split(/\s+(?=where\b)/));
  const generic = parameters.length > 0 ? `<${parameters.map(([parameter]) => parameter).join(', ')}>` : '';
  const constraints = parameters.map(([, clause = '']) => clause).join(' ');
  const bases = [base, ...razorDirectives(text, 'implements')];
  const attributes = razorDirectives(text, 'attribute').join(' ');
  let body = '';
  let end = 0;
  for (const { index, 0: opening } of text.matchAll(CODE_BLOCK)) {
    if (index < end) continue;
    const brace = index + opening.length - 1;
    const tokens = lex(text.slice(brace));
    const close = brace + (tokens[closingBracket(tokens, 0)]?.start ?? 0);
    body += blank(text.slice(end, brace)) + text.slice(brace + 1, close);
    end = close;
  }
  const header = `${attributes} public partial class ${name}${generic} : ${bases.join(', ')}`;
  return `namespace ${namespace}; ${header} ${constraints} { ${body}\n}`;
}
