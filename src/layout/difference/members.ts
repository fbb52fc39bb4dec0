import { groupBy } from '../../base/collections.js';
import { unqualified } from '../../csharp/code.js';
import type { MemberFacts } from '../../csharp/facts.js';
import { accessOf, isPublic } from '../../csharp/modifiers.js';
import type { Member } from '../../symbols/types.js';
import { linesIn, shortDiff } from './code-lines.js';
import type { MemberDifference } from './difference.js';
import { haveSameCode, type UnversionedCode } from './unversioned-code.js';

/** The earlier version and the later one. */
export type Sides = readonly [UnversionedCode, UnversionedCode];

export interface MemberPair {
  readonly before?: Member;
  readonly after?: Member;
}

// Trying each member against each other is worth it for a few only.
const MOST_CANDIDATES = 50;

/** Pairs each member with its copy: by signature, then by name, then as one that has only another name. */
export function pairMembers([earlier, later]: Sides): MemberPair[] {
  const gone = new Set(earlier.type.members.values());
  const current = [...later.type.members.values()];
  const origins = new Map<Member, Member>();
  const pairBy = (keyOf: (member: Member, side: UnversionedCode) => string, needsSameCode: boolean): void => {
    const candidates = groupBy(gone, (member) => keyOf(member, earlier));
    for (const member of current.filter((each) => !origins.has(each))) {
      const olds = candidates.get(keyOf(member, later))?.filter((each) => gone.has(each)) ?? [];
      const isCopy = (old: Member): boolean => haveSameCode(earlier.member(old), later.member(member));
      const copy = olds.length > 1 || needsSameCode ? olds.slice(0, MOST_CANDIDATES).find(isCopy) : undefined;
      const old = needsSameCode ? copy : (copy ?? olds.at(-1));
      if (old && gone.delete(old)) origins.set(member, old);
    }
  };
  const nameOf = ({ kind, name }: Member, side: UnversionedCode): string =>
    kind === 'constructor' ? '' : side.code(name);
  pairBy(({ key }) => key, false);
  pairBy((member, side) => `${member.kind} ${side.code(member.key)}`, false);
  pairBy((member, side) => `${member.kind} ${nameOf(member, side)}`, false);
  // Two properties of one type, with no code, may have nothing to do with each other.
  pairBy((member, side) => {
    const isTelling = !!member.body || (side.type.role !== 'model' && accessOf(member, side.type) === 'private');
    return isTelling ? `${member.kind} ${typesOf(side.member(member))}` : `${side === later} ${member.key}`;
  }, true);
  return [
    ...current.map((after) => ({ before: origins.get(after), after })),
    ...[...gone].map((before) => ({ before })),
  ];
}

/** Undefined for a plain copy. A private member's own name does not count. */
export async function memberDifference(sides: Sides, pair: MemberPair): Promise<MemberDifference | undefined> {
  const [earlier, later] = sides;
  const { before, after } = pair;
  const member = after ?? before;
  if (!member) return undefined;
  const about = {
    kind: member.kind,
    name: member.name,
    isPublic: (!!after && isPublic(after, later.type)) || (!!before && isPublic(before, earlier.type)),
    before: before && signatureOf(before),
    after: after && signatureOf(after),
    path: member.path,
    line: member.nameSpan.line,
  };
  if (!before || !after) return { change: after ? 'added' : 'removed', ...about };
  const [was, is] = [earlier.member(before), later.member(after)];
  const isRetyped = typesOf(was) !== typesOf(is);
  const isChanged = detailsOf(before, earlier) !== detailsOf(after, later) || !haveSameCode(was, is);
  const isRenamed =
    about.isPublic && after.kind !== 'constructor' && earlier.code(before.name) !== later.code(after.name);
  if (!isRetyped && !isChanged) return isRenamed ? { change: 'renamed', ...about } : undefined;
  // What a primary constructor passes to its base is outside its own span.
  const linesOf = async (
    { snapshot }: UnversionedCode,
    { path, span, positional, body }: Member,
  ): Promise<string[]> => [
    ...linesIn(await snapshot.text(path), span),
    ...(positional && body ? [`: base${body}`] : []),
  ];
  const diff = isChanged ? shortDiff(await Promise.all([linesOf(earlier, before), linesOf(later, after)]), sides) : [];
  return { change: isRetyped ? 'retyped' : 'changed', ...about, ...(diff.length > 0 && { diff }) };
}

function typesOf({ type, parameters }: MemberFacts): string {
  return [type, ...parameters.map((each) => each.modifiers.join() + each.type)].map(unqualified).join(';');
}

/** What a declaration says besides its name, its types and its code. */
export function detailsOf(member: Member, side: UnversionedCode): string {
  return JSON.stringify([
    accessOf(member, side.type),
    member.modifiers.filter((word) => !/^(?:public|internal|protected|private)$/.test(word)),
    member.accessors,
    member.condition,
    side.code(member.constraints),
    side.attributes(member),
    member.parameters.map((each) => side.code(each.defaultValue ?? '') + side.attributes(each)).filter(Boolean),
  ]);
}

export function signatureOf({ kind, type, name, typeParameters, parameters, value }: MemberFacts): string {
  if (kind === 'enum-member') return value ? `${name} = ${value}` : name;
  const list = parameters.map((each) => [...each.modifiers, each.type, each.name].join(' ')).join(', ');
  const rest = kind === 'indexer' ? `[${list}]` : /^(?:field|property|event)$/.test(kind) ? '' : `(${list})`;
  return `${type} ${name}${typeParameters}${rest}`.trim();
}
