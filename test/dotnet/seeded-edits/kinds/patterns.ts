import { replace } from './edit-kind.js';

export const INTEGER = /(?<![\w.'"])\d+(?![\w.'"])/;

/** The parameters of the methods that the fixtures call. */
const PARAMETERS: Record<string, string[]> = {
  Clamp: ['value', 'lowest', 'highest'],
  CountOrdersAsync: ['name'],
  InsertOrderAsync: ['order'],
  InvalidOrderException: ['message'],
  IsInvalid: ['text'],
  IsOutside: ['value', 'lowest', 'highest'],
  LogError: ['exception'],
  Max: ['val1', 'val2'],
  Measure: ['text', 'margin'],
  Remaining: ['bought', 'sold'],
  Shorten: ['text', 'length', 'ending'],
  ValidateOrder: ['order'],
};

/** Rewrites the arguments of each call to one of those methods. */
export function editArguments(edit: (values: string[], names: string[]) => string[][]) {
  const call = new RegExp(String.raw`\b(${Object.keys(PARAMETERS).join('|')})\(((?:[^()\n]|\([^()\n]*\))+)\)`);
  return replace(call, (_, method, list) =>
    edit(list.split(', '), PARAMETERS[method]).map((values) => `${method}(${values.join(', ')})`),
  );
}
