const HOME = { repository: 'org/standard-versioning-action', ref: 'v1' };

export const PROJECT_URL = `https://github.com/${HOME.repository}`;
/** What a workflow writes after `uses:`. */
export const ACTION_REFERENCE = `${HOME.repository}@${HOME.ref}`;

let docsUrl = `${PROJECT_URL}/blob/${HOME.ref}/docs`;

/** Makes links lead to the manual of the copy that is running. A runner names none for an action in the workspace. */
export function linkToCopy(repository: string | undefined, ref: string | undefined): void {
  const copy = repository ? { repository, ref: ref || 'HEAD' } : HOME;
  docsUrl = `https://github.com/${encodePath(copy.repository)}/blob/${encodePath(copy.ref)}/docs`;
}

/** A page of the manual, such as `bot` or `rules/route-removed`. */
export function pageUrl(page: string): string {
  return `${docsUrl}/${page}.md`;
}

export function ruleUrl(id: string): string {
  return pageUrl(`rules/${id}`);
}

/** A repository path as part of a URL. Parentheses are encoded too, since they would end a Markdown link. */
export function encodePath(path: string): string {
  return path
    .split('/')
    .map((part) => encodeURIComponent(part).replace(/[()]/g, (bracket) => (bracket === '(' ? '%28' : '%29')))
    .join('/');
}
