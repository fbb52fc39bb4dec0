import { contains, type Range } from '../../base/span.js';
import type { Statement } from '../../csharp/names.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { innerValue } from '../../csharp/tree/walk.js';
import type { BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { sitesIn, type Site } from '../wiring/sites.js';
import type { Removals } from './removals.js';

/** False for a statement that gives a result. The only statement of a body leaves an empty one. */
export function removeStatement(removals: Removals, file: BoundFile, statement: Statement): boolean {
  const { kind, place, start, end, arrow = start } = statement;
  if (kind !== 'expression' && kind !== 'declaration') return false;
  if (place === 'block') removals.cut(file, statement);
  else if (place === 'member')
    removals.cut(file, { start: arrow, end: file.text.indexOf(';', end) + 1 }, 'inline', '{ }');
  else removals.cut(file, { start, end }, 'inline', '{ }');
  return true;
}

/** Removes a registration, a mapping or a `Map…` call. False when its statement also sets up something that stays. */
export function removeSite(removals: Removals, site: Site, goes: (site: Site) => boolean): boolean {
  const { file, statement } = site;
  const beside = sitesIn(file).filter((each) => each.statement === statement);
  const calls = chainOf(expressionOf(file, statement));
  const isAllThatItDoes = calls.every((call) => beside.some((each) => each.call.node === call && goes(each)));
  if (!site.inChain) return beside.every(goes) && isSubject(site, calls) && removeStatement(removals, file, statement);
  if (isAllThatItDoes && statement.kind === 'expression') return removeStatement(removals, file, statement);
  removals.cut(file, site, 'inline');
  return true;
}

/** The rest of the statement only adds to it, as in `AddHttpClient<T>().SetHandlerLifetime(…)` or `Configure(model.Entity<T>())`. */
function isSubject({ kind, call }: Site, chain: readonly SyntaxNode[]): boolean {
  const at = chain.indexOf(call.node);
  return kind === 'endpoint' || (at < 0 ? kind === 'mapping' : at === chain.length - 1);
}

/** What a statement evaluates, without its `await`. */
export function expressionOf({ names }: BoundFile, { start, end }: Statement): SyntaxNode | undefined {
  const node = names.nodes.find(
    (each) => each.start === start && each.end === end && /^(?:statement|return)$/.test(each.kind),
  );
  const value = node?.kind === 'statement' ? node.items[0] : node?.kind === 'return' ? node.value : undefined;
  const initial = value?.kind === 'declare' ? value.value : value;
  return initial && innerValue(initial);
}

/** The calls of `a.B().C()`. */
function chainOf(node: SyntaxNode | undefined): SyntaxNode[] {
  return node?.kind === 'call' ? [node, ...chainOf(node.target)] : [];
}

/** A method without a result, all of whose statements go. */
export function isEmptied(removals: Removals, file: BoundFile, member: MemberSymbol): boolean {
  if (member.kind !== 'method' || member.type !== 'void') return false;
  const { span } = member;
  const declaration = file.usesIn(member.nameSpan)[0]?.node;
  const body =
    declaration?.kind === 'declare' && declaration.value?.kind === 'method' ? declaration.value.body : undefined;
  const statements = body?.kind === 'block' ? body.items : body ? [body] : [];
  return (
    statements.length > 0 && statements.every(({ start }) => contains(span, start) && removals.covers(file, start))
  );
}

/** A parameter with the comma before it, or for the first that stays first, the one after it. */
export function parameterRange(parameters: readonly Range[], parameter: Range, goes: (each: Range) => boolean): Range {
  const at = parameters.indexOf(parameter);
  const [before, after] = [parameters[at - 1], parameters[at + 1]];
  if (before && !parameters.slice(0, at).every(goes)) return { start: before.end, end: parameter.end };
  return { start: parameter.start, end: after?.start ?? parameter.end };
}
