import type { Api } from './api.js';
import { failedAs } from './failure.js';

const RUN_MARKER = '<!-- standard-versioning:run ';
/** GitHub answers 422 for a page beyond these. It lists the newest first. */
const MOST_RELEASES_LISTED = 1_000;

export interface NewRelease {
  readonly tag: string;
  readonly notes: string;
  readonly latest: boolean;
  readonly draft: boolean;
  /** The workflow run that makes it, so that a second attempt of that run knows its own work. */
  readonly runId: string;
}

interface Release {
  readonly id: number;
  readonly body?: string | null;
}

/** Creates the release of an existing tag, unless it has one. Gives its id. */
export async function ensureRelease(api: Api, { tag, notes, latest, draft, runId }: NewRelease): Promise<number> {
  const existing = await findRelease(api, tag, draft);
  if (existing) return existing.id;
  // No `target_commitish`: the tag decides, and GitHub would want the permission `workflows` for some commits.
  const request = { ...api.repo, tag_name: tag, name: tag, body: `${notes}\n\n${runMarker(runId)}` };
  const kind = draft ? { draft } : ({ make_latest: latest ? 'true' : 'false' } as const);
  try {
    const { id } = await api.sendOnce<Release>(
      `create the release ${tag}`,
      async () => (await api.rest.repos.createRelease({ ...request, ...kind })).data,
      () => findRelease(api, tag, draft),
    );
    return draft ? await keepOldestDraft(api, tag, id) : id;
  } catch (error) {
    // A tag takes one published release, so the slower of two runs is rejected.
    const faster = failedAs(error, 'rejected') ? await findRelease(api, tag, draft) : undefined;
    if (!faster) throw error;
    return faster.id;
  }
}

/** Whether the tag may be the work of this workflow run: it has no release yet, or the run made its release. */
export async function isWorkOfRun(api: Api, tag: string, runId: string, drafts: boolean): Promise<boolean> {
  const release = await findRelease(api, tag, drafts);
  return !release || (release.body ?? '').includes(runMarker(runId));
}

/** A tag takes any number of drafts, so the slower of two runs deletes its own. */
async function keepOldestDraft(api: Api, tag: string, own: number): Promise<number> {
  const [oldest] = await listDrafts(api, tag);
  if (!oldest || oldest.id >= own) return own;
  await api.find('delete a repeated draft', () => api.rest.repos.deleteRelease({ ...api.repo, release_id: own }));
  return oldest.id;
}

async function findRelease(api: Api, tag: string, drafts: boolean): Promise<Release | undefined> {
  const published = await api.find(`read the release ${tag}`, () =>
    api.rest.repos.getReleaseByTag({ ...api.repo, tag }),
  );
  return published ?? (drafts ? (await listDrafts(api, tag))[0] : undefined);
}

/** The drafts that this action made for the tag, oldest first. GitHub finds a draft by its tag only in the list. */
async function listDrafts(api: Api, tag: string): Promise<Release[]> {
  const releases = await api.list(
    'read the releases',
    (paging) => api.rest.repos.listReleases({ ...api.repo, ...paging }),
    MOST_RELEASES_LISTED,
  );
  return releases
    .filter(({ draft, tag_name, body }) => draft && tag_name === tag && body?.includes(RUN_MARKER))
    .sort((left, right) => left.id - right.id);
}

function runMarker(runId: string): string {
  return `${RUN_MARKER}${runId} -->`;
}
