import { unique } from '../../base/collections.js';
import { findAttribute, type AttributeFacts } from '../../csharp/facts.js';
import type { Invocation } from '../../csharp/tree/nodes.js';
import { simpleName } from '../../csharp/type-names.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { typeOfMember } from '../../symbols/type-info.js';
import { constantText, mappingCallsIn, propertyNamedBy, type MappingCall } from './mapping-calls.js';
import type { StoredModels } from './stored-models.js';

export interface Column {
  readonly name: string;
  readonly property: string;
  /** The property's type without its namespace and `?`; `enum` for any enum. */
  readonly type: string;
  readonly isNullable: boolean;
}

/** A model's table, as far as its class and its mapping show. */
export interface Table {
  /** With its schema, if it has one. */
  readonly name: readonly string[];
  readonly columns: readonly Column[];
  /** The properties whose columns cannot be told, such as owned types. */
  readonly unread: readonly string[];
}

const COMPUTED = /^(?:IsRowVersion|HasComputedColumnSql|ValueGeneratedOnAddOrUpdate)$/;

export function tableOf(binder: Binder, stored: StoredModels, model: TypeSymbol): Table {
  const files = unique(stored.mappingsOf(model).map(({ file }) => file));
  const calls = files
    .flatMap((file) => mappingCallsIn(file, file.uses, /^(?:ToTable|Property|Ignore)$/))
    .filter((each) => each.model === model);
  const columns: Column[] = [];
  const unread: string[] = [];
  for (const member of stored.propertiesOf(model)) {
    const own = calls.filter(
      ({ file, call }) => call.name !== 'ToTable' && propertyNamedBy(file, call) === member.name,
    );
    if (!isWritten(member, own)) continue;
    const navigation = stored.navigationsOf(model).find((each) => each.member === member);
    const [declared] = typeOfMember(binder, member).types;
    if (navigation) {
      const hasHiddenKey = !navigation.isInverse && !stored.hasKey(model, [member, navigation.target]);
      if (hasHiddenKey) unread.push(member.name);
    } else if (declared && declared.kind !== 'enum') {
      unread.push(member.name);
    } else {
      columns.push({
        name: columnName(binder, member, own),
        property: member.name,
        type: declared ? 'enum' : simpleName(member.type.replace(/\?$/, '')),
        isNullable: member.type.endsWith('?'),
      });
    }
  }
  return { name: tableName(binder, stored, model, calls), columns, unread };
}

function isWritten(member: MemberSymbol, calls: readonly MappingCall[]): boolean {
  if (calls.some(({ call, chained }) => call.name === 'Ignore' || chained.some(({ name }) => COMPUTED.test(name))))
    return false;
  const hasSetter = member.positional === true || member.accessors.some((accessor) => !accessor.endsWith('get'));
  return (hasSetter || calls.length > 0) && !findAttribute(member, 'Timestamp');
}

function columnName(binder: Binder, member: MemberSymbol, calls: readonly MappingCall[]): string {
  const [mapped] = calls.flatMap(({ file, chained }) =>
    chained.filter(({ name }) => name === 'HasColumnName').flatMap((call) => argumentOf(file, call, 0, 'name') ?? []),
  );
  return mapped ?? attributeTexts(binder.file(member.path), findAttribute(member, 'Column'))[0] ?? member.name;
}

/** `ToTable` wins over `[Table]`, and that over the name of the `DbSet`. */
function tableName(binder: Binder, stored: StoredModels, model: TypeSymbol, calls: readonly MappingCall[]): string[] {
  const set = stored.setOf(model);
  const candidates = [
    ...calls
      .filter(({ call }) => call.name === 'ToTable')
      .map(({ file, call }) => [argumentOf(file, call, 0, 'name'), argumentOf(file, call, 1, 'schema')]),
    ...binder
      .declarationsOf(model)
      .map(({ file, facts }) => attributeTexts(file, findAttribute(facts, 'Table'), 'Schema')),
    [set?.file.memberAt(set.use.start)?.name],
  ];
  const [name = model.name, schema] = candidates.find(([first]) => first) ?? [];
  return schema ? [schema, name] : [name];
}

function argumentOf(
  file: BoundFile,
  { arguments: given }: Invocation,
  place: number,
  label: string,
): string | undefined {
  return constantText(
    file,
    (given.find(({ name }) => name === label) ?? given.filter(({ name }) => !name)[place])?.value,
  );
}

/** The first argument of an attribute, and the value that it gives a property. */
function attributeTexts(
  file: BoundFile,
  attribute: AttributeFacts | undefined,
  property?: string,
): (string | undefined)[] {
  const call = attribute && file.usesIn(attribute.span).find((use) => use.call)?.call;
  if (call?.kind !== 'new') return [];
  const named = [...call.arguments, ...call.fields].find(({ name }) => property && name === property);
  return [call.arguments.find(({ name }) => !name || name === 'name'), named].map((each) =>
    constantText(file, each?.value),
  );
}
