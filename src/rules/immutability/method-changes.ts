import { groupBy, once } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Comparer } from '../../classify/compare.js';
import type { Edit, Pair } from '../../classify/edit.js';
import { isPublicMethod } from '../../classify/type-edits.js';
import { onlyGainsCatchClauses, sameButForRethrows } from '../../csharp/catch-clauses.js';
import { loadParser } from '../../csharp/grammar.js';
import { normalForm } from '../../csharp/normal-form.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { mentionTest, wordsIn } from '../../symbols/mentions.js';
import { plainTypesIn, withoutNullability, type PlainType } from '../../symbols/reference-types.js';
import type { Member, Type } from '../../symbols/types.js';
import { movedToBases } from './inherited.js';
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
  /^(?:(?:get|set|init) ?)?(?:=> ?|\{)throw new (?:global::)?(?:System\.)?NotImplementedException\((?:"[^"]*")?\);?\}?$/;

function isData({ kind, body }: Member): boolean {
  return kind === 'field' || kind === 'delegate' || (kind === 'property' && !body);
}

/** New methods and dependencies leave what was there as it was. */
export function concernsExistingMember({ category, member }: Edit): boolean {
  return member?.before !== undefined && category !== 'configuration' && member.before.kind !== 'constructor';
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
    const annotations = (member?: Member): number =>
      JSON.stringify([member?.type, member?.parameters.map((each) => each.type), member?.body]).split(/\?(?![.?])/)
        .length;
    const annotated = edits.some(
      ({ member }) => member?.before && member.after && annotations(member.before) !== annotations(member.after),
    );
    const gone = edits.flatMap(({ member }) => (member?.before && !member.after ? [member.before] : []));
    const [parser, plainType, inherited] = await Promise.all([
      loadParser(),
      annotated ? plainTypesIn(head, type.after) : (written: string): string => written,
      movedToBases(head, type.after, gone),
    ]);
    return new MethodChanges(type, same, parser, plainType, inherited);
  }

  private readonly byName: Record<keyof Pair<Type>, ReadonlyMap<string, Member[]>>;
  private renames: ReadonlyMap<string, string>;
  private normalNames: Record<keyof Pair<Type>, ReadonlyMap<string, string>> = { before: new Map(), after: new Map() };

  private constructor(
    private readonly type: Required<Pair<Type>>,
    private readonly same: Comparer,
    private readonly parser: Awaited<ReturnType<typeof loadParser>>,
    private readonly plainType: PlainType,
    private readonly inherited: ReadonlyMap<string, Member>,
  ) {
    this.byName = {
      before: groupBy(type.before.members.values(), ({ name }) => name),
      after: groupBy([...type.after.members.values(), ...inherited.values()], ({ name }) => name),
    };
    this.renames = likelyRenames(type.before, type.after);
    const numbered = [...this.renames].map(([before, after], index) => ({ before, after, normal: `§member${index}` }));
    const names = (side: keyof Pair<Type>): Map<string, string> =>
      new Map(numbered.map((each) => [each[side], each.normal]));
    this.normalNames = { before: names('before'), after: names('after') };
    if (this.renamesRedirectCode()) {
      this.renames = new Map();
      this.normalNames = { before: new Map(), after: new Map() };
    }
  }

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
    const [old, current] = [withoutNullability(before, this.plainType), withoutNullability(after, this.plainType)];
    const keepsSignature = this.same.signature(old, current);
    const changesSignature = wasPublic && !(keepsSignature && isPublicMethod(after, this.type.after));
    const alters = isData(before)
      ? old.value !== undefined && current.value !== undefined && !this.sameValue(old, current)
      : !keepsSignature || !this.sameBehavior(old, current, released);
    if (!changesSignature && !alters) return undefined;
    const reason = edit.member?.after
      ? edit.reason
      : edit.reason.replace(/^removes `[^`]*` from/, () => `edits ${code(before.name)} in`);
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
    return this.same.code(this.normal('before', asBody(before)), this.normal('after', asBody(after)));
  }

  private sameBehavior(before: Member, after: Member, released = before): boolean {
    const { same } = this;
    if (before.condition !== after.condition) return false;
    if (before.readings ?? after.readings) {
      const [old = [], current = []] = [before.readings, after.readings];
      return (
        old.length === current.length &&
        old.every(
          ({ condition, facts }, at) =>
            condition === current[at]?.condition &&
            this.sameBehavior({ ...facts, path: before.path }, { ...current[at].facts, path: after.path }),
        )
      );
    }
    const sameDeclaration =
      same.attributes(before.attributes, after.attributes, 'other') &&
      same.parameters(before, after, (one, other) => same.code(one.defaultValue ?? '', other.defaultValue ?? ''));
    if (!sameDeclaration) return false;
    if (STUB.test(before.body)) return true;
    const [old, current] = [this.normal('before', before), this.normal('after', after)];
    const frozen = released.body === before.body ? old : this.normal('before', released);
    if (
      same.code(old, current) ||
      (old !== current && (onlyGainsCatchClauses(old, current, frozen) || sameButForRethrows(old, current)))
    )
      return true;
    // A new `try` around a part of the body numbers the later locals differently.
    const sameParameters = same.parameters(before, after, (one, other) => one.name === other.name);
    return (
      sameParameters && before.body !== after.body && onlyGainsCatchClauses(before.body, after.body, released.body)
    );
  }

  private normal(side: keyof Pair<Type>, member: Member): string {
    const membersNamed = (name: string): readonly Member[] => this.byName[side].get(name) ?? [];
    const captured = membersNamed(this.type[side].name).find(({ positional }) => positional)?.parameters ?? [];
    return normalForm(this.parser, member, {
      typeName: this.type[side].name,
      renamed: this.normalNames[side],
      plainType: (written) => this.plainType(written, member),
      membersNamed,
      typeOf: (name) =>
        [...member.parameters, ...membersNamed(name), ...captured].find((each) => each.name === name)?.type,
    });
  }

  /** A member whose text is as it was may now mean something else by an old or a new name. */
  private renamesRedirectCode(): boolean {
    const mentions = mentionTest([...this.renames].flat());
    return [...this.type.before.members].some(([key, before]) => {
      const after = this.type.after.members.get(key);
      if (after?.body !== before.body || before.kind === 'constructor' || !mentions(before.body)) return false;
      return this.normal('before', before) !== this.normal('after', after);
    });
  }

  private readonly wordsInUse = once(() =>
    wordsIn([...this.type.after.members.values()].map(({ body, value = '' }) => `${body} ${value}`).join(' ')),
  );
}
