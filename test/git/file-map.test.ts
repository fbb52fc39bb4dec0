import fc from 'fast-check';
import { expect, test } from 'vitest';
import { differingPaths, pathFinder, withChanges } from '../../src/git/file-map.js';

const [path, id] = [fc.constantFrom('a', 'b', 'c.cs', 'd.cs'), fc.constantFrom('1', '2')];
const changes = fc.array(fc.tuple(path, fc.option(id, { nil: undefined })));

test('files that are kept as changes answer as a plain map does', () => {
  const sources = pathFinder((each) => each.endsWith('.cs'));
  fc.assert(
    fc.property(fc.array(fc.tuple(path, id)), changes, changes, (listed, first, second) => {
      const plain = (...steps: (typeof first)[]) =>
        new Map([...new Map([...listed, ...steps.flat()])].filter(([, each]) => each)) as Map<string, string>;
      const before = withChanges(new Map(listed), first);
      const after = withChanges(before, second);
      const expected = plain(first, second);
      expect([new Map(after), after.size, [...after.keys()].sort()]).toEqual([
        expected,
        expected.size,
        [...expected.keys()].sort(),
      ]);
      expect(differingPaths(after, before)).toEqual(differingPaths(expected, plain(first)));
      expect(sources(after).sort()).toEqual([...expected.keys()].filter((each) => each.endsWith('.cs')).sort());
    }),
    { seed: 1 },
  );
});
