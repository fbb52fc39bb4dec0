import type { Finding } from '../rules/finding.js';
import { findingBody, findingTitle } from './finding-markdown.js';

/** A review comment. With `suggest` it is anchored on its suggestion's lines, and offers the edit with one click. */
export function renderInlineComment(
  finding: Finding,
  { suggest, fixLabel }: { readonly suggest: boolean; readonly fixLabel?: string },
): string {
  return [findingTitle(finding), ...findingBody(finding, suggest ? 'suggestion' : 'diff', fixLabel)].join('\n\n');
}
