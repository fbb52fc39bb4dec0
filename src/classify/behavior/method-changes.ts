import { findAttribute } from '../../csharp/facts.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import type { CodeDifference } from '../../symbols/compare/code-comparer.js';
import type { HarmlessDifference } from '../../symbols/compare/comparison.js';
import { mentionTest } from '../../symbols/mentions.js';
import { onlyThrown } from '../../symbols/stubs.js';
import type { Member, Type } from '../../symbols/types.js';
import type { Comparer } from '../compare.js';
import type { Edit, Pair } from '../edit.js';
import { behaviorComparer } from '../options.js';
import { isPublicMethod } from '../shape.js';
import { BoundType, isPrivate } from './bound-type.js';
import { holdsValue } from './initial-values.js';
import { movedToBases } from './moved-to-bases.js';
import { NewCatches } from './new-catches.js';
import { likelyRenames } from './renamed-members.js';

/** What an edit does to a member that was there before. */
export interface MethodChange {
  readonly edit: Edit;
  /** The member afterwards, be it under another name or in a base type. */
  readonly after?: Member;
  /** It was public, and code that calls it has to change. */
  readonly changesSignature: boolean;
}

/** Why a member behaves as before, although it is edited. */
export type SameBehavior = HarmlessDifference | 'stub' | 'unused-member' | 'new-dependency' | 'moved-to-base';

/** A type in one snapshot. */
export interface TypeState {
  readonly snapshot: Snapshot;
  readonly type: Type;
}

/** New methods and dependencies leave what was there as it was. */
export function concernsExistingMember({ category, member }: Edit): boolean {
  return member?.before !== undefined && category !== 'configuration' && member.before.kind !== 'constructor';
}

/** Judges the edits between two states of a service by what they do to its behaviour. */
export class MethodChanges {
  /** `edits` are all the edits between the two. `catch` clauses that `released` lacks count only if it can reach them. */
  static async between(
    before: TypeState,
    after: TypeState,
    released: TypeState,
    edits: readonly Edit[],
  ): Promise<MethodChanges> {
    const members = edits.flatMap(({ member }) => member ?? []);
    const gone = members.flatMap((member) => (member.before && !member.after ? [member.before] : []));
    const [inherited, frozen] = await Promise.all([
      movedToBases(after.snapshot, after.type, gone),
      BoundType.of(released.snapshot, released.type),
    ]);
    const bind = async ({ snapshot, type }: TypeState): Promise<BoundType> => {
      const bound = await BoundType.of(snapshot, type);
      const catches = new NewCatches(bound, frozen);
      bound.ignoresCatch = (clause, code) => code !== undefined && catches.isOutOfReach(clause, code);
      return bound;
    };
    const open = async (): Promise<MethodChanges> => {
      const sides = { before: await bind(before), after: await bind(after) };
      return new MethodChanges(sides, await behaviorComparer(before, after, sides), inherited);
    };

    const changes = await open();
    const { sides } = changes;
    if (members.some((member) => member.before && member.before.type !== member.after?.type)) {
      sides.before.findSynchronousMethods();
      sides.after.findSynchronousMethods();
    }
    changes.assumeRenames();
    return changes.redirectsUneditedCode() ? open() : changes;
  }

  private renames: ReadonlyMap<string, string> = new Map();

  private constructor(
    readonly sides: Required<Pair<BoundType>>,
    readonly same: Comparer,
    private readonly inherited: ReadonlyMap<string, MemberSymbol>,
  ) {}

  /** Undefined for an edit that `concernsExistingMember` rejects. */
  of(edit: Edit): MethodChange | SameBehavior | undefined {
    const before = edit.member?.before;
    if (!before || !concernsExistingMember(edit)) return undefined;
    const { sides } = this;
    const wasPublic = isPublicMethod(before, sides.before.type);
    const after = edit.member?.after ?? this.counterpartOf(before);
    if (!after) {
      if (isPrivate(before, sides.before.type) && !this.isStillNeeded(before)) return 'unused-member';
      return isData(before) && !wasPublic ? 'new-dependency' : { edit, changesSignature: wasPublic };
    }
    if (sides.before.onlyLogs(before.name) && sides.after.onlyLogs(after.name)) return 'logging';
    const [old, current] = [sides.before.declaration(before), sides.after.declaration(after)];
    const keepsSignature = this.same.signature(old, current);
    const changesSignature = wasPublic && !(keepsSignature && isPublicMethod(after, sides.after.type));
    const harmless = isData(before)
      ? this.ofData(old, current)
      : keepsSignature
        ? this.ofMethod(old, current)
        : undefined;
    if (harmless && !changesSignature) {
      if (!edit.member?.after) return this.inherited.has(before.key) ? 'moved-to-base' : 'renamed';
      return harmless[0] ?? otherDifference(before, after);
    }
    return { edit: edit.member?.after ? edit : { ...edit, reason: { action: 'edits' } }, after, changesSignature };
  }

