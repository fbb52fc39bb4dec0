import { unique } from '../base/collections.js';
import { fileNameOf, folderOf } from '../base/paths.js';
import { resolvePath } from '../msbuild/paths.js';
import type { Role } from './file-role.js';
import type { Project } from './shipping.js';

const TEST_FILE =
  /\.(?:tests?|specs?|cy|e2e(?:-spec)?|stories)\.\w+$|^(?:jest|vitest|karma|playwright|cypress|protractor)\.(?:conf|config|setup|workspace)\.|^setupTests\./i;
const TEST_FOLDER = /^(?:(?:src\/)?(?:tests?|e2e|cypress)|(?:.*\/)?__(?:tests|mocks|snapshots)__)\//i;
const LINTER_SETTINGS = /^(?:eslint|prettier|stylelint)\.config\.|^tslint\.json$/i;
const SERVED_FOLDER = /^(?:src|public|static|assets)\//;
const NO_INPUT = /^(?:node_modules|bin|obj|docs?)\/|(?:^|\/)\.(?!well-known\/|env(?:\.production)?$)/;
const DOCUMENT = /^(?:readme|licen[cs]e|changelog|contributing)(?:\.|$)/i;
export const FRONT_END_SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/i;

/** The folders of the JavaScript projects that a project references, and its `SpaRoot`. */
export function frontEndsOf({ folder, projectReferences, property }: Project): string[] {
  const spaRoot = property('SpaRoot');
  const folders = [
    ...projectReferences.filter((path) => /\.esproj$/i.test(path)).map(folderOf),
    spaRoot && resolvePath(folder, spaRoot),
  ];
  return unique(folders).filter((each): each is string => Boolean(each) && each !== folder);
}

/** `path` starts at the front end's folder. `byPath` is the role that the file would have outside a front end. */
export function roleInFrontEnd(path: string, byPath: Role): Role {
  const name = fileNameOf(path);
  if (TEST_FILE.test(name) || TEST_FOLDER.test(path)) return { name: 'unshipped', detail: "a front end's tests" };
  if (LINTER_SETTINGS.test(name)) return { name: 'unshipped', detail: "a front end's linter settings" };
  const isDocument = DOCUMENT.test(name) || (/\.md$/i.test(name) && !SERVED_FOLDER.test(path));
  if (byPath.name !== 'unshipped' || isDocument || NO_INPUT.test(path)) return byPath;
  return FRONT_END_SOURCE.test(name) ? { name: 'code' } : { name: 'config', detail: 'a file of a shipped front end' };
}
