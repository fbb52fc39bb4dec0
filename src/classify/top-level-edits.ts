import { groupBy, unique } from '../base/collections.js';
import type { FileFacts } from '../csharp/facts.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { binderOf } from '../symbols/binder.js';
import type { Side } from '../symbols/compare/code-side.js';
import type { FileChange } from './changes.js';
import { Comparer } from './compare.js';
import type { Edit, Pair, ChangeCategory } from './edit.js';
import { changeOf, type Reason } from './reason.js';

export interface ParsedChange extends Pair<FileFacts> {
  readonly change: FileChange;
}

function edit(category: ChangeCategory, { path }: FileChange, topic: string, reason: Reason): Edit {
  return { category, key: `${path} ${topic}`, reason, subject: { kind: 'file', path }, paths: [path], line: 1 };
}

/** Edits outside any type: top-level statements, assembly attributes, directives and `using`s. */
export async function topLevelEdits(
  files: readonly ParsedChange[],
  explained: ReadonlySet<string>,
  snapshots: Required<Pair<Snapshot>>,
): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const { change, before, after } of files) {
    const statementsDiffer = (before?.statements ?? '') !== (after?.statements ?? '');
    if (statementsDiffer && !(await sameStatements({ change, before, after }, snapshots)))
      edits.push(edit('configuration', change, 'statements', { action: 'edits-code', code: 'start-up' }));
    const settings = (facts: FileFacts | undefined): FileFacts['attributes'] =>
      facts?.attributes.filter(({ name }) => !/^Assembly(?:File|Informational)?Version$/.test(name)) ?? [];
    if (!new Comparer().attributes(settings(before), settings(after))) {
      edits.push(edit('configuration', change, 'attributes', changeOf('assembly-attributes')));
    }
    if (!before || !after) continue;
    if (before.directives.join() !== after.directives.join()) {
      edits.push(edit('configuration', change, 'directives', changeOf('directives')));
    }
    const noticed = explained.has(change.path) || statementsDiffer || before.usings.join() !== after.usings.join();
    if (!noticed && before.conditionalCode !== after.conditionalCode) {
      edits.push(edit('behavior', change, 'conditional', { action: 'edits-code', code: 'conditional' }));
    }
  }
  return [...edits, ...usingEdits(files)];
}

/** Compares by spelling first, and reads the project only for what that leaves open. */
async function sameStatements(
  { change, before, after }: ParsedChange,
  snapshots: Required<Pair<Snapshot>>,
): Promise<boolean> {
  if (!before?.statements || !after?.statements || before.conditionalCode || after.conditionalCode) return false;
  let isResolved = true;
  const resolution = {
    namesMayDiffer: false,
    contents: snapshots.after.contents,
    onUnresolved: () => void (isResolved = false),
  };
  const isSame = (was?: Side, is?: Side): boolean =>
    new Comparer(was, is, resolution).statements(before.statements, after.statements).verdict === 'identical';
  const side = async (snapshot: Snapshot, path = change.path): Promise<Side> => ({
    typeParameters: [],
    binder: await binderOf(snapshot, [path]),
    origin: { path },
  });
  return isSame() || (!isResolved && isSame(await side(snapshots.before, change.before), await side(snapshots.after)));
}

/** Files that share a type are compared together, since a member takes its `using`s along when it moves. */
function usingEdits(files: readonly ParsedChange[]): Edit[] {
  const owners = new Map<string, ParsedChange>();
  const leaders = new Map<ParsedChange, ParsedChange>();
  const leaderOf = (file: ParsedChange): ParsedChange => {
    let leader = file;
    for (let next = leaders.get(leader); next; next = leaders.get(leader)) leader = next;
    return leader;
  };
  for (const file of files) {
    for (const { fullName } of [...(file.before?.types ?? []), ...(file.after?.types ?? [])]) {
      const owner = leaderOf(owners.get(fullName) ?? file);
      owners.set(fullName, owner);
      if (owner !== leaderOf(file)) leaders.set(leaderOf(file), owner);
    }
  }
  return [...groupBy(files, leaderOf).values()].flatMap((group) => {
    // A file that comes or goes repeats the `using`s of the parts that stay, so only global ones count there.
    const whole = group.some(({ before }) => before) && group.some(({ after }) => after);
    const usings = (side: 'before' | 'after'): string =>
      unique(group.flatMap((file) => file[side]?.usings ?? []))
        .filter((using) => whole || using.startsWith('global '))
        .sort()
        .join();
    if (usings('before') === usings('after')) return [];
    return group
      .filter(({ before, after }) => (before?.usings.join() ?? '') !== (after?.usings.join() ?? ''))
      .map(({ change }) => edit('configuration', change, 'usings', changeOf('usings')));
  });
}
