import { pullJson, pullsHolding, type Pull } from '../state.js';
import { invalid, ok, onPull, paged, refused, TOO_LONG, type Handler } from './replies.js';

export const pulls: Record<string, Handler> = {
  'pulls/get': onPull((_, pull) => ok(pullJson(pull))),
  'pulls/list': (state, params) => {
    const matches = (pull: Pull) =>
      ['all', pull.state].includes(params.state) && [undefined, `${pull.owner}:${pull.branch}`].includes(params.head);
    return paged(state.pulls.filter(matches).toReversed().map(pullJson), params);
  },
  'pulls/create': (state, _, { head, base, title, body }) => {
    if (!state.settings.actionsMayOpenPulls) {
      return refused(403, 'GitHub Actions is not permitted to create or approve pull requests.');
    }
    const tip = state.repo.tip(head);
    if (!tip) return invalid({ resource: 'PullRequest', field: 'head', code: 'invalid' });
    if (state.pulls.some((pull) => pull.state === 'open' && pull.owner === 'acme' && pull.branch === head)) {
      return invalid({ message: `A pull request already exists for acme:${head}.` });
    }
    if (state.repo.isAncestor(tip, state.repo.tip(base)!)) return invalid({ message: 'No commits between the two' });
    return body.length > 65_536 ? TOO_LONG : ok(pullJson(state.addPull({ branch: head, base, title, body })), 201);
  },
  'pulls/update': onPull((_, pull, __, fields) =>
    fields.body?.length > 65_536 ? TOO_LONG : ok(pullJson(Object.assign(pull, fields))),
  ),
  'repos/list-pull-requests-associated-with-commit': (state, params) =>
    paged(pullsHolding(state, params.commit_sha).map(pullJson), params),
};
