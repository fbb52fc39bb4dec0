import { listOf } from '../../base/wording.js';
import type { Column, Table } from './tables.js';

export type Database = 'sql-server' | 'mysql' | 'postgresql' | 'other';

const INTEGER = /^(?:int|long|short|Int\d\d)$/;
const DEFAULTS: readonly (readonly [RegExp, string])[] = [
  [/^(?:enum|s?byte|u?(?:int|long|short)|float|double|decimal|U?Int\d\d|Single|Double|Decimal)$/, '0'],
  [/^bool/i, "'0'"],
  [/^string$/i, "''"],
  [/^Guid$/, "'00000000-0000-0000-0000-000000000000'"],
  [/^Date(?:Time|TimeOffset|Only)$/, "'0001-01-01'"],
  [/^Time(?:Span|Only)$/, "'00:00:00'"],
];

/** The SQL that copies the shared columns. A new column that cannot be null gets its type's default. */
export function sqlToCopy(from: Table, to: Table, database: Database): string {
  const quoted = (name: string): string =>
    database === 'mysql' ? `\`${name.replaceAll('`', '``')}\`` : `"${name.replaceAll('"', '""')}"`;
  const [source = '', target = ''] = [from, to].map(({ name }) => name.map(quoted).join('.'));
  const oldOf = (column: Column): Column | undefined =>
    from.columns.find(({ property }) => property === column.property);
  const values = to.columns.flatMap((column) => {
    const old = oldOf(column);
    const value = old
      ? quoted(old.name)
      : column.isNullable
        ? undefined
        : DEFAULTS.find(([type]) => type.test(column.type))?.[1];
    return value === undefined ? [] : [{ name: quoted(column.name), value }];
  });
  const note = (text: string, properties: readonly string[]): string[] =>
    properties.length > 0 ? [`-- ${text}: ${listOf(properties, properties.length)}.`] : [];
  const namesOf = (columns: readonly Column[]): string[] => columns.map(({ property }) => property);
  const counter = to.columns.find(({ property, type }) => /^id$/i.test(property) && INTEGER.test(type));
  const identityInsert = (state: string): string[] =>
    counter && database === 'sql-server' ? [`SET IDENTITY_INSERT ${target} ${state};`] : [];
  const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;
  return [
    ...note('Choose a value for', namesOf(to.columns.filter((column) => !oldOf(column)))),
    ...note('Convert to its new type', namesOf(to.columns.filter((each) => (oldOf(each) ?? each).type !== each.type))),
    ...note('Not copied', namesOf(from.columns.filter((old) => !to.columns.some((each) => oldOf(each) === old)))),
    ...note('Add the columns of', to.unread),
    ...identityInsert('ON'),
    `INSERT INTO ${target} (${values.map(({ name }) => name).join(', ')})`,
    `SELECT ${values.map(({ value }) => value).join(', ')} FROM ${source};`,
    ...identityInsert('OFF'),
    ...(counter && database === 'postgresql'
      ? [
          `SELECT setval(pg_get_serial_sequence(${literal(target)}, ${literal(counter.name)}), MAX(${quoted(counter.name)})) FROM ${target};`,
        ]
      : []),
  ].join('\n');
}
