import { lineAt } from '../base/span.js';
import { code } from '../base/wording.js';
import type { Binder } from '../symbols/binding.js';
import { enclosingNamespaces } from '../symbols/dotted-name.js';
import { rewrite, type Renames } from './code/rewrite.js';
import type { FixContext } from './context.js';
import { markupNaming } from './markup.js';

/** Renames types where they are, and everything in the repository that refers to them. */
export async function renameEverywhere(fix: FixContext, renames: Renames): Promise<void> {
  if (renames.size === 0) return;
  const { draft, log, inputs } = fix;
  const binder = await fix.binder();
  const emptied = emptiedNamespaces(binder, renames);
  const names = [...[...renames.keys()].map(({ name }) => name), ...emptied];
  for (const path of binder.index.mentioning(names, binder.paths)) {
    if (draft.has(path)) draft.write(path, rewrite(binder.file(path), { renames, emptied }));
  }
  for (const { path, text, name, offset } of await markupNaming(inputs.head, names)) {
    const message = `This names ${code(name)}, which has moved or has a new name. Only C# files are rewritten.`;
    log.left.push({ kind: 'caller', path, line: lineAt(text, offset), message, blocks: 'compiling' });
  }
}

function emptiedNamespaces({ index, paths }: Binder, renames: Renames): Set<string> {
  const candidates = new Set([...renames.keys()].flatMap(({ namespace }) => enclosingNamespaces(namespace)));
  const types = paths.flatMap((path) => index.declaredIn(path)).filter(({ container }) => !container);
  for (const type of types)
    for (const namespace of enclosingNamespaces((renames.get(type) ?? type).namespace)) candidates.delete(namespace);
  return candidates;
}
