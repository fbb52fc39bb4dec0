import { isVersionFolder } from '../../csharp/naming.js';

function segmentsOf(folder: string): string[] {
  return folder
    .split('/')
    .filter(Boolean)
    .map((name) => name.replace(/[^\p{L}\p{N}_]|^(?=\d)/gu, '_'));
}

/** The namespace for code that goes from one folder to another: it changes as the folders do, whatever its root. */
export function namespaceAfterMove(namespace: string, fromFolder: string, toFolder: string): string {
  if (!namespace || fromFolder === toFolder) return namespace;
  const [from, to] = [segmentsOf(fromFolder), segmentsOf(toFolder)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const [left, entered] = [from.slice(shared), to.slice(shared)];
  const parts = namespace.split('.');
  const endsWith = (tail: readonly string[]): boolean =>
    tail.length < parts.length && parts.slice(parts.length - tail.length).join() === tail.join();

  if (entered.length > left.length && endsWith(entered)) return namespace;
  if (endsWith(left)) return [...parts.slice(0, parts.length - left.length), ...entered].join('.');
  const isMarker = (part: string): boolean => isVersionFolder(part) || part === 'Exceptions';
  return [...parts.filter((part, index) => index === 0 || !isMarker(part)), ...to.filter(isMarker)].join('.');
}
