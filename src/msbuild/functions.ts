import { posix } from 'node:path';
import { joinPath } from '../base/paths.js';
import { foldersUpFrom, fullPath, resolvePath } from './paths.js';

/** The files that a property function may look at. */
export interface FunctionContext {
  /** The project's folder, which relative paths start from. */
  readonly folder: string;
  /** The folder of the file that is being evaluated. */
  readonly thisFolder: string;
  /** The path as the repository spells it. */
  find(path: string): string | undefined;
  text(path: string): string | undefined;
}

/** Undefined when the result cannot be known without building. */
type Result = string | boolean | undefined;
type Implementation<Receiver> = (receiver: Receiver, ...args: string[]) => Result;

const ignoresCase = (comparison = ''): boolean => /IgnoreCase/i.test(comparison);
const comparing =
  (test: (text: string, other: string) => boolean): Implementation<string> =>
  (text, other = '', comparison) =>
    ignoresCase(comparison) ? test(text.toLowerCase(), other.toLowerCase()) : test(text, other);

function trimmed(text: string, characters = ' \t\r\n', sides: 'start' | 'end' | 'both' = 'both'): string {
  let [start, end] = [0, text.length];
  while (sides !== 'end' && start < end && characters.includes(text.charAt(start))) start++;
  while (sides !== 'start' && start < end && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

const STRING_METHODS = new Map<string, Implementation<string>>([
  ['contains', comparing((text, other) => text.includes(other))],
  ['startswith', comparing((text, other) => text.startsWith(other))],
  ['endswith', comparing((text, other) => text.endsWith(other))],
  ['equals', comparing((text, other) => text === other)],
  ['replace', (text, old = '', replacement = '') => (old ? text.split(old).join(replacement) : undefined)],
  ['tolower', (text) => text.toLowerCase()],
  ['tolowerinvariant', (text) => text.toLowerCase()],
  ['toupper', (text) => text.toUpperCase()],
  ['toupperinvariant', (text) => text.toUpperCase()],
  ['trim', (text, characters) => trimmed(text, characters)],
  ['trimstart', (text, characters) => trimmed(text, characters, 'start')],
  ['trimend', (text, characters) => trimmed(text, characters, 'end')],
]);

function folderHolding(context: FunctionContext, name: string, start: string): string | undefined {
  const folder = resolvePath(context.folder, start);
  return folder === undefined ? undefined : foldersUpFrom(folder).find((each) => context.find(joinPath(each, name)));
}

const combined = (...parts: string[]): string =>
  parts
    .slice(
      Math.max(
        0,
        parts.findLastIndex((part) => part.startsWith('/')),
      ),
    )
    .join('/');
const normalized = ({ folder }: FunctionContext, ...parts: string[]): string =>
  posix.resolve(fullPath(folder), combined(...parts).replaceAll('\\', '/'));

const STATIC_FUNCTIONS = new Map<string, Implementation<FunctionContext>>([
  [
    'msbuild::getpathoffileabove',
    (context, name = '', start = fullPath(context.thisFolder)) => {
      const folder = folderHolding(context, name, start);
      return folder === undefined ? '' : fullPath(joinPath(folder, name));
    },
  ],
  [
    'msbuild::getdirectorynameoffileabove',
    (context, start = '', name = '') => {
      const folder = folderHolding(context, name, start);
      return folder === undefined ? '' : fullPath(folder).replace(/\/$/, '');
    },
  ],
  ['msbuild::valueordefault', (_, value, fallback) => (value === '' ? fallback : value)],
  ['msbuild::ensuretrailingslash', (_, path = '') => path.replace(/[^\\/]$/, '$&/')],
  ['msbuild::normalizepath', normalized],
  ['msbuild::normalizedirectory', (context, ...parts) => `${normalized(context, ...parts)}/`],
  ['system.io.path::getfullpath', (context, path = '') => normalized(context, path) + (/[\\/]$/.test(path) ? '/' : '')],
  ['system.io.path::combine', (_, ...parts) => combined(...parts)],
  [
    'system.io.file::readalltext',
    (context, path = '') => {
      const found = context.find(resolvePath(context.folder, path) ?? '');
      return found && context.text(found);
    },
  ],
  ['system.string::copy', (_, text) => text],
  ['system.string::new', (_, text) => text],
  ['system.string::isnullorempty', (_, text = '') => text === ''],
  ['system.string::isnullorwhitespace', (_, text = '') => text.trim() === ''],
]);

const asText = (result: Result): string | undefined =>
  typeof result === 'boolean' ? (result ? 'True' : 'False') : result;

export function callMethod(receiver: string, name: string, args: readonly string[]): string | undefined {
  return asText(STRING_METHODS.get(name.toLowerCase())?.(receiver, ...args));
}

/** `name` is such as `MSBuild::GetPathOfFileAbove`. */
export function callStatic(context: FunctionContext, name: string, args: readonly string[]): string | undefined {
  return asText(STATIC_FUNCTIONS.get(name.toLowerCase())?.(context, ...args));
}
