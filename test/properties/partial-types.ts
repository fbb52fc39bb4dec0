// Three partial types as data, and edits of them. No member uses another, so every state is valid C#.
import fc from 'fast-check';
import { MODELS, SERVICES } from '../support/csharp.js';

interface Member {
  id: number;
  /** Raised by each edit of the member. */
  revision: number;
}

interface Part {
  /** A position in the list of names, so that one state can be written with its files in any order. */
  name: number;
  inSubfolder: boolean;
  members: Member[];
}

/** The parts of each of `TYPES`. */
export type State = Part[][];

const TYPES = [
  {
    folder: MODELS,
    name: 'Student',
    header: 'public partial class',
    member: ({ id, revision }: Member) =>
      id % 3 === 2
        ? `public const int Limit${id} = ${revision};`
        : `public int Score${id} { get; set; } = ${revision};`,
  },
  {
    folder: MODELS,
    name: 'Topics',
    header: 'public static partial class',
    member: ({ id, revision }: Member) => `public const string Topic${id} = "topic-${id}-${revision}";`,
  },
  {
    folder: SERVICES,
    name: 'StudentService',
    header: 'public partial class',
    member: ({ id, revision }: Member) =>
      `${id % 3 === 2 ? 'private' : 'public'} int Count${id}(int age) => age + ${revision};`,
  },
];

/** What follows the type's name in the name of a file. */
export const PART_NAMES = ['', '.Alpha', '.Beta', '.Exceptions', '.Logic', '.Validations', '.Zeta', '.extra'];

export const RELEASED: State = TYPES.map(() =>
  [0, 2, 5].map((name, index) => ({
    name,
    inSubfolder: false,
    members: [2 * index, 2 * index + 1].map((id) => ({ id, revision: 0 })),
  })),
);

export function filesOf(state: State, names: string[]) {
  const files = TYPES.flatMap(({ folder, name, header, member }, type) =>
    state[type].map((part) => {
      const path = `${folder}${part.inSubfolder ? '/Parts' : ''}/${name}${names[part.name]}.cs`;
      const members = part.members.map((each) => `    ${member(each)}\n`).join('');
      return [path, `namespace ${folder.replaceAll('/', '.')};\n\n${header} ${name}\n{\n${members}}\n`];
    }),
  );
  return Object.fromEntries(files) as Record<string, string>;
}

/** What an edit works on. */
interface Target {
  parts: Part[];
  part: Part;
  otherPart: Part;
  /** Undefined when every name is in use. */
  freeName: number | undefined;
  newMember: Member;
}

const ACTIONS = {
  'add a member': ({ part, newMember }) => part.members.push(newMember),
  'add a member to every part': ({ parts, newMember }) =>
    parts.forEach(({ members }, index) => members.push({ ...newMember, id: newMember.id + index })),
  'edit a member': ({ part }) => part.members.slice(0, 1).forEach((member) => member.revision++),
  'remove a member': ({ part }) => part.members.pop(),
  'move a member': ({ part, otherPart }) => otherPart.members.push(...part.members.splice(0, 1)),
  'add a part': ({ parts, freeName, newMember }) => addPart(parts, freeName, () => [newMember]),
  'split a part': ({ parts, freeName, part }) => addPart(parts, freeName, () => part.members.splice(0, 1)),
  'delete a part': ({ parts, part }) => parts.length > 1 && parts.splice(parts.indexOf(part), 1),
  'merge two parts': ({ parts, part, otherPart }) =>
    part !== otherPart && otherPart.members.push(...parts.splice(parts.indexOf(part), 1)[0].members),
  'rename a file': ({ part, freeName }) => (part.name = freeName ?? part.name),
  'move a file': ({ part }) => (part.inSubfolder = !part.inSubfolder),
} satisfies Record<string, (target: Target) => unknown>;

function addPart(parts: Part[], name: number | undefined, members: () => Member[]) {
  if (name !== undefined) parts.push({ name, inSubfolder: false, members: members() });
}

/** `part` and `other` choose among what exists when the edit is made, so every edit applies to every state. */
export const edit = fc.record({
  action: fc.constantFrom(...(Object.keys(ACTIONS) as (keyof typeof ACTIONS)[])),
  type: fc.constantFrom(...TYPES.map(({ name }) => name)),
  part: fc.nat(7),
  other: fc.nat(7),
});

export type Edit = typeof edit extends fc.Arbitrary<infer Value> ? Value : never;

export function applyEdits(before: State, edits: Edit[]): State {
  const state = structuredClone(before);
  for (const [index, { action, type, part, other }] of edits.entries()) {
    const parts = state[TYPES.findIndex(({ name }) => name === type)];
    const freeNames = [...PART_NAMES.keys()].filter((name) => parts.every((each) => each.name !== name));
    ACTIONS[action]({
      parts,
      part: parts[part % parts.length],
      otherPart: parts[other % parts.length],
      freeName: freeNames[other % freeNames.length],
      // Leaves room for one id in each part.
      newMember: { id: (index + 1) * PART_NAMES.length, revision: 0 },
    });
  }
  return state;
}
