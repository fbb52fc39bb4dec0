import { groupBy } from '../base/collections.js';
import { countOf } from '../base/wording.js';
import type { Api } from './api.js';
import { learnAuthor, ownComments, possiblyOwnComments } from './authorship.js';
import { fingerprintIn, INLINE_MARKER, type InlinePlan, type PostedComment } from './inline-plan.js';

/** Our comments, oldest first. */
async function listInlineComments(api: Api, number: number): Promise<PostedComment[]> {
  const comments = await api.list('read the review comments', (paging) =>
    api.rest.pulls.listReviewComments({ ...api.repo, ...paging, pull_number: number }),
  );
  const answered = new Set(comments.map((comment) => comment.in_reply_to_id));
  const own = await ownComments(api, comments, INLINE_MARKER);
  const uncertain = await possiblyOwnComments(api, comments, INLINE_MARKER);
  return [
    ...own.map((comment) => ({ ...comment, hasReplies: answered.has(comment.id) })).sort((a, b) => a.id - b.id),
    ...uncertain.map((comment) => ({ ...comment, readOnly: true })),
  ];
}

/**
 * Gives our comments, after deleting all but the oldest for each finding. Two runs at once both find none and both
 * post; the later one sees both sets here. A comment with replies is kept.
 */
export async function distinctInlineComments(api: Api, number: number): Promise<PostedComment[]> {
  const comments = await listInlineComments(api, number);
  const copies = new Set(
    [...groupBy(comments, fingerprintIn).values()].flatMap(([, ...later]) =>
      later.filter(({ hasReplies, readOnly }) => !hasReplies && !readOnly),
    ),
  );
  // A review cannot be deleted. It is edited first, since without its comments no later run would find it.
  for (const [review, own] of groupBy(comments, (comment) => comment.pull_request_review_id)) {
    if (!review || !own.every((comment) => copies.has(comment))) continue;
    const body = '**Standard versioning:** see the earlier review, which has the same findings.';
    await api.find('edit a repeated review', () =>
      api.rest.pulls.updateReview({ ...api.repo, pull_number: number, review_id: review, body }),
    );
  }
  for (const { id } of copies) {
    await api.find('delete a repeated review comment', () =>
      api.rest.pulls.deleteReviewComment({ ...api.repo, comment_id: id }),
    );
  }
  return comments.filter((comment) => !copies.has(comment));
}

/** One `COMMENT` review: a request for changes would outlive the fix until somebody dismissed it. */
export async function postReview(api: Api, number: number, head: string, plan: InlinePlan): Promise<void> {
  const [first] = plan.create;
  if (!first) return;
  const rest = plan.overCap > 0 ? ` The report lists ${plan.overCap} more.` : '';
  const body = `**Standard versioning:** ${countOf(plan.create.length, 'new finding')} on the lines below.${rest}`;
  const comments = plan.create.map(({ path, line, endLine, body }) => ({
    path,
    body,
    line: endLine,
    side: 'RIGHT',
    ...(line < endLine && { start_line: line, start_side: 'RIGHT' }),
  }));
  const review = { ...api.repo, pull_number: number, commit_id: head, event: 'COMMENT', body, comments } as const;
  await api.sendOnce<unknown>(
    'post the review',
    async () => learnAuthor(api, (await api.rest.pulls.createReview(review)).data),
    async () => (await listInlineComments(api, number)).find((each) => fingerprintIn(each) === fingerprintIn(first)),
  );
  await distinctInlineComments(api, number);
}

export async function editInlineComments(api: Api, plan: InlinePlan): Promise<void> {
  for (const { id, body } of plan.edit) {
    await api.find('edit a review comment', () =>
      api.rest.pulls.updateReviewComment({ ...api.repo, comment_id: id, body }),
    );
  }
}
