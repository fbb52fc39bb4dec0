import { readFileSync } from 'node:fs';
import type { Sources } from './roslyn.js';

/** Reads a file in which a line `// File: PATH` starts each C# file. */
export function sourcesIn(file: URL): Sources {
  const sections = readFileSync(file, 'utf8')
    .split(/^\/\/ File: /m)
    .slice(1);
  return Object.fromEntries(sections.map((section) => section.split(/\n(.*)/s, 2)));
}
