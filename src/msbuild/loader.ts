import { cached } from '../base/collections.js';
import { pathFinder, type FileMap } from '../git/file-map.js';
import { evaluate, type Evaluation, type ProjectFiles } from './evaluate.js';
import { isMsBuildFile, type ProjectFacts } from './project.js';
import { wildcardMatcher } from './wildcards.js';

/** Reads a blob; the path only names it in errors. */
export interface BlobContents {
  text(id: string, path: string): Promise<string>;
  project(id: string, path: string): Promise<ProjectFacts>;
}

const findMsBuildFiles = pathFinder(isMsBuildFile);

/** The files of one state of the repository. MSBuild files are found in any letter case, as on Windows. */
export class FileIndex {
  readonly msBuildPaths: readonly string[];
  private readonly byLowerCase = new Map<string, string>();

  constructor(readonly ids: FileMap) {
    this.msBuildPaths = findMsBuildFiles(ids).sort();
    for (const path of this.msBuildPaths) this.byLowerCase.set(path.toLowerCase(), path);
  }

  find(path: string): string | undefined {
    return this.ids.has(path) ? path : this.byLowerCase.get(path.toLowerCase());
  }

  matching(pattern: string): string[] {
    return this.msBuildPaths.filter(wildcardMatcher(pattern));
  }

  /** Equal in two states when a path or pattern names the same files with the same content. */
  fingerprint(wanted: string): string {
    const paths = /[*?]/.test(wanted) ? this.matching(wanted) : [this.find(wanted)];
    return paths.map((path) => path && `${path} ${this.ids.get(path)}`).join();
  }
}

export interface LoadedEvaluation extends Evaluation {
  /** Each path or pattern that was looked for, with its fingerprint; that is empty when there was no such file. */
  readonly lookedFor: ReadonlyMap<string, string>;
  /** The files that property functions read. */
  readonly texts: ReadonlySet<string>;
}

// A review compares up to four states of the repository.
const EVALUATIONS_KEPT = 4;

/** Reads what an evaluation needs, and evaluates a file again only when something that it looked for differs. */
export class ProjectLoader {
  private readonly projects = new Map<string, ProjectFacts>();
  private readonly texts = new Map<string, string>();
  private readonly evaluations = new Map<string, LoadedEvaluation[]>();

  constructor(private readonly contents: BlobContents) {}

  /** Reads files in one batch, ahead of the evaluations. One that cannot be read fails only where it is needed. */
  async preload(paths: readonly string[], index: FileIndex): Promise<void> {
    const unread = paths.filter((path) => !this.projects.has(index.ids.get(path) ?? ''));
    await Promise.allSettled(unread.map((path) => this.readInto(this.projects, 'project', path, index)));
  }

  async evaluate(path: string, index: FileIndex): Promise<LoadedEvaluation> {
    const earlier = cached(this.evaluations, path, () => []);
    for (;;) {
      const same = earlier.find(({ lookedFor }) =>
        [...lookedFor].every(([wanted, found]) => index.fingerprint(wanted) === found),
      );
      if (same) return same;
      // Evaluation is synchronous. What it finds unread is read, and it starts again.
      const reads: Promise<void>[] = [];
      const evaluation = this.attempt(path, index, reads);
      if (reads.length === 0) {
        earlier.unshift(evaluation);
        earlier.splice(EVALUATIONS_KEPT);
        return evaluation;
      }
      await Promise.all(reads);
    }
  }

  private attempt(path: string, index: FileIndex, reads: Promise<void>[]): LoadedEvaluation {
    const lookedFor = new Map<string, string>();
    const texts = new Set<string>();
    const note = (wanted: string): string => {
      cached(lookedFor, wanted, () => index.fingerprint(wanted));
      return wanted;
    };
    const read = <Value>(cache: Map<string, Value>, kind: keyof BlobContents, file: string): Value | undefined => {
      const id = index.ids.get(note(file));
      if (id && !cache.has(id)) reads.push(this.readInto(cache, kind, file, index));
      return cache.get(id ?? '');
    };
    const files: ProjectFiles = {
      find: (wanted) => index.find(note(wanted)),
      matching: (pattern) => index.matching(note(pattern)),
      project: (file) => read(this.projects, 'project', file),
      text: (file) => {
        texts.add(file);
        return read(this.texts, 'text', file);
      },
    };
    return { ...evaluate(path, files), lookedFor, texts };
  }

  private async readInto(
    cache: Map<string, unknown>,
    kind: keyof BlobContents,
    path: string,
    index: FileIndex,
  ): Promise<void> {
    const id = index.ids.get(path);
    if (id) cache.set(id, await this.contents[kind](id, path));
  }
}
