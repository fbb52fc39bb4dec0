import { expect, test } from 'vitest';
import { fixed } from '../../fix/support.js';
import { POT_SERVICE, POT_V1_SERVICE, pots } from '../../layout/pots.js';
import { PROJECT, project } from '../../support/csharp.js';
import { MemoryRepo } from '../../support/memory-repo.js';
import { expectCompiles } from '../support/roslyn.js';

const released = {
  [PROJECT]: project(),
  'School/Brokers/StorageBroker.cs':
    'namespace School.Brokers; public partial class StorageBroker { T Insert<T>(T row) => row; T Update<T>(T row) => row; }',
  ...pots(),
  ...pots('V1', (text) => text.replace('Glaze', 'Colour').replaceAll('storedPotV1', 'kept')),
};

// Each replaces the `return` of the method `AddPot`.
test.each([
  ['a named argument', 'return storageBroker.UpdatePot(pot: storedPot);', true],
  ['an initialiser and nameof', 'return new Pot { Id = nameof(Pot.Id).Length + storedPot.Id };', true],
  ['a using from .NET', 'return new[] { pot, storedPot }.First(each => each.Id > 0);', true],
  [
    'a new constant and a new helper',
    'return Same(storedPot); }\n const int Most = 3;\n Pot Same(Pot pot) { return pot.Id > Most ? null : pot;',
    true,
  ],
  ['a new local with a name that the copy has', 'Pot kept = pot; return kept ?? storedPot;', true],
  [
    'a property that the copy lacks, in a lambda',
    'return new[] { storedPot }.First(each => each.Glaze != null);',
    false,
  ],
  ['a property that the copy lacks, in a pattern', 'return storedPot is { Glaze: null } ? pot : storedPot;', false],
  ['a qualified name', 'return (School.Models.Pots.Pot)storedPot;', false],
])('a ported fix compiles, or is left to the author: %s', async (_, code, isPorted) => {
  const edited = `using System.Linq;\n${released[POT_SERVICE]!.replace('return storedPot;', code)}`;
  const { files, written } = await fixed(MemoryRepo.released(released).write({ [POT_SERVICE]: edited }), {
    title: 'FIX: Pots',
  });
  await expectCompiles(files);
  expect(Object.keys(written)).toEqual(isPorted ? [POT_V1_SERVICE] : []);
});
