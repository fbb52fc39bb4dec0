import { UserError } from '../base/errors.js';
import { Git } from './process.js';
import { AbsentRefError, fetchFailure, isLasting, mayBeLagging } from './scratch-errors.js';

export type ObjectFormat = 'sha1' | 'sha256';

export interface ScratchOptions {
  /** An empty folder. */
  readonly folder: string;
  readonly url: string;
  /** The server's. Git fetches from no other, whatever its own default. */
  readonly objectFormat: ObjectFormat;
  readonly token: string;
  readonly env: NodeJS.ProcessEnv;
  readonly sleep: (milliseconds: number) => Promise<void>;
}

type Setting = readonly [key: string, value: string];

/** The first release that reads settings from the environment, which is how the token travels. */
const OLDEST_GIT = [2, 31] as const;
const SETTINGS: readonly Setting[] = [
  ['safe.bareRepository', 'all'],
  ['core.longpaths', 'true'],
  // The repository goes when the step ends, so nothing need reach the disk.
  ['core.fsync', 'none'],
];
const RETRY_WAITS_MS = [1_000, 4_000];
/** GitHub sends a keep-alive every few seconds while it packs, so this much silence is a dead connection. */
const STALL_SECONDS = 60;
const FETCH_TIMEOUT_MS = 15 * 60_000;

/** Behind a gateway that drops the header of protocol version 2, a server may give only the tips of its refs. */
const TIPS_ONLY = /does not allow request for unadvertised object/;
const EVERY_REF = ['+refs/heads/*:refs/heads/*', '+refs/pull/*:refs/pull/*', '+refs/tags/*:refs/tags/*'];

export function isObjectId(text: string): boolean {
  return /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(text);
}

/** The value of git's Authorization header, which is as secret as the token. */
export function basicCredential(token: string): string {
  return Buffer.from(`x-access-token:${token}`).toString('base64');
}

/**
 * A bare repository that holds commits and trees, and only the blobs that were asked for. Its remote exists only in
 * the environment of a fetch: a reader sees an absent blob as missing, and no file holds the token.
 */
export class Scratch {
  /** The environment in which to read the repository. */
  readonly env: NodeJS.ProcessEnv;
  readonly git: Git;
  /** A run may review several times, and each review asks for what it will read. */
  private readonly fetchedBlobs = new Set<string>();

  private constructor(private readonly options: ScratchOptions) {
    const harmless = Object.entries(options.env).filter(([, value]) => value !== options.token);
    this.env = { ...Object.fromEntries(harmless), ...variablesFor(SETTINGS, options.env) };
    this.git = new Git(options.folder, this.env);
  }

  static async create(options: ScratchOptions): Promise<Scratch> {
    const scratch = new Scratch(options);
    const init = ['init', '--quiet', '--bare', '--template=', `--object-format=${options.objectFormat}`];
    const [version] = await Promise.all([
      scratch.git.run(['version']),
      // Where file names ignore case, refs that are files cannot hold both `v1.0` and `V1.0`. Git before 2.45 ignores this.
      scratch.git.run(init, { env: { GIT_DEFAULT_REF_FORMAT: 'reftable' } }),
    ]);
    requireRecentGit(version);
    return scratch;
  }

  /**
   * Fetches the history of each source (a full ref name, a pattern of them, or a commit id) and every tag.
   * `mayBeNew`: a commit that the server denies having is asked for again.
   */
  async fetchHistory(sources: readonly string[], { mayBeNew = true } = {}): Promise<void> {
    const refspecs = sources.map(
      (source) => `+${source}:${source.startsWith('refs/') ? source : `refs/kept/${source}`}`,
    );
    await this.fetch([...new Set(refspecs), '+refs/tags/*:refs/tags/*'], [['fetch.prune', 'true']], mayBeNew);
  }

  /** Fetches a commit that no ref may lead to, and says whether it is there. The server may have dropped it. */
  async fetchIfKept(id: string, { mayBeNew = false } = {}): Promise<boolean> {
    if (!isObjectId(id)) return false;
    try {
      if (!(await this.commitOf(id))) await this.fetchHistory([id], { mayBeNew });
      return true;
    } catch (error) {
      if (error instanceof AbsentRefError) return false;
      throw error;
    }
  }

  /** The id of a commit that has been fetched, from a full ref name or an id. */
  async commitOf(revision: string): Promise<string | undefined> {
    const result = await this.git.attempt([
      'rev-parse',
      '--quiet',
      '--verify',
      '--end-of-options',
      `${revision}^{commit}`,
    ]);
    return result.status === 0 ? result.stdout.toString().trim() : undefined;
  }

