import { code } from '../../base/wording.js';
import { CONFIG_PATH, type Config } from '../../config/config.js';
import { pathFinder } from '../../git/file-map.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { configPaths, isNamedLikeConfig } from './configuration.js';
import type { ReviewInputs } from './inputs.js';

const findNamedLikeConfig = pathFinder(isNamedLikeConfig);

/** What a team has configured to no effect, as it will be once the change is merged. */
export async function configWarnings({
  request,
  workspace,
  proposedConfig,
  base,
  head,
}: ReviewInputs): Promise<string[]> {
  const usesDefaultPath = request.config?.text === undefined && configPaths(request.config).includes(CONFIG_PATH);
  return [
    ...(usesDefaultPath ? await unreadConfigs(head) : []),
    ...idleGlobs(proposedConfig ?? workspace.config, [head, base]),
  ];
}

async function unreadConfigs(head: Snapshot): Promise<string[]> {
  const used = configPaths(undefined).find((path) => head.files.has(path));
  const warnings: string[] = [];
  for (const path of findNamedLikeConfig(head.files)) {
    // Beside a configuration that is read, one in another folder is a sample, or is for another workflow.
    if (path === used || (used && !/^\.github\/[^/]+$/i.test(path))) continue;
    const isWorkflow = path.startsWith('.github/workflows/') && /^["']?jobs["']?\s*:/m.test(await head.text(path));
    if (isWorkflow) continue;
    warnings.push(
      used
        ? `${code(path)} is not read, because ${code(used)} is. Keep one of them.`
        : `${code(path)} is not read, so the default settings apply. Move it to ${code(CONFIG_PATH)}, in that letter case.`,
    );
  }
  return warnings;
}

function idleGlobs({ globs }: Config, states: readonly Snapshot[]): string[] {
  const anyFile = (matches: (path: string) => boolean): boolean => states.some((state) => state.paths().some(matches));
  return globs
    .filter(({ matches }) => !anyFile(matches))
    .map(({ key, text, matchesInAnyCase }) => {
      const advice = anyFile(matchesInAnyCase)
        ? 'Correct its letter case.'
        : "Globs start at the repository's root: correct it, or take it out.";
      return `The glob ${code(text)} under ${code(key)} matches no file. ${advice}`;
    });
}
