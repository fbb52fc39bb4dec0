import { pullJson, type Reply } from '../state.js';
import { allows, invalid, NOT_FOUND, ok, onPull, paged, refused, remove, TOO_LONG, type Handler } from './replies.js';

function editComment(comments: any[], id: number, body: string): Reply {
  const comment = comments.find((candidate) => candidate.id === id);
  if (!comment) return NOT_FOUND;
  return body.length > 65_536 ? TOO_LONG : ok(Object.assign(comment, { body }));
}

const createReview = onPull((state, pull, _, { commit_id, event, body, comments }) => {
  if (event !== 'COMMENT' || !body) return invalid('A review needs an event and a body');
  for (const { path, line, start_line = line, side, body: text } of comments) {
    const hunks = state.repo.hunks(state.repo.tip(pull.base)!, commit_id, path);
    const inDiff = hunks.some(([first, last]) => first <= start_line && start_line <= line && line <= last);
    if (side !== 'RIGHT' || !inDiff) return invalid('Line could not be resolved');
    if (text.length > 65_536) return TOO_LONG;
  }
  const user = { login: state.login };
  const review = { id: state.nextId(), pull: pull.number, commit_id, event, body, user };
  state.reviews.push(review);
  for (const comment of comments) {
    const lines = state.repo.read(commit_id, comment.path)!.split('\n');
    const anchored = lines.slice((comment.start_line ?? comment.line) - 1, comment.line);
    const fields = { id: state.nextId(), pull: pull.number, pull_request_review_id: review.id, user, anchored };
    state.reviewComments.push({ start_line: null, ...comment, ...fields });
  }
  return ok(review);
});

export const conversation: Record<string, Handler> = {
  'pulls/create-review': createReview,
  'pulls/list-review-comments': onPull(({ reviewComments }, { number }, params) =>
    paged(
      reviewComments.filter(({ pull }) => pull === number),
      params,
    ),
  ),
  'pulls/update-review-comment': (state, { comment_id }, { body }) =>
    editComment(state.reviewComments, comment_id, body),
  'pulls/delete-review-comment': ({ reviewComments }, { comment_id }) => remove(reviewComments, comment_id),
  'pulls/update-review': ({ reviews }, { review_id }, { body }) => editComment(reviews, review_id, body),
  'issues/list-comments': onPull(({ comments }, { number }, params) =>
    paged(
      comments.filter(({ pull }) => pull === number),
      params,
    ),
  ),
  'issues/create-comment': onPull((state, { number }, _, { body }) => {
    if (body.length > 65_536) return TOO_LONG;
    state.comments.push({ id: state.nextId(), pull: number, user: { login: state.login }, body });
    return ok(state.comments.at(-1), 201);
  }),
  'issues/update-comment': (state, { comment_id }, { body }) => editComment(state.comments, comment_id, body),
  'issues/delete-comment': ({ comments }, { comment_id }) => remove(comments, comment_id),
  'issues/get-label': ({ settings }, params) => {
    const name = settings.labels?.find((each) => each.toLowerCase() === params.name.toLowerCase());
    return name ? ok({ name }) : NOT_FOUND;
  },
  'issues/add-labels': onPull((state, pull, _, { labels }) => {
    const creates = labels.some((name: string) => state.settings.labels?.includes(name) === false);
    if (creates && !allows(state, 'issues', 'write')) {
      return refused(403, 'You do not have permission to create labels on this repository.');
    }
    pull.labels = [...new Set([...pull.labels, ...labels])];
    return ok(pullJson(pull).labels);
  }),
  'issues/remove-label': onPull((_, pull, { name }) => {
    if (!pull.labels.includes(name)) return NOT_FOUND;
    pull.labels = pull.labels.filter((label) => label !== name);
    return ok(pullJson(pull).labels);
  }),
};
