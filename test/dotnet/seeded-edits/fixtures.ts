import { readFileSync } from 'node:fs';
import { project } from '../../support/csharp.js';
import type { CompilerOptions, Sources } from '../support/roslyn.js';

export interface Fixture {
  name: string;
  files: Sources;
  /** One for each combination of the fixture's `#if` symbols. */
  builds: CompilerOptions[];
}

const PROJECT = 'Shop/Shop.csproj';
const WEB_PROJECT = project('<ImplicitUsings>enable</ImplicitUsings>').replace('NET.Sdk', 'NET.Sdk.Web');

/** Reads a file of ./fixtures, in which a line `// File: PATH` starts each C# file. */
export function readSources(name: string): Sources {
  const text = readFileSync(new URL(`fixtures/${name}.cs`, import.meta.url), 'utf8');
  const sections = text.split(/^\/\/ File: /m).slice(1);
  return Object.fromEntries(sections.map((section) => section.split(/\n(.*)/s, 2)));
}

export function fixture(name: string, builds: CompilerOptions[] = [{}], projectFile = project()): Fixture {
  return { name, builds, files: { [PROJECT]: projectFile, ...readSources(name) } };
}

export const FIXTURES = [
  fixture('foundation-service'),
  fixture('calculating-service'),
  fixture('models'),
  fixture('type-headers'),
  fixture('brokers-and-helpers'),
  fixture(
    'conditional-code',
    [[], ['METRIC'], ['TRACKED'], ['METRIC', 'TRACKED']].map((symbols) => ({ symbols })),
  ),
  fixture('console-program', [{ executable: true }], project('<OutputType>Exe</OutputType>')),
  fixture('web-program', [{ executable: true, web: true }], WEB_PROJECT),
];
