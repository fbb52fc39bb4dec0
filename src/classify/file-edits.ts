import { decodeBoth } from '../base/encoding.js';
import { fileNameOf, folderOf, isCSharp, isInside } from '../base/paths.js';
import { sameTokens } from '../csharp/code.js';
import { isExceptionPath } from '../csharp/naming.js';
import { UnreadableFile } from '../git/blobs.js';
import { nuspecContents } from '../msbuild/descriptive.js';
import { isMsBuildFile } from '../msbuild/project.js';
import { versionOf } from '../msbuild/version.js';
import { withinLimits } from '../snapshot/contents.js';
import { isStartupFile } from '../snapshot/roles.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { FileChange } from './changes.js';
import type { Edit, ChangeCategory } from './edit.js';
import { meaningOfJson } from './json-files.js';
import { isProtoFile, protoTokens } from './proto-files.js';

const TEXT_FILE = /\.(?:jsonc?|xml|config|resx|ya?ml|txt|md|sql|html?|s?css|csv|ini|toml|nuspec|proto)$/i;
const NOT_ASCII = /[^\0-\x7f]/;
const MATTERS_BY_EXISTING = /proj$|Directory\.Packages\.props$/i;

/** Whether the content of a file that is on both sides can show that nothing changed. */
export function isComparable({ path, role }: Pick<FileChange, 'path' | 'role'>): boolean {
  return (
    role.name !== 'unshipped' &&
    (isCSharp(path) || isMsBuildFile(path) || role.name !== 'config' || TEXT_FILE.test(path))
  );
}

/** True when a file differs only in ways that cannot reach the product. Needs no grammar. */
export async function isSameContent(change: FileChange, before: Snapshot, after: Snapshot): Promise<boolean> {
  if (isMsBuildFile(change.path)) return buildsTheSame(change, before, after);
  if (await isFileBasedScript(change, before, after)) return true;
  if (!change.before || !change.after) return false;
  const [from, to] = [change.before, change.after];
  if (from !== to && !isCSharp(to) && !movedWithProject(from, to, before, after)) return false;
  if (change.identical) return true;
  if (await isVersionFile(to, after)) {
    const [left = '', right = ''] = await Promise.all([before.text(from), after.text(to)]);
    if (withoutVersions(left) === withoutVersions(right)) return true;
  }
  if (!isComparable(change)) return false;
  if (isCSharp(to) && change.role.name !== 'config') {
    const [left, right] = await Promise.all([before.text(from), after.text(to)]);
    if (await withinLimits(to, () => sameTokens(left, right))) return true;
    // They may still be one text in two code pages.
    if (!NOT_ASCII.test(left) || !NOT_ASCII.test(right)) return false;
  }
  try {
    const [left, right] = decodeBoth(...(await Promise.all([before.bytes(from), after.bytes(to)])));
    return isCSharp(to)
      ? await withinLimits(to, () => sameTokens(left, right))
      : layoutFree(left, to) === layoutFree(right, to);
  } catch (error) {
    // The content could only have lowered the kind; without it, the path decides.
    if (error instanceof UnreadableFile) return false;
    throw error;
  }
}

async function buildsTheSame(change: FileChange, before: Snapshot, after: Snapshot): Promise<boolean> {
  const { before: from, after: to } = change;
  if (from && to && from !== to && !movedWithProject(from, to, before, after)) return false;
  if (change.identical) return true;
  // A new `Directory.Build.props` hides the one above it, whatever it holds itself.
  if (!(from && to) && (MATTERS_BY_EXISTING.test(change.path) || !importsStay(change.path, before, after)))
    return false;
  const [left, right] = await Promise.all([from && before.identityOf(from), to && after.identityOf(to)]);
  return (left ?? '') === (right ?? '');
}

/** Whether each shipped project imports the same files on both sides, one path aside. */
function importsStay(path: string, before: Snapshot, after: Snapshot): boolean {
  const imports = ({ solution }: Snapshot): string =>
    solution.shipped.flatMap(({ evaluation }) => [...evaluation.files.keys()].filter((each) => each !== path)).join();
  return imports(before) === imports(after);
}

/** C# that `dotnet run` takes without a project, such as `#:package Spectre.Console`, beside a product that has one. */
async function isFileBasedScript(change: FileChange, before: Snapshot, after: Snapshot): Promise<boolean> {
  const { path, role } = change;
  if (role.name !== 'code' || !isCSharp(path) || after.solution.shipped.length === 0) return false;
  if (after.projectsCompiling(path).length + before.projectsCompiling(path).length > 0) return false;
  const texts = await Promise.all([
    change.before && before.text(change.before),
    change.after && after.text(change.after),
  ]);
  return texts.every(
    (text) => text === undefined || (/^#[:!]/m.test(text) && !/^#:sdk .*\.(?:Web|Worker)/im.test(text)),
  );
}

/** The `version-file`, a `version.json` at or above a project, or a file that a project reads its version from. */
async function isVersionFile(path: string, snapshot: Snapshot): Promise<boolean> {
  const { config, solution } = snapshot;
  if (config.packages.some(({ versionFile }) => versionFile === path)) return true;
  if (fileNameOf(path) === 'version.json' && solution.shipped.some(({ folder }) => isInside(folder, folderOf(path))))
    return true;
  const reader = solution.shipped.find(({ evaluation }) => evaluation.texts.has(path));
  return (
    reader !== undefined && versionOf(reader.evaluation)?.text.startsWith((await snapshot.text(path)).trim()) === true
  );
}

function movedWithProject(from: string, to: string, before: Snapshot, after: Snapshot): boolean {
  const within = (path: string, side: Snapshot): string => path.slice(side.projectOf(path)?.folder.length ?? 0);
  return folderOf(from) !== folderOf(to) && within(from, before) === within(to, after);
}

function withoutVersions(text: string): string {
  return text.replace(/(?<![\d.])\d+(?:\.\d+){1,3}(?:-[\w.]+)?|\s+/g, '');
}

function layoutFree(text: string, path: string): string {
  const meaning = meaningOfJson(path, text);
  if (meaning !== undefined) return meaning;
  if (isProtoFile(path)) return protoTokens(text);
  if (/\.nuspec$/i.test(path)) return nuspecContents(text);
  if (!/\.jsonc?$/i.test(path)) return text.replaceAll('\r\n', '\n').trimEnd();
  return text.replace(/("(?:[^"\\\n]|\\.){0,10000}")|\/\/.*|\/\*[^]*?(?:\*\/|$)|\s+/g, '$1');
}

/** The edit that a file's path alone implies. */
export function editByPath(change: FileChange): Edit {
  const { path, role, before, after } = change;
  const action = !before ? 'adds' : !after ? 'removes' : before === after ? 'edits' : 'moves';
  const model = role.name === 'model' && !isExceptionPath(path) && !/Attribute\.\w+$/i.test(path);
  let category: ChangeCategory = model
    ? 'shape'
    : role.name === 'service' && !(before && after)
      ? 'surface'
      : 'behavior';
  if (role.name === 'config' || isStartupFile(path)) category = 'configuration';
  // A protocol file is a contract, wherever it lies. Only `paths` in the configuration says otherwise.
  const isContract = isProtoFile(path) && !(role.name === 'config' && role.configured);
  if (isContract && !model) category = 'surface';
  const about =
    category === 'configuration' && role.name === 'config' ? { detail: role.detail } : { isJudgedByPath: true };
  const subject = { kind: 'file', path, ...about } as const;
  return { category, key: path, reason: { action }, subject, paths: before ? [path, before] : [path], line: 1 };
}
