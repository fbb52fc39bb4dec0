import { cached, unique } from '../base/collections.js';
import { simpleName } from '../csharp/type-names.js';
import type { Catch, Invocation, SyntaxNode, Try } from '../csharp/tree/nodes.js';
import { childrenOf, dottedName, typeText } from '../csharp/tree/walk.js';
import type { BoundCode, MemberSymbol } from './binding.js';
import type { References } from './references.js';

/** The exceptions that can leave some code. */
export interface Thrown {
  /** Each as the simple names of its class and that class's bases. */
  readonly known: readonly (readonly string[])[];
  /** It runs code that the source does not show, which may throw anything. */
  readonly mayThrowOthers: boolean;
}

export const NOTHING_THROWN: Thrown = { known: [], mayThrowOthers: false };

/** What well-known methods of .NET throw for input that they cannot take. */
const THROWN_BY_FRAMEWORK: readonly [RegExp, string][] = [
  [/\.Parse(?:Exact)?$|^Convert\.To/, 'FormatException OverflowException'],
  [/\.(?:First|Single|Last)(?:Async)?$/, 'InvalidOperationException'],
  [/^ArgumentNullException\.ThrowIf/, 'ArgumentNullException'],
  [/^ArgumentException\.ThrowIf/, 'ArgumentException'],
  [/^ArgumentOutOfRangeException\.ThrowIf|\.Substring$/, 'ArgumentOutOfRangeException'],
  [/^File\.(?:Read|Open)/, 'FileNotFoundException DirectoryNotFoundException'],
  [/^JsonSerializer\.Deserialize/, 'JsonException'],
  [/\.EnsureSuccessStatusCode$/, 'HttpRequestException'],
];
const FRAMEWORK_BASES: readonly [RegExp, string][] = [
  [/^Argument\w+Exception$/, 'ArgumentException'],
  [/^(?:File|Directory)NotFoundException$/, 'IOException'],
  [/^(?:Overflow|DivideByZero)Exception$/, 'ArithmeticException'],
];
const MAX_DEPTH = 12;

export function together(all: readonly Thrown[]): Thrown {
  const known = new Map(all.flatMap((each) => each.known.map((names) => [names.join(), names] as const)));
  return { known: [...known.values()], mayThrowOthers: all.some(({ mayThrowOthers }) => mayThrowOthers) };
}

export function catchesAll({ type }: Catch): boolean {
  return /^(?:Exception|)$/.test(simpleName(typeText(type)));
}

export function catches(clause: Catch, exception: readonly string[]): boolean {
  return catchesAll(clause) || exception.includes(simpleName(typeText(clause.type)));
}

/** Follows code through the repository's methods, and the implementations of its interfaces, to what it throws. */
export class ThrownExceptions {
  private readonly byMember = new Map<MemberSymbol, Map<string, Thrown>>();
  private depth = 0;

  constructor(private readonly references: References) {}

  /** `passed` is what the delegates throw that the code's method was given. */
  of(node: SyntaxNode, code: BoundCode, passed: Thrown): Thrown {
    if (node.kind === 'try') return this.ofTry(node, code, passed);
    if (node.kind === 'call') return this.ofCall(node, code, passed);
    const inside = childrenOf(node).map((child) => this.of(child, code, passed));
    const use = node.kind === 'name' ? code.names.useOf(node) : undefined;
    const getters = (use && code.membersOf(use)?.filter(({ kind, body }) => kind === 'property' && body)) ?? [];
    const divides = node.kind === 'binary' && /^[/%]$/.test(node.operator) && node.right.kind !== 'literal';
    const runsUnknownConstructor = node.kind === 'new' && node.arguments.length > 0 && !code.expressions.of(node).exact;
    const mayReadNull =
      use?.role === 'member' && !/^[A-Z]/.test(use.qualifier?.text ?? '') && dottedName(node)?.split('.')[0] !== 'this';
    const mayFail = divides || runsUnknownConstructor || mayReadNull || /^(?:index|cast|each)$/.test(node.kind);
    const known = node.kind === 'throw' && node.value ? this.classesOf(node.value, code) : [];
    if (divides) known.push(withBases('DivideByZeroException'));
    return together([
      ...inside,
      ...getters.map((getter) => this.ofMember(getter, NOTHING_THROWN)),
      { known, mayThrowOthers: mayFail },
    ]);
  }

