import { detectEncoding } from '../../base/encoding.js';
import type { ReleaseNotes } from '../../report/report.js';
import type { Project } from '../../snapshot/shipping.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { KINDS } from '../../version/kind.js';

export interface TextEdit {
  readonly path: string;
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
}

/** NuGet takes 35,000 characters of notes. */
const MOST_CHANGES = 100;
const MAX_TITLE_LENGTH = 200;
/** Notes that only point to others, or that the build fills in, are right for every release. */
const KEPT_ELSEWHERE = /[$@]\(|^.{0,80}https?:\/\/\S+.{0,40}$/;

/** Replaces each `PackageReleaseNotes` that the projects have with the titles of the changes that ship. */
export async function packageNotesEdits(
  head: Snapshot,
  projects: readonly Project[],
  { changes }: ReleaseNotes,
): Promise<TextEdit[]> {
  const shipped = KINDS.flatMap((kind) => changes.filter((each) => each.kind === kind && kind !== 'build'));
  const lines = shipped
    .slice(0, MOST_CHANGES)
    .map(({ title, number }) => `- ${harmless(title)}${number ? ` (#${number})` : ''}`);
  if (shipped.length > MOST_CHANGES) lines.push(`- and ${shipped.length - MOST_CHANGES} more`);

  const edits: TextEdit[] = [];
  for (const { evaluation } of lines.length > 0 ? projects : []) {
    const { path, element } = evaluation.properties.get('packagereleasenotes')?.place ?? {};
    if (!path || !element || KEPT_ELSEWHERE.test(element.text)) continue;
    const source = await head.whole.text(path);
    const written = source.slice(element.start, element.end);
    const [, name = '', attributes = ''] = /^<([\w:]+)((?:"[^"]*"|'[^']*'|[^"'/>])*)/.exec(written) ?? [];
    const isUnicode = detectEncoding(await head.whole.bytes(path)).name.startsWith('utf');
    const text = isUnicode ? lines.join('\n') : withCharacterReferences(lines.join('\n'));
    // MSBuild keeps the indentation of a value, and Markdown would show indented lines as code.
    const replacement = `<${name}${attributes.trimEnd()}>\n${text}\n${indentationAt(source, element.start)}</${name}>`;
    edits.push({ path, start: element.start, end: element.end, replacement });
  }
  return edits;
}

/**
 * A title is anyone's text. MSBuild would run `$(…)` in it, and release jobs such as ADotNet's paste the notes into a
 * shell script. So only letters, digits and punctuation that means nothing to XML, MSBuild or a quoted string are kept.
 */
function harmless(title: string): string {
  return [...title.replace(/['\u2019]/g, '')]
    .slice(0, MAX_TITLE_LENGTH)
    .join('')
    .replace(/[^\p{L}\p{M}\p{N}.,:()/+#_?=-]+/gu, ' ')
    .trim();
}

function withCharacterReferences(text: string): string {
  return text.replace(/[^\0-\x7f]/gu, (character) => `&#${character.codePointAt(0)};`);
}

function indentationAt(source: string, offset: number): string {
  return /^[ \t]*/.exec(source.slice(source.lastIndexOf('\n', offset) + 1, offset))?.[0] ?? '';
}
