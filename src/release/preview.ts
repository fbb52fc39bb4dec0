import type { Git } from '../git/process.js';
import { countCommits } from '../git/walks.js';

/** What a preview is built from. */
export interface PreviewOf {
  readonly head: string;
  /** The commit of the last release. */
  readonly released: string | undefined;
  readonly pullRequest?: { readonly number: number; readonly base: string };
}

/**
 * A pre-release of the next version: `2.0.0.0-pr.42.3` for the third commit of pull request 42, and
 * `2.0.0.0-preview.7` for the seventh since the last release. NuGet compares the numbers as numbers, and sorts `pr`
 * below `preview`, so merged work comes after the pull requests that led to it.
 */
export async function previewVersion(
  git: Git,
  next: string,
  { head, released, pullRequest }: PreviewOf,
): Promise<string> {
  const label = pullRequest ? `pr.${pullRequest.number}` : 'preview';
  return `${next.replace(/^v/, '')}-${label}.${await countCommits(git, pullRequest?.base ?? released, head)}`;
}
