import type { Api } from './api.js';
import { learnAuthor, ownComments } from './authorship.js';

const MARKER = '<!-- standard-versioning -->\n';
/** GitHub refuses a comment beyond 65,536 characters; no character is less than a byte. */
export const MAX_COMMENT_BYTES = 65_536 - MARKER.length;

interface Comment {
  readonly id: number;
  readonly body?: string;
  readonly user?: { readonly login: string } | null;
}

/**
 * Writes the pull request's one comment. `render` gets the text that is there, or none. Without `create`, only an
 * earlier comment is brought up to date.
 */
export async function putStickyComment(
  api: Api,
  number: number,
  render: (earlier: string) => string | Promise<string>,
  create: boolean,
): Promise<void> {
  const bodyAfter = async (earlier?: Comment): Promise<string> =>
    MARKER + (await render(earlier?.body?.slice(MARKER.length) ?? ''));
  let comments = await listOwn(api, number);
  if (comments.length === 0 && create) {
    const body = await bodyAfter();
    const posted = await api.sendOnce<Comment>(
      'post the comment',
      async () => (await api.rest.issues.createComment({ ...api.repo, issue_number: number, body })).data,
      async () => (await listOwn(api, number))[0],
    );
    learnAuthor(api, posted);
    // Opening a pull request with a label starts two runs, and both may have found no comment.
    comments = await listOwn(api, number);
  }
  const [oldest, ...extra] = comments;
  if (!oldest) return;
  const body = await bodyAfter(oldest);
  if (oldest.body !== body) {
    await api.send('edit the comment', () =>
      api.rest.issues.updateComment({ ...api.repo, comment_id: oldest.id, body }),
    );
  }
  for (const { id } of extra) {
    await api.find('delete a repeated comment', () => api.rest.issues.deleteComment({ ...api.repo, comment_id: id }));
  }
}

async function listOwn(api: Api, number: number): Promise<Comment[]> {
  const comments = await api.list('read the comments', (paging) =>
    api.rest.issues.listComments({ ...api.repo, ...paging, issue_number: number }),
  );
  return (await ownComments(api, comments.map(withLineFeeds), MARKER)).sort((left, right) => left.id - right.id);
}

/** GitHub's editor saves a comment with CRLF, when a maintainer edits ours. */
function withLineFeeds(comment: Comment): Comment {
  return { ...comment, body: comment.body?.replaceAll('\r\n', '\n') };
}
