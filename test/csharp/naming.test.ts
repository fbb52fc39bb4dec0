import { expect, test } from 'vitest';
import { accessOf } from '../../src/csharp/modifiers.js';
import * as naming from '../../src/csharp/naming.js';
import { parseCSharp } from '../../src/csharp/parse.js';

test('an interface is told from a class whose name starts with I', () => {
  const interfaces = ['IList', 'IOAuthClient', 'IX509Store', 'IS3Client', 'IJSRuntime', 'IOrder', 'IPDFService'];
  const classes = ['IOException', 'IPAddress', 'IPv4Address', 'IISServerOptions', 'IOTController', 'Item', 'ID'];
  expect([...interfaces, ...classes].filter(naming.isInterfaceName)).toEqual(interfaces);
});

test('an exception is known by its path in every version', () => {
  const exceptions = ['M/exceptions/Gone.cs', 'M/GoneException.cs', 'M/GoneExceptionV1.cs', 'M/GoneXeption.cs'];
  expect([...exceptions, 'M/ExceptionReport.cs'].filter(naming.isExceptionPath)).toEqual(exceptions);
});

test('versions are found in names and folders', () => {
  expect(['BoxV2', 'BoxV0_1', 'BoxV1Card', 'V1'].map(naming.withoutVersionSuffix).join()).toBe('Box,Box,BoxV1Card,V1');
  expect(['BoxV1sClientV2', 'BoxV2024'].map(naming.withoutVersionMarkers)).toEqual(['BoxsClient', 'BoxV2024']);
  expect(['V2', 'v3.1', 'V0_1', 'V2x'].map(naming.versionOfFolder)).toEqual([2, 3, 0, undefined]);
});

test("a member's accessibility defaults by its owner", async () => {
  const { types } = await parseCSharp(
    'interface I { int A(); private int B() => 1; } class C : I { int I.A() => 1; int D; }',
  );
  const found = types.flatMap((type) => type.members.map((member) => accessOf(member, type)));
  expect(found).toEqual(['public', 'private', 'public', 'private']);
});

test("a comma in a type parameter's attribute adds no type parameter", async () => {
  const { types } = await parseCSharp('class C { void M<[A(1, 2)] T>() { } }');
  expect(types[0].members[0].key).toBe('M`1()');
});
