import { cpSync } from 'node:fs';
import { expect } from 'vitest';
import { temporaryFolder } from '../../support/repo.js';
import { dotnet } from './environment.js';
import { askHost } from './host.js';
import { restore, type Packages } from './packages.js';

/** Path to text. The C# files are compiled as one assembly, and the others are ignored. */
export type Sources = Record<string, string>;

export interface CompilerOptions {
  executable?: boolean;
  /** Adds ASP.NET Core and the implicit usings of its SDK. */
  web?: boolean;
  /** Defined for `#if`. */
  symbols?: string[];
  /** Referenced with their dependencies. Their analyzers and source generators do not run. */
  packages?: Packages;
  /** In place of `packages`: a folder that `restore` gave, which is referenced and not copied beside the assembly. */
  packageFolder?: string;
}

export interface Fingerprint {
  /** A hash of the assembly's bytes. */
  exact: string;
  /** A hash that ignores the order of members, except for the fields of a struct. */
  unordered: string;
}

type Answer<Result> = Result & { errors: string[] };

function program(files: Sources, { packages, ...options }: CompilerOptions) {
  const sources = Object.fromEntries(Object.entries(files).filter(([path]) => path.endsWith('.cs')));
  return { sources, packageFolder: packages && restore(packages), ...options };
}

async function withoutErrors<Result>(command: string, args: object) {
  const answer = await askHost<Answer<Result>>(command, args);
  expect(answer.errors, "the compiler's errors").toEqual([]);
  return answer;
}

/** Undefined when the program does not compile. */
export async function fingerprint(files: Sources, options: CompilerOptions = {}): Promise<Fingerprint | undefined> {
  const { errors, exact, unordered } = await askHost<Answer<Fingerprint>>('fingerprint', program(files, options));
  return errors.length === 0 ? { exact, unordered } : undefined;
}

export async function expectCompiles(files: Sources, options: CompilerOptions = {}) {
  await withoutErrors('fingerprint', program(files, options));
}

/** What the program prints. It must end by itself. Without packages it runs inside the host, which is quicker. */
export async function output(files: Sources, options: CompilerOptions = {}) {
  if (options.packages) return dotnet(await writeAssembly(files, { ...options, executable: true }));
  return (await withoutErrors<{ output: string }>('run', program(files, { ...options, executable: true }))).output;
}

/** The path of the compiled assembly, which is removed when the test ends. */
export async function writeAssembly(files: Sources, options: CompilerOptions = {}) {
  const request = { program: program(files, options), folder: temporaryFolder() };
  if (options.packages) cpSync(restore(options.packages), request.folder, { recursive: true });
  return (await withoutErrors<{ path: string }>('write', request)).path;
}
