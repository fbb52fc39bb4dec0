import { expect, test } from 'vitest';
import { DEFAULT_CONFIG } from '../../src/config/config.js';
import { Contents } from '../../src/snapshot/contents.js';
import { loadSnapshot } from '../../src/snapshot/snapshot.js';
import { symbolsOf } from '../../src/symbols/symbol-index.js';
import { project } from '../support/csharp.js';

const FILES = {
  'App/App.csproj': project('', '<ProjectReference Include="..\\Lib\\Lib.csproj" />'),
  'Lib/Lib.csproj': project('', '<ProjectReference Include="../Core/Core.csproj" />'),
  'Core/Core.csproj': project(),
  'Other/Other.csproj': project(),
  'Core/Types.cs': `
    namespace Shop { class Address { } class Page { } class Page<T> { public class Cursor { } } enum State { Open } }
    namespace Shop.Billing { class Address { } class Invoice { } file class Secret { } }
    namespace Post { class Invoice { } class Root { public class Stamp { } } static class Kit { public class Box { } } }`,
  'Lib/Parcel.cs': 'namespace Post; class Parcel : Root, ITracked { }',
  'Other/Stranger.cs': 'namespace Shop; class Stranger { }',
};

async function indexOf(files: Record<string, string>) {
  const reads: string[] = [];
  const contents = new Contents(async (path) => (reads.push(path), Buffer.from(files[path])));
  const ids = new Map(Object.keys(files).map((path) => [path, path]));
  return { index: symbolsOf(await loadSnapshot(ids, contents, DEFAULT_CONFIG)), reads };
}

/** What a name means where `text` has its `$`. */
async function meaningOf(name: string, text: string, more = {}) {
  const { index } = await indexOf({ ...FILES, ...more, 'App/Here.cs': text.replace('$', ' ') });
  const resolver = await index.resolverFor('App/Here.cs');
  return resolver.meaningOf(name, resolver.scopeAt('App/Here.cs', text.indexOf('$')));
}

const usingItem = (item: string) => ({
  'App/App.csproj': FILES['App/App.csproj'].replace('<ItemGroup>', `<ItemGroup>${item}`),
});

test.each([
  ['its own namespace', 'Address', 'namespace Shop.Billing; class X { $ }', 'Shop.Billing.Address'],
  ['an enclosing namespace', 'Address', 'namespace Shop.Web; class X { $ }', 'Shop.Address'],
  ['a relative name', 'Billing.Address', 'namespace Shop.Web; class X { $ }', 'Shop.Billing.Address'],
  ['a namespace before an outer using', 'Address', 'using Shop.Billing; namespace Shop; class X { $ }', 'Shop.Address'],
  ['an inner using first', 'Address', 'namespace Shop.Web { using Billing; class X { $ } }', 'Shop.Billing.Address'],
  ['an alias before a using', 'Invoice', 'using Post; using Invoice = Shop.Page; class X { $ }', 'Shop.Page'],
  ['an alias of a namespace', 'B::Invoice', 'using B = Shop.Billing; class X { $ }', 'Shop.Billing.Invoice'],
  ['global::', 'global::Post.Invoice', 'namespace A { class Post { } class X { $ } }', 'Post.Invoice'],
  ['the number of type arguments', 'Page<(int, int)>?', 'using Shop; class X { $ }', 'Shop.Page`1'],
  ['a type inside a generic one', 'Page<int>.Cursor', 'using Shop; class X { $ }', 'Shop.Page`1.Cursor'],
  ['a nested type first', 'Address', 'namespace Shop; class X { class Address { } class Y { $ } }', 'Shop.X.Address'],
  ['an inherited nested type', 'Stamp', 'class X : Post.Parcel { $ }', 'Post.Root.Stamp'],
  ['using static', 'Box', 'using static Post.Kit; class X { $ }', 'Post.Kit.Box'],
  ['top-level statements', 'Invoice', 'using Post; Go(); $', 'Post.Invoice'],
])('follows %s', async (_, name, text, fullName) => {
  expect(await meaningOf(name, text)).toMatchObject({ kind: 'declared', type: { fullName }, members: [] });
});

test.each([
  ['in any file', { 'App/Any.cs': 'global using Post;' }],
  ['as an alias', { 'App/Any.cs': 'global using Invoice = Post.Invoice;' }],
  ['in the project file', usingItem('<Using Include="Post" />')],
  ['as an alias in the project file', usingItem('<Using Include="Post.Invoice" Alias="Invoice" />')],
])('follows a global using %s', async (_, more) => {
  expect(await meaningOf('Invoice', 'class X { $ }', more)).toMatchObject({ type: { fullName: 'Post.Invoice' } });
});

test.each([
  ['without a using', 'Invoice', 'class X { $ }', {}],
  ['a using does not import namespaces', 'Billing.Invoice', 'using Shop; class X { $ }', {}],
  ['a using of another block', 'Invoice', 'namespace A { using Post; } namespace A { class X { $ } }', {}],
  ['a global using of another project', 'Invoice', 'class X { $ }', { 'Lib/Any.cs': 'global using Post;' }],
  ['two usings that both have it', 'Invoice', 'using Post; using Shop.Billing; class X { $ }', {}],
  ['a project that is not referenced', 'Shop.Stranger', 'class X { $ }', {}],
  ["another file's own type", 'Shop.Billing.Secret', 'class X { $ }', {}],
])('finds no type: %s', async (_, name, text, more) => {
  expect(await meaningOf(name, text, more)).toMatchObject({ kind: 'external' });
});

test('tells members, type parameters, aliases and the names of packages apart', async () => {
  const text = 'using System; using Shop; using Ids = List<int>; class X<Page> { $ }';
  expect(await meaningOf('State.Open', text)).toMatchObject({ type: { name: 'State' }, members: ['Open'] });
  expect(await meaningOf('Page', text)).toEqual({ kind: 'type-parameter' });
  expect(await meaningOf('Ids', text)).toMatchObject({ kind: 'alias', target: 'List<int>' });
  expect(await meaningOf('Guid', text)).toHaveProperty('fullNames', ['Guid', 'System.Guid', 'Shop.Guid']);
});

test('finds what derives from a type of a package, through other projects, and survives a cycle', async () => {
  const { index } = await indexOf({
    ...FILES,
    'App/A.cs': 'class Express : Post.Parcel { } class Parcel { } class Fake : Parcel { } class Loop : Loop.In { }',
  });
  await index.load(['App/A.cs']);
  const derived = index.derivedFrom(['ITracked'], index.pathsVisibleFrom('App/A.cs'));
  expect(derived.map(({ fullName }) => fullName)).toEqual(['Post.Parcel', 'Express']);
});

test('joins partial declarations wherever they are, and reads only the projects that a file can see', async () => {
  const { index, reads } = await indexOf({
    ...FILES,
    'Lib/A/Misc.cs': 'partial class Cart { int a; }',
    'Lib/B/Deep/Cart.cs': 'partial class Cart { int b; }',
  });
  const [cart] = await index.typesNamed('Cart', ['Lib/Parcel.cs']);
  expect([cart.path, [...(await index.typeOf(cart))!.members.keys()]]).toEqual(['Lib/B/Deep/Cart.cs', ['b', 'a']]);
  expect(reads).toContain('Core/Types.cs');
  expect(reads).not.toContain('Other/Stranger.cs');
});

test('sees a file that a project links', async () => {
  const more = { ...usingItem('<Compile Include="../Other/Stranger.cs" />') };
  expect(await meaningOf('Shop.Stranger', 'class X { $ }', more)).toMatchObject({ kind: 'declared' });
});
