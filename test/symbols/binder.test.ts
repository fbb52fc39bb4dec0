import { expect, it } from 'vitest';
import { openHead } from '../../src/commands/review/head.js';
import { openBinder } from '../../src/symbols/binder.js';
import { project } from '../support/csharp.js';
import { MemoryRepo, withRepository } from '../support/memory-repo.js';

const TYPES = `class Kite { public int Size; public Tail Tail; public int Count; public static Kite None; }
class Tail { public int Size; public Tail Ready() => this; }
class Store<T> { public T Find() => default; }
class Kites : Store<Kite> { public Task<List<Kite>> All() => null; public void Save(Kite kite) { } public void Save(Tail tail) { } }
static class More { public static Tail Cut(this Kite kite) => null; }
class User { }`;

/** What the name after the `§` means. */
async function meaningOf(code: string, header = '') {
  const text = `using Toy = Kite;\nclass Show${header} { Kites kites; async void Run(Kite kite, object any) { ${code} } }`;
  const repo = MemoryRepo.released({
    'A/A.csproj': project(),
    'A/Types.cs': TYPES,
    'A/Show.cs': text.replace('§', ''),
  });
  return withRepository(repo, async (repository) => {
    const file = (await openBinder(await openHead(repository, {}))).file('A/Show.cs');
    const use = file.uses.find(({ start }) => start === text.indexOf('§'))!;
    if (file.localOf(use)) return 'local';
    return (
      file.typeOf(use)?.name ??
      file
        .membersOf(use)
        ?.map(({ owner, key }) => `${owner.name}.${key}`)
        .join() ??
      'unknown'
    );
  });
}

it.each([
  ['var size = kite?.Tail!.Ready().§Size;', 'Tail.Size'],
  ['foreach (var each in await kites.All()) Log(each.§Size);', 'Kite.Size'],
  ['(await kites.All()).Select(each => each.Tail).Where(each => each.§Size > 0);', 'Tail.Size'],
  ['var all = from each in await kites.All() select each.§Size;', 'Kite.Size'],
  ['new Mock<Kites>().Setup(broker => broker.§All());', 'Kites.All()'],
  ['kites.Find().§Size++;', 'Kite.Size'],
  ['kite.Cut().§Size++;', 'Tail.Size'],
  ['Toy toy = new() { §Size = 1 };', 'Kite.Size'],
  ['kites.Save(new Kite { Tail = new() { §Size = 1 } });', 'Tail.Size'],
  ['kites.§Save(kite.Tail);', 'Kites.Save(Tail)'],
  ['if (any is Kite { Tail.§Size: 1 }) { }', 'Tail.Size'],
  ['var fits = any is §Kite || any is Tail;', 'Kite'],
  ['var n = any switch { not (§Kite or Tail) => 1 };', 'Kite'],
  ['Log(§Kite.None);', 'Kite'],
  ['var Kite = 1; Log(§Kite.ToString());', 'local'],
  ['{ var kites = 1; } §kites.All();', 'Show.kites'],
  ['List<Kite> all = []; Log(all.§Count);', ''],
  ['kite.§Size();', ''],
  ['var (first, _) = Pair(); Log(first.§Size);', 'unknown'],
])('in %s, the name means %j', async (code, expected) => {
  expect(await meaningOf(code)).toBe(expected);
});

it("takes a name for a property of a package's base class, unless the type has that static member", async () => {
  expect(await meaningOf('Log(§User.Identity);', ' : ControllerBase')).toBe('');
  expect(await meaningOf('Log(§Kite.None);', ' : ControllerBase')).toBe('Kite');
});
