import type { Severity } from '../config/config.js';
import type { Finding, Suggestion } from '../rules/finding.js';
import { ruleUrl } from './links.js';
import { markdownBlock, markdownMessage } from './markdown-text.js';
import { details } from './sections.js';
import { choicesWithCommand } from './summary.js';

const ICONS: Readonly<Record<Severity, string>> = { error: '❌', warning: '⚠️', notice: 'ℹ️' };
const MOST_LISTED = 30;

export function findingTitle({ severity, rule }: Finding): string {
  return `${ICONS[severity]} **[${rule}](${ruleUrl(rule)})**`;
}

export function suggestionLines({ original, replacement }: Suggestion): string[] {
  const [before, after] = [original.split('\n'), replacement.split('\n')];
  const kept = (line: string, other: readonly string[]): boolean => other.includes(line);
  const removed = before.filter((line) => !kept(line, after)).map((line) => `-${line}`);
  const firstAdded = Math.max(
    0,
    after.findIndex((line) => !kept(line, before)),
  );
  const shown = after.map((line) => `${kept(line, before) ? ' ' : '+'}${line}`);
  return [...shown.slice(0, firstAdded), ...removed, ...shown.slice(firstAdded)];
}

/** A finding as pieces of Markdown. `edit` says how its suggestion is shown. */
export function findingParts(
  finding: Finding,
  edit: 'suggestion' | 'diff' | 'none',
  fixLabel?: string,
): { problem: string; remedy: string; code: string[]; choices: string; more: string[] } {
  const { suggestion, snippet, more = [] } = finding;
  const [remedy, ...others] = choicesWithCommand(finding, fixLabel).map(markdownMessage);
  const rest = more.slice(0, MOST_LISTED).map(({ problem, remedy }) => `- ${markdownMessage(`${problem} ${remedy}`)}`);
  if (more.length > MOST_LISTED) rest.push(`- and ${more.length - MOST_LISTED} more`);
  return {
    problem: markdownMessage(finding.problem),
    remedy: `**To do:** ${remedy}`,
    code: [
      ...(suggestion && edit === 'suggestion' ? [markdownBlock('suggestion', suggestion.replacement)] : []),
      ...(suggestion && edit === 'diff' ? [markdownBlock('diff', suggestionLines(suggestion).join('\n'))] : []),
      ...(snippet && !finding.remedy.includes(snippet) ? [markdownBlock('csharp', snippet)] : []),
    ],
    choices: others.map((choice) => `- ${choice}`).join('\n'),
    more: rest.length > 0 ? [details(`The other ${more.length}`, rest.join('\n'))] : [],
  };
}

/** The paragraphs under a finding's title, where it has a comment of its own. */
export function findingBody(...finding: Parameters<typeof findingParts>): string[] {
  const { problem, remedy, code, choices, more } = findingParts(...finding);
  return [`${problem}\\\n${remedy}`, ...code, ...(choices ? [`**Or instead:**\n\n${choices}`] : []), ...more];
}
