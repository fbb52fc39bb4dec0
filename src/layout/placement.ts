import { fileNameOf, folderOf, joinPath, stemOf } from '../base/paths.js';
import { code } from '../base/wording.js';
import { ANY_VERSION } from '../csharp/naming.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { isPartial, mergeType, partsIn, type Type } from '../symbols/types.js';
import { exceptionFault } from './exception-fault.js';
import type { Fault } from './fault.js';
import { locate } from './folders.js';
import { layoutOf, type Layout } from './layout.js';
import { versionFault } from './version-fault.js';

/** A declaration that is misplaced or misnamed. Each has one fault, the most basic, whose remedy fixes the rest too. */
export interface Misplaced extends Fault {
  /** The declaration in one file: its only part. */
  readonly type: Type;
  /** The right path for the file; a file that holds other types as well stays, and the type moves out of it. */
  readonly rightPath: string;
  readonly sharesFile: boolean;
}

/** Judges the top-level models, services and exceptions that the files declare. */
export async function misplacedIn(snapshot: Snapshot, paths: readonly string[]): Promise<Misplaced[]> {
  const perFile = paths.map(async (path) => {
    const types = (await partsIn(snapshot, [path]))
      .filter(({ facts }) => !facts.container)
      .map((part) => mergeType([part]));
    const judged = types
      .filter(({ role }) => role !== 'other')
      .map(async (type): Promise<Misplaced[]> => {
        const own = ownerOfFile(types, stemOf(path)) === type;
        const fault = await faultOf(layoutOf(snapshot), type, own ? fileTitle(type) : undefined);
        if (!fault) return [];
        const suffix = own ? fileNameOf(path).slice(fileTitle(type).length) : '.cs';
        return [{ ...fault, type, rightPath: joinPath(fault.folder, fault.name + suffix), sharesFile: !own }];
      });
    return (await Promise.all(judged)).flat();
  });
  return (await Promise.all(perFile)).flat();
}

function unmarked(name: string): string {
  return name.replace(/v\d+/gi, '').toLowerCase();
}

/** The type that a file is named after, rightly or not. */
function ownerOfFile(types: readonly Type[], stem: string): Type | undefined {
  return (
    types.find(({ name }) => name === stem) ??
    types.find(({ name }) => unmarked(name) === unmarked(stem)) ??
    (types.length === 1 ? types[0] : undefined)
  );
}

/** The part of the file's name that should be the type's. `StudentServiceValidations.cs` and `PageOfT.cs` add to it. */
function fileTitle(type: Type): string {
  const stem = stemOf(type.path);
  const rest = stem.startsWith(type.name) ? stem.slice(type.name.length) : undefined;
  const adds =
    rest !== undefined && !/^V?\d/.test(rest) && (isPartial(type) || type.parts[0].facts.typeParameters !== '');
  return adds ? type.name : stem;
}

async function faultOf(layout: Layout, type: Type, title: string | undefined): Promise<Fault | undefined> {
  const location = locate(layout.snapshot, type.path);
  const judge = (name: string): Promise<Fault | undefined> =>
    type.role === 'exception'
      ? exceptionFault(layout, type, name, location)
      : versionFault(layout, type, name, location);
  const byType = await judge(type.name);
  if (title === undefined || title === type.name) return byType;

  const here = folderOf(type.path);
  const mismatch = `${code(fileNameOf(type.path))} declares ${code(type.name)}.`;
  const related = unmarked(title) === unmarked(type.name);
  const byTitle = related ? await judge(title) : undefined;
  const versioned = location.version !== undefined || (related && ANY_VERSION.test(title + type.name));
  // When just one of the two names is right for the folder, the other gives way to it.
  if (byTitle) return byType ?? { ...byTitle, folder: here, name: type.name };
  if (!versioned) return byType;
  if (related && !ANY_VERSION.test(title) && byType) return byType;
  const titleWins =
    related ||
    (ANY_VERSION.test(title) &&
      byType !== undefined &&
      /^[\p{L}_][\p{L}\p{N}_]*$/u.test(title) &&
      !(await judge(title)));
  return titleWins || !byType
    ? { rule: 'type-name', problem: mismatch, folder: here, name: titleWins ? title : type.name }
    : byType;
}
