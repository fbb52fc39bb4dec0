import { groupBy, unique } from '../base/collections.js';
import { code, countOf, listOf } from '../base/wording.js';
import {
  inReadingOrder,
  type MemberDifference,
  type TypeDifference,
  type VersionDifference,
} from '../layout/difference/difference.js';
import { markdownBlock, markdownMessage } from './markdown-text.js';
import { folded, type Section } from './sections.js';

// The sentences here are messages: plain text, with code between backticks.

const MOST_NAMES = 8;
const MOST_DIFF_LINES = 30;
/** The comment lists so many types, and shows so many lines of code, before it folds the rest away. */
const MOST_OPEN_TYPES = 12;
const MOST_OPEN_LINES = 12;

/** One type that differs. */
interface Entry {
  readonly sentence: string;
  readonly diffs: readonly { readonly title: string; readonly lines: readonly string[] }[];
}

export function differenceTitle({ entity, from, to }: VersionDifference): string {
  return `${entity} ${from} → ${to}`;
}

/** The types, without what an interface repeats of its class. */
export function withoutRepeats(types: readonly TypeDifference[]): TypeDifference[] {
  return types.flatMap((type) => {
    const own = type.isInterface ? types.find(({ name }) => `I${name}` === type.name) : undefined;
    if (!own) return type;
    const members = type.members.filter(({ name }) => own.members.every((each) => each.name !== name));
    return type.header || members.length > 0 ? { ...type, members, copiedMembers: [] } : [];
  });
}

function isData({ kind }: MemberDifference): boolean {
  return kind === 'property' || kind === 'field';
}

function nameOf(member: MemberDifference, isOverloaded: boolean): string {
  if (member.kind === 'constructor' && !isOverloaded && member.before && member.after) return 'the constructor';
  const isSpelt = member.kind === 'constructor' || isOverloaded || (isData(member) && member.change === 'added');
  return code((isSpelt ? (member.after ?? member.before) : undefined) ?? member.name);
}

/** Such as "`StudentV1` adds `string Email`; removes `Age`." */
function sentenceOf(type: TypeDifference, to: string, most: number): string {
  const { name, header, copiedMembers, holdsBoth } = type;
  const members = type.members.toSorted((left, right) => Number(right.isPublic) - Number(left.isPublic));
  const isOverloaded = (member: MemberDifference): boolean =>
    members.some((each) => each !== member && each.name === member.name) ||
    copiedMembers.some(({ after }) => member.kind === 'method' && after.includes(` ${member.name}(`));
  const byChange = groupBy(members, (each) =>
    each.change === 'retyped' && each.diff && !isData(each)
      ? 'changed'
      : each.change === 'changed' && !each.diff
        ? 'retyped'
        : each.change,
  );
  const named = (verb: string, change: MemberDifference['change']): string[] => {
    const names = byChange.get(change)?.map((each) => nameOf(each, isOverloaded(each)));
    return names ? [`${verb} ${listOf(names, most)}`] : [];
  };
  const replaced = [...(byChange.get('renamed') ?? []), ...(byChange.get('retyped') ?? [])].map(
    ({ before = '', after = '' }) => `${code(after)} for ${code(before)}`,
  );
  const clauses = [
    ...named('adds', 'added'),
    ...named(holdsBoth ? `has no ${to} of` : 'removes', 'removed'),
    ...(replaced.length > 0 ? [`has ${listOf(replaced, most)}`] : []),
    ...named('changes', 'changed'),
    ...(header ? [`is ${code(header.after)}, not ${code(header.before)}`] : []),
  ];
  return `${code(name)} ${clauses.join('; ')}.`;
}

function entryOf(type: TypeDifference, to: string, most: number): Entry {
  const { name, members } = type;
  return {
    sentence: sentenceOf(type, to, most),
    diffs: members.flatMap(({ name: member, diff }) => (diff ? { title: `${name}.${member}`, lines: diff } : [])),
  };
}

/** One for each type that differs, then one for the types that only one of the versions has. */
export function entriesOf({ types, from, to }: VersionDifference, most = MOST_NAMES): Entry[] {
  const shown = withoutRepeats(types);
  const onlyIn = (version: string, change: TypeDifference['change']): Entry[] => {
    const names = shown.filter((each) => each.change === change).map(({ name }) => code(name));
    return names.length > 0
      ? [{ sentence: `Only ${version} has ${listOf(names, most === MOST_NAMES ? 2 : most)}.`, diffs: [] }]
      : [];
  };
  return [
    ...shown.filter(({ header, members }) => header ?? members.length > 0).map((type) => entryOf(type, to, most)),
    ...onlyIn(to, 'added'),
    ...onlyIn(from, 'removed'),
  ];
}

