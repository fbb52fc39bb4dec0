import type { Access, Permissions, Reply, State } from '../state.js';

export type Handler = (state: State, params: any, body: any) => Reply;

export const ok = (body: unknown, status = 200): Reply => ({ status, body });
export const refused = (status: number, message: string): Reply => ({ status, body: { message } });
export const invalid = (...errors: unknown[]): Reply => ({
  status: 422,
  body: { message: 'Validation Failed', errors },
});

export const NO_CONTENT: Reply = { status: 204 };
export const NOT_FOUND = refused(404, 'Not Found');
export const DENIED = refused(403, 'Resource not accessible by integration');
export const TOO_LONG = invalid({ field: 'body', code: 'unprocessable', message: 'Body is too long' });

export function paged(
  items: unknown[],
  { page = 1, per_page = 30 }: any,
  wrap = (slice: unknown[]): unknown => slice,
): Reply {
  const size = Math.min(per_page, 100);
  const headers = page * size < items.length ? { link: `<?page=${page + 1}>; rel="next"` } : undefined;
  return { status: 200, body: wrap(items.slice((page - 1) * size, page * size)), headers };
}

export function allows({ permissions }: State, scope: keyof Permissions, access: Access): boolean {
  return permissions[scope] === 'write' || permissions[scope] === access;
}

export function remove(items: any[], id: number): Reply {
  const index = items.findIndex((item) => item.id === id);
  if (index < 0) return NOT_FOUND;
  items.splice(index, 1);
  return NO_CONTENT;
}

export function onPull(
  handler: (state: State, pull: State['pulls'][number], params: any, body: any) => Reply,
): Handler {
  return (state, params, body) => {
    const pull = state.pulls.find(({ number }) => number === (params.pull_number ?? params.issue_number));
    return pull ? handler(state, pull, params, body) : NOT_FOUND;
  };
}
