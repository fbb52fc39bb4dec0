import { expect, test } from 'vitest';
import { POT_SERVICE, POT_V1_SERVICE, pots } from '../layout/pots.js';
import { check, findingsOf } from '../support/review.js';
import { repoFor, ruleTests } from '../support/rules.js';

const { fires, silent, suggests } = ruleTests('fix-not-ported');
const title = 'FIX: Pots';
const released = { ...pots(), ...pots('V1') };
const edited = (path: string, from: string, to: string, files: Record<string, string> = released) => {
  expect(files[path]).toContain(from);
  return { [path]: files[path]!.replace(from, to) };
};
const countsTwo = edited(POT_SERVICE, '=> 1', '=> 2');

suggests(
  'a later version, in its names',
  { title, released, change: edited(POT_SERVICE, 'return storedPot;', 'return storageBroker.UpdatePot(storedPot);') },
  '        return storageBroker.UpdatePotV1(storedPotV1);',
);
suggests(
  'an earlier version, with a new local',
  {
    title,
    released,
    change: edited(POT_V1_SERVICE, 'return storedPotV1;', 'PotV1 samePotV1 = storedPotV1; return samePotV1 ?? potV1;'),
  },
  '        Pot samePot = storedPot; return samePot ?? pot;',
);
suggests(
  'a member beside its other version, in a broker',
  { title, released, change: edited('School/Brokers/StorageBroker.Pots.cs', 'Update(pot)', 'Save<Pot>(pot)') },
  '    public PotV1 UpdatePotV1(PotV1 potV1) => Save<PotV1>(potV1);',
);

test('each other version gets a finding', async () => {
  const example = { title, released: { ...released, ...pots('V2') }, change: countsTwo };
  const findings = findingsOf(await check(repoFor(example), example), 'fix-not-ported');
  expect(findings.map(({ path }) => path)).toEqual([POT_V1_SERVICE, 'School/Services/Pots/V2/PotV2Service.cs']);
});

fires(
  'the edit needs a using',
  {
    title,
    released,
    change: edited(POT_SERVICE, 'return storedPot;', 'return storedPot ?? throw new NullPotException();', {
      [POT_SERVICE]: `using School.Models.Pots.Exceptions;\n${released[POT_SERVICE]}`,
    }),
  },
  'Make the same edit there.',
  {
    suggestion: undefined,
    snippet: expect.stringMatching(/^using School.Models.Pots.V1.Exceptions;[^]*NullPotV1Exception/),
  },
);
fires(
  'the other version lacks a property that the fix uses',
  {
    title,
    released: { ...pots(), ...pots('V1', (text) => text.replace('Glaze', 'Colour')) },
    change: edited(POT_SERVICE, 'return storedPot;', 'storedPot.Glaze = ""; return storedPot;'),
  },
  'nothing for `Glaze`',
  { suggestion: undefined, command: undefined },
);
fires(
  'the other version lacks the exception that the fix throws',
  {
    title,
    released,
    change: {
      'School/Models/Pots/Exceptions/LostPotException.cs':
        'namespace School.Models.Pots; public class LostPotException : System.Exception {}',
      ...edited(POT_SERVICE, 'return storedPot;', 'return storedPot ?? throw new LostPotException();'),
    },
  },
  'nothing for `LostPotException`',
  { command: undefined },
);

silent('no fix is declared', { title: 'Count Two', released, change: countsTwo });
silent('a refactoring', { title: 'CODE RUB: Pots', released, change: countsTwo });
silent('both versions are edited', {
  title,
  released,
  change: { ...countsTwo, ...edited(POT_V1_SERVICE, '=> 1', '=> 3') },
});
silent('the other version had other code', {
  title,
  released: { ...released, ...edited(POT_V1_SERVICE, '=> 1', '=> 5') },
  change: countsTwo,
});
silent('the other version is obsolete', {
  title,
  released: { ...released, ...edited(POT_V1_SERVICE, 'public class', '[System.Obsolete("No.")] public class') },
  change: countsTwo,
});
silent('only a local is renamed', {
  title,
  released,
  change: { [POT_SERVICE]: released[POT_SERVICE]!.replaceAll('storedPot', 'kept') },
});

const withNextBehavior = edited(
  POT_SERVICE,
  '    public int Count',
  '    public int CountAsync() => 1;\n    public int CountAsyncV1() => 1;\n    public int Count',
);
const countsTwoInV1 = edited(POT_SERVICE, 'V1() => 1', 'V1() => 2', withNextBehavior);
fires(
  'a released behaviour version of a method',
  { title, released: { ...released, ...withNextBehavior }, change: countsTwoInV1 },
  'Make the same edit',
);
silent('an unreleased one, which is there to differ', {
  title,
  released,
  merged: withNextBehavior,
  change: countsTwoInV1,
});

suggests(
  'lines that move into a block are indented',
  {
    title,
    released,
    change: edited(
      POT_SERVICE,
      '        return storedPot;',
      '        lock (this)\n        {\n            return storedPot;\n        }',
    ),
  },
  '        lock (this)\n        {\n            return storedPotV1;\n        }',
);