  /** What a member of the earlier state is in the later one. */
  counterpartOf(member: Member): MemberSymbol | undefined {
    const { key, name } = member;
    const renamed = this.renames.get(name);
    const own = renamed && this.sides.after.symbolOf({ ...member, key: renamed + key.slice(name.length) });
    return this.inherited.get(key) ?? (own || undefined);
  }

  /** Undefined when the value or its sharing changes. What a constructor gives it is judged with the indirect changes. */
  private ofData(before: Member, after: Member): SameBehavior[] | undefined {
    const isAssignable = ({ kind, modifiers }: Member): boolean =>
      kind === 'field' && !modifiers.some((word) => word === 'readonly' || word === 'const');
    const isShared = ({ modifiers }: Member): boolean => modifiers.includes('static');
    if ([before, after].every(isAssignable) && isShared(before) !== isShared(after)) return undefined;
    if (before.value === undefined || after.value === undefined)
      return before.type === after.type ? [] : ['new-dependency'];
    return harmlessIn(this.same.within(before, after).expressions(before.value, after.value, after.type, before.type));
  }

  /** Undefined when it behaves otherwise. */
  private ofMethod(before: Member, after: Member): SameBehavior[] | undefined {
    const same = this.same.within(before, after);
    if (!same.attributes(before.attributes, after.attributes, 'other') || !this.same.defaults(before, after))
      return undefined;
    const keepsValue = same.expressions(before.value ?? '', after.value ?? '', after.type).verdict !== 'different';
    return this.isStub(before) ? ['stub'] : keepsValue ? harmlessIn(same.bodies(before, after)) : undefined;
  }

  /** All of its code throws `NotImplementedException`. */
  private isStub(member: Member): boolean {
    const symbol = member.body.includes('NotImplementedException') ? this.sides.before.symbolOf(member) : undefined;
    const methods = (symbol ? this.sides.before.binder.codeOf(symbol) : []).flatMap(({ names }) =>
      names.nodes.filter((node) => node.kind === 'method'),
    );
    return methods.length > 0 && methods.every((method) => onlyThrown(method) === 'NotImplementedException');
  }

  /** A method that stays used a private member that has gone, and still uses its name. */
  private isStillNeeded(member: Member): boolean {
    const { before, after } = this.sides;
    const symbol = before.symbolOf(member);
    return (
      after.isUsed(member.name) &&
      (!symbol || before.withUsers(symbol).some((user) => user !== symbol && after.symbolOf(user)))
    );
  }

  private assumeRenames(): void {
    const { before, after } = this.sides;
    const renames = likelyRenames(before, after);
    // A member's own name is a value where it calls a method that takes `[CallerMemberName]`.
    for (const taker of renames.size > 0 ? before.members : []) {
      const takesName = taker.parameters.some((each) => findAttribute(each, 'CallerMemberName'));
      for (const { name } of takesName && !before.onlyLogs(taker.name) ? before.usersOf(taker) : [])
        renames.delete(name);
    }
    this.renames = renames;
    before.renamed = new Map([...renames.keys()].map((name, at) => [name, `§member${at}`]));
    after.renamed = new Map([...renames.values()].map((name, at) => [name, `§member${at}`]));
  }

  /** A member whose text is as it was may now mean another member by a name, or fail to await a method that became `async`. */
  private redirectsUneditedCode(): boolean {
    const { before, after } = this.sides;
    const mentions = mentionTest(
      [before, after].flatMap(({ renamed, synchronous }) => [...renamed.keys(), ...synchronous]),
    );
    return before.members.some((old) => {
      const current = after.symbolOf(old);
      if (current?.body !== old.body || old.kind === 'constructor' || !mentions(old.body)) return false;
      return this.same.within(old, current).bodies(old, current).verdict === 'different';
    });
  }
}

function isData(member: Member): boolean {
  return holdsValue(member) || member.kind === 'delegate';
}

function harmlessIn({ verdict, harmless }: CodeDifference): SameBehavior[] | undefined {
  // What a reviewer would least expect comes first.
  const order: readonly HarmlessDifference[] = [
    'argument-names',
    'unreachable-catch',
    'logging',
    'async',
    'renamed',
    'nullable',
    'style',
  ];
  return verdict === 'different' ? undefined : order.filter((each) => harmless.includes(each));
}

/** For two members whose code is the same. */
function otherDifference(before: Member, after: Member): SameBehavior {
  const signature = ({ type, parameters }: Member): string => [type, ...parameters.map((each) => each.type)].join();
  if (before.modifiers.includes('async') !== after.modifiers.includes('async')) return 'async';
  if (
    signature(before) !== signature(after) &&
    signature(before).replaceAll('?', '') === signature(after).replaceAll('?', '')
  )
    return 'nullable';
  return before.parameters.some(({ name }, at) => name !== after.parameters[at]?.name) ? 'renamed' : 'style';
}
