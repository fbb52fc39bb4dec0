import { code } from '../base/wording.js';
import type { Location } from './folders.js';

export type PlacementRule = 'version-folder' | 'version-name' | 'version-position' | 'type-name' | 'exception-location';

/** What is wrong with a name or folder, and the folder and type name that are right. */
export interface Fault {
  readonly rule: PlacementRule;
  readonly problem: string;
  readonly folder: string;
  readonly name: string;
  /** The place says the right version, though not in The Standard's way: it is a warning. */
  readonly minor?: boolean;
  /** The folder is that of an existing model version, and the name has the number of none. */
  readonly staleName?: boolean;
}

/** What is wrong with the version folders themselves, whatever they hold. */
export function folderFault({ versionFolders }: Location): string | undefined {
  const [first = 'V1', second] = versionFolders;
  if (second) return `${code(`${first}/${second}/`)} nests one version folder in another.`;
  if (/^v0+$/i.test(first)) return `V0 has no folder, so there is no ${code(`${first}/`)}.`;
  return /^V[1-9]\d*$/.test(first)
    ? undefined
    : `${code(`${first}/`)} is not a version folder, which is a capital V and a number.`;
}
