import { describe, expect, test } from 'vitest';
import { body, verdict } from './support.js';

const judged = async (before: string, after: string) => {
  const [, released, change] = body('', before, after);
  return verdict(released, change);
};

describe('parentheses that C# implies are the same program', () => {
  test.each([
    ['a > 0 && text is null || b > 0', '(a > 0 && (text is null)) || b > 0'],
    ['text is null ? a : b + 1', '(text is null) ? a : (b + 1)'],
    ['a is 1 or 2 && b is > 0 || text is not null', '((a is 1 or 2) && (b is > 0)) || (text is not null)'],
    ['a - b * 2', '(a) - b * 2'],
    ['2 * a + b', '2 * (a) + b'],
  ])('%s', async (before, after) => {
    expect(await judged(`return ${before};`, `return ${after};`)).toBe('build');
  });
});

describe('code that reads alike and does something else is an overwrite', () => {
  test.each([
    ['return a > 0 && text is null || b > 0;', 'return a > 0 && (text is null || b > 0);'],
    ['return text is not null && a > 0 || b > 0;', 'return text is not null && (a > 0 || b > 0);'],
    ['return text is null ? a : b + 1;', 'return (text is null ? a : b) + 1;'],
    ['return a is not 1 and 2;', 'return a is not (1 and 2);'],
    ['return (a) - b * 2;', 'return ((a) - b) * 2;'],
    ['return -(a) - b;', 'return -((a) - b);'],
    ['return text is var name;', 'return text is string name;'],
    ['return new Page { Items = { a } };', 'return new Page { Items = [a] };'],
    ['foreach (ref var item in Items()) item.Age++; return a;', 'foreach (var item in Items()) item.Age++; return a;'],
    ['#if DEBUG\na++;\n#endif\nreturn a;', '#if TRACE\na++;\n#endif\nreturn a;'],
  ])('%s', async (before, after) => {
    expect(await judged(before, after)).toBe('service service-overwritten');
  });
});
