import type { Repository } from '../../git/repository.js';
import type { FileMap } from '../../git/file-map.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { Workspace } from '../../snapshot/workspace.js';
import { chooseConfig, configPaths } from './configuration.js';
import { prefetchProjects } from './prefetch.js';
import type { ConfigSource } from './request.js';

export interface Head {
  readonly commit: string;
  readonly files: FileMap;
  /** The files are the working tree's, and differ from the commit's. */
  readonly dirty: boolean;
}

/** Without a ref: the working tree, or HEAD in a bare repository. */
export async function readHead(repository: Repository, ref: string | undefined): Promise<Head> {
  const commit = await repository.resolve(ref ?? 'HEAD');
  const [committed, onDisk] = await Promise.all([
    repository.files(commit),
    ref === undefined && repository.hasWorkTree ? repository.workingTree(commit) : undefined,
  ]);
  return { commit, files: onDisk ?? committed, dirty: onDisk !== undefined && onDisk !== committed };
}

export interface HeadOptions {
  readonly head?: string;
  readonly config?: ConfigSource;
}

/** The head under its own configuration, for commands that compare it with nothing. */
export async function openWorkspace(
  repository: Repository,
  options: HeadOptions,
): Promise<{ workspace: Workspace; head: Head }> {
  const head = await readHead(repository, options.head);
  await prefetchProjects(repository, {
    states: [head.files],
    tips: [],
    configPaths: configPaths(options.config),
  });
  const { config } = await chooseConfig(repository, options.config, { base: head.files, head: head.files });
  return { workspace: new Workspace(repository, config), head };
}

export async function openHead(repository: Repository, options: HeadOptions): Promise<Snapshot> {
  const { workspace, head } = await openWorkspace(repository, options);
  return workspace.of(head.files);
}
