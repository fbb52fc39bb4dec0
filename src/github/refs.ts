import type { Api } from './api.js';
import { failedAs } from './failure.js';

/** As the API names it: `heads/main` or `tags/v1.0.0.0`. */
export type RefName = `${'heads' | 'tags'}/${string}`;

function described(ref: RefName): string {
  return ref.replace(/^heads\//, 'the branch ').replace(/^tags\//, 'the tag ');
}

/** The commit of a branch or a lightweight tag. The API may know a new one before the git server shows it. */
export async function readRef(api: Api, ref: RefName): Promise<string | undefined> {
  return (await api.find(`read ${described(ref)}`, () => api.rest.git.getRef({ ...api.repo, ref })))?.object.sha;
}

/**
 * GitHub lets exactly one of several racing jobs have a name. False means that the name is taken, be it by a request
 * of ours whose reply was lost.
 */
export async function createRef(api: Api, ref: RefName, sha: string): Promise<boolean> {
  try {
    await api.send(`create ${described(ref)}`, () => api.rest.git.createRef({ ...api.repo, ref: `refs/${ref}`, sha }));
    return true;
  } catch (error) {
    if (failedAs(error, 'rejected') && (/already exists/i.test(error.detail) || (await readRef(api, ref))))
      return false;
    throw error;
  }
}

/**
 * Moves a branch that is still at `from`, and says whether it did. The API takes no expected commit, so the branch is
 * read just before. Without `force`, GitHub also refuses to drop a commit that is pushed between the two requests.
 */
export async function moveRef(
  api: Api,
  ref: RefName,
  { from, to, force }: { readonly from: string; readonly to: string; readonly force: boolean },
): Promise<boolean> {
  /** Undefined while the branch has not moved. */
  const whetherMoved = async (): Promise<boolean | undefined> => {
    const tip = await readRef(api, ref);
    return tip === from ? undefined : tip === to;
  };
  const move = async (): Promise<boolean> => {
    await api.rest.git.updateRef({ ...api.repo, ref, sha: to, force });
    return true;
  };
  try {
    return (await whetherMoved()) ?? (await api.sendOnce(`move ${described(ref)}`, move, whetherMoved));
  } catch (error) {
    const moved = failedAs(error, 'rejected') ? await whetherMoved() : undefined;
    if (moved === undefined) throw error;
    return moved;
  }
}

export async function deleteRef(api: Api, ref: RefName): Promise<void> {
  await api.sendOnce<unknown>(
    `delete ${described(ref)}`,
    () => api.rest.git.deleteRef({ ...api.repo, ref }),
    async () => ((await readRef(api, ref)) ? undefined : true),
  );
}
