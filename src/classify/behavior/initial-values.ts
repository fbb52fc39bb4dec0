import { groupBy, unique } from '../../base/collections.js';
import type { MemberFacts, ParameterFacts } from '../../csharp/facts.js';
import { isZero } from '../../csharp/literals.js';
import { asDeclaration } from '../../csharp/parse-code.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { contains } from '../../base/span.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, BoundCode, MemberSymbol } from '../../symbols/binding.js';
import { isStatic } from '../../symbols/member-lookup.js';

/** One way in which a field or property gets its first value: its initialiser, and what one constructor does to it. */
export interface InitialValue {
  /** The code, as a method that has only the parameters that it uses. */
  readonly method: MemberSymbol;
  /** Each of those parameters as its type and its place among those of that type, as a container tells them apart. */
  readonly inputs: readonly string[];
}

/** One for each constructor of `type` that sets the member, or else one for its initialiser alone. */
export function initialValuesOf(binder: Binder, member: MemberSymbol, type: TypeSymbol = member.owner): InitialValue[] {
  const constructors = binder
    .membersOf(type)
    .filter((each) => each.kind === 'constructor' && isStatic(each) === isStatic(member));
  const hasInitialiser = member.owner === type && member.value !== undefined && !isZero(member.value, member.type);
  // A parameter of the primary constructor may have the member's name.
  const target = isStatic(member) ? member.name : `this.${member.name}`;
  const initialiser = hasInitialiser ? `${target} = ${member.value};` : '';
  const primary = constructors.find(({ positional }) => positional);
  const captured = binder
    .codeOf(member)
    .flatMap(({ uses }) => uses.filter(({ role }) => role === 'simple').map(({ text }) => text));
  const build = (constructor: MemberSymbol | undefined, statements: string, used: readonly string[]): InitialValue => {
    const parameters = (constructor ?? primary)?.parameters ?? [];
    const places = placesOf(parameters);
    const kept = parameters
      .filter(({ name }) => used.includes(name))
      .sort((left, right) => ((places.get(left.name) ?? '') < (places.get(right.name) ?? '') ? -1 : 1));
    const defaults = kept.map(({ name, defaultValue }) =>
      defaultValue === undefined ? '' : `_ = ${name} ?? ${defaultValue};`,
    );
    const body = `{${defaults.join('')}${initialiser}${statements}}`;
    const method = {
      ...(constructor ?? member),
      kind: 'method' as const,
      type: 'void',
      parameters: kept,
      body,
      value: undefined,
      readings: undefined,
    };
    return { method, inputs: kept.map(({ name }) => places.get(name) ?? '') };
  };
  const set = constructors.flatMap((constructor) => {
    const [code] = constructor.readings || constructor.positional ? [] : binder.codeOf(constructor);
    const statements = code ? statementsSetting(code, member) : [];
    const text = statements.map((statement) => textOf(statement, asDeclaration(constructor))).join('');
    const used =
      code?.uses.filter((use) => code.localOf(use) && statements.some((each) => contains(each, use.start))) ?? [];
    return text
      ? [
          build(
            constructor,
            text,
            used.map((use) => use.text),
          ),
        ]
      : [];
  });
  return set.length > 0 ? set : [build(undefined, '', hasInitialiser ? captured : [])];
}

/** Each parameter as its type and its place among those of that type. */
export function placesOf(parameters: readonly ParameterFacts[]): Map<string, string> {
  const byType = groupBy(parameters, ({ type }) => type.replaceAll('?', ''));
  return new Map([...byType].flatMap(([type, alike]) => alike.map(({ name }, place) => [name, `${type}#${place}`])));
}

/** A field, or a property that only stores its value. */
export function holdsValue({ kind, body }: MemberFacts): boolean {
  return kind === 'field' || (kind === 'property' && !body);
}

/** A constructor's statements that assign a member or call one of its methods, with the locals that those use. */
function statementsSetting(code: BoundCode, member: MemberSymbol): SyntaxNode[] {
  const method = code.names.nodes.find((node) => node.kind === 'method');
  const all = method?.body.kind === 'block' ? method.body.items : method ? [method.body] : [];
  const holding = (uses: readonly NameUse[]): SyntaxNode[] =>
    unique(uses.flatMap((use) => all.filter((each) => contains(each, use.start))));
  const isWritten = (node: SyntaxNode): boolean => {
    const parent = code.names.parentOf(node);
    if (parent?.kind === 'assign') return parent.target === node;
    if (parent?.kind === 'call')
      return parent.target === node && /^(?:statement|return)$/.test(code.names.parentOf(parent)?.kind ?? '');
    return (
      (parent?.kind === 'index' ||
        parent?.kind === 'name' ||
        parent?.kind === 'argument' ||
        parent?.kind === 'tuple') &&
      isWritten(parent)
    );
  };
  const found = new Set(
    holding(
      code.uses.filter(
        (use) => use.text === member.name && code.membersOf(use)?.includes(member) && isWritten(use.node),
      ),
    ),
  );
  for (const statement of found) {
    const locals = code.uses.filter((use) => contains(statement, use.start)).flatMap((use) => code.localOf(use) ?? []);
    const writes = code.uses.filter(
      (use) => locals.some((local) => code.localOf(use) === local) && (use.scope ?? isWritten(use.node)),
    );
    for (const each of holding(writes)) found.add(each);
  }
  return all.filter((each) => found.has(each));
}

/** Without a `?? throw` at its end, which only guards against null. */
function textOf(statement: SyntaxNode, source: string): string {
  const inner =
    statement.kind === 'statement' ? statement.items[0] : statement.kind === 'return' ? statement.value : undefined;
  const value = inner?.kind === 'assign' ? inner.value : undefined;
  const isGuarded = value?.kind === 'binary' && value.operator === '??' && value.right.kind === 'throw';
  const end = isGuarded ? source.lastIndexOf('??', value.right.start) : statement.end;
  return source.slice(statement.start, end) + (isGuarded || statement.kind === 'return' ? ';' : '');
}
