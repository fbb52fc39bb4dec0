import { lineAt } from '../base/span.js';
import type { EvaluatedVersion } from '../msbuild/version.js';

const VERSION_IN_TEXT = [
  /(?<=^\[assembly: ?(?:[\w.]{1,30}\.)?AssemblyVersion\(")[^"\n]+/m,
  /(?<=<version>)[^<\n]+/i,
  /(?<="version"\s{0,9}:\s{0,9}")[^"\n]+/i,
  /(?<=^[ \t]{0,80})v?\d\S*/im,
];

/** A file that is no MSBuild file: `AssemblyInfo.cs`, a `.nuspec`, JSON, or the version alone on a line. */
export function versionInText(path: string, content: string): EvaluatedVersion | undefined {
  const match = VERSION_IN_TEXT.map((pattern) => pattern.exec(content)).find(Boolean);
  if (!match) return undefined;
  const [text] = match;
  const line = lineAt(content, match.index);
  const span = { start: match.index, end: match.index + text.length, line, endLine: line };
  return { text, path, span, literal: true };
}
