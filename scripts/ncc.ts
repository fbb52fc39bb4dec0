// ncc, with ids for modules and chunks that come from their paths alone.
//
// ncc joins a module with those that only it imports, and numbers the result by all of them. One new import would
// then renumber it, and change every file in dist/ that refers to it. ncc has no option for this. The one place where
// it hands out webpack's compilation is a function of its loader, so that function is wrapped here.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { posix } from 'node:path';

export interface Bundle {
  readonly code: string;
  readonly assets: Record<string, { source: string | Buffer }>;
}

/** The parts of webpack's API that are used here. */
interface Module {
  identifier(): string;
  libIdent(options: { context: string }): string | null;
  /** Present on a module that Node provides. */
  readonly externalType?: string;
  factoryMeta?: { sideEffectFree?: boolean };
}

interface Chunk {
  id: string | null;
  ids: string[] | null;
}

interface Hook<Item> {
  tap(name: string, handler: (items: Iterable<Item>) => void): void;
}

interface Compilation {
  readonly hooks: { finishModules: Hook<Module>; beforeModuleIds: Hook<Module>; beforeChunkIds: Hook<Chunk> };
  readonly chunkGraph: {
    setModuleId(module: Module, id: string): void;
    getChunkRootModules(chunk: Chunk): Module[];
  };
}

const require = createRequire(import.meta.url);
const ncc = require('@vercel/ncc') as (entry: string, options: object) => Promise<Bundle>;
const loader = require('@vercel/ncc/dist/ncc/loaders/relocate-loader.js') as {
  initAssetCache: (compilation: Compilation) => void;
};

/** The module's path from the repository's root. A joined module has the path of its first member. */
function pathOf(module: Module): string {
  const path = module.externalType ? undefined : module.libIdent({ context: process.cwd() });
  return path ?? module.identifier();
}

/** Such as `sarif-1a2b3c`, from the modules that nothing else in the chunk imports. */
function chunkName(rootModules: readonly Module[]): string {
  const paths = rootModules.map(pathOf).sort();
  const hash = createHash('sha256').update(paths.join('\n')).digest('hex').slice(0, 6);
  return `${posix.parse(paths[0] ?? '').name.replace(/[^\w-]/g, '')}-${hash}`;
}

function assignIds(compilation: Compilation): void {
  compilation.hooks.beforeModuleIds.tap('ids from paths', (modules) => {
    for (const module of modules) compilation.chunkGraph.setModuleId(module, pathOf(module));
  });
  compilation.hooks.beforeChunkIds.tap('ids from paths', (chunks) => {
    // A module that is imported lazily from several places can start several chunks.
    const counts = new Map<string, number>();
    for (const chunk of chunks) {
      const name = chunkName(compilation.chunkGraph.getChunkRootModules(chunk));
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      chunk.id = count === 1 ? name : `${name}-${count}`;
      chunk.ids = [chunk.id];
    }
  });
}

/** @actions/core imports a whole HTTP client for a function that we do not call, and loading that takes 0.1 s. */
function dropUnusedToolkit(compilation: Compilation): void {
  compilation.hooks.finishModules.tap('unused toolkit', (modules) => {
    for (const module of modules) {
      if (/node_modules\/@actions\/(?:core|exec|io|http-client)\//.test(pathOf(module)))
        module.factoryMeta = { ...module.factoryMeta, sideEffectFree: true };
    }
  });
}

export async function bundleWithNcc(entry: string, options: object): Promise<Bundle> {
  const { initAssetCache } = loader;
  let assigned = false;
  loader.initAssetCache = (compilation) => {
    assignIds(compilation);
    dropUnusedToolkit(compilation);
    assigned = true;
    initAssetCache(compilation);
  };
  try {
    const bundle = await ncc(entry, options);
    if (!assigned) throw new Error('This version of ncc does not call initAssetCache. Update scripts/ncc.ts.');
    return bundle;
  } finally {
    loader.initAssetCache = initAssetCache;
  }
}
