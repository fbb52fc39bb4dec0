import type { Parser } from 'web-tree-sitter';
import { cached, groupBy } from '../../base/collections.js';
import { findAttribute } from '../../csharp/facts.js';
import { normalForm } from '../../csharp/normal-form.js';
import { wordsIn } from '../../symbols/mentions.js';
import { withoutNullability, type PlainType } from '../../symbols/reference-types.js';
import type { Member, Type } from '../../symbols/types.js';
import { isPrivate } from './renamed-members.js';

const TASK = /^(?:System\.Threading\.Tasks\.)?(?:Value)?Task(?:<(.*)>)?$/;

/** One state of a type, whose members can be written so that what does not affect their behaviour is left out. */
export class NormalType {
  /** What to write in place of the names of private members. */
  renamed: ReadonlyMap<string, string> = new Map();
  /** The private `async` methods that wait for nothing but logging, and so act as synchronous ones when awaited. */
  readonly immediate = new Set<string>();
  private readonly logMethods = new Map<string, boolean>();
  private readonly byName: ReadonlyMap<string, readonly Member[]>;

  constructor(
    private readonly type: Type,
    private readonly parser: Parser,
    private readonly plainType: PlainType,
    inherited: Iterable<Member> = [],
  ) {
    this.byName = groupBy([...type.members.values(), ...inherited], ({ name }) => name);
  }

  findImmediateMethods(): void {
    const isCandidate = (member: Member): boolean =>
      isPrivate(member, this.type) && member.modifiers.includes('async') && TASK.test(member.type);
    for (const [name, overloads] of this.byName) if (overloads.every(isCandidate)) this.immediate.add(name);
    const waits = (member: Member): boolean => wordsIn(this.body(member)).has('await');
    for (let size = -1; size !== this.immediate.size;) {
      size = this.immediate.size;
      for (const name of this.immediate) if (this.byName.get(name)?.some(waits)) this.immediate.delete(name);
    }
  }

  /** The member without nullable annotations, and without an `async` that it does not need. */
  declaration(member: Member): Member {
    const plain = withoutNullability(member, this.plainType);
    if (!this.immediate.has(member.name)) return plain;
    const modifiers = plain.modifiers.filter((word) => word !== 'async');
    return { ...plain, modifiers, type: TASK.exec(plain.type)?.[1] ?? 'void' };
  }

  body(member: Member): string {
    const membersNamed = (name: string): readonly Member[] => this.byName.get(name) ?? [];
    const captured = membersNamed(this.type.name).find(({ positional }) => positional)?.parameters ?? [];
    return normalForm(this.parser, member, {
      typeName: this.type.name,
      renamed: this.renamed,
      immediate: this.immediate,
      plainType: (written) => this.plainType(written, member),
      membersNamed,
      onlyLogs: (name) => this.onlyLogs(name),
      typeOf: (name) =>
        [...member.parameters, ...membersNamed(name), ...captured].find((each) => each.name === name)?.type,
    });
  }

  onlyLogs(name: string): boolean {
    return cached(this.logMethods, name, () => {
      // A method that calls itself does more than log.
      this.logMethods.set(name, false);
      const logs = (member: Member): boolean =>
        findAttribute(member, 'LoggerMessage') !== undefined || (member.type === 'void' && this.body(member) === '{}');
      return this.byName.get(name)?.every((member) => isPrivate(member, this.type) && logs(member)) ?? false;
    });
  }

  /** The type with each member's `declaration`. */
  declarations(): Type {
    const members = [...this.type.members].map(([key, member]) => [key, this.declaration(member)] as const);
    return { ...this.type, members: new Map(members) };
  }
}
