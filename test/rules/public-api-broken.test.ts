import { expect, test } from 'vitest';
import { project, PROJECT, source } from '../support/csharp.js';
import { check, rulesOf } from '../support/review.js';
import { repoFor, ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('public-api-broken');

const CLIENT = 'School/Clients/SchoolClient.cs';
const client = (members: string, header = 'public class SchoolClient') => source(CLIENT, `${header} { ${members} }`);
const edit = (before: string, after: string) => ({ released: client(before), change: client(after) });
const GET = 'public int Get(int id) => id;';
const KEEP = '[Obsolete("…")]';
const HOST = {
  'Web/Web.csproj': project('', '<ProjectReference Include="../School/School.csproj" />').replace(
    'NET.Sdk',
    'NET.Sdk.Web',
  ),
};

for (const [name, before, after] of [
  ['a removed method', GET, ''],
  ['another parameter type', GET, GET.replace('int id', 'long id')],
  ['another result', GET, GET.replace('int Get', 'long Get')],
  ['a new required parameter', GET, GET.replace('int id', 'int id, int year')],
  ['a default that goes', GET.replace('int id', 'int id = 1'), GET],
  ['a method that becomes internal', GET, GET.replace('public', 'internal')],
  ['a method that becomes protected', GET, GET.replace('public', 'protected')],
  ['a method that becomes static', GET, GET.replace('public', 'public static')],
  ['a protected method', GET.replace('public', 'protected'), ''],
  ['a setter', 'public int N { get; set; }', 'public int N { get; private set; }'],
  ['a constant', 'public const int N = 1;', ''],
  ['a constructor', 'public SchoolClient(string key) { }', 'public SchoolClient(string key, string url) { }'],
])
  fires(name, edit(before, after), 'Keep', {
    severity: name === 'a protected method' ? 'warning' : 'error',
    path: CLIENT,
  });

for (const [name, before, after] of [
  ['a body', GET, GET.replace('=> id', '=> 1')],
  ['a new overload', GET, `${GET} public int Get() => 1;`],
  ['a nullable annotation', 'public string Get() => "";', 'public string? Get() => "";'],
  ['an obsolete method', `[Obsolete("No.")] ${GET}`, ''],
  ['an internal method', GET.replace('public', 'internal'), ''],
  ['an override', 'public override string ToString() => "";', ''],
  ['the constructor that the compiler supplies', 'public SchoolClient() { }', ''],
])
  silent(name, edit(before, after));

fires('a removed type', { released: client(GET), change: { [CLIENT]: null } }, KEEP);
fires(
  'a new namespace',
  {
    released: client(GET),
    change: { [CLIENT]: null, ...source('School/Api/SchoolClient.cs', `public class SchoolClient { ${GET} }`) },
  },
  'namespace',
);
fires(
  'a sealed class',
  { released: client(GET), change: client(GET, 'public sealed class SchoolClient') },
  'declaration',
);
fires('an internal class', { released: client(GET), change: client(GET, 'internal class SchoolClient') }, KEEP);
fires(
  'a renumbered enum',
  { released: client('A, B', 'public enum SchoolClient'), change: client('B, A', 'public enum SchoolClient') },
  'declaration',
);
fires('a declared fix', { ...edit(GET, ''), title: 'FIX: Get' }, KEEP);

const pair = (parameter: string) => ({
  ...client(`public int Get(${parameter} id) => 1;`, 'public class SchoolClient : ISchoolClient'),
  ...source('School/Clients/ISchoolClient.cs', `public interface ISchoolClient { int Get(${parameter} id); }`),
});
fires('an interface and its class, as one finding', { released: pair('int'), change: pair('long') }, KEEP, {
  path: 'School/Clients/ISchoolClient.cs',
});
fires(
  'a package that the repository also hosts',
  { released: { ...client(GET), ...HOST, [PROJECT]: project('<IsPackable>true</IsPackable>') }, change: client('') },
  KEEP,
);

silent('a library that only its host uses', { released: { ...client(GET), ...HOST }, change: client('') });
silent('an application', {
  released: { ...client(GET), [PROJECT]: project('<OutputType>Exe</OutputType>') },
  change: client(''),
});
silent('an internal type', { released: client(GET, 'class SchoolClient'), change: { [CLIENT]: null } });
silent('a public type inside an internal one', {
  released: client(`public class Inner { ${GET} }`, 'class SchoolClient'),
  change: client('public class Inner { }', 'class SchoolClient'),
});
silent('an obsolete type', {
  released: client(GET, '[Obsolete("No.")] public class SchoolClient'),
  change: { [CLIENT]: null },
});
silent('an unreleased method', { released: client(''), merged: client(GET), change: client('') });
silent('what an earlier change broke', {
  released: client(`${GET} public int N;`),
  merged: client('public int N;'),
  change: client('public int N = 1;'),
});
silent('a method moved to the base', {
  released: client(GET),
  change: {
    ...client('', 'public class SchoolClient : Client'),
    ...source('School/Clients/Client.cs', `public class Client { ${GET} }`),
  },
});

test("leaves a provider's lost operation to capability-removed", async () => {
  const provider = (members: string) => client(members, 'public class SchoolProvider');
  const operation = source(
    'School/SchoolOperationAttribute.cs',
    'public class SchoolOperationAttribute(string name) : Attribute;',
  );
  const released = { ...operation, ...provider(`[SchoolOperation("Get")] ${GET}`) };
  expect(rulesOf(await check(repoFor({ released, change: provider('') })))).toEqual(['capability-removed']);
});
