import { decode } from '../../base/encoding.js';
import { UserError } from '../../base/errors.js';
import { fileNameOf } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { CONFIG_PATH, DEFAULT_CONFIG, type Config } from '../../config/config.js';
import type { Repository } from '../../git/repository.js';
import type { FileMap } from '../../git/file-map.js';
import type { ConfigSource } from './request.js';

export interface ChosenConfig {
  readonly config: Config;
  /** The head's configuration, when the change brings another one and it is not the one in use. */
  readonly proposed?: Config;
  readonly warnings: readonly string[];
}

export function configPaths(source: ConfigSource | undefined): string[] {
  const path = source?.path.replace(/^\.\//, '') ?? CONFIG_PATH;
  return path === CONFIG_PATH ? [path, path.replace(/yml$/, 'yaml')] : [path];
}

export function isNamedLikeConfig(path: string): boolean {
  return /^\.?standard[-_.]?versioning\.(?:ya?ml|json)$/i.test(fileNameOf(path));
}

async function parse(text: string, path: string): Promise<Config> {
  const [{ parseConfig }, { RULE_IDS }] = await Promise.all([
    import('../../config/parse.js'),
    import('../../rules/registry.js'),
  ]);
  return parseConfig(text, path, RULE_IDS);
}

/** The base's configuration decides, so that a change cannot switch off its own check; the head's is validated too. */
export async function chooseConfig(
  repository: Repository,
  source: ConfigSource | undefined,
  { base, head }: { readonly base: FileMap; readonly head: FileMap },
): Promise<ChosenConfig> {
  if (source?.text !== undefined) return { config: await parse(source.text, source.path), warnings: [] };
  const paths = configPaths(source);
  const [inBase, inHead] = [base, head].map((files) =>
    paths.flatMap((path) => ({ path, id: files.get(path) })).find(({ id }) => id),
  );
  if (!inBase && !inHead && paths[0] !== CONFIG_PATH) {
    throw new UserError(
      `The configuration file ${code(paths[0] ?? '')} is not in the repository.`,
      'Commit it, or correct its path.',
    );
  }
  const read = async (file: typeof inBase): Promise<Config> =>
    file?.id ? parse(decode(await repository.blobs.read(file.id, file.path)), file.path) : DEFAULT_CONFIG;

  const proposed = inBase?.id === inHead?.id ? undefined : await read(inHead);
  try {
    return { config: await read(inBase), proposed, warnings: [] };
  } catch (error) {
    if (!proposed || !(error instanceof UserError)) throw error;
    return fallBackTo(proposed, error);
  }
}

export function fallBackTo(proposed: Config, cause: UserError): ChosenConfig {
  return {
    config: proposed,
    warnings: [`The configuration at the base is unusable, so this change's own was used. ${cause.problem}`],
  };
}
