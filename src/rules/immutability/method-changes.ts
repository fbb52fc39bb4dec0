import { once } from '../../base/collections.js';
import type { Comparer } from '../../classify/compare.js';
import type { Edit, Pair } from '../../classify/edit.js';
import { isPublicMethod } from '../../classify/shape.js';
import { onlyGainsCatchClauses, sameButForRethrows } from '../../csharp/catch-clauses.js';
import { findAttribute } from '../../csharp/facts.js';
import { loadParser } from '../../csharp/grammar.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { mentionTest, wordsIn } from '../../symbols/mentions.js';
import { plainTypesIn } from '../../symbols/reference-types.js';
import type { Member, Type } from '../../symbols/types.js';
import { movedToBases } from './inherited.js';
import { NormalType } from './normal-type.js';
import { isPrivate, likelyRenames } from './renamed-members.js';

/** What an edit does to a member that was there before. */
export interface MethodChange {
  readonly edit: Edit;
  /** The member afterwards, be it under another name or in a base type. */
  readonly after?: Member;
  /** It was public, and code that calls it has to change. */
  readonly changesSignature: boolean;
}

const STUB =
  /^(?:(?:(?:get|set|init) ?)?(?:=> ?|\{)throw new (?:global::)?(?:System\.)?NotImplementedException\((?:"[^"]*"|nameof\(\w+\))?\);?\}? ?)+$/;

function isData({ kind, body }: Member): boolean {
  return kind === 'field' || kind === 'delegate' || (kind === 'property' && !body);
}

/** A field that can be assigned becomes `static`, or stops being so. */
function changesSharing(before: Member, after: Member): boolean {
  const isAssignable = ({ kind, modifiers }: Member): boolean =>
    kind === 'field' && !modifiers.some((word) => word === 'readonly' || word === 'const');
  return (
    [before, after].every(isAssignable) && before.modifiers.includes('static') !== after.modifiers.includes('static')
  );
}

/** The members whose own name is a value, because they call a method that takes `[CallerMemberName]`. */
function namesPassedOn(type: Type, normal: NormalType): string[] {
  const members = [...type.members.values()];
  const takers = members.filter(
    ({ name, parameters }) =>
      parameters.some((each) => findAttribute(each, 'CallerMemberName')) && !normal.onlyLogs(name),
  );
  const calls = mentionTest(takers.map(({ name }) => name));
  return members.filter(({ body }) => calls(body)).map(({ name }) => name);
}

/** New methods and dependencies leave what was there as it was. */
export function concernsExistingMember({ category, member }: Edit): boolean {
  return member?.before !== undefined && category !== 'configuration' && member.before.kind !== 'constructor';
}

function changesAnnotations({ before, after }: Pair<Member>): boolean {
  const count = ({ type, parameters, body }: Member): number =>
    [type, ...parameters.map((each) => each.type), body].join().split(/\?(?![.?])/).length;
  return before !== undefined && after !== undefined && count(before) !== count(after);
}

/** Judges the edits between two states of a service by what they do to its behaviour. */
export class MethodChanges {
  /** `edits` are all the edits between the two. */
  static async between(
    type: Required<Pair<Type>>,
    edits: readonly Edit[],
    same: Comparer,
    head: Snapshot,
  ): Promise<MethodChanges> {
    const members = edits.flatMap(({ member }) => member ?? []);
    const gone = members.flatMap(({ before, after }) => (before && !after ? [before] : []));
    const [parser, plainType, inherited] = await Promise.all([
      loadParser(),
      members.some(changesAnnotations) ? plainTypesIn(head, type.after) : (written: string): string => written,
      movedToBases(head, type.after, gone),
    ]);
    const sides = (): Required<Pair<NormalType>> => ({
      before: new NormalType(type.before, parser, plainType),
      after: new NormalType(type.after, parser, plainType, inherited.values()),
    });

    const normal = sides();
    if (members.some(({ before, after }) => before && before.type !== after?.type)) {
      normal.before.findImmediateMethods();
      normal.after.findImmediateMethods();
    }
    const renames = likelyRenames(normal.before.declarations(), normal.after.declarations());
    for (const name of namesPassedOn(type.before, normal.before)) renames.delete(name);
    normal.before.renamed = new Map([...renames.keys()].map((name, at) => [name, `§member${at}`]));
    normal.after.renamed = new Map([...renames.values()].map((name, at) => [name, `§member${at}`]));
    return redirectsUneditedCode(type, normal)
      ? new MethodChanges(type, same, sides(), new Map(), inherited)
      : new MethodChanges(type, same, normal, renames, inherited);
  }

  private constructor(
    private readonly type: Required<Pair<Type>>,
    private readonly same: Comparer,
    private readonly normal: Required<Pair<NormalType>>,
    private readonly renames: ReadonlyMap<string, string>,
    private readonly inherited: ReadonlyMap<string, Member>,
  ) {}

  /** Undefined when the member behaves as before. `catch` clauses that `released` lacks are free to change. */
  of(edit: Edit, released?: Member): MethodChange | undefined {
    const before = edit.member?.before;
    if (!before || !concernsExistingMember(edit)) return undefined;
    const wasPublic = isPublicMethod(before, this.type.before);
    const after = edit.member?.after ?? this.counterpartOf(before);
    if (!after) {
      const unused = isPrivate(before, this.type.before) && !this.wordsInUse().has(before.name);
      return unused || (isData(before) && !wasPublic) ? undefined : { edit, changesSignature: wasPublic };
    }
    if (this.normal.before.onlyLogs(before.name) && this.normal.after.onlyLogs(after.name)) return undefined;
    const [old, current] = [this.normal.before.declaration(before), this.normal.after.declaration(after)];
    const keepsSignature = this.same.signature(old, current);
    const changesSignature = wasPublic && !(keepsSignature && isPublicMethod(after, this.type.after));
    const alters = isData(before)
      ? changesSharing(old, current) ||
        (old.value !== undefined && current.value !== undefined && !this.sameValue(old, current))
      : !keepsSignature || !this.sameBehavior(old, current, released);
    if (!changesSignature && !alters) return undefined;
    const reason: Edit['reason'] = edit.member?.after ? edit.reason : { action: 'edits' };
    return { edit: { ...edit, reason }, after, changesSignature };
  }

  private counterpartOf({ key, name }: Member): Member | undefined {
    const renamed = this.renames.get(name);
    return (
      this.inherited.get(key) ?? (renamed ? this.type.after.members.get(renamed + key.slice(name.length)) : undefined)
    );
  }

  private sameValue(before: Member, after: Member): boolean {
    const asBody = (member: Member): Member => ({ ...member, body: `=> ${member.value}` });
    const [old, current] = [this.normal.before.body(asBody(before)), this.normal.after.body(asBody(after))];
    return this.same.value(before, after) || this.same.within(before, after).code(old, current);
  }

  private sameBehavior(before: Member, after: Member, released = before): boolean {
    const { same, normal } = this;
    if (
      !same.within(before, after).attributes(before.attributes, after.attributes, 'other') ||
      !same.defaults(before, after)
    )
      return false;
    if (STUB.test(before.body)) return true;
    const [old, current] = [normal.before.body(before), normal.after.body(after)];
    if (same.body({ ...before, body: old, parameters: [] }, { ...after, body: current, parameters: [] }, true))
      return true;
    // Equal text that is not the same code has names that mean something else now.
    if (old === current) return false;
    const frozen = released.body === before.body ? old : normal.before.body(released);
    if (onlyGainsCatchClauses(old, current, frozen) || sameButForRethrows(old, current)) return true;
    // A new `try` around a part of the body numbers the later locals differently.
    const sameParameters = same.parameters(before, after, (one, other) => one.name === other.name);
    return (
      sameParameters && before.body !== after.body && onlyGainsCatchClauses(before.body, after.body, released.body)
    );
  }

  private readonly wordsInUse = once(() =>
    wordsIn([...this.type.after.members.values()].map(({ body, value = '' }) => `${body} ${value}`).join(' ')),
  );
}

/** A member whose text is as it was may now mean another member by a name, or fail to await a method that became `async`. */
function redirectsUneditedCode(type: Required<Pair<Type>>, normal: Required<Pair<NormalType>>): boolean {
  const mentions = mentionTest(
    [normal.before, normal.after].flatMap(({ renamed, immediate }) => [...renamed.keys(), ...immediate]),
  );
  return [...type.before.members].some(([key, before]) => {
    const after = type.after.members.get(key);
    if (after?.body !== before.body || before.kind === 'constructor' || !mentions(before.body)) return false;
    return normal.before.body(before) !== normal.after.body(after);
  });
}
