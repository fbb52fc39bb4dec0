import { invalid, NOT_FOUND, ok, paged, refused, remove, TOO_LONG, type Handler } from './replies.js';

export const releases: Record<string, Handler> = {
  'repos/get-release-by-tag': (state, { tag }) => {
    const release = state.releases.find(({ tag_name, draft }) => tag_name === tag && !draft);
    return release ? ok(release) : NOT_FOUND;
  },
  'repos/list-releases': (state, params) =>
    (params.page - 1) * params.per_page >= 1000
      ? refused(422, 'Only the first 1000 results are available.')
      : paged(state.releases.toReversed(), params),
  'repos/update-release': (state, { release_id }, fields) => {
    const release = state.releases.find(({ id }) => id === release_id);
    if (!release) return NOT_FOUND;
    // A draft that is edited without its tag's name loses it.
    return ok(Object.assign(release, release.draft && { tag_name: `untagged-${release_id}` }, fields));
  },
  'repos/delete-release': (state, { release_id }) => remove(state.releases, release_id),
  'repos/create-release': (state, _, release) => {
    const { tag_name, target_commitish, draft, make_latest, body } = release;
    const { repo } = state;
    // A tag takes one published release, and any number of drafts.
    if (!draft && state.releases.some((other) => other.tag_name === tag_name && !other.draft)) {
      return invalid({ resource: 'Release', code: 'already_exists', field: 'tag_name' });
    }
    if (draft && make_latest === 'true') return invalid('Latest release cannot be draft or prerelease.');
    if (body.length > 125_000) return TOO_LONG;
    // This needs the permission `workflows`, even when the tag exists and the commit is not used.
    if (target_commitish && repo.git(['diff-tree', target_commitish, 'refs/heads/main', '--', '.github/workflows'])) {
      return NOT_FOUND;
    }
    if (!draft && !(tag_name in repo.tags())) repo.tag(tag_name, target_commitish);
    state.releases.push({ id: state.nextId(), draft: false, ...release });
    return ok(state.releases.at(-1), 201);
  },
};
