import { expect, it } from 'vitest';
import { fingerprint, output } from './support/roslyn.js';

it('a sample is compiled against its packages, and runs with their native libraries', async () => {
  const files = {
    'Program.cs': `using var connection = new Microsoft.Data.Sqlite.SqliteConnection("Data Source=:memory:");
connection.Open();
var command = connection.CreateCommand();
command.CommandText = "select 6 * 7";
System.Console.Write(command.ExecuteScalar());`,
  };
  expect(await output(files, { packages: { 'Microsoft.EntityFrameworkCore.Sqlite': '10.0.15' } })).toBe('42');
  expect(await fingerprint(files, { executable: true })).toBeUndefined();
});
