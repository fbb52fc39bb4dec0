import { project } from '../../support/csharp.js';
import type { CompilerOptions, Sources } from '../support/roslyn.js';
import { sourcesIn } from '../support/sources.js';

export interface Fixture {
  name: string;
  files: Sources;
  /** One for each combination of the fixture's `#if` symbols. */
  builds: CompilerOptions[];
}

const PROJECT = 'Shop/Shop.csproj';
const WEB_PROJECT = project('<ImplicitUsings>enable</ImplicitUsings>').replace('NET.Sdk', 'NET.Sdk.Web');

export function readSources(name: string): Sources {
  return sourcesIn(new URL(`fixtures/${name}.cs`, import.meta.url));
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
