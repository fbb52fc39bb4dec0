import { decode } from '../base/encoding.js';
import { fileNameOf, folderOf, isCSharp } from '../base/paths.js';
import { code } from '../base/wording.js';
import { sameTokens } from '../csharp/code.js';
import { UnreadableFile } from '../git/blobs.js';
import { isMsBuildFile } from '../msbuild/project.js';
import { buildsTheSame, stampParts } from '../msbuild/same-build.js';
import { withinLimits } from '../snapshot/contents.js';
import { isStartupFile } from '../snapshot/roles.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { FileChange } from './changes.js';
import type { Edit, ChangeCategory } from './edit.js';

const TEXT_FILE = /\.(?:jsonc?|xml|config|resx|ya?ml|txt|md|sql|html?|s?css|csv|ini|toml|http)$/i;

/** Whether the content of a file that is on both sides can show that nothing changed. */
export function isComparable({ path, role }: Pick<FileChange, 'path' | 'role'>): boolean {
  return (
    role.name !== 'unshipped' &&
    (isCSharp(path) || isMsBuildFile(path) || role.name !== 'config' || TEXT_FILE.test(path))
  );
}

/** True when a file differs only in ways that cannot reach the product. Needs no grammar. */
export async function isSameContent(change: FileChange, before: Snapshot, after: Snapshot): Promise<boolean> {
  if (!change.before || !change.after) return false;
  const [from, to] = [change.before, change.after];
  if (from !== to && !isCSharp(to) && !movedWithProject(from, to, before, after)) return false;
  if (change.identical) return true;
  if (!isMsBuildFile(to) && after.config.packages.some(({ versionFile }) => versionFile === to)) {
    const [left = '', right = ''] = await Promise.all([before.text(from), after.text(to)]);
    if (withoutVersions(left) === withoutVersions(right)) return true;
  }
  if (!isComparable(change)) return false;
  if (isMsBuildFile(to)) {
    const [left, right] = await Promise.all([before.project(from), after.project(to)]);
    if (!left || !right || left.identity !== right.identity) return false;
    if (buildsTheSame(left, right)) return true;
    const all = await Promise.all(
      after.whole
        .paths()
        .filter(isMsBuildFile)
        .map((path) => after.project(path)),
    );
    return buildsTheSame(left, right, stampParts([left, ...all.filter((facts) => facts !== undefined)]));
  }
  if (isCSharp(to) && change.role.name !== 'config') {
    const [left, right] = await Promise.all([before.text(from), after.text(to)]);
    return withinLimits(to, () => sameTokens(left, right));
  }
  try {
    const [left = '', right = ''] = (await Promise.all([before.bytes(from), after.bytes(to)])).map(decode);
    return isCSharp(to)
      ? await withinLimits(to, () => sameTokens(left, right))
      : layoutFree(left, to) === layoutFree(right, to);
  } catch (error) {
    // The content could only have lowered the kind; without it, the path decides.
    if (error instanceof UnreadableFile) return false;
    throw error;
  }
}

function movedWithProject(from: string, to: string, before: Snapshot, after: Snapshot): boolean {
  const within = (path: string, side: Snapshot): string => path.slice(side.projectOf(path)?.folder.length ?? 0);
  return folderOf(from) !== folderOf(to) && within(from, before) === within(to, after);
}

function withoutVersions(text: string): string {
  return text.replace(/(?<![\d.])\d+(?:\.\d+){1,3}(?:-[\w.]+)?|\s+/g, '');
}

function layoutFree(text: string, path: string): string {
  if (!/\.jsonc?$/i.test(path)) return text.replaceAll('\r\n', '\n').trimEnd();
  return text.replace(/("(?:[^"\\\n]|\\.){0,10000}")|\/\/.*|\/\*[^]*?(?:\*\/|$)|\s+/g, '$1');
}

/** The edit that a file's path alone implies. */
export function editByPath(change: FileChange): Edit {
  const { path, role, before, after } = change;
  const verb = !before ? 'adds' : !after ? 'removes' : before === after ? 'edits' : 'moves';
  const name = code(fileNameOf(path));
  const model = role.name === 'model' && !/(?:^|\/)exceptions\/|(?:Exception|Attribute)\.\w+$/i.test(path);
  let category: ChangeCategory = model
    ? 'shape'
    : role.name === 'service' && !(before && after)
      ? 'surface'
      : 'behavior';
  if (role.name === 'config' || isStartupFile(path)) category = 'configuration';
  const reason = role.name === 'config' ? `${verb} ${name}, ${role.detail}` : `${verb} ${name} (judged by its path)`;
  return { category, key: path, reason, paths: before ? [path, before] : [path], line: 1 };
}
