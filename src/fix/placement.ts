import { fileNameOf, folderOf, joinPath, stemOf } from '../base/paths.js';
import { code } from '../base/wording.js';
import { exceptionLocation } from '../rules/layout/exception-location.js';
import { misplacedUnits } from '../rules/layout/placement-rule.js';
import { typeName } from '../rules/layout/type-name.js';
import { versionFolder } from '../rules/layout/version-folder.js';
import { versionName } from '../rules/layout/version-name.js';
import { versionPosition } from '../rules/layout/version-position.js';
import type { TypeSymbol } from '../symbols/assembly.js';
import { pathsOf, type Binder } from '../symbols/binding.js';
import { qualified } from '../symbols/dotted-name.js';
import { behaviorResets, type Correction } from './behavior-reset.js';
import { namespaceAfterMove } from './code/namespaces.js';
import type { TypeName } from './code/rewrite.js';
import { onlyTypes, requireParsed, topLevelTypes } from './code/source.js';
import type { FixContext } from './context.js';
import { renameEverywhere } from './rename.js';

const RULES = [versionFolder, versionName, versionPosition, typeName, exceptionLocation];

interface Relocation extends TypeName {
  readonly type: TypeSymbol;
  /** Old path to new. */
  readonly paths: ReadonlyMap<string, string>;
}

/** Moves and renames unreleased types that are misplaced or misnamed. Tells whether it changed anything. */
export async function repairPlacement(fix: FixContext): Promise<boolean> {
  return (
    (await correct(fix, await repairableFaults(fix))) ||
    correct(fix, (await Promise.all(fix.packages.map(behaviorResets))).flat())
  );
}

async function correct(fix: FixContext, faults: readonly Correction[]): Promise<boolean> {
  if (faults.length === 0) return false;
  const binder = await fix.binder();
  const relocations = plan(fix, binder, faults);

  // A type leaves a shared file first, and is renamed in the next round, when its file is its own.
  const shared = relocations.filter((each) =>
    [...each.paths].some((move) => mustLeaveFile(binder, each, move, relocations)),
  );
  for (const each of shared) splitOff(fix, binder, each.type);
  if (shared.length > 0) return true;

  await renameEverywhere(fix, new Map(relocations.map((each) => [each.type, each])));
  for (const { type, name, paths } of relocations) {
    for (const [from, to] of paths) {
      if (from === to || !fix.draft.has(from)) continue;
      fix.draft.create(to, fix.draft.text(from), from);
      fix.draft.remove(from);
    }
    const home = code(paths.get(type.path) ?? '');
    fix.log.done.push(
      name === type.name
        ? `Moved ${code(name)} to ${home}.`
        : `Renamed ${code(type.name)} to ${code(name)}, in ${home}.`,
    );
  }
  return relocations.length > 0;
}

async function repairableFaults({ packages }: FixContext): Promise<Correction[]> {
  const perPackage = packages.map(async ({ context, findings }) => {
    const keys = new Set((await findings(...RULES)).flatMap(({ key, command }) => (command ? [key] : [])));
    const units = keys.size > 0 ? await misplacedUnits(context) : [];
    return units.filter(({ key }) => keys.has(key)).flatMap(({ declarations }) => declarations);
  });
  return (await Promise.all(perPackage)).flat();
}

/** Leaves out a type whose right name or path is taken: its finding stays, and says so. */
function plan({ draft }: FixContext, { index }: Binder, faults: readonly Correction[]): Relocation[] {
  const relocations: Relocation[] = [];
  const taken = new Set<string>();
  for (const fault of faults) {
    const type = index.symbolOf(fault.type);
    if (!type || !pathsOf(type).includes(fault.type.path) || relocations.some((each) => each.type === type)) continue;
    const { name, folder } = fault;
    const rightPath = (path: string): string => {
      const own = faults.find((each) => each.type.path === path && each.type.name === type.name);
      if (own) return own.sharesFile && folderOf(own.rightPath) === folderOf(path) ? path : own.rightPath;
      // A part that the change did not touch goes along with its type.
      if (stemOf(path) !== type.name) return path;
      const beside = folderOf(path) === folderOf(fault.type.path);
      return joinPath(beside ? folder : folderOf(path), name + fileNameOf(path).slice(type.name.length));
    };
    const paths = new Map(pathsOf(type).map((path) => [path, rightPath(path)]));
    const namespace = namespaceAfterMove(type.namespace, folderOf(fault.type.path), folder);
    const newPaths = [...paths].flatMap(([from, to]) => (from === to ? [] : [to]));
    const fullName = qualified(namespace, name);
    const namesake = index.symbolOf({ name, fullName, path: type.path });
    if (namesake && namesake !== type) continue;
    const claims = [`${type.project?.path} ${fullName}`, ...newPaths];
    if (claims.some((claim) => taken.has(claim) || draft.has(claim)) || new Set(claims).size < claims.length) continue;
    for (const claim of claims) taken.add(claim);
    relocations.push({ type, name, namespace, paths });
  }
  return relocations;
}

/** Its file holds another type, which the file's new place or namespace would not suit. */
function mustLeaveFile(
  { index }: Binder,
  { type, namespace }: Relocation,
  [from, to]: readonly [string, string],
  all: readonly Relocation[],
): boolean {
  const others = index.declaredIn(from).filter((other) => other !== type && !other.container);
  const movesElsewhere = (other: TypeSymbol): boolean =>
    all.some((each) => each.type === other && each.paths.get(from) !== from);
  const keepsPlace = namespace === type.namespace && folderOf(from) === folderOf(to);
  return keepsPlace ? from !== to && others.some(movesElsewhere) : others.length > 0;
}

/** Separates a type from the others in its files. Whichever a file is named after stays in it. */
function splitOff({ draft, log }: FixContext, binder: Binder, type: TypeSymbol): void {
  for (const path of pathsOf(type).filter((each) => draft.has(each))) {
    const source = requireParsed(binder.parse(path, draft.text(path)));
    const types = topLevelTypes(source);
    const isOwn = ({ fullName }: { fullName: string }): boolean => fullName === type.fullName;
    const leaving = types.filter((each) => isOwn(each) !== (stemOf(path) === type.name) && each.name !== stemOf(path));
    if (types.every(isOwn)) continue;
    for (const { name } of new Map(leaving.map((each) => [each.name, each])).values()) {
      const own = onlyTypes(binder, source, (each) => each.name === name);
      draft.create(joinPath(folderOf(path), `${name}.cs`), own.text, path);
      log.done.push(`Gave ${code(name)} a file of its own.`);
    }
    draft.write(path, onlyTypes(binder, source, (each) => !leaving.includes(each)).text);
  }
}
