import { descendants } from '../../csharp/tree/walk.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import type { Member } from '../../symbols/types.js';

/** `aliases` are the variables and parameters that hold a response's headers. */
function isHeaders(code: SyntaxNode | undefined, aliases: readonly string[] = []): boolean {
  return (
    code?.kind === 'name' &&
    (/headers$/i.test(code.name) || (!code.target && aliases.includes(code.name))) &&
    !(code.target?.kind === 'name' && /request/i.test(code.target.name))
  );
}

export function aliasesIn(code: SyntaxNode): string[] {
  return descendants(code).flatMap((each) => {
    if (each.kind === 'declare') return isHeaders(each.value) ? [each.name] : [];
    const parameters = each.kind === 'method' ? each.facts.parameters : [];
    return parameters.filter(({ type }) => type.endsWith('IHeaderDictionary')).map(({ name }) => name);
  });
}

/** The header that this one expression sets, if it sets one. */
export function writeIn(
  code: SyntaxNode,
  aliases: readonly string[],
): { name: SyntaxNode; value: SyntaxNode; line: number } | undefined {
  if (code.kind === 'call' && /^(?:Add|Append|TryAdd|Set)\w*$/.test(code.name) && isHeaders(code.target, aliases)) {
    const [name, value] = code.arguments;
    return name && value && { name: name.value, value: value.value, line: code.span.line };
  }
  if (code.kind !== 'assign') return undefined;
  const { target, value, span } = code;
  if (target.kind === 'index' && target.arguments[0] && isHeaders(target.target, aliases))
    return { name: target.arguments[0].value, value, line: span.line };
  return target.kind === 'name' && isHeaders(target.target, aliases)
    ? { name: { ...target, kind: 'literal', constant: { type: 'string', value: target.name } }, value, line: span.line }
    : undefined;
}

export function mayWriteHeaders({ body, parameters }: Member): boolean {
  return /headers\b|IHeaderDictionary/i.test(body) || parameters.some(({ type }) => type.endsWith('IHeaderDictionary'));
}
