import { cached, groupBy, once } from '../../base/collections.js';
import { findAttribute, type MemberFacts } from '../../csharp/facts.js';
import { accessOf } from '../../csharp/modifiers.js';
import { isOwnName } from '../../csharp/name-uses.js';
import { asDeclaration } from '../../csharp/parse-code.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import { childrenOf } from '../../csharp/tree/walk.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { binderOf } from '../../symbols/binder.js';
import { pathsOf, type Binder, type MemberSymbol } from '../../symbols/binding.js';
import { CodeSide, type Behavior } from '../../symbols/compare/code-side.js';
import { blockOf, statementsOf } from '../../symbols/compare/statements.js';
import { withoutNullability } from '../../symbols/reference-types.js';
import { References } from '../../symbols/references.js';
import { argumentsIf, TASK } from '../../symbols/type-references.js';
import type { Member, Type } from '../../symbols/types.js';
import { simpleName } from '../../csharp/type-names.js';

/** One state of a type in its snapshot's semantic model, with what its members do. */
export class BoundType implements Behavior {
  renamed: ReadonlyMap<string, string> = new Map();
  readonly synchronous = new Set<string>();
  ignoresCatch?: Behavior['ignoresCatch'];
  /** Its own. */
  readonly members: readonly MemberSymbol[];
  private readonly logMethods = new Map<string, boolean>();

  static async of(snapshot: Snapshot, type: Type): Promise<BoundType> {
    const binder = await binderOf(
      snapshot,
      type.parts.map(({ path }) => path),
    );
    return new BoundType(binder, type, binder.index.symbolOf(type));
  }

  constructor(
    readonly binder: Binder,
    readonly type: Type,
    readonly symbol: TypeSymbol | undefined,
  ) {
    this.members = symbol ? binder.membersOf(symbol) : [];
  }

  /** Its member with the same key. Of a partial method, that is the part with the code. */
  symbolOf({ key }: MemberFacts): MemberSymbol | undefined {
    const alike = this.byKey().get(key);
    return alike?.find(({ body }) => body) ?? alike?.[0];
  }

  usersOf(member: MemberSymbol): MemberSymbol[] {
    return this.references().usersOf(member);
  }

  /** A member, and those of the type's own that use it, however indirectly. */
  withUsers(member: MemberSymbol): MemberSymbol[] {
    const found = new Set([member]);
    for (const each of found) for (const user of this.usersOf(each)) found.add(user);
    return [...found];
  }

  isUsed(name: string): boolean {
    const mentioning = this.members.filter(({ body, value = '' }) => `${body} ${value}`.includes(name));
    return mentioning.some((member) =>
      this.binder
        .codeOf(member)
        .some(({ uses }) => uses.some((use) => use.text === name && !use.role.endsWith('declaration'))),
    );
  }

  onlyLogs(name: string): boolean {
    return cached(this.logMethods, name, () => {
      // A method that calls itself does more than log.
      this.logMethods.set(name, false);
      const logs = (member: MemberSymbol): boolean =>
        findAttribute(member, 'LoggerMessage') !== undefined ||
        (/^(?:void|(?:Value)?Task)$/.test(member.type) &&
          member.kind === 'method' &&
          member.body !== '' &&
          this.statementsIn(member)?.length === 0);
      const overloads = this.named(name).filter((member) => member.body || this.symbolOf(member) === member);
      return overloads.length > 0 && overloads.every((member) => isPrivate(member, this.type) && logs(member));
    });
  }

  findSynchronousMethods(): void {
    const isCandidate = (member: MemberSymbol): boolean =>
      isPrivate(member, this.type) && member.modifiers.includes('async') && TASK.test(simpleName(member.type));
    for (const { name } of this.members.filter(isCandidate))
      if (this.named(name).every(isCandidate)) this.synchronous.add(name);
    for (let size = -1; size !== this.synchronous.size;) {
      size = this.synchronous.size;
      for (const name of this.synchronous)
        if (this.named(name).some((member) => this.waits(member))) this.synchronous.delete(name);
    }
  }

  /** A member without nullable annotations, and without an `async` that it does not need. */
  declaration(member: Member): Member {
    const plain = withoutNullability(this.binder, this.type, member);
    if (!this.synchronous.has(member.name)) return plain;
    const [result] = argumentsIf(TASK, { text: plain.type, origin: { path: member.path } });
    return { ...plain, modifiers: plain.modifiers.filter((word) => word !== 'async'), type: result?.text ?? 'void' };
  }

  /** A method's statements, without those that only log. Undefined when it does not parse. */
  statementsIn(member: MemberSymbol): SyntaxNode[] | undefined {
    const side = this.sideOf(member);
    const method = side?.root.kind === 'declare' ? side.root.value : undefined;
    return side && method?.kind === 'method' ? statementsOf(side, blockOf(method, false)) : undefined;
  }

  private waits(member: MemberSymbol): boolean {
    const side = this.sideOf(member);
    const awaitsOther = (node: SyntaxNode): boolean => {
      if (node.kind === 'block' && side) return statementsOf(side, node).some(awaitsOther);
      const awaited = node.kind === 'unary' && node.operator === 'await' ? node.operand : undefined;
      if (awaited && !(awaited.kind === 'call' && isOwnName(awaited) && this.synchronous.has(awaited.name)))
        return true;
      const isAwaiting =
        (node.kind === 'each' && node.isAwaited) ||
        (node.kind === 'statement' && node.modifiers.includes('await')) ||
        (node.kind === 'other' && node.form.startsWith('await'));
      return isAwaiting || childrenOf(node).some(awaitsOther);
    };
    return this.statementsIn(member)?.some(awaitsOther) ?? true;
  }

  private sideOf(member: MemberSymbol): CodeSide | undefined {
    const { binder } = this;
    const root = binder.index.snapshot.contents.declaration(asDeclaration(member));
    return (
      root &&
      new CodeSide(root, { typeParameters: [], binder, origin: { ...binder.originOf(member), member }, behavior: this })
    );
  }

  private named(name: string): MemberSymbol[] {
    return this.symbol ? this.binder.lookUp(this.symbol, name) : [];
  }

  private readonly byKey = once(() => groupBy(this.members, ({ key }) => key));
  private readonly references = once(() => new References(this.binder, this.symbol ? pathsOf(this.symbol) : []));
}

export function isPrivate(member: MemberFacts, owner: Pick<Type, 'kind'>): boolean {
  return accessOf(member, owner) === 'private';
}
