import { closingBracket, codeTokens, print } from '../csharp/code.js';
import type { ChangeCategory } from './edit.js';

const MAPPING = /^Map(?:Get|Post|Put|Delete|Patch|Methods|Group)$/;
const VERSIONING = /^(?:HasApiVersion|HasDeprecatedApiVersion|MapToApiVersion|IsApiVersionNeutral)$/;

interface Calls {
  /** Verbs, routes, handler parameters and versions. */
  readonly surface: string;
  readonly handlers: string;
}

function callsIn(code: string): Calls {
  const surface: string[] = [];
  const handlers: string[] = [];
  const tokens = /\.(?:Map|Has|IsApi)/.test(code) ? codeTokens(code) : [];
  for (const [at, { text }] of tokens.entries()) {
    if (tokens[at + 1]?.text !== '(' || !(MAPPING.test(text) || VERSIONING.test(text))) continue;
    const call = tokens.slice(at + 1, closingBracket(tokens, at + 1) + 1).filter((token) => token.text !== 'async');
    const arrow = call.findIndex((token) => token.text === '=>');
    const comma = call.findIndex((token) => token.text === ',');
    const head = VERSIONING.test(text) ? call : call.slice(0, arrow >= 0 ? arrow : comma >= 0 ? comma : undefined);
    // Deprecating a version leaves the endpoint as it was.
    surface.push(text.replace('Deprecated', '') + print(head));
    handlers.push(print(call));
  }
  return { surface: surface.sort().join('\n'), handlers: handlers.sort().join('\n') };
}

/** The category of an edit that touches the minimal-API endpoints in this code. */
export function minimalEndpointCategory(before: string, after: string): ChangeCategory | undefined {
  const [left, right] = [callsIn(before), callsIn(after)];
  if (left.surface !== right.surface) return 'surface';
  return left.handlers === right.handlers ? undefined : 'behavior';
}