  async mergeBase(left: string, right: string): Promise<string | undefined> {
    const result = await this.git.attempt(['merge-base', '--end-of-options', left, right]);
    return result.status === 0 ? result.stdout.toString().trim() : undefined;
  }

  async fetchBlobs(ids: readonly string[]): Promise<void> {
    const wanted = ids.filter((id) => !this.fetchedBlobs.has(id));
    // A server that is told which commits we have takes their blobs for granted, and sends nothing.
    if (wanted.length > 0) await this.fetch(wanted, [['fetch.negotiationAlgorithm', 'noop']], true);
    for (const id of wanted) this.fetchedBlobs.add(id);
  }

  private async fetch(wanted: readonly string[], settings: readonly Setting[], mayBeNew: boolean): Promise<void> {
    const stderr = await this.failureOfFetch(wanted, settings, ['--filter=blob:none'], mayBeNew);
    if (stderr === undefined) return;
    if (!TIPS_ONLY.test(stderr) || !(await this.fetchEverything(wanted))) throw fetchFailure(this.options.url, stderr);
  }

  /** Says whether the whole repository holds the objects that are wanted by id. */
  private async fetchEverything(wanted: readonly string[]): Promise<boolean> {
    const stderr = await this.failureOfFetch(EVERY_REF, [], ['--no-filter', '--refetch'], false);
    if (stderr !== undefined) throw fetchFailure(this.options.url, stderr);
    const ids = wanted.map((refspec) => refspec.replace(/^\+|:.*/g, '')).filter(isObjectId);
    const found = await this.git.run(['cat-file', '--batch-check'], { input: ids.join('\n') });
    return !found.includes('missing');
  }

  /** Gives git's complaint, or undefined when the fetch succeeds. */
  private async failureOfFetch(
    wanted: readonly string[],
    settings: readonly Setting[],
    extent: readonly string[],
    mayBeNew: boolean,
  ): Promise<string | undefined> {
    const flags = ['--quiet', '--no-tags', '--no-write-fetch-head', '--no-auto-gc', '--recurse-submodules=no'];
    const options = {
      input: `${wanted.join('\n')}\n`,
      env: { ...variablesFor([...this.remoteSettings(), ...settings], this.env), GIT_TRACE_REDACT: '1' },
      timeoutMs: FETCH_TIMEOUT_MS,
    };
    for (let attempt = 0; ; attempt++) {
      const result = await this.git.attempt(['fetch', ...flags, ...extent, '--stdin', 'origin'], options);
      if (result.status === 0) return undefined;
      const wait = RETRY_WAITS_MS[attempt];
      const mayPass = !isLasting(result.stderr) || (mayBeNew && mayBeLagging(result.stderr));
      if (wait === undefined || !mayPass) return result.stderr;
      await this.options.sleep(wait);
    }
  }

  private remoteSettings(): Setting[] {
    const { url, token } = this.options;
    const header = `http.${url}.extraheader`;
    return [
      ['remote.origin.url', url],
      ['remote.origin.promisor', 'true'],
      ['remote.origin.partialclonefilter', 'blob:none'],
      ['protocol.version', '2'],
      ['http.lowSpeedLimit', '1'],
      ['http.lowSpeedTime', String(STALL_SECONDS)],
      // An empty value clears what the machine's own settings add to these two lists.
      ['credential.helper', ''],
      [header, ''],
      [header, `Authorization: Basic ${basicCredential(token)}`],
    ];
  }
}

/** The variables that add settings to those that `env` already gives git. */
function variablesFor(settings: readonly Setting[], env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const first = Number(env.GIT_CONFIG_COUNT) || 0;
  const variables: NodeJS.ProcessEnv = { GIT_CONFIG_COUNT: String(first + settings.length) };
  settings.forEach(([key, value], index) => {
    variables[`GIT_CONFIG_KEY_${first + index}`] = key;
    variables[`GIT_CONFIG_VALUE_${first + index}`] = value;
  });
  return variables;
}

function requireRecentGit(versionLine: string): void {
  const [major = 0, minor = 0] = (/(\d+)\.(\d+)/.exec(versionLine) ?? []).slice(1).map(Number);
  if ((major - OLDEST_GIT[0] || minor - OLDEST_GIT[1]) >= 0) return;
  throw new UserError(
    `This runner has git ${major}.${minor}.`,
    `Install git ${OLDEST_GIT.join('.')} or later before this step.`,
  );
}