/** Undefined when there is none. */
export function copiesSentence(differences: readonly VersionDifference[]): string | undefined {
  const count = unique(differences.flatMap(({ types }) => types.flatMap(({ copiedFiles }) => copiedFiles))).length;
  if (count === 0) return undefined;
  return `${countOf(count, 'file')} ${count === 1 ? 'is a plain copy' : 'are plain copies'}: only the version in the names differs.`;
}

export function diffText({ diffs }: Pick<Entry, 'diffs'>, most = MOST_DIFF_LINES): string[] {
  return diffs.flatMap(({ title, lines }) => [
    `@@ ${title} @@`,
    ...(lines.length > most + 1 ? [...lines.slice(0, most), `@@ ${lines.length - most} more lines @@`] : lines),
  ]);
}

/** The differences that a change brings, and those that its base has already. */
function split(differences: readonly VersionDifference[]): [own: VersionDifference[], inBase: VersionDifference[]] {
  const part = (inBase: boolean): VersionDifference[] =>
    differences.map((each) => ({
      ...each,
      types: each.types.flatMap((type) => {
        const members = type.members.filter(({ isInBase = false }) => isInBase === inBase);
        const header = (type.header?.isInBase ?? false) === inBase ? type.header : undefined;
        return inBase && !type.earlierName ? [] : { ...type, header, members };
      }),
    }));
  return [part(false), part(true)];
}

/** For the terminal. `isWhole`: nothing is shortened, and nothing that the base has already is left out. */
export function differenceLines(differences: readonly VersionDifference[], isWhole: boolean): string[] {
  const most = isWhole ? Infinity : undefined;
  const lines = (isWhole ? differences : split(differences)[0]).flatMap((difference) => {
    const entries = entriesOf(difference, most).flatMap((entry) => [
      `  ${entry.sentence}`,
      ...diffText(entry, most).map((line) => `    ${line}`),
    ]);
    return entries.length > 0 ? [differenceTitle(difference), ...entries] : [];
  });
  return [...lines, ...[copiesSentence(differences) ?? []].flat()];
}

/** One difference for each pair of versions, whatever the entity. A broker that holds several entities is one type. */
function byVersions(differences: readonly VersionDifference[]): VersionDifference[] {
  return [...groupBy(differences, ({ from, to }) => `${from} ${to}`).values()].map((alike) => {
    const parts = groupBy(
      alike.flatMap(({ types }) => types),
      ({ path, name }) => `${path} ${name}`,
    );
    const types = [...parts.values()].map((all) => ({ ...all[0], members: all.flatMap(({ members }) => members) }));
    return { ...alike[0], types: inReadingOrder(types) };
  });
}

/** One item of a Markdown list for each type that differs. */
export function differenceItems(
  differences: readonly VersionDifference[],
  { namesVersions = true, most = Infinity } = {},
): string[] {
  return byVersions(differences).flatMap((difference) => {
    const versions = namesVersions ? ` <sub>${difference.from} → ${difference.to}</sub>` : '';
    return entriesOf(difference, most).map(({ sentence }) => `- ${markdownMessage(sentence)}${versions}`);
  });
}

/** For the comment: a line for each type, then the code, which is folded unless it is short. */
export function differenceSections(differences: readonly VersionDifference[]): Section[] {
  const [own, inBase] = split(differences);
  const differing = byVersions(own).filter((each) => entriesOf(each).length > 0);
  const [first, several] = differing.length > 0 ? differing : byVersions(differences);
  const heading = several ? '**What the new versions change**' : `**What ${first?.to} changes from ${first?.from}**`;
  const items = differenceItems(own, { namesVersions: !!several, most: MOST_NAMES }).slice(0, MOST_OPEN_TYPES);
  const rest = differenceItems(own, { namesVersions: !!several }).filter((item) => !items.includes(item));
  const diffs = own.flatMap((each) => entriesOf(each)).flatMap((entry) => entry.diffs);
  const blocks = diffs.map((diff) => markdownBlock('diff', diffText({ diffs: [diff] }).join('\n')));
  const isShort = diffText({ diffs }).length <= MOST_OPEN_LINES;
  const lines = (noun: string, entries: readonly string[]): Section => ({
    opening: '',
    entries,
    separator: '\n',
    noun,
  });
  const copies = copiesSentence(differences);
  return [
    {
      ...lines('types', [...items, ...(copies ? [`- ${copies}`] : [])]),
      opening: `${heading}\n\n`,
    },
    folded('The longer lists, and the other types', lines('types', rest)),
    isShort ? lines('diffs', blocks) : folded('The code that differs', lines('diffs', blocks)),
    folded('Differences from earlier changes', lines('types', differenceItems(inBase))),
  ];
}