  /** What leaves the `try` block and passes the clauses before one. */
  reaching(clause: Catch | undefined, statement: Try, code: BoundCode, passed: Thrown): Thrown {
    const earlier = statement.catches
      .slice(0, clause && statement.catches.indexOf(clause))
      .filter(({ filter }) => !filter);
    const { known, mayThrowOthers } = this.of(statement.body, code, passed);
    return {
      known: known.filter((exception) => !earlier.some((each) => catches(each, exception))),
      mayThrowOthers: mayThrowOthers && !earlier.some(catchesAll),
    };
  }

  /** A clause's own code counts only where something is known to reach it. */
  private ofTry(statement: Try, code: BoundCode, passed: Thrown): Thrown {
    const handlers = statement.catches.flatMap((clause) => {
      const caught = this.reaching(clause, statement, code, passed).known.filter((exception) =>
        catches(clause, exception),
      );
      const rethrows = childrenOf(clause.body).some((node) => node.kind === 'throw' && !node.value);
      return caught.length > 0
        ? [this.of(clause.body, code, passed), { known: rethrows ? caught : [], mayThrowOthers: false }]
        : [];
    });
    const cleanUp = statement.finally ? [this.of(statement.finally, code, passed)] : [];
    return together([this.reaching(undefined, statement, code, passed), ...handlers, ...cleanUp]);
  }

  private ofCall(call: Invocation, code: BoundCode, passed: Thrown): Thrown {
    const use = code.names.useOf(call.name === 'Invoke' ? call.target : call);
    const local = use && code.localOf(use)?.node;
    const methods = (use && code.membersOf(use)?.filter(({ kind }) => kind === 'method')) ?? [];
    const isCode = ({ kind }: SyntaxNode): boolean => kind === 'method';
    const values = [...(call.target ? [call.target] : []), ...call.arguments.map(({ value }) => value)];
    const given = together(values.filter(isCode).map((lambda) => this.of(lambda, code, passed)));
    const around = values.filter((value) => !isCode(value)).map((value) => this.of(value, code, passed));
    if (local?.kind === 'declare') return together([...around, local.declares === 'parameter' ? passed : given]);
    if (call.name === 'nameof') return NOTHING_THROWN;
    const [method, rival] = methods;
    const runs = method && !rival ? this.references.withOverrides(method).filter(({ body }) => body) : [];
    if (runs.length > 0) return together([...around, ...runs.map((each) => this.ofMember(each, given))]);
    // An exception that derives from `Xeption` throws itself.
    if (call.name === 'ThrowIfContainsErrors' && call.target)
      return together([...around, { known: this.classesOf(call.target, code), mayThrowOthers: false }]);
    const name = dottedName(call)?.replace(/^System\.(?:\w+\.)*(?=\w+\.\w+$)/, '') ?? `.${call.name}`;
    const classes = method ? undefined : THROWN_BY_FRAMEWORK.find(([pattern]) => pattern.test(name))?.[1];
    return together([...around, given, { known: classes?.split(' ').map(withBases) ?? [], mayThrowOthers: true }]);
  }

  private ofMember(member: MemberSymbol, passed: Thrown): Thrown {
    if (this.depth > MAX_DEPTH) return { known: [], mayThrowOthers: true };
    const results = cached(this.byMember, member, () => new Map<string, Thrown>());
    const key = JSON.stringify(passed);
    return cached(results, key, () => {
      results.set(key, NOTHING_THROWN);
      this.depth++;
      const thrown = together(
        this.references.binder
          .codeOf(member)
          .flatMap((code) => code.names.nodes.slice(0, 1).map((root) => this.of(root, code, passed))),
      );
      this.depth--;
      return thrown;
    });
  }

  private classesOf(value: SyntaxNode, code: BoundCode): string[][] {
    const { reference, types, exact } = code.expressions.of(value);
    if (!reference) return [];
    const declared = exact && types[0] ? code.binder.withAncestors(types[0]) : [];
    const bases = declared.flatMap(({ parts }) => parts.flatMap(({ outline }) => outline.bases));
    return [unique([reference.text, ...bases].map(simpleName).flatMap(withBases))];
  }
}

function withBases(name: string): string[] {
  return [name, ...FRAMEWORK_BASES.flatMap(([pattern, base]) => (pattern.test(name) ? [base] : []))];
}
