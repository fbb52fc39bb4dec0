import { isExtension } from '../../csharp/modifiers.js';
import { contains } from '../../base/span.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile } from '../../symbols/binding.js';
import { enclosingNamespaces, qualified } from '../../symbols/dotted-name.js';
import { namespaceAt, requireParsed } from './source.js';
import { applyEdits, removal, type TextEdit } from './text.js';
import { importsNamespace, usingInsertions } from './usings.js';

export interface TypeName {
  readonly name: string;
  readonly namespace: string;
}

export type Renames = ReadonlyMap<TypeSymbol, TypeName>;

export interface Rewrite {
  readonly renames: Renames;
  /** The new name of anything that is not a type, if it gets one. */
  readonly rename?: (use: NameUse) => string | undefined;
}

export interface FileRewrite extends Rewrite {
  /** Namespaces that will hold nothing, so that no `using` may name them. */
  readonly emptied?: ReadonlySet<string>;
  /** More edits to make along with the renames. */
  readonly edits?: readonly TextEdit[];
}

/** What renaming does to some code. */
export interface Renaming {
  readonly edits: TextEdit[];
  /** The namespaces that need a `using` now. */
  readonly needed: Set<string>;
  /** The namespaces that it takes a type or an extension method from, and those that it no longer takes a type from. */
  readonly used: Set<string>;
  readonly left: Set<string>;
}

/** The text with types renamed, its namespace following the types that it declares, and its `using`s put right. */
export function rewrite(file: BoundFile, { emptied, edits: more = [], ...how }: FileRewrite): string {
  const moved = movedNamespaces(file, how.renames);
  const { edits, needed, used, left } = renamed(file, file.uses, how, moved);
  for (const { fullName, name, nameRange } of file.namespaces) {
    const outer = fullName.slice(0, -name.length);
    const target = moved.get(fullName);
    if (target?.startsWith(outer)) edits.push({ ...nameRange, text: target.slice(outer.length) });
  }
  for (const using of file.usings.filter(importsNamespace)) {
    const { target, isGlobal } = using;
    if (emptied?.has(target) || (left.has(target) && !used.has(target) && !isGlobal))
      edits.push(removal(file.text, using));
  }
  const all = [...more, ...edits, ...usingsFor(file, needed)];
  return all.length > 0 ? applyEdits(requireParsed(file).text, all) : file.text;
}

/** Renames some names of a file, whose `using` directives must go on serving the rest. */
export function renamedIn(file: BoundFile, uses: readonly NameUse[], how: Rewrite): Renaming {
  return renamed(file, uses, how);
}

/** Adds those that the file lacks. */
export function usingsFor(file: BoundFile, namespaces: Iterable<string>): TextEdit[] {
  const present = new Set(
    [...file.usings, ...file.scopeAt(0).usings].flatMap((using) => (importsNamespace(using) ? [using.target] : [])),
  );
  return usingInsertions(
    file,
    [...namespaces].filter((namespace) => !present.has(namespace)),
  );
}

/** `moved` is given for a whole file, whose own directives are renamed too. */
function renamed(
  file: BoundFile,
  uses: readonly NameUse[],
  { renames, rename }: Rewrite,
  moved?: ReadonlyMap<string, string>,
): Renaming {
  const result: Renaming = { edits: [], needed: new Set(), used: new Set(), left: new Set() };
  const aliases = new Set(file.scopeAt(file.types[0]?.span.start ?? 0).usings.flatMap(({ alias }) => alias ?? []));
  if (moved) for (const { alias } of file.usings) aliases.delete(alias ?? '');
  for (const use of uses) {
    const was = namespaceAt(file, use.start);
    const visible = enclosingNamespaces(moved?.get(was) ?? was);
    const need = (namespace: string, old = namespace): void => {
      result.used.add(namespace);
      const wasImported = namespace === old && !enclosingNamespaces(was).includes(old);
      if (!wasImported && !visible.includes(namespace)) result.needed.add(namespace);
    };
    const aliased = aliases.has(use.text) && !file.localOf(use) ? file.aliasedBy(use) : undefined;
    const type = file.typeOf(use) ?? (aliased && renames.has(aliased) ? aliased : undefined);
    if (!type || type.container) {
      const members = file.membersOf(use) ?? [];
      // An extension method is found through its namespace, though no name in the code says so.
      for (const { owner } of members.filter(isExtension))
        need((renames.get(owner) ?? owner).namespace, owner.namespace);
      const name = rename?.(use) ?? use.text;
      // A `using static` that is not renamed goes on naming the old type.
      const owner = !moved && use.role === 'simple' ? members[0]?.owner : undefined;
      const target = owner && isImported(file, use, owner) ? renames.get(owner) : undefined;
      const text = target ? `${qualified(target.namespace, target.name)}.${name}` : name;
      if (text !== use.text) result.edits.push({ start: use.start, end: use.end, text });
      continue;
    }
    const target = renames.get(type) ?? type;
    const isShortAttribute = `${use.text}Attribute` === type.name && target.name.endsWith('Attribute');
    const name = isShortAttribute ? target.name.slice(0, -'Attribute'.length) : target.name;
    if (name !== use.text) result.edits.push({ start: use.start, end: use.end, text: name });
    if (use.role === 'type-declaration') continue;
    if (target.namespace !== type.namespace) result.left.add(type.namespace);
    if (use.qualifier) result.edits.push(...requalified(use, type, target, moved?.has(was) ?? false, visible));
    else need(target.namespace, type === aliased ? was : type.namespace);
  }
  return result;
}

function isImported(file: BoundFile, { start }: NameUse, type: TypeSymbol): boolean {
  const scope = file.scopeAt(start);
  return scope.usings.some(({ isStatic, target }) => isStatic && file.resolver.resolve(target, scope) === type);
}

/** The namespaces of the file that change, because the types in them do. */
function movedNamespaces(file: BoundFile, renames: Renames): Map<string, string> {
  const moved = new Map<string, string>();
  for (const { nameSpan } of file.types) {
    const type = file.typeAt(nameSpan.start);
    const target = type && renames.get(type);
    const inNamespace = file.namespaces.some((namespace) => contains(namespace, nameSpan.start));
    if (target && inNamespace && target.namespace !== type.namespace) moved.set(type.namespace, target.namespace);
  }
  return moved;
}

/** Keeps a partly qualified name as short as it was, where that still reaches the type. */
function requalified(
  { qualifier, start }: NameUse,
  type: TypeName,
  target: TypeName,
  fileMoves: boolean,
  visible: readonly string[],
): TextEdit[] {
  if (!qualifier || (target.namespace === type.namespace && !fileMoves)) return [];
  const root = qualifier.text.startsWith('global::') ? 'global::' : '';
  const omitted = visible.find((outer) => qualified(outer, qualifier.text) === type.namespace);
  const short = omitted && target.namespace.startsWith(`${omitted}.`);
  const namespace = target.namespace.slice(short ? omitted.length + 1 : 0);
  return [{ start: qualifier.start, end: start, text: root + (namespace && `${namespace}.`) }];
}
