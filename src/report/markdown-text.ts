import { printable } from '../base/wording.js';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
// GitHub finds mentions, issue references, emoji and bare links in rendered text; a word joiner breaks them unseen.
const JOINER = '\u2060';

/** Text as it reads, on one line: no Markdown, HTML, link, mention or issue reference in it takes effect. */
export function escapeMarkdown(text: string): string {
  return printable(text)
    .replace(/[@#](?=\w)|:(?=\/\/|[\w+-]+:)|\bwww(?=\.)|\bGH-(?=\d)/gi, `$&${JOINER}`)
    .replace(/[\\`*_[\]|~$]|^[#+=-]|(?<=^\d+)[.)]/g, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character] ?? character);
}

function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least));
}

/** An inline code span that its text cannot leave. */
export function markdownCode(text: string): string {
  const shown = printable(text) || ' ';
  const fence = fenceFor(shown, 1);
  return fence.length > 1 ? `${fence} ${shown} ${fence}` : `${fence}${shown}${fence}`;
}

/** A fenced block that its text cannot leave. */
export function markdownBlock(language: string, text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** One of our messages: what is between backticks is code, and the rest is text. */
export function markdownMessage(message: string): string {
  return message
    .split('`')
    .map((part, index) => (index % 2 === 1 ? markdownCode(part) : escapeMarkdown(part)))
    .join('');
}

/** One row of a table. The cells are Markdown already; a bar in a code span would still end its cell, and is escaped. */
export function markdownRow(cells: readonly string[]): string {
  return `| ${cells.map((cell) => cell.replace(/\\?\|/g, '\\|')).join(' | ')} |`;
}

export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map(markdownRow).join('\n');
}
