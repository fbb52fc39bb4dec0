import { createHash } from 'node:crypto';
import type { Sources } from '../support/roslyn.js';
import { FIXTURES, type Fixture } from './fixtures.js';
import { CHANGES } from './kinds/changes.js';
import type { Editor } from './kinds/edit-kind.js';
import { RESPELLINGS } from './kinds/respellings.js';
import { TYPE_HEADERS } from './kinds/type-headers.js';

export interface Edit {
  fixture: Fixture;
  after: Sources;
}

const SEED = process.env.EDIT_SEED ?? '1';

/** `tries` is how many edits of one kind are tried on one fixture. Some of them do not compile. */
const GROUPS = [
  { kinds: RESPELLINGS, tries: 11 },
  { kinds: TYPE_HEADERS, tries: 30 },
  { kinds: CHANGES, tries: 15 },
];

/** Identifies an edit, and gives it a place in a shuffled order. */
function seededHash(files: Sources) {
  return createHash('sha1').update(SEED).update(JSON.stringify(files)).digest('hex');
}

/** Each kind's edits. The seed chooses them, and no edit appears twice, even under another kind. */
export function seededEdits() {
  const seen = new Set(FIXTURES.map(({ files }) => seededHash(files)));

  function choose(fixture: Fixture, editors: Editor[], count: number): Edit[] {
    const candidates = editors.flatMap((editor) => editor(fixture.files));
    const byHash = new Map(candidates.map((after) => [seededHash(after), after]));
    const unseen = [...byHash.keys()].filter((hash) => !seen.has(hash));
    const chosen = unseen.sort().slice(0, count);
    for (const hash of chosen) seen.add(hash);
    return chosen.map((hash) => ({ fixture, after: byHash.get(hash)! }));
  }

  return GROUPS.flatMap(({ kinds, tries }) =>
    Object.entries(kinds).map(([kind, editors]) => ({
      kind,
      edits: FIXTURES.flatMap((fixture) => choose(fixture, editors, tries)),
    })),
  );
}
