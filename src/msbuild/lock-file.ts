import { isAnalyzerPackage } from './descriptive.js';

interface LockFile {
  readonly dependencies: Readonly<Record<string, Readonly<Record<string, { readonly type?: string }>>>>;
}

/**
 * The packages that a `packages.lock.json` pins, as text to compare. A referenced project's entry only repeats the
 * versions of other projects, and of packages that have entries of their own.
 */
export function lockedPackages(text: string): string {
  try {
    const frameworks = Object.entries((JSON.parse(text) as LockFile).dependencies);
    return JSON.stringify(
      frameworks.map(([framework, entries]) => [
        framework,
        Object.entries(entries).flatMap(([name, entry]) =>
          isAnalyzerPackage(name) ? [] : [[name, entry.type === 'Project' || entry]],
        ),
      ]),
    );
  } catch {
    return text;
  }
}
