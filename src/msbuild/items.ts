import { holds } from './conditions.js';
import { expand, type ExpansionContext } from './expand.js';
import { resolvePath } from './paths.js';
import type { Element } from './project.js';
import { FileSet } from './wildcards.js';

/** One entry of an item element. An unset or unknown `$(…)` stays as it is written. */
export interface Item {
  /** In lower case. */
  readonly type: string;
  readonly operation: 'include' | 'update' | 'remove';
  /** The name or path that it includes, updates or removes. */
  readonly include: string;
  /** By lower-case name, with `exclude` among them. */
  readonly metadata: Readonly<Record<string, string | undefined>>;
  /** False when it holds only in some builds. */
  readonly certain: boolean;
}

const OPERATIONS = ['include', 'update', 'remove'] as const;

export function splitList(list: string): string[] {
  return list
    .split(';')
    .map((each) => each.trim().replace(/%([2-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))))
    .filter(Boolean);
}

export function itemsOf(
  { name: type, attributes, children }: Element,
  certain: boolean,
  context: ExpansionContext,
): Item[] {
  const operation = OPERATIONS.find((each) => attributes[each]);
  if (!operation) return [];
  const metadata: Record<string, string> = {};
  for (const name of Object.keys(attributes))
    if (name !== operation && name !== 'condition') metadata[name] = expand(attributes[name] ?? '', context).text;
  for (const child of children)
    if (holds(child, context) !== false) metadata[child.name] = expand(child.text, context).text;
  const entries = splitList(expand(attributes[operation] ?? '', context).text);
  return entries.map((include) => ({ type, operation, include, metadata, certain }));
}

/** The items that remain after each `Update` and `Remove` by name. */
export function remainingItems(items: readonly Item[]): Item[] {
  const byName = new Map<string, Item[]>();
  for (const item of items) {
    const name = item.include.replaceAll('\\', '/').toLowerCase();
    const earlier = byName.get(name) ?? [];
    if (item.operation === 'include') byName.set(name, [...earlier, item]);
    else if (item.certain && item.operation === 'remove') byName.delete(name);
    else if (item.certain)
      byName.set(
        name,
        earlier.map((each) => ({ ...each, metadata: { ...each.metadata, ...item.metadata } })),
      );
  }
  return [...byName.values()].flat();
}

/** The repository paths that an entry names, as a pattern. A folder that only the build knows may be any folder. */
export function patternOf(folder: string, entry: string): string | undefined {
  if (!/[$@%]\(/.test(entry)) return resolvePath(folder, entry);
  const rest = /^\$\(\w+\)(?:\.{0,2}[\\/])*([^$@%*][^$@%]*)$/.exec(entry)?.[1];
  return rest && `**/${rest.replaceAll('\\', '/')}`;
}

/** The files that items name. An `Update` counts as naming them. */
export function fileSetOf(folder: string, items: readonly Item[]): FileSet {
  const files = new FileSet();
  for (const { operation, include, metadata, certain } of items) {
    const pattern = patternOf(folder, include);
    if (pattern === undefined) continue;
    const except = splitList(metadata.exclude ?? '').flatMap((each) => resolvePath(folder, each) ?? []);
    if (operation !== 'remove') files.include(pattern, except);
    else if (certain && !include.includes('$(')) files.remove(pattern);
  }
  return files;
}
