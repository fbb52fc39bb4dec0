import { unique } from '../base/collections.js';
import { isMsBuildFile } from '../msbuild/project.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { symbolsOf } from '../symbols/symbol-index.js';
import type { FileChange } from './changes.js';
import type { ParsedChange } from './top-level-edits.js';

/**
 * The model files in which a name may have come to mean another type, though they need not have changed themselves:
 * a `global using` was replaced, or a type came or went that has a namesake.
 */
export async function modelsWithReboundNames(
  files: readonly ParsedChange[],
  others: readonly FileChange[],
  before: Snapshot,
  after: Snapshot,
): Promise<string[]> {
  const projectUsings = (snapshot: Snapshot): string[] =>
    (others.some(({ path }) => isMsBuildFile(path)) ? snapshot.projects : []).flatMap(({ usings }) =>
      usings.map(({ alias, name }) => (alias ? `${alias} = ${name}` : name)),
    );
  const globalUsings = (side: 'before' | 'after'): string[] =>
    files.flatMap((file) => file[side]?.usings ?? []).flatMap((using) => /^global (.*)/.exec(using)?.[1] ?? []);
  const [lost, gained] = differences(
    [...globalUsings('before'), ...projectUsings(before)],
    [...globalUsings('after'), ...projectUsings(after)],
  );
  const replaced = lost.length > 0 && gained.length > 0;

  const declared = (side: 'before' | 'after'): string[] =>
    files.flatMap((file) => file[side]?.types ?? []).flatMap(({ container, fullName }) => (container ? [] : fullName));
  const changed = new Set(files.flatMap(({ change }) => [change.before, change.after]));
  const namesakes = differences(declared('before'), declared('after'))
    .flat()
    .map((fullName) => fullName.replace(/^.*\.|`.*/g, ''))
    .filter((name) => after.sourcesNamed(name).some((path) => !changed.has(path)));
  const aliases = [...lost, ...gained].flatMap((using) => /^(\S+) = /.exec(using)?.[1] ?? []);
  if (!replaced && namesakes.length + aliases.length === 0) return [];

  const index = symbolsOf(after);
  const models = index
    .pathsThatSee([...files.map(({ change }) => change.path), ...others.map(({ path }) => path)])
    .filter((path) => after.files.has(path) && before.files.has(path) && after.role(path).name === 'model');
  if (replaced && aliases.length < lost.length + gained.length) return models;
  await index.load(models);
  return index.mentioning([...namesakes, ...aliases], models);
}

/** What only the first list has, and what only the second has. */
function differences(left: readonly string[], right: readonly string[]): [string[], string[]] {
  const [one, other] = [new Set(left), new Set(right)];
  return [unique(left).filter((each) => !other.has(each)), unique(right).filter((each) => !one.has(each))];
}
